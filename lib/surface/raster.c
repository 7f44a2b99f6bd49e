/* Each triangle finds its cells: rounded arithmetic gives a few too many, and exact tests decide.
 */
#include "surface/raster.h"

#include "base/memory.h"
#include "base/threads.h"
#include "delaunay/linear.h"
#include "exact/predicates.h"
#include "surface/vector_heights.h"

enum { STRIP_CELLS = SIZED(1 << 15, 20), BAND_STRIPS = SIZED(16, 3), NARROW = 8 };

typedef union {
    struct {
        uint64_t strip; /* in which it starts; beyond the last if it has no cell */
        Index number, end_row;
    };
    Keyed keyed;
} QueuedTriangle;

typedef struct {
    const RasterFrame *frame;
    const Point *at;
    const double *heights;
    const Triangle *triangles; /* or NULL, for the faces of */
    const Terrain *terrain;
    size_t columns, strip_rows, band_start, band_end;
    QueuedTriangle *queue;               /* sorted */
    size_t strip_start[BAND_STRIPS + 1]; /* where those of the band's strips are in it */
    QueuedTriangle *carried;             /* those that reach beyond their strip, in order */
    size_t carried_count;
    double *band;
} RasterScan;

/* The first cell whose centre is not below a place, on an axis with this origin. */
static double first_centre(double place, double cell, double origin) {
    const double guess = floor((place - origin) / cell - 0.5);
    return guess + (centre_of(guess, cell, origin) < place) +
           (centre_of(guess + 1, cell, origin) < place);
}

static bool is_whole_in(double value, double steps) {
    return fabs(value) * steps < 0x1p50 && round(value * steps) / steps == value;
}

RasterFrame empty_frame(double cell, Point corner) {
    RasterFrame frame = {.cell = cell, .origin = {fmod(corner.x, cell), fmod(corner.y, cell)}};
    double steps = 1;
    for (int places = 0; places <= 12 && frame.steps == 0; places++) {
        frame.steps =
            is_whole_in(cell, steps) && is_whole_in(corner.x, steps) && is_whole_in(corner.y, steps)
                ? steps
                : 0;
        steps *= 10;
    }
    return frame;
}

RasterFrame frame_around(RasterFrame frame, Box box) {
    frame.west = floor((box.low.x - frame.origin.x) / frame.cell);
    frame.south = floor((box.low.y - frame.origin.y) / frame.cell);
    frame.columns = MAX(ceil((box.high.x - frame.origin.x) / frame.cell) - frame.west, 1);
    frame.rows = MAX(ceil((box.high.y - frame.origin.y) / frame.cell) - frame.south, 1);
    return frame;
}

RasterFrame frame_within(RasterFrame frame, Box box) {
    frame.west = first_centre(box.low.x, frame.cell, frame.origin.x);
    frame.south = first_centre(box.low.y, frame.cell, frame.origin.y);
    frame.columns = first_centre(box.high.x, frame.cell, frame.origin.x) - frame.west;
    frame.rows = first_centre(box.high.y, frame.cell, frame.origin.y) - frame.south;
    return frame;
}

RasterFrame frame_cut_to(RasterFrame frame, Box box) {
    const double east = first_centre(nextafter(box.high.x, INFINITY), frame.cell, frame.origin.x),
                 north = first_centre(nextafter(box.high.y, INFINITY), frame.cell, frame.origin.y);
    RasterFrame cut = frame_within(frame, box);
    cut.west = MAX(cut.west, frame.west);
    cut.south = MAX(cut.south, frame.south);
    cut.columns = MAX(MIN(frame.west + frame.columns, east) - cut.west, 0);
    cut.rows = MAX(MIN(frame.south + frame.rows, north) - cut.south, 0);
    return cut;
}

static const Index *corners_of(const RasterScan *scan, size_t number) {
    return scan->triangles ? (const Index *)scan->triangles + 3 * number
                           : scan->terrain->mesh.faces[number].corners;
}

/* Counted from `first`, at most `count`: no centre before this one is at or beyond `low`, and none
 * from this one on is at or before `high`. */
static HOT_INLINE size_t cell_from(double low, double cell, double first, double count) {
    const double place = low / cell,
                 index = place - (first + 0.5) - (fabs(place) + fabs(first) + 1) * 0x1p-49;
    return (size_t)(int64_t)(index > 0 ? MIN(index + 1, count) : place == INFINITY ? count : 0);
}

static HOT_INLINE size_t cell_beyond(double high, double cell, double first, double count) {
    return (size_t)(int64_t)count - cell_from(-high, cell, -(first + count), count);
}

static HOT_INLINE size_t row_from(const RasterFrame *frame, double top) {
    return (size_t)(int64_t)frame->rows -
           cell_beyond(top - frame->origin.y, frame->cell, frame->south, frame->rows);
}

static void queue_triangles(void *context, Slice slice) {
    const RasterScan *scan = context;
    const RasterFrame *frame = scan->frame;
    const size_t strips = (size_t)frame->rows / scan->strip_rows + 1;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        scan->queue[i] = (QueuedTriangle){.strip = strips + BAND_STRIPS, .number = (Index)i};
        if (!scan->triangles && scan->terrain->mesh.faces[i].label == NOT_IN_REGION)
            continue;
        const Index *c = corners_of(scan, i), *ahead = corners_of(scan, MIN(i + 16, slice.hi - 1));
        for (int k = 0; k < 3 && scan->triangles; k++)
            PREFETCH(&scan->at[ahead[k]]);
        const double a = scan->at[c[0]].y, b = scan->at[c[1]].y, d = scan->at[c[2]].y;
        const size_t first = row_from(frame, MAX(a, MAX(b, d))),
                     end = (size_t)frame->rows - cell_from(MIN(a, MIN(b, d)) - frame->origin.y,
                                                           frame->cell, frame->south, frame->rows);
        if (first < end)
            scan->queue[i] = (QueuedTriangle){.strip = (Index)first / (Index)scan->strip_rows,
                                              .number = (Index)i,
                                              .end_row = (Index)end};
    }
}

/* Holds all of the triangle at this height. */
static void span_at(const Point corners[3], double y, double *low, double *high) {
    *low = INFINITY;
    *high = -INFINITY;
    for (int k = 0; k < 3; k++) {
        const Point a = corners[k], b = corners[k < 2 ? k + 1 : 0];
        if (y < MIN(a.y, b.y) || y > MAX(a.y, b.y))
            continue;
        const double x = a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y)),
                     error = (fabs(a.x) + fabs(b.x)) * 0x1p-49 + 0x1p-1070;
        const bool trusty = isfinite(x) && isfinite(b.y - a.y);
        *low = MIN(*low, trusty ? x - error : MIN(a.x, b.x));
        *high = MAX(*high, trusty ? x + error : MAX(a.x, b.x));
    }
}

/* One triangle, as it is painted. */
typedef struct {
    Index number;
    Point corners[3];
    double heights[3];
} Facet;

static HOT_INLINE void paint_block(const RasterScan *scan, Probe *probe, const Facet *facet,
                                   CellBlock block) {
    const RasterFrame *frame = scan->frame;
    double *line = scan->band + (block.top - scan->band_start) * scan->columns;
#ifdef HAVE_AVX2
    if (scan->triangles && has_avx2()) {
        paint_by_vectors(frame, facet->corners, facet->heights, &block, line);
        return;
    }
#endif
    for (size_t row = block.top; row < block.bottom; row++, line += scan->columns)
        for (size_t i = block.left; i < block.right; i++) {
            const Point p = {centre_of(frame->west + (double)i, frame->cell, frame->origin.x),
                             row_centre(frame, row)};
            const double height = height_in_triangle(facet->corners, facet->heights, p);
            if (!isnan(height))
                line[i] = scan->triangles ? height
                                          : terrain_height(scan->terrain, probe, facet->number, p);
        }
}

static HOT_INLINE CellBlock block_between(const RasterFrame *frame, size_t top, size_t bottom,
                                          double low, double high) {
    return (CellBlock){
        top, bottom, cell_from(low - frame->origin.x, frame->cell, frame->west, frame->columns),
        cell_beyond(high - frame->origin.x, frame->cell, frame->west, frame->columns)};
}

/* A narrow triangle tries all of its bounds, and a wide one finds its part of each row. */
static void paint_triangle(const RasterScan *scan, Probe *probe, QueuedTriangle entry, size_t start,
                           size_t end) {
    const RasterFrame *frame = scan->frame;
    const Index *c = corners_of(scan, entry.number);
    const Point a = scan->at[c[0]], b = scan->at[c[1]], d = scan->at[c[2]];
    const Facet facet = {
        entry.number, {a, b, d}, {scan->heights[c[0]], scan->heights[c[1]], scan->heights[c[2]]}};
    const Box box = box_union(box_of_point(a), box_union(box_of_point(b), box_of_point(d)));
    const size_t first = row_from(frame, box.high.y);
    const CellBlock bounds =
        block_between(frame, MAX(first, start), MIN(entry.end_row, end), box.low.x, box.high.x);
    if (bounds.right <= bounds.left + NARROW) {
        paint_block(scan, probe, &facet, bounds);
        return;
    }
    for (size_t row = bounds.top; row < bounds.bottom; row++) {
        double low, high;
        span_at(facet.corners, row_centre(frame, row), &low, &high);
        paint_block(scan, probe, &facet, block_between(frame, row, row + 1, low, high));
    }
}

static void paint_entries(const RasterScan *scan, const QueuedTriangle *entries, size_t count,
                          size_t start, size_t end) {
    Probe probe = {0};
    for (size_t i = 0; i < count; i++) {
        PREFETCH(corners_of(scan, entries[MIN(i + 24, count - 1)].number));
        for (int k = 0; k < 3; k++) {
            const Index ahead = corners_of(scan, entries[MIN(i + 10, count - 1)].number)[k];
            PREFETCH(&scan->at[ahead]);
            PREFETCH(&scan->heights[ahead]);
        }
        paint_triangle(scan, &probe, entries[i], start, end);
    }
    release(probe.sides);
}

static void paint_strip(void *context, size_t strip) {
    const RasterScan *scan = context;
    const size_t start = MIN(scan->band_start + strip * scan->strip_rows, scan->band_end),
                 end = MIN(start + scan->strip_rows, scan->band_end),
                 *bounds = scan->strip_start + strip;
    for (size_t i = (start - scan->band_start) * scan->columns;
         i < (end - scan->band_start) * scan->columns; i++)
        scan->band[i] = NAN;
    QueuedTriangle *from_above = NULL;
    size_t count = 0;
    for (const QueuedTriangle *entry = scan->carried;
         entry < scan->carried + scan->carried_count && entry->strip * scan->strip_rows < start;
         entry++)
        if (entry->end_row > start)
            PUSH(from_above, count, *entry);
    paint_entries(scan, from_above, count, start, end);
    paint_entries(scan, scan->queue + bounds[0], bounds[1] - bounds[0], start, end);
    release(from_above);
}

static void start_band(RasterScan *scan, size_t count) {
    size_t kept = 0, next = scan->strip_start[BAND_STRIPS];
    for (size_t i = 0; i < scan->carried_count; i++)
        if (scan->carried[i].end_row > scan->band_start)
            scan->carried[kept++] = scan->carried[i];
    for (size_t k = 0; k < BAND_STRIPS; k++) {
        const size_t strip = scan->band_start / scan->strip_rows + k;
        for (scan->strip_start[k] = next; next < count && scan->queue[next].strip == strip; next++)
            if (scan->queue[next].end_row > (strip + 1) * scan->strip_rows)
                PUSH(scan->carried, kept, scan->queue[next]);
    }
    scan->strip_start[BAND_STRIPS] = next;
    scan->carried_count = kept;
}

static void scan_bands(RasterScan scan, size_t count, BandTaker *take, void *context) {
    const size_t rows = (size_t)scan.frame->rows;
    scan.columns = (size_t)scan.frame->columns;
    scan.strip_rows = STRIP_CELLS / scan.columns + 1;
    scan.queue = NEW(QueuedTriangle, count);
    scan.carried = NEW(QueuedTriangle, 0);
    parallel_slices(count, queue_triangles, &scan);
    sort_keyed(AS_KEYED(scan.queue), count);
    scan.band = NEW(double, BAND_STRIPS *scan.strip_rows *scan.columns);
    for (; scan.band_start < rows; scan.band_start = scan.band_end) {
        scan.band_end = MIN(scan.band_start + BAND_STRIPS * scan.strip_rows, rows);
        start_band(&scan, count);
        parallel_for(BAND_STRIPS, paint_strip, &scan);
        take(context, scan.band, scan.band_end - scan.band_start);
    }
    release(scan.queue);
    release(scan.carried);
    release(scan.band);
}

void scan_triangles(const RasterFrame *frame, const Point *at, const double *heights,
                    const Triangulation *dt, BandTaker *take, void *context) {
    scan_bands(
        (RasterScan){.frame = frame, .at = at, .heights = heights, .triangles = dt->triangles},
        dt->triangle_count, take, context);
}

void scan_terrain(const RasterFrame *frame, const Terrain *terrain, BandTaker *take,
                  void *context) {
    scan_bands((RasterScan){.frame = frame,
                            .at = terrain->mesh.at,
                            .heights = terrain->heights,
                            .terrain = terrain},
               terrain->mesh.face_count, take, context);
}
