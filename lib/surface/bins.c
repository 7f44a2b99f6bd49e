#include "surface/bins.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/sort.h"
#include "base/threads.h"

#include <math.h>

enum { BLOCK_SIDE = 32, BATCH = SIZED(1 << 16, 40), BAND_CELLS = SIZED(1 << 19, 50) };

/* Cells are counted from this far before the anchor, which is more than a raster's longest side. */
#define ANCHOR_MARGIN 0x1p30

/* Blocks are cut from slabs, since page faults are dear. */
enum { BLOCK_CELLS = BLOCK_SIDE * BLOCK_SIDE, SLAB_BLOCKS = SIZED(500, 2) };

/* The quotient can be on the wrong side of a whole number, as 0.3 / 0.1 is. So the nearest side is
 * computed as the user would write it: a whole number of steps, divided once. */
static HOT_INLINE double cell_along(const RasterFrame *frame, double place, double origin) {
    const double cells = (place - origin) / frame->cell, nearest = rint(cells);
    if (fabs(cells - nearest) > 0.01)
        return floor(cells);
    const double steps = nearest * rint(frame->cell * frame->steps) + rint(origin * frame->steps);
    return frame->steps == 0 || fabs(steps) > 0x1p53 ? floor(cells)
                                                     : nearest - (place < steps / frame->steps);
}

/* Rounding keeps order, so each point is in one cell and all lie between those of their box. */
static Point cell_of(const RasterFrame *frame, Point p) {
    return (Point){cell_along(frame, p.x, frame->origin.x),
                   cell_along(frame, p.y, frame->origin.y)};
}

static Box cells_of_frame(const RasterFrame *frame) {
    return (Box){{frame->west, frame->south},
                 {frame->west + frame->columns - 1, frame->south + frame->rows - 1}};
}

void widen_bins(Bins *bins, const Point *at, Index count) {
    RasterFrame *frame = &bins->frame;
    if (bins->is_fixed)
        return;
    const Box bounds = bounding_box(at, count);
    Box cells = {cell_of(frame, bounds.low), cell_of(frame, bounds.high)};
    if (frame->columns > 0)
        cells = box_union(cells, cells_of_frame(frame));
    frame->west = cells.low.x;
    frame->south = cells.low.y;
    frame->columns = cells.high.x - cells.low.x + 1;
    frame->rows = cells.high.y - cells.low.y + 1;
}

static Index from_anchor(double cell, double anchor) {
    return (Index)(cell - anchor + ANCHOR_MARGIN);
}

static double empty_value(BinRule rule) {
    return rule == BIN_MAX || rule == BIN_MIN ? NAN : 0;
}

static void add_block(Bins *bins) {
    const size_t size = (size_t)BLOCK_CELLS * (bins->rule == BIN_MEAN ? 2 : 1);
    double *block = bins->block_count % SLAB_BLOCKS ? bins->blocks[bins->block_count - 1] + size
                                                    : NEW(double, SLAB_BLOCKS *size);
    const double empty = empty_value(bins->rule);
    for (size_t i = 0; i < size; i++)
        block[i] = empty;
    PUSH(bins->blocks, bins->block_count, block);
}

static size_t place_in_block(Index column, Index row) {
    return row % BLOCK_SIDE * BLOCK_SIDE + column % BLOCK_SIDE;
}

/* NULL if its block is missing, and is not to be made. */
static double *bin_at(Bins *bins, Point cell, bool makes_block) {
    const Index column = from_anchor(cell.x, bins->anchor.x),
                row = from_anchor(cell.y, bins->anchor.y);
    const WordKey key = pair_key(column / BLOCK_SIDE, row / BLOCK_SIDE);
    uint64_t number = word_map_get(&bins->numbers, key);
    if (!number && makes_block) {
        add_block(bins);
        number = bins->block_count;
        word_map_put(&bins->numbers, key, number);
    }
    return number ? bins->blocks[number - 1] + place_in_block(column, row) : NULL;
}

/* An empty bin's NaN fails every comparison, and so gives way. */
static void add_to_bin(double *bin, BinRule rule, double height) {
    if (rule == BIN_MAX)
        *bin = *bin > height ? *bin : height;
    else if (rule == BIN_MIN)
        *bin = *bin < height ? *bin : height;
    else
        *bin += height;
    if (rule == BIN_MEAN)
        bin[BLOCK_CELLS]++;
}

/* A batch's bins are all found before any is touched, so that their memory arrives meanwhile. */
typedef struct {
    Bins *bins;
    const Point *at;
    double **found;
} BinSearch;

static double *bin_of_point(Bins *bins, Point p, bool makes_block) {
    const Point cell = cell_of(&bins->frame, p);
    return box_holds(cells_of_frame(&bins->frame), cell) ? bin_at(bins, cell, makes_block) : NULL;
}

static void find_bins(void *context, Slice slice) {
    const BinSearch *job = context;
    for (size_t i = slice.lo; i < slice.hi; i++)
        job->found[i] = bin_of_point(job->bins, job->at[i], false);
}

/* Threads find the bins of a batch that exist. The points then go in one by one, which fixes the
 * order of each sum. */
void add_to_bins(Bins *bins, const Point *at, const double *heights, Index count) {
    double **found = NEW(double *, BATCH);
    if (!bins->block_count)
        bins->anchor = cells_of_frame(&bins->frame).low;
    for (Index lo = 0; lo < count; lo += BATCH) {
        const Index size = MIN(count - lo, BATCH);
        parallel_slices(size, find_bins, &(BinSearch){bins, at + lo, found});
        for (Index i = 0; i < size; i++) {
            PREFETCH(found[MIN(i + 4 * PREFETCH_DISTANCE, size - 1)]);
            double *bin = found[i] ? found[i] : bin_of_point(bins, at[lo + i], true);
            if (bin)
                add_to_bin(bin, bins->rule, heights ? heights[lo + i] : 1);
            else
                bins->outside++;
        }
    }
    release(found);
}

/* A missing block has no bins. */
static double value_of_bin(const double *bin, BinRule rule) {
    if (rule == BIN_MEAN)
        return bin && bin[BLOCK_CELLS] > 0 ? *bin / bin[BLOCK_CELLS] : NAN;
    return bin ? *bin : empty_value(rule);
}

typedef struct {
    const Bins *bins;
    size_t top; /* its first row, counted from the north */
    double *values;
} BinBand;

static void read_bin_row(void *context, size_t index) {
    const BinBand *band = context;
    const Bins *bins = band->bins;
    const RasterFrame *frame = &bins->frame;
    double *values = band->values + index * (size_t)frame->columns;
    const Point anchor = bins->block_count ? bins->anchor : (Point){frame->west, frame->south};
    const Index row = from_anchor(frame->south + frame->rows - 1 - (double)(band->top + index),
                                  anchor.y),
                west = from_anchor(frame->west, anchor.x);
    const double *block = NULL;
    for (Index column = west; column < west + (Index)frame->columns; column++) {
        if (column == west || column % BLOCK_SIDE == 0) {
            const uint64_t number =
                word_map_get(&bins->numbers, pair_key(column / BLOCK_SIDE, row / BLOCK_SIDE));
            block = number ? bins->blocks[number - 1] : NULL;
        }
        values[column - west] =
            value_of_bin(block ? block + place_in_block(column, row) : NULL, bins->rule);
    }
}

void scan_bins(const Bins *bins, BandTaker *take, void *context) {
    const size_t columns = (size_t)bins->frame.columns, rows = (size_t)bins->frame.rows,
                 band_rows = BAND_CELLS / columns + 1;
    double *band = NEW(double, band_rows *columns);
    for (size_t top = 0; top < rows; top += band_rows) {
        const size_t count = MIN(band_rows, rows - top);
        parallel_for(count, read_bin_row, &(BinBand){bins, top, band});
        take(context, band, count);
    }
    release(band);
}

void bins_release(Bins *bins) {
    for (size_t slab = 0; slab < bins->block_count; slab += SLAB_BLOCKS)
        release(bins->blocks[slab]);
    release(bins->blocks);
    word_map_release(&bins->numbers);
}
