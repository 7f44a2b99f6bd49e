/* Points gathered in the cells of a raster. A cell has its west and south sides, but not the
 * others. */
#ifndef SURFACE_BINS_H
#define SURFACE_BINS_H

#include "base/word_map.h"
#include "surface/raster.h"

#define BIN_RULE_NAMES "max, min, mean, count"
typedef enum { BIN_MAX, BIN_MIN, BIN_MEAN, BIN_COUNT } BinRule;

/* Only the blocks of cells that hold a point exist, so the frame can grow without a copy. It starts
 * with just the rule, and a frame that is fixed or has no cells. */
typedef struct {
    BinRule rule;
    RasterFrame frame;
    bool is_fixed;
    uint64_t outside; /* points beyond a fixed frame */
    Point anchor;     /* the cell from which blocks are counted */
    WordMap numbers;  /* of the blocks, from 1 */
    double **blocks;  /* each has its values and, for a mean, then its counts */
    size_t block_count;
} Bins;

/* Unless it is fixed, the frame grows to hold one or more points. */
void widen_bins(Bins *bins, const Point *at, Index count);

/* After that, and once the frame is known to be of a sane size. To count needs no heights. */
void add_to_bins(Bins *bins, const Point *at, const double *heights, Index count);

/* An empty cell has the count 0, and otherwise NaN. */
void scan_bins(const Bins *bins, BandTaker *take, void *context);

void bins_release(Bins *bins);

#endif
