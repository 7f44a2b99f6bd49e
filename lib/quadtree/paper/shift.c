/* The new tree is split from the top. Each of its squares has an associated set: the old tree's
 * largest Refs that are no larger than it and whose boxes meet it, of which there are few. */
#include "quadtree/paper/shift.h"

#include "base/memory.h"
#include "base/steps.h"

/* A square of the new grid, by the last three digits of its number on each axis. Whatever is
 * associated with its parent lies at most three squares away, so these tell where. */
typedef struct {
    Level level;
    unsigned x, y;
} ShiftedSquare;

typedef struct {
    const Cells *cells;
    const Grid *grid;
    Ref *sets; /* those of the squares on the present path, one after the other */
    size_t size;
    Tree tree; /* filled backwards, which turns the order of completion into preorder */
    Index leaves_left, nodes_left;
} Shift;

/* A set this many levels smaller than its square is not followed level by level. */
enum { LONG_WAY = 4 };

static ShiftedSquare square_around(const Grid *grid, Point p, Level level) {
    return (ShiftedSquare){level, grid_digits(grid, p.x, grid->corner.x, level),
                           grid_digits(grid, p.y, grid->corner.y, level)};
}

/* How many squares a point is east and north of this one, from -4 to 3. */
static void locate(const Shift *shift, ShiftedSquare square, Point p, int *east, int *north) {
    const ShiftedSquare own = square_around(shift->grid, p, square.level);
    *east = (int)((own.x - square.x + GRID_PERIOD / 2) % GRID_PERIOD) - GRID_PERIOD / 2;
    *north = (int)((own.y - square.y + GRID_PERIOD / 2) % GRID_PERIOD) - GRID_PERIOD / 2;
}

static bool meets(const Shift *shift, ShiftedSquare square, const Cell *cell) {
    int east, north;
    locate(shift, square, cell->box.low, &east, &north);
    if (east > 0 || north > 0)
        return false;
    if (cell->size > 1)
        locate(shift, square, cell->box.high, &east, &north);
    return east >= 0 && north >= 0;
}

/* Adds an old Ref to a square's set or, if it is too large, its descendants. */
static void associate(Shift *shift, ShiftedSquare square, Ref ref) {
    const Cell *cell = &shift->cells->cells[ref];
    const Tree *old = shift->cells->tree;
    count_steps(1);
    if (cell->size > 1 && tree_span(old, ref).level > square.level)
        for (Index k = 0; k < child_count(cell); k++)
            associate(shift, square, children_of(shift->cells, cell)[k]);
    else if (meets(shift, square, cell))
        PUSH(shift->sets, shift->size, ref);
}

/* The lowest level above `apart` at which two points share a square, which they do at `together`.
 * As a rule it is just above, so the steps double from there before they halve. */
static Level meeting_level_on(const Grid *grid, Box ends, Level apart, Level together) {
    for (Level stride = 1; together - apart > 1; stride = MIN(2 * stride, together - apart)) {
        const Level probe = apart + MAX(MIN(stride, (together - apart) / 2), 1);
        count_steps(1);
        if (grid_shares_square(grid, ends.low, ends.high, probe))
            together = probe;
        else
            apart = probe;
    }
    return together;
}

/* The square itself or, if its set is far smaller, the one below it that has all its points. So the
 * empty levels of a compressed edge cost O(1) as a rule, and their logarithm at worst. */
static ShiftedSquare skip_empty_levels(const Shift *shift, ShiftedSquare square, size_t lo) {
    Box box = shift->cells->cells[shift->sets[lo]].box;
    for (size_t i = lo + 1; i < shift->size; i++)
        box = box_union(box, shift->cells->cells[shift->sets[i]].box);
    if (!surely_shorter(length_key(box.low, box.high), power_key(square.level - LONG_WAY)))
        return square;
    const Level size = length_level(box.low, box.high) + 1;
    /* The box spans two squares of that size at most. Where one is outside, the other has all. */
    int west, south, east, north;
    locate(shift, square, box.low, &west, &south);
    locate(shift, square, box.high, &east, &north);
    const Box ends = {{west ? box.high.x : box.low.x, south ? box.high.y : box.low.y},
                      {east ? box.low.x : box.high.x, north ? box.low.y : box.high.y}};
    return square_around(shift->grid, ends.low,
                         meeting_level_on(shift->grid, ends, size - 1, square.level));
}

/* Lists the points of the square whose set starts at `lo`. Each call goes down a level or more. */
static void split(Shift *shift, ShiftedSquare square, size_t lo) {
    const size_t hi = shift->size;
    const Index end = shift->leaves_left;
    if (hi - lo == 1 && shift->sets[lo] < shift->tree.leaf_count) {
        shift->tree.order[--shift->leaves_left] = shift->cells->tree->order[shift->sets[lo]];
        return;
    }
    square = skip_empty_levels(shift, square, lo);
    int occupied = 0;
    for (unsigned quadrant = 4; quadrant-- > 0;) {
        const ShiftedSquare child = {square.level - 1,
                                     (2 * square.x + (quadrant & 1)) % GRID_PERIOD,
                                     (2 * square.y + (quadrant >> 1)) % GRID_PERIOD};
        const Index before = shift->leaves_left;
        for (size_t i = lo; i < hi; i++)
            associate(shift, child, shift->sets[i]);
        if (shift->size > hi)
            split(shift, child, hi);
        shift->size = hi;
        occupied += shift->leaves_left < before;
    }
    if (occupied > 1)
        shift->tree.nodes[--shift->nodes_left] = (Node){shift->leaves_left, end, square.level};
}

Tree shift_quadtree(const Cells *cells, const Grid *grid) {
    const Index count = cells->tree->leaf_count;
    Shift shift = {.cells = cells,
                   .grid = grid,
                   .tree = {NEW(Index, count), count, NEW(Node, count), 0},
                   .leaves_left = count,
                   .nodes_left = count};
    if (count) {
        PUSH(shift.sets, shift.size, count > 1 ? count : 0);
        split(&shift, (ShiftedSquare){grid->top, 0, 0}, 0);
    }
    shift.tree.node_count = count - shift.nodes_left;
    memmove(shift.tree.nodes, shift.tree.nodes + shift.nodes_left,
            shift.tree.node_count * sizeof(Node));
    release(shift.sets);
    return shift.tree;
}
