/* An atom is a square whose diagonal is below the radius, and a district one that is wider than the
 * disc, a few levels higher. A query finds the four or fewer districts that its disc meets by
 * hashing, and goes down to their O(1) atoms. One that has black and holds the query decides it;
 * any other has a skyline on the query's side, or so few blocks that it needs none. */
#include "region/dilation/vicinity.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
#include "region/dilation/skyline.h"
#include "region/locator.h"

enum { FEW_BLOCKS = SIZED(32, 3), LEAST_DISTRICT_LEVEL = 3, MOST_PROBES = 4 };

/* The pixels that bound the black of a split square. */
typedef struct {
    uint32_t west, south, east, north;
} BlockRange;

typedef struct {
    const Region *region;
    double radius;
    Level atom, district;
    Locator districts;
    BlockRange *extents; /* of each Block */
    WordMap outlined;    /* from an atom's Block to 1 + the place of its four skylines */
    Skyline *skylines;
    size_t skyline_count;
    const Point *queries;
    bool *answers;
} Vicinity;

/* Sets the extents under a split square, and returns the Block after them. */
static Block prepare(Vicinity *job, Block block, PixelSquare square) {
    BlockRange all = {UINT32_MAX, UINT32_MAX, 0, 0};
    Block next = block + 1;
    for (unsigned k = 0; k < 4; k++) {
        const Block part = job->region->quads[block].parts[k];
        const PixelSquare inner = square_part(square, k);
        const uint32_t last = (uint32_t)(square_side(inner) - 1);
        if (part == WHITE_BLOCK)
            continue;
        next = part == BLACK_BLOCK ? next : prepare(job, part, inner);
        const BlockRange one = part == BLACK_BLOCK
                                   ? (BlockRange){inner.x, inner.y, inner.x + last, inner.y + last}
                                   : job->extents[part];
        all = (BlockRange){MIN(all.west, one.west), MIN(all.south, one.south),
                           MAX(all.east, one.east), MAX(all.north, one.north)};
    }
    job->extents[block] = all;
    count_steps(1);
    if (square.level == job->atom && next - block > FEW_BLOCKS && all.west <= all.east) {
        word_map_put(&job->outlined, block, job->skyline_count + 1);
        for (Bearing turn = 0; turn < 4; turn++)
            PUSH(job->skylines, job->skyline_count,
                 skyline_of(job->region, block, square, turn, job->radius));
    }
    return next;
}

static HOT_INLINE bool reaches_box(Box box, Point p, double radius) {
    return is_within(
        (Point){MAX(MIN(p.x, box.high.x), box.low.x), MAX(MIN(p.y, box.high.y), box.low.y)}, p,
        radius);
}

static bool is_near_block(const Vicinity *job, Block block, PixelSquare square, Point p) {
    count_steps(1);
    if (block >= BLACK_BLOCK)
        return block == BLACK_BLOCK && reaches_box(square_box(square, 0.5), p, job->radius);
    const BlockRange e = job->extents[block];
    const Box box = {{e.west - 0.5, e.south - 0.5}, {e.east + 0.5, e.north + 0.5}};
    if (e.west > e.east || !reaches_box(box, p, job->radius))
        return false;
    const Point centre = box_centre(box);
    const Point furthest = {p.x < centre.x ? e.east : e.west, p.y < centre.y ? e.north : e.south};
    if (reaches_box(
            (Box){{furthest.x - 0.5, furthest.y - 0.5}, {furthest.x + 0.5, furthest.y + 0.5}}, p,
            job->radius))
        return true;
    const uint64_t place = square.level == job->atom ? word_map_get(&job->outlined, block) : 0;
    if (place) {
        const Bearing turn = p.x > box.high.x ? 0 : p.y > box.high.y ? 1 : p.x < box.low.x ? 2 : 3;
        return skyline_reaches(&job->skylines[place - 1 + turn], turned(p, turn_back(turn)),
                               job->radius);
    }
    for (unsigned k = 0; k < 4; k++) {
        const Block part = job->region->quads[block].parts[k];
        if (part != WHITE_BLOCK && is_near_block(job, part, square_part(square, k), p))
            return true;
    }
    return false;
}

/* Writes the first pixel of each district that the disc around a point can meet. */
static size_t list_districts(const Vicinity *job, Point p, Point *pixels) {
    const double reach = job->radius + 0.5,
                 last = (double)(square_side(region_root(job->region)) - 1);
    if (p.x - reach > last || p.y - reach > last)
        return 0;
    const Level level = job->district;
    const uint64_t west = (uint64_t)MAX(p.x - reach, 0) >> level,
                   east = (uint64_t)MIN(p.x + reach, last) >> level,
                   south = (uint64_t)MAX(p.y - reach, 0) >> level,
                   north = (uint64_t)MIN(p.y + reach, last) >> level;
    size_t count = 0;
    for (uint64_t y = south; y <= north; y++)
        for (uint64_t x = west; x <= east; x++)
            pixels[count++] = (Point){(double)(x << level), (double)(y << level)};
    return count;
}

static bool is_near_district(const Vicinity *job, Point first, uint64_t value, Point p) {
    const Block block = level_in(value) == job->district ? (Block)(value >> BLOCK_SHIFT)
                        : is_black_at(value, first)      ? BLACK_BLOCK
                                                         : WHITE_BLOCK;
    return is_near_block(job, block,
                         (PixelSquare){(uint32_t)first.x, (uint32_t)first.y, job->district}, p);
}

static void answer_slice(void *context, Slice slice) {
    const Vicinity *job = context;
    for (size_t next = slice.lo; next < slice.hi;) {
        Point pixels[LOCATOR_BATCH];
        size_t askers[LOCATOR_BATCH], count = 0;
        uint64_t values[LOCATOR_BATCH];
        for (; next < slice.hi && count + MOST_PROBES <= LOCATOR_BATCH; next++)
            for (const size_t end = count + list_districts(job, job->queries[next], pixels + count);
                 count < end;)
                askers[count++] = next;
        locator_find(&job->districts, pixels, count, values);
        for (size_t i = 0; i < count; i++) {
            PREFETCH(&job->extents[values[i] >> BLOCK_SHIFT]);
            PREFETCH(&job->region->quads[values[i] >> BLOCK_SHIFT]);
        }
        for (size_t i = 0; i < count; i++)
            job->answers[askers[i]] =
                job->answers[askers[i]] ||
                is_near_district(job, pixels[i], values[i], job->queries[askers[i]]);
    }
}

bool *locate_near_region(const Region *region, double radius, const Sites *queries) {
    const PixelSquare root = region_root(region);
    Vicinity job = {.region = region,
                    .radius = radius,
                    .atom = MIN(ilogb(MAX(radius / 1.5, 1)), root.level),
                    .district =
                        MIN(MAX(ilogb(2 * radius + 3) + 1, LEAST_DISTRICT_LEVEL), root.level),
                    .extents = NEW(BlockRange, region->count),
                    .queries = queries->at,
                    .answers = NEW_ZEROED(bool, queries->count)};
    job.districts = region_locator(region, job.district);
    prepare(&job, 0, root);
    parallel_slices(queries->count, answer_slice, &job);
    for (size_t i = 0; i < job.skyline_count; i++)
        skyline_release(&job.skylines[i]);
    release(job.skylines);
    release(job.extents);
    word_map_release(&job.outlined);
    locator_release(&job.districts);
    return job.answers;
}
