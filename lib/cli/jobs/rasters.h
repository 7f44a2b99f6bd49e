/* The options and limits that the tools which write rasters share. */
#ifndef CLI_JOBS_RASTERS_H
#define CLI_JOBS_RASTERS_H

#include "io/export/raster_files.h"

typedef struct {
    const char *cell, *box, *origin, *to, *nodata;
} RasterChoice;

#define RASTER_OPTIONS(choice)                                                                     \
    {0, "cell", "SIZE", "the side of a cell (required)", &(choice).cell},                          \
        {0, "box", "X0,Y0,X1,Y1", "make the cells whose centres are in this box (default: all)",   \
         &(choice).box},                                                                           \
        {0, "origin", "X,Y", "a corner of some cell (default 0,0)", &(choice).origin},             \
        {0, "to", "FORMAT", "asc, tif (default: by the suffix of -o, or asc)", &(choice).to}, {    \
        0, "nodata", "VALUE", "the value of a cell without a height (default -9999)",              \
            &(choice).nodata                                                                       \
    }

/* Opens the output. The frame has no cells yet. */
RasterFile chosen_raster(const RasterChoice *choice);

/* Fails unless it has cells, and not too many. */
void check_frame(const RasterFrame *frame);

/* Gives it those of --box, which may be in the degrees that the points came as. */
void frame_by_box(RasterFile *file, const RasterChoice *choice, const Columns *columns,
                  const Sites *sites);

/* Writes a .prj file beside an ASCII grid, or says that the system has no place. */
void set_raster_system(RasterFile *file, const Columns *columns, Vertical vertical);

#endif
