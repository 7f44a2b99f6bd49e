/* Shapefiles, after ESRI's Shapefile Technical Description (1998). */
#ifndef IO_POINTS_SHAPEFILE_H
#define IO_POINTS_SHAPEFILE_H

#include "io/source/source.h"

/* The files of one shapefile. Those that it lacks have no bytes. */
typedef struct {
    Text shapes, index, table;
    const char *table_name, *encoding;
} ShapefileParts;

bool is_shapefile(Input *input);

/* Finds the other files beside the input. */
void read_shapefile(Input *input, Source *source);

void read_shapefile_parts(const ShapefileParts *parts, Source *source);

#endif
