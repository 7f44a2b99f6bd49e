/* Discs, preprocessed for sorting a sample of each. */
#ifndef IO_KINDS_GUIDE_H
#define IO_KINDS_GUIDE_H

#include "io/kinds/qt.h"
#include "quadtree/paper/imprecise.h"

typedef struct {
    Tree quadtree; /* of the centres */
    Discs discs;
    Index count; /* of the discs */
} GuideBody;

/* The radius of each row: the attribute named r or radius, or else the first. */
double *radii_of_rows(Rows *rows);

#endif
