/* Rows that lie in the polygons of another file. */
#ifndef CLI_JOBS_CROPPING_H
#define CLI_JOBS_CROPPING_H

#include "io/points/points.h"
#include "region/polygon_sieve.h"

/* A feature is known by its first row. */
typedef struct {
    PointSet shapes;
    PolygonSet polygons;
    Box bounds;
} Districts;

/* `group` is the value of --group, or NULL. */
Districts read_districts(const char *path, const char *group);

typedef enum { KEEP_INSIDE, KEEP_OUTSIDE, KEEP_ALL } Keeping;

typedef struct {
    PointSet points;
    Containment members;
} Crop;

/* Reads all operands a part at a time, and holds only the rows that are kept. */
Crop crop_operands(const Districts *districts, Keeping keeping);

/* Adds columns of the districts, with a row for each that has the point. */
void label_crop(Crop *crop, Districts *districts, const Column *labels, size_t count);

#endif
