/* The tree is balanced if each split square has neighbours of its own size. Two of them are its
 * siblings; the other two exist if the parent's neighbours on those sides are split. */
#include "quadtree/balanced.h"

#include "base/memory.h"

#include <math.h>

/* The sides are west, east, south, north. A side's neighbour across the root's edge is OUTSIDE. */
#define UNKNOWN NO_INDEX
#define OUTSIDE (NO_INDEX - 1)

static unsigned side_of(unsigned quadrant, unsigned axis_flag) {
    return (axis_flag == EAST ? 0U : 2U) + ((quadrant & axis_flag) != 0);
}

static SquareId add_square(BalancedTree *tree, SquareId parent, unsigned quadrant, Level level,
                           SquareId beside) {
    if (tree->count == tree->room) {
        tree->room = 2 * tree->room + 64;
        RESERVE(tree->squares, tree->room);
    }
    tree->squares[tree->count] =
        (SplitSquare){{EMPTY_SQUARE, EMPTY_SQUARE, EMPTY_SQUARE, EMPTY_SQUARE},
                      parent,
                      (int16_t)level,
                      (uint8_t)quadrant,
                      {beside, beside, beside, beside}};
    return tree->count++;
}

void balanced_reset(BalancedTree *tree, const Point *occupants, Level level) {
    tree->occupants = occupants;
    tree->count = 0;
    add_square(tree, NO_INDEX, 0, level, OUTSIDE);
}

/* Makes sure that the neighbour on one side of a split square is split too. */
static void split_beside(BalancedTree *tree, SquareId id, unsigned side, unsigned axis_flag) {
    const SplitSquare *square = &tree->squares[id];
    const bool is_sibling = side_of(square->quadrant, axis_flag) != side;
    const SquareId above = is_sibling ? square->parent : tree->squares[square->parent].beside[side];
    const SquareId beside =
        above == OUTSIDE ? OUTSIDE : balanced_split(tree, above, square->quadrant ^ axis_flag);
    tree->squares[id].beside[side] = beside;
}

SquareId balanced_beside(BalancedTree *tree, SquareId id, unsigned axis_flag, bool high_side) {
    const unsigned side = side_of(high_side ? axis_flag : 0, axis_flag);
    if (tree->squares[id].beside[side] == UNKNOWN)
        split_beside(tree, id, side, axis_flag);
    return tree->squares[id].beside[side];
}

void balanced_put(BalancedTree *tree, SquareId id, unsigned quadrant, Index occupant) {
    tree->squares[id].slots[quadrant] = OCCUPIED | occupant;
    if (tree->arrivals)
        PUSH(tree->arrivals, tree->arrival_count, (Edge){id, quadrant});
}

SquareId balanced_split(BalancedTree *tree, SquareId parent, unsigned quadrant) {
    const Index slot = tree->squares[parent].slots[quadrant];
    if (!(slot & OCCUPIED))
        return slot;
    for (unsigned axis_flag = EAST; axis_flag <= NORTH; axis_flag++)
        balanced_beside(tree, parent, axis_flag, quadrant & axis_flag);
    const Level level = tree->squares[parent].level - 1;
    const SquareId id = add_square(tree, parent, quadrant, level, UNKNOWN);
    tree->squares[parent].slots[quadrant] = id;
    if (slot != EMPTY_SQUARE)
        balanced_put(tree, id, grid_quadrant(tree->grid, tree->occupants[slot & ~OCCUPIED], level),
                     slot & ~OCCUPIED);
    return id;
}

SquareId balanced_settle(BalancedTree *tree, const Box *box, SquareId id, Index occupant,
                         Level level) {
    const Point p = tree->occupants[occupant];
    for (;;) {
        const SplitSquare *square = &tree->squares[id];
        const unsigned quadrant =
            id ? quadrant_of(p, square->level) : block_quadrant(box, square->level - 1, p);
        if (square->level <= level && square->slots[quadrant] == EMPTY_SQUARE) {
            balanced_put(tree, id, quadrant, occupant);
            return id;
        }
        if (square->level == LOWEST_LEVEL + 1)
            return NO_INDEX;
        id = balanced_split(tree, id, quadrant);
    }
}

double most_cluster_squares(double c2, Index children) {
    return MIN(64.0 * (ilogb(c2) + 8) * children, OCCUPIED / 2.0);
}

void balanced_append(const BalancedTree *tree, const Ref *refs, ClusterSquares *squares) {
    SquareId waiting[3 * (ACROSS_AXIS - LOWEST_LEVEL) + 8];
    size_t count = 1;
    waiting[0] = 0;
    RESERVE(squares->splits, squares->split_count + tree->count);
    for (Split *split = squares->splits + squares->split_count; count; split++) {
        const SplitSquare *square = &tree->squares[waiting[--count]];
        for (int quadrant = 3; quadrant >= 0; quadrant--) {
            const Index slot = square->slots[quadrant];
            const bool is_split = !(slot & OCCUPIED), is_empty = slot == EMPTY_SQUARE;
            const Ref occupant = refs[(is_split | is_empty) ? 0 : slot & ~OCCUPIED];
            split->quadrants[quadrant] = is_split   ? SPLIT_SQUARE
                                         : is_empty ? EMPTY_SQUARE
                                                    : occupant;
            waiting[count] = slot;
            count += is_split;
        }
    }
    squares->split_count += tree->count;
}
