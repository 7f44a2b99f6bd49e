/* Heights at the centres of square cells, band by band from the north. */
#ifndef SURFACE_RASTER_H
#define SURFACE_RASTER_H

#include "surface/terrain.h"

/* Cell (i, j) of the plane reaches from i to i + 1 times the size in x, and likewise in y, from the
 * origin. The numbers are whole, but doubles so that any box has them. */
typedef struct {
    double cell;
    Point origin;       /* within a cell of (0, 0) */
    double west, south; /* the first cell's */
    double columns, rows;
    double steps; /* a power of ten that makes the cell and the origin whole; or 0 */
} RasterFrame;

/* No cells yet, of a grid that has a corner at this point. */
RasterFrame empty_frame(double cell, Point corner);

/* The cells of its grid that cover a box, and those whose centres are in it or on its low sides. */
RasterFrame frame_around(RasterFrame frame, Box box);
RasterFrame frame_within(RasterFrame frame, Box box);

/* Those of a frame whose centres are in or on a box. There may be none. */
RasterFrame frame_cut_to(RasterFrame frame, Box box);

/* Gets whole rows in their order, with NaN where there is no height. */
typedef void BandTaker(void *context, const double *heights, size_t row_count);

/* Linear heights on a list of triangles, with no mesh; or any on a terrain. */
void scan_triangles(const RasterFrame *frame, const Point *at, const double *heights,
                    const Triangulation *dt, BandTaker *take, void *context);
void scan_terrain(const RasterFrame *frame, const Terrain *terrain, BandTaker *take, void *context);

static inline double centre_of(double index, double cell, double origin) {
    return (index + 0.5) * cell + origin;
}

/* Rows are counted from the north. */
static inline double row_centre(const RasterFrame *frame, size_t row) {
    return centre_of(frame->south + frame->rows - 1 - (double)(int64_t)row, frame->cell,
                     frame->origin.y);
}

#endif
