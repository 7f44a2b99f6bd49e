/* In: some thousand pairs that lie together. Out: the few of them that may hold an edge of the
 * minimum spanning tree.
 *
 * It is Kruskal's algorithm on a window of the leaves, small enough for the cache. The pairs are
 * taken by the bucket of their gap, from short to long. Each side is stood for by its first leaf:
 *
 *      ( a . . )-------- gap --------( b . . )
 *        |                             |
 *        +--- shorter edges already ---+        then the pair is dropped
 *
 * Both sides are smaller than the gap (Lemma 4.6), so every edge between them would be the longest
 * of a cycle. Any other pair is kept, and joins a and b once the length of one of its edges is
 * passed. */
#include "emst/sieve.h"

#include "base/memory.h"
#include "base/steps.h"
#include "emst/closest_pair.h"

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
    uint16_t open[SIEVE_PAIRS];  /* the places of one bucket whose ends are apart */
    /* Edges wait for the end of their own bucket, in lists of places in `order`. */
    Index first_waiting[BUCKETS], next_waiting[SIEVE_PAIRS];
    Index bucket_end[BUCKETS];
    size_t lowest, highest;
    const Cells *cells;
    const Index *first_leaf;
    const Pair *pairs;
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
static void place_window(PairSieve *sieve, size_t count) {
    Keyed sample[WINDOW_SAMPLES];
    for (size_t i = 0; i < WINDOW_SAMPLES; i++)
        sample[i] = (Keyed){.key = sieve->first_leaf[sieve->pairs[i * count / WINDOW_SAMPLES].a]};
    sort_keyed(sample, WINDOW_SAMPLES);
    sieve->start = (Index)sample[WINDOW_SAMPLES / 2].key - WINDOW / 2; /* which may wrap around */
    for (size_t i = 0; i < WINDOW; i++) {
        sieve->sets.name[i] = sieve->sets.next[i] = (Local)i;
        sieve->sets.size[i] = 1;
    }
    sieve->sets.name[WINDOW] = WINDOW;
    sieve->sets.name[WINDOW + 1] = WINDOW + 1;
}

/* A counting sort. A side beyond the window becomes WINDOW or WINDOW + 1, which are never joined.
 */
static void order_by_bucket(PairSieve *sieve, const BucketNumber *buckets, size_t count) {
    const Index *first_leaf = sieve->first_leaf;
    const Pair *pairs = sieve->pairs;
    size_t lowest = BUCKETS, highest = 0;
    for (size_t i = 0; i < count; i++) {
        lowest = MIN(lowest, buckets[i]);
        highest = MAX(highest, buckets[i]);
    }
    sieve->lowest = lowest;
    sieve->highest = highest;
    for (size_t bucket = lowest; bucket <= highest; bucket++) {
        sieve->bucket_end[bucket] = 0;
        sieve->first_waiting[bucket] = NO_INDEX;
    }
    for (size_t i = 0; i < count; i++)
        sieve->bucket_end[buckets[i]]++;
    for (Index bucket = (Index)lowest, sum = 0; bucket <= highest; bucket++) {
        const Index size = sieve->bucket_end[bucket];
        sieve->bucket_end[bucket] = sum; /* its start, until it is filled */
        sum += size;
    }
    for (size_t i = 0, start = sieve->start; i < count; i++) {
        const Index place = sieve->bucket_end[buckets[i]]++;
        const Index a = first_leaf[pairs[i].a] - (Index)start,
                    b = first_leaf[pairs[i].b] - (Index)start;
        sieve->order[place] = (uint16_t)i;
        sieve->ends[place] =
            (LocalEdge){(Local)MIN(a, WINDOW), (Local)(MIN(b, WINDOW) + (b >= WINDOW))};
    }
}

static HOT_INLINE KeyedEdge solved_if_small(const PairSieve *sieve, KeyedEdge pair) {
    const Cells *cells = sieve->cells;
    const Index u = sieve->first_leaf[pair.a], u_size = cells->cells[pair.a].size,
                v = sieve->first_leaf[pair.b], v_size = cells->cells[pair.b].size;
    return is_solved(cells, pair) || (uint64_t)u_size * v_size > FEW_EDGES
               ? pair
               : closest_of_few(cells, (Node){u, u + u_size, 0}, (Node){v, v + v_size, 0});
}

/* A kept pair may join its ends only once all shorter buckets are done. */
static HOT_INLINE void let_wait(PairSieve *sieve, Index place, KeyedEdge kept) {
    const LocalEdge edge = sieve->ends[place];
    const Point *leaves = sieve->cells->leaves;
    if (MAX(edge.a, edge.b) >= WINDOW)
        return;
    const LengthKey key = is_solved(sieve->cells, kept) ? kept.key
                                                        : length_key(leaves[sieve->start + edge.a],
                                                                     leaves[sieve->start + edge.b]);
    const size_t bucket = bucket_of(key + KEY_ERROR);
    if (bucket >= sieve->highest)
        return;
    sieve->next_waiting[place] = sieve->first_waiting[bucket];
    sieve->first_waiting[bucket] = place;
}

/* The first loop has no branch, so that its loads overlap. */
static void keep_open_pairs(PairSieve *sieve, size_t count, KeyedEdge *kept) {
    const Cells *cells = sieve->cells;
    for (size_t i = 0; i < count; i++) {
        const Pair pair = sieve->pairs[sieve->order[sieve->open[i]]];
        kept[i] = (KeyedEdge){pair_gap(cells, pair), pair.a, pair.b};
        PREFETCH(&cells->leaves[sieve->first_leaf[pair.a]]);
        PREFETCH(&cells->leaves[sieve->first_leaf[pair.b]]);
    }
    for (size_t i = 0; i < count; i++) {
        kept[i] = solved_if_small(sieve, kept[i]);
        let_wait(sieve, sieve->open[i], kept[i]);
    }
}

static KeyedGraph run_buckets(PairSieve *sieve) {
    const Local *name = sieve->sets.name;
    KeyedGraph left = {0};
    for (size_t bucket = sieve->lowest, place = 0; bucket <= sieve->highest; bucket++) {
        size_t count = 0;
        for (const size_t end = sieve->bucket_end[bucket]; place < end; place++) {
            sieve->open[count] = (uint16_t)place;
            count += name[sieve->ends[place].a] != name[sieve->ends[place].b];
        }
        RESERVE(left.edges, left.count + count);
        keep_open_pairs(sieve, count, left.edges + left.count);
        left.count += count;
        for (Index i = sieve->first_waiting[bucket]; i != NO_INDEX; i = sieve->next_waiting[i])
            join(&sieve->sets, sieve->ends[i]);
    }
    return left;
}

KeyedGraph sieve_pairs(const Cells *cells, const Index *first_leaf, const Pair *pairs,
                       const BucketNumber *buckets, size_t count) {
    INVARIANT(count > 0 && count <= SIEVE_PAIRS);
    PairSieve *sieve = NEW(PairSieve, 1);
    sieve->cells = cells;
    sieve->first_leaf = first_leaf;
    sieve->pairs = pairs;
    place_window(sieve, count);
    order_by_bucket(sieve, buckets, count);
    const KeyedGraph left = run_buckets(sieve);
    count_steps(count);
    release(sieve);
    return left;
}
