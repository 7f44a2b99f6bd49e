/* Kruskal's algorithm on a window of the leaves, with a pair standing for the edge between the
 * first leaves of its sides. If edges from lower buckets already join those two, then every edge of
 * the pair is the longest of a cycle: its sides are smaller than their distance. */
#include "emst/sieve.h"

#include "base/memory.h"
#include "base/steps.h"

/* Leaves are counted from the window's start. One more stands for each side that is outside it. */
typedef uint16_t Local;
enum { WINDOW = SIZED(1 << 14, 32), WINDOW_SAMPLES = 9 };

typedef struct {
    Local a, b;
} LocalEdge;

/* Finding a set is one load. Joining renames the smaller, whose members form a ring. */
typedef struct {
    Local name[WINDOW + 2], next[WINDOW], size[WINDOW];
} Sets;

typedef struct {
    Sets sets;
    Index start;
    LocalEdge ends[SIEVE_PAIRS];
    uint16_t order[SIEVE_PAIRS]; /* of the pairs, by bucket */
    /* Edges wait for the end of their own bucket, in lists of places in `order`. */
    Index first_waiting[BUCKETS], next_waiting[SIEVE_PAIRS];
    Index bucket_end[BUCKETS];
    size_t lowest, highest;
} PairSieve;

static void join(Sets *sets, LocalEdge edge) {
    Local large = sets->name[edge.a], small = sets->name[edge.b];
    if (large == small)
        return;
    if (sets->size[large] < sets->size[small])
        SWAP(Local, large, small);
    for (Local member = small; sets->name[member] != large; member = sets->next[member])
        sets->name[member] = large;
    SWAP(Local, sets->next[large], sets->next[small]);
    sets->size[large] += sets->size[small];
}

/* Around the median of a sample. */
static void place_window(PairSieve *sieve, const Index *first_leaf, const Pair *pairs,
                         size_t count) {
    Keyed sample[WINDOW_SAMPLES];
    for (size_t i = 0; i < WINDOW_SAMPLES; i++)
        sample[i] = (Keyed){.key = first_leaf[pairs[i * count / WINDOW_SAMPLES].a]};
    sort_keyed(sample, WINDOW_SAMPLES);
    sieve->start = (Index)sample[WINDOW_SAMPLES / 2].key - WINDOW / 2; /* which may wrap around */
    for (size_t i = 0; i < WINDOW; i++) {
        sieve->sets.name[i] = sieve->sets.next[i] = (Local)i;
        sieve->sets.size[i] = 1;
    }
    sieve->sets.name[WINDOW] = WINDOW, sieve->sets.name[WINDOW + 1] = WINDOW + 1;
}

static void order_by_bucket(PairSieve *sieve, const Index *first_leaf, const Pair *pairs,
                            const BucketNumber *buckets, size_t count) {
    size_t lowest = BUCKETS, highest = 0;
    for (size_t i = 0; i < count; i++)
        lowest = MIN(lowest, buckets[i]), highest = MAX(highest, buckets[i]);
    for (size_t bucket = lowest; bucket <= highest; bucket++)
        sieve->bucket_end[bucket] = 0, sieve->first_waiting[bucket] = NO_INDEX;
    for (size_t i = 0; i < count; i++)
        sieve->bucket_end[buckets[i]]++;
    for (Index bucket = (Index)lowest, sum = 0; bucket <= highest; bucket++) {
        sum += sieve->bucket_end[bucket];
        sieve->bucket_end[bucket] = sum - sieve->bucket_end[bucket];
    }
    for (size_t i = 0, start = sieve->start; i < count; i++) {
        const Index place = sieve->bucket_end[buckets[i]]++,
                    a = first_leaf[pairs[i].a] - (Index)start,
                    b = first_leaf[pairs[i].b] - (Index)start;
        sieve->order[place] = (uint16_t)i;
        sieve->ends[place] =
            (LocalEdge){(Local)MIN(a, WINDOW), (Local)(MIN(b, WINDOW) + (b >= WINDOW))};
    }
    sieve->lowest = lowest, sieve->highest = highest;
}

static void let_wait(PairSieve *sieve, const Point *leaves, Index place) {
    const LocalEdge edge = sieve->ends[place];
    if (MAX(edge.a, edge.b) >= WINDOW)
        return;
    const size_t bucket = bucket_of(
        length_key(leaves[sieve->start + edge.a], leaves[sieve->start + edge.b]) + KEY_ERROR);
    if (bucket >= sieve->highest)
        return;
    sieve->next_waiting[place] = sieve->first_waiting[bucket];
    sieve->first_waiting[bucket] = place;
}

/* Lists the places of the pairs that stay, and returns how many. */
static size_t run_buckets(PairSieve *sieve, const Point *leaves, uint16_t *kept) {
    const Local *name = sieve->sets.name;
    size_t count = 0;
    for (size_t bucket = sieve->lowest, place = 0; bucket <= sieve->highest; bucket++) {
        const size_t first = count;
        for (const size_t end = sieve->bucket_end[bucket]; place < end; place++) {
            kept[count] = (uint16_t)place;
            count += name[sieve->ends[place].a] != name[sieve->ends[place].b];
        }
        for (size_t i = first; i < count; i++)
            let_wait(sieve, leaves, kept[i]);
        for (Index i = sieve->first_waiting[bucket]; i != NO_INDEX; i = sieve->next_waiting[i])
            join(&sieve->sets, sieve->ends[i]);
    }
    return count;
}

GradedPairs sieve_pairs(const Cells *cells, const Index *first_leaf, const Pair *pairs,
                        const BucketNumber *buckets, size_t count) {
    INVARIANT(count > 0 && count <= SIEVE_PAIRS);
    PairSieve *sieve = NEW(PairSieve, 1);
    uint16_t *kept = NEW(uint16_t, count);
    place_window(sieve, first_leaf, pairs, count);
    order_by_bucket(sieve, first_leaf, pairs, buckets, count);
    const size_t left = run_buckets(sieve, cells->leaves, kept);
    const GradedPairs result = {NEW(Pair, left), NEW(BucketNumber, left), left};
    for (size_t i = 0; i < left; i++) {
        result.pairs[i] = pairs[sieve->order[kept[i]]];
        result.buckets[i] = buckets[sieve->order[kept[i]]];
    }
    count_steps(count);
    RELEASE_ALL(sieve, kept);
    return result;
}
