/* The squares of a quadtree on any base square, exactly. Level L has side unit * 2^L. */
#ifndef EXACT_GRID_H
#define EXACT_GRID_H

#include "exact/squares.h"

typedef struct {
    Level top;    /* the base square's level */
    double unit;  /* in [1, 2) */
    bool shifted; /* if not, the squares are the aligned ones */
    bool centred; /* an aligned base square that is centred on the origin */
    Point corner; /* of a shifted base square */
} Grid;

/* The base square of the compressed quadtree of points with this box. */
Grid aligned_grid(const Box *box);
Grid shifted_grid(Point corner, double side);

/* Whether a point is in the base square. The functions below take only such points. */
bool grid_holds(const Grid *grid, Point p);

unsigned shifted_quadrant(const Grid *grid, Point p, Level level);

/* The quadrant of p in its square of a level. A NULL grid has the aligned squares. */
static inline unsigned grid_quadrant(const Grid *grid, Point p, Level level) {
    if (grid && grid->shifted)
        return shifted_quadrant(grid, p, level);
    return quadrant_of(p, grid && grid->centred && level == grid->top ? ACROSS_AXIS : level);
}

bool grid_shares_square(const Grid *grid, Point p, Point q, Level level);

#endif
