#include "region/outline.h"

#include "base/memory.h"
#include "base/sort.h"
#include "base/steps.h"
#include "base/threads.h"

/* Where a black leaf meets a white one. */
typedef union {
    struct {
        uint64_t line; /* the pair_key of its bearing and its black row or column of pixels */
        uint32_t first, last; /* its pixels along that */
    };
    Keyed keyed;
} OutlineFacet;

typedef struct {
    const Region *region;
    OutlineFacet *facets;
    size_t count;
} OutlineTracing;

/* Between two equal squares: `before` on one axis, and `after`. */
typedef struct {
    Block before, after;
    unsigned axis; /* 0 for x, 1 for y */
    uint64_t line; /* the first pixel of `after` on the axis */
    uint32_t start;
    Level level;
} Seam;

static Block part_of(const Region *region, Block block, unsigned part) {
    return block < BLACK_BLOCK ? region->quads[block].parts[part] : block;
}

static void trace_seam(OutlineTracing *tracing, Seam seam) {
    count_steps(1);
    if (seam.before == seam.after)
        return;
    if (seam.before >= BLACK_BLOCK && seam.after >= BLACK_BLOCK) {
        const bool faces_on = seam.before == BLACK_BLOCK;
        PUSH(tracing->facets, tracing->count,
             (OutlineFacet){
                 .line = pair_key(seam.axis + (faces_on ? 0 : 2), (uint32_t)(seam.line - faces_on)),
                 .first = seam.start,
                 .last = (uint32_t)(seam.start + ((uint64_t)1 << seam.level) - 1)});
        return;
    }
    for (unsigned half = 0; half < 2; half++) {
        const unsigned along = half << (1 - seam.axis);
        trace_seam(tracing,
                   (Seam){.before = part_of(tracing->region, seam.before, along | 1U << seam.axis),
                          .after = part_of(tracing->region, seam.after, along),
                          .axis = seam.axis,
                          .line = seam.line,
                          .start = seam.start + (half << (seam.level - 1)),
                          .level = seam.level - 1});
    }
}

/* The facets of any one line come in ascending order. */
static void trace_inside(OutlineTracing *tracing, Block block, PixelSquare square) {
    if (block >= BLACK_BLOCK)
        return;
    const Block *parts = tracing->region->quads[block].parts;
    const PixelSquare last = square_part(square, 3);
    trace_seam(tracing, (Seam){.before = parts[0],
                               .after = parts[1],
                               .axis = 0,
                               .line = last.x,
                               .start = square.y,
                               .level = last.level});
    trace_seam(tracing, (Seam){.before = parts[2],
                               .after = parts[3],
                               .axis = 0,
                               .line = last.x,
                               .start = last.y,
                               .level = last.level});
    trace_seam(tracing, (Seam){.before = parts[0],
                               .after = parts[2],
                               .axis = 1,
                               .line = last.y,
                               .start = square.x,
                               .level = last.level});
    trace_seam(tracing, (Seam){.before = parts[1],
                               .after = parts[3],
                               .axis = 1,
                               .line = last.y,
                               .start = last.x,
                               .level = last.level});
    for (unsigned k = 0; k < 4; k++)
        trace_inside(tracing, parts[k], square_part(square, k));
}

static Side side_of(uint64_t key, double first, double last) {
    const Bearing turn = (Bearing)(key >> 32);
    const double line = (uint32_t)key;
    const Box pixels = turned_box(turn & 1 ? (Box){{first, line}, {last, line}}
                                           : (Box){{line, first}, {line, last}},
                                  turn_back(turn));
    return (Side){pixels.high.x + 0.5, pixels.low.y - 0.5, pixels.high.y + 0.5, turn, true};
}

/* The black pixel at which a side starts, or the one diagonally beyond its end. */
static Point pixel_at_end(const Side *side, bool is_beyond) {
    return turned(is_beyond ? (Point){side->x + 0.5, side->high + 0.5}
                            : (Point){side->x - 0.5, side->low + 0.5},
                  side->turn);
}

/* A corner is convex unless the pixel beyond it is black, and there a side starts that turns right.
 * One sort brings those two together. */
static void find_concave_corners(void *context, size_t turn) {
    const Outline *outline = context;
    Keyed *ends = NULL;
    size_t count = 0;
    for (Index i = 0; i < outline->count; i++) {
        const Side *side = &outline->sides[i];
        if (side->turn != turn && (side->turn + 1) % 4 != turn)
            continue;
        const Point p = pixel_at_end(side, side->turn == turn);
        if (MIN(p.x, p.y) >= 0 && MAX(p.x, p.y) < (double)MOST_PIXELS_ACROSS)
            PUSH(ends, count, (Keyed){pair_key((Index)p.x, (Index)p.y), i, side->turn == turn});
    }
    sort_keyed(ends, count);
    for (size_t i = 1; i < count; i++)
        if (ends[i].key == ends[i - 1].key)
            outline->sides[ends[i].b ? ends[i].a : ends[i - 1].a].ends_convex = false;
    count_steps(count);
    release(ends);
}

Outline region_outline(const Region *region) {
    const PixelSquare root = region_root(region);
    OutlineTracing tracing = {.region = region};
    for (unsigned axis = 0; axis < 2; axis++) {
        trace_seam(&tracing, (Seam){.before = WHITE_BLOCK,
                                    .after = 0,
                                    .axis = axis,
                                    .line = 0,
                                    .start = 0,
                                    .level = root.level});
        trace_seam(&tracing, (Seam){.before = 0,
                                    .after = WHITE_BLOCK,
                                    .axis = axis,
                                    .line = square_side(root),
                                    .start = 0,
                                    .level = root.level});
    }
    trace_inside(&tracing, 0, root);
    const OutlineFacet *facets = tracing.facets;
    sort_keyed(AS_KEYED(tracing.facets), tracing.count);
    Outline outline = {NEW(Side, tracing.count), 0};
    for (size_t first = 0, end; first < tracing.count; first = end) {
        for (end = first + 1; end < tracing.count && facets[end].line == facets[first].line &&
                              facets[end].first == facets[end - 1].last + 1;)
            end++;
        outline.sides[outline.count++] =
            side_of(facets[first].line, facets[first].first, facets[end - 1].last);
    }
    release(tracing.facets);
    parallel_for(4, find_concave_corners, &outline);
    return outline;
}
