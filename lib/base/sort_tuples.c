/* Tuples are dealt into piles by the high bits of their first field. A pile fits the cache, where
 * counting orders it by that field and the top of the second, and insertion does the rest. What
 * does not fit that picture goes to the radix sort, so the time is linear on any input. */
#include "base/memory.h"
#include "base/sort.h"
#include "base/steps.h"
#include "base/threads.h"

enum {
    PILE_TUPLES = SIZED(1 << 13, 64),
    MOST_PILES = 1 << 10,
    PARTS = 16,
    FEW_TUPLES = 40,
    MOST_SLOT_BITS = 16,
    WIDEST = 4
};

typedef struct {
    Index *home, *spare;
    size_t count, width;
    int shift;         /* from a first field to its pile */
    int second_length; /* in bits */
    Edge greatest[PARTS];
    size_t place[PARTS][MOST_PILES]; /* in the end, those of the last part are the piles' ends */
} Bucketing;

static HOT_INLINE void copy_tuple(Index *to, const Index *from, size_t width) {
    memcpy(to, from, width * sizeof *to);
}

static HOT_INLINE uint64_t key_of(const Index *tuple) {
    return pair_key(tuple[0], tuple[1]);
}

static void sort_by_radix(const Index *from, Index *to, size_t count, size_t width) {
    Keyed *items = NEW(Keyed, count);
    for (size_t i = 0; i < count; i++, from += width)
        items[i] = (Keyed){key_of(from), width > 2 ? from[2] : 0, from[width - 1]};
    sort_keyed(items, count);
    for (const Keyed *item = items; item < items + count; item++, to += width)
        copy_tuple(to, (Index[]){(Index)(item->key >> 32), (Index)item->key, item->a, item->b},
                   width);
    release(items);
}

static HOT_INLINE void insert_tuples(Index *tuples, size_t count, size_t width) {
    for (Index *next = tuples + width; next < tuples + count * width; next += width) {
        if (key_of(next - width) <= key_of(next))
            continue;
        Index held[WIDEST], *hole = next;
        copy_tuple(held, next, width);
        for (; hole > tuples && key_of(hole - width) > key_of(held); hole -= width)
            copy_tuple(hole, hole - width, width);
        copy_tuple(hole, held, width);
    }
}

/* The low bits of the first field, and then the high bits of the second. */
typedef struct {
    uint64_t mask;
    int kept, dropped;
} Slotting;

static HOT_INLINE size_t slot_of(Slotting slotting, const Index *tuple) {
    return (size_t)((tuple[0] & slotting.mask) << slotting.kept |
                    (uint64_t)tuple[1] >> slotting.dropped);
}

static HOT_INLINE void sort_by_counting(const Bucketing *job, const Index *from, Index *to,
                                        Index count, size_t width) {
    const int spare_bits = MIN(bit_length(count), MOST_SLOT_BITS) - job->shift,
              kept = MIN(MAX(spare_bits, 0), job->second_length);
    const Slotting slotting = {((uint64_t)1 << job->shift) - 1, kept, job->second_length - kept};
    const size_t slots = (size_t)1 << (job->shift + kept);
    Index *end = NEW_ZEROED(Index, slots), fullest = 0;
    for (size_t i = 0; i < count; i++) {
        PREFETCH(to + i * width); /* in order now, since it will be written at random */
        end[slot_of(slotting, from + i * width)]++;
    }
    for (size_t slot = 0, sum = 0; slot < slots; slot++) {
        fullest = MAX(fullest, end[slot]);
        sum += end[slot];
        end[slot] = (Index)sum - end[slot];
    }
    for (size_t i = 0; i < count; i++)
        copy_tuple(to + end[slot_of(slotting, from + i * width)]++ * width, from + i * width,
                   width);
    for (size_t slot = 0, lo = 0; fullest > FEW_TUPLES && slot < slots; lo = end[slot++])
        if (end[slot] - lo > FEW_TUPLES)
            sort_by_radix(to + lo * width, to + lo * width, end[slot] - lo, width);
    insert_tuples(to, count, width);
    release(end);
    count_steps(count);
}

static void sort_pile(void *context, size_t pile) {
    const Bucketing *job = context;
    const size_t *ends = job->place[PARTS - 1], lo = pile ? ends[pile - 1] : 0,
                 count = ends[pile] - lo, width = job->width;
    const Index *from = job->spare + lo * width;
    Index *to = job->home + lo * width;
    if (count <= ((uint64_t)1 << job->shift) / 16 || count >= NO_INDEX || width == WIDEST)
        sort_by_radix(from, to, count, width);
    else if (width == 2)
        sort_by_counting(job, from, to, (Index)count, 2);
    else
        sort_by_counting(job, from, to, (Index)count, 3);
}

static Index *part_start(const Bucketing *job, size_t part) {
    return job->home + (part == PARTS ? job->count : job->count / PARTS * part) * job->width;
}

static void bound_part(void *context, size_t part) {
    Bucketing *job = context;
    Edge greatest = {0, 0};
    for (const Index *tuple = part_start(job, part), *end = part_start(job, part + 1); tuple < end;
         tuple += job->width)
        greatest = (Edge){MAX(greatest.a, tuple[0]), MAX(greatest.b, tuple[1])};
    job->greatest[part] = greatest;
}

static void count_part(void *context, size_t part) {
    Bucketing *job = context;
    const size_t width = job->width;
    for (const Index *tuple = part_start(job, part), *end = part_start(job, part + 1); tuple < end;
         tuple += width)
        job->place[part][*tuple >> job->shift]++;
}

static HOT_INLINE void deal(Bucketing *job, size_t part, size_t width) {
    const int shift = job->shift;
    Index *spare = job->spare;
    for (const Index *tuple = part_start(job, part), *end = part_start(job, part + 1); tuple < end;
         tuple += width) {
        Index *to = spare + job->place[part][*tuple >> shift]++ * width;
        PREFETCH_NEXT_LINE(to);
        copy_tuple(to, tuple, width);
    }
}

static void deal_part(void *context, size_t part) {
    Bucketing *job = context;
    if (job->width == 2)
        deal(job, part, 2);
    else if (job->width == 3)
        deal(job, part, 3);
    else
        deal(job, part, WIDEST);
}

void sort_tuples(void *tuples, size_t count, size_t width) {
    INVARIANT(width >= 2 && width <= WIDEST);
    if (count < 2 * PILE_TUPLES) {
        sort_by_radix(tuples, tuples, count, width);
        return;
    }
    Bucketing *job = NEW_ZEROED(Bucketing, 1);
    job->home = tuples;
    job->spare = NEW(Index, count * width);
    job->count = count;
    job->width = width;
    parallel_for(PARTS, bound_part, job);
    Index greatest = 0;
    for (size_t part = 0; part < PARTS; part++) {
        greatest = MAX(greatest, job->greatest[part].a);
        job->second_length = MAX(job->second_length, bit_length(job->greatest[part].b));
    }
    job->shift = bit_length(greatest / MIN(count / PILE_TUPLES, MOST_PILES));
    parallel_for(PARTS, count_part, job);
    for (size_t i = 0, place = 0; i < MOST_PILES * PARTS; i++) {
        size_t *entry = &job->place[i % PARTS][i / PARTS];
        place += *entry;
        *entry = place - *entry;
    }
    count_steps(count);
    parallel_for(PARTS, deal_part, job);
    parallel_for((size_t)(greatest >> job->shift) + 1, sort_pile, job);
    RELEASE_ALL(job->spare, job);
}
