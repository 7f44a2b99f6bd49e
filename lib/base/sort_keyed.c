/* Radix sort from the most significant digit. Each pass takes its digit from the highest bits in
 * which its keys differ, so shared prefixes cost nothing, and moves the items to the other buffer.
 */
#include "base/memory.h"
#include "base/platform.h"
#include "base/sort.h"
#include "base/steps.h"
#include "base/threads.h"

enum {
    FEW_ITEMS = 24,                   /* left to insertion */
    MANY_ITEMS = SIZED(1 << 16, 200), /* worth a parallel pass */
    DIGIT_BITS = 12,                  /* at most, in a pass that fits the cache */
    WIDE_PASS_BITS = 9, /* in a pass that does not: each bucket is a stream of writes */
    WIDE_BUCKETS = 1 << WIDE_PASS_BITS,
    PARTS = 16 /* of a parallel pass */
};

/* Items that stand in `from` and must end sorted in `home`, which is `from` or `spare`. */
typedef struct {
    Keyed *from, *spare, *home;
    size_t count;
} Batch;

typedef struct {
    int shift;
    uint64_t mask;
} Digit;

typedef struct {
    Batch batch;
    Digit digit;
    uint64_t differing[PARTS];
    size_t place[PARTS][WIDE_BUCKETS];
    size_t start[WIDE_BUCKETS + 1];
} WidePass;

static size_t digit_of(Digit digit, Keyed item) {
    return (size_t)(item.key >> digit.shift & digit.mask);
}

static Digit top_digit(uint64_t differing, int bits) {
    const int length = bit_length(differing), width = MIN(bits, length);
    return (Digit){length - width, ((uint64_t)1 << width) - 1};
}

static uint64_t differing_bits(const Keyed *items, size_t lo, size_t hi) {
    uint64_t differing = 0;
    for (size_t i = lo; i < hi; i++)
        differing |= items[i].key ^ items[0].key;
    return differing;
}

/* `to` may be `from`. */
static void insert_all(const Keyed *from, Keyed *to, size_t count) {
    count_steps(count);
    for (size_t i = 0; i < count; i++) {
        const Keyed item = from[i];
        size_t place = i;
        for (; place && to[place - 1].key > item.key; place--)
            to[place] = to[place - 1];
        to[place] = item;
    }
}

/* A bucket of a batch that has just moved to its spare buffer. */
static Batch bucket_of(Batch batch, size_t lo, size_t hi) {
    return (Batch){batch.spare + lo, batch.from + lo, batch.home + lo, hi - lo};
}

static void sort_serially(Batch batch) {
    const uint64_t differing =
        batch.count > FEW_ITEMS ? differing_bits(batch.from, 0, batch.count) : 0;
    if (!differing) {
        insert_all(batch.from, batch.home, batch.count);
        return;
    }
    const int bits =
        batch.count > MANY_ITEMS ? WIDE_PASS_BITS : MIN(bit_length(batch.count), DIGIT_BITS);
    const Digit digit = top_digit(differing, bits);
    size_t end[1 << DIGIT_BITS];
    count_steps(batch.count);
    memset(end, 0, (digit.mask + 1) * sizeof *end);
    for (size_t i = 0; i < batch.count; i++)
        end[digit_of(digit, batch.from[i])]++;
    counts_to_starts(end, digit.mask + 1);
    for (size_t i = 0; i < batch.count; i++)
        batch.spare[end[digit_of(digit, batch.from[i])]++] = batch.from[i];
    /* One insertion sort finishes each run of small buckets. */
    size_t done = 0;
    for (size_t bucket = 0, lo = 0; bucket <= digit.mask; lo = end[bucket++])
        if (end[bucket] - lo > FEW_ITEMS) {
            insert_all(batch.spare + done, batch.home + done, lo - done);
            done = end[bucket];
            sort_serially(bucket_of(batch, lo, done));
        }
    insert_all(batch.spare + done, batch.home + done, batch.count - done);
}

static size_t part_start(const WidePass *pass, size_t part) {
    return part == PARTS ? pass->batch.count : pass->batch.count / PARTS * part;
}

static void compare_part(void *context, size_t part) {
    WidePass *pass = context;
    pass->differing[part] =
        differing_bits(pass->batch.from, part_start(pass, part), part_start(pass, part + 1));
}

static void count_part(void *context, size_t part) {
    WidePass *pass = context;
    const Digit digit = pass->digit;
    for (size_t i = part_start(pass, part), end = part_start(pass, part + 1); i < end; i++)
        pass->place[part][digit_of(digit, pass->batch.from[i])]++;
}

static void move_part(void *context, size_t part) {
    WidePass *pass = context;
    const Batch batch = pass->batch;
    const Digit digit = pass->digit;
    for (size_t i = part_start(pass, part), end = part_start(pass, part + 1); i < end; i++) {
        Keyed *to = &batch.spare[pass->place[part][digit_of(digit, batch.from[i])]++];
        PREFETCH_NEXT_LINE(to);
        *to = batch.from[i];
    }
}

static void place_parts(WidePass *pass) {
    size_t place = 0;
    for (size_t bucket = 0; bucket < WIDE_BUCKETS; bucket++) {
        for (size_t part = 0; part < PARTS; part++) {
            const size_t count = pass->place[part][bucket];
            pass->place[part][bucket] = place;
            place += count;
        }
        pass->start[bucket + 1] = place;
    }
}

/* Whether a bucket is too much for one thread while the others share the rest. */
static bool is_heavy(const WidePass *pass, size_t bucket) {
    const size_t count = pass->start[bucket + 1] - pass->start[bucket];
    return count > MANY_ITEMS && count > pass->batch.count / 8;
}

static void sort_light_bucket(void *context, size_t bucket) {
    const WidePass *pass = context;
    if (!is_heavy(pass, bucket))
        sort_serially(bucket_of(pass->batch, pass->start[bucket], pass->start[bucket + 1]));
}

static void sort_in_parallel(Batch batch) {
    WidePass *pass = NEW_ZEROED(WidePass, 1);
    pass->batch = batch;
    parallel_for(PARTS, compare_part, pass);
    uint64_t differing = 0;
    for (size_t part = 0; part < PARTS; part++)
        differing |= pass->differing[part];
    if (differing) {
        pass->digit = top_digit(differing, WIDE_PASS_BITS);
        parallel_for(PARTS, count_part, pass);
        place_parts(pass);
        count_steps(batch.count);
        parallel_for(PARTS, move_part, pass);
        parallel_for(WIDE_BUCKETS, sort_light_bucket, pass);
        for (size_t bucket = 0; bucket < WIDE_BUCKETS; bucket++)
            if (is_heavy(pass, bucket))
                sort_in_parallel(bucket_of(batch, pass->start[bucket], pass->start[bucket + 1]));
    } else {
        insert_all(batch.from, batch.home, batch.count);
    }
    release(pass);
}

void sort_keyed(Keyed *items, size_t count) {
    if (count <= FEW_ITEMS) {
        insert_all(items, items, count);
        return;
    }
    const Batch all = {items, NEW(Keyed, count), items, count};
    if (count > MANY_ITEMS)
        sort_in_parallel(all);
    else
        sort_serially(all);
    release(all.spare);
}
