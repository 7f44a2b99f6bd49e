/* Lay a grid over the points. A circle through p with a radius of 1.45 cells or more holds one of
 * that radius through p, and so the whole cell of that one's centre: at most 2 cells from p's.
 * If all those have points, every empty circle through p is smaller, and stays within 3 cells.
 * Rounding moves the cells' sides by far less than what 1.45 has to spare. */
#include "tiling/inland.h"

#include "base/memory.h"
#include "base/sites.h"
#include "exact/rounding.h"

enum { POINTS_A_CELL = 16, NEAR = 2, MARGIN = 3 };

typedef struct {
    Point corner;
    double per_side;
    size_t columns, rows;
} Tally;

static size_t cell_of(const Tally *grid, Point p) {
    const Point place = scaled(vector_between(grid->corner, p), grid->per_side);
    return (size_t)(int64_t)place.y * grid->columns + (size_t)(int64_t)place.x;
}

/* A single cell if the points' bounds are too thin, or of extreme size. */
static Tally tally_for(const Sites *sites) {
    const Box bounds = bounding_box(sites->at, sites->count);
    const Point size = vector_between(bounds.low, bounds.high);
    const double side = sqrt(size.x * size.y * (double)POINTS_A_CELL / sites->count);
    if (!is_moderate(size.x) || !is_moderate(size.y) ||
        !(MIN(size.x, size.y) > 2 * MARGIN * side && side > 0))
        return (Tally){.columns = 1, .rows = 1};
    const double per_side = 1 / side;
    return (Tally){bounds.low, per_side, (size_t)(size.x * per_side) + 1,
                   (size_t)(size.y * per_side) + 1};
}

static bool is_surrounded(const Tally *grid, const bool *occupied, size_t row, size_t column) {
    bool surrounded = true;
    for (size_t y = row - NEAR; y <= row + NEAR; y++)
        for (size_t x = column - NEAR; x <= column + NEAR; x++)
            surrounded &= occupied[y * grid->columns + x];
    return surrounded;
}

/* The last row and column of the grid are only partly within the bounds. */
Index *rows_near_gaps(const Sites *sites, Index *count) {
    const Tally grid = sites->count ? tally_for(sites) : (Tally){.columns = 1, .rows = 1};
    bool *occupied = NEW_ZEROED(bool, grid.rows *grid.columns),
         *inland = NEW_ZEROED(bool, grid.rows *grid.columns);
    for (Index row = 0; row < sites->count; row++)
        occupied[cell_of(&grid, sites->at[row])] = true;
    for (size_t y = MARGIN; y + MARGIN + 1 < grid.rows; y++)
        for (size_t x = MARGIN; x + MARGIN + 1 < grid.columns; x++)
            inland[y * grid.columns + x] = is_surrounded(&grid, occupied, y, x);
    Index *rows = NEW(Index, 0);
    *count = 0;
    for (Index row = 0; row < sites->count; row++)
        if (!inland[cell_of(&grid, sites->at[row])])
            PUSH(rows, (*count), row);
    RELEASE_ALL(occupied, inland);
    return rows;
}
