/* Elevation models as ESRI ASCII grids and as GeoTIFF. */
#ifndef IO_EXPORT_RASTER_FILES_H
#define IO_EXPORT_RASTER_FILES_H

#include "geodesy/registry.h"
#include "io/stream/rows.h"
#include "io/text/output.h"
#include "surface/raster.h"

typedef struct {
    Output *output;
    RasterFrame frame;
    double nodata;
    const Columns *columns; /* for their system */
    Vertical vertical;
    bool is_tiff;
} RasterFile;

void start_raster(const RasterFile *file);

/* A BandTaker for such a file. */
void write_band(void *file, const double *heights, size_t row_count);

#endif
