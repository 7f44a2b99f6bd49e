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
    const SquareId parent = tree->squares[id].parent;
    const unsigned quadrant = tree->squares[id].quadrant;
    const bool is_sibling = side_of(quadrant, axis_flag) != side;
    const SquareId above =
        is_sibling ? parent : balanced_beside(tree, parent, axis_flag, quadrant & axis_flag);
    const SquareId beside =
        above == OUTSIDE ? OUTSIDE : balanced_split(tree, above, quadrant ^ axis_flag);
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

static HOT_INLINE void balance_quadrant(BalancedTree *tree, SquareId parent, unsigned quadrant) {
    for (unsigned axis_flag = EAST; axis_flag <= NORTH; axis_flag++)
        balanced_beside(tree, parent, axis_flag, quadrant & axis_flag);
}

SquareId balanced_split_alone(BalancedTree *tree, SquareId parent, unsigned quadrant) {
    const Index slot = tree->squares[parent].slots[quadrant];
    const Level level = tree->squares[parent].level - 1;
    const SquareId id = add_square(tree, parent, quadrant, level, UNKNOWN);
    tree->squares[parent].slots[quadrant] = id;
    if (slot != EMPTY_SQUARE)
        balanced_put(tree, id, grid_quadrant(tree->grid, tree->occupants[slot & ~OCCUPIED], level),
                     slot & ~OCCUPIED);
    return id;
}

SquareId balanced_split(BalancedTree *tree, SquareId parent, unsigned quadrant) {
    const Index slot = tree->squares[parent].slots[quadrant];
    if (!(slot & OCCUPIED))
        return slot;
    balance_quadrant(tree, parent, quadrant);
    return balanced_split_alone(tree, parent, quadrant);
}

void balanced_mend(BalancedTree *tree, SquareId id) {
    for (unsigned quadrant = 0; quadrant < 4; quadrant++)
        if (!(tree->squares[id].slots[quadrant] & OCCUPIED))
            balance_quadrant(tree, id, quadrant);
}

void balanced_graft(BalancedTree *tree, SquareId id, const BalancedTree *branch, SquareList *rim) {
    const Index shift = tree->count - 1;
    tree->count += branch->count - 1;
    tree->room = MAX(tree->room, tree->count);
    RESERVE(tree->squares, tree->room);
    for (Index i = 0; i < branch->count; i++) {
        const SplitSquare *from = &branch->squares[i];
        SplitSquare *to = &tree->squares[i ? shift + i : id];
        if (i)
            *to = (SplitSquare){.parent = from->parent ? shift + from->parent : id,
                                .level = from->level,
                                .quadrant = from->quadrant,
                                .beside = {UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN}};
        unsigned looked_outside = 0;
        for (int k = 0; k < 4; k++) {
            to->slots[k] = from->slots[k] + (from->slots[k] & OCCUPIED ? 0 : shift);
            looked_outside |= from->beside[k] == OUTSIDE;
        }
        if (looked_outside)
            PUSH(rim->ids, rim->count, (SquareId)(to - tree->squares));
    }
}

SquareId balanced_settle(BalancedTree *tree, const Box *box, SquareId id, Index occupant,
                         Level level) {
    const Point p = tree->occupants[occupant];
    for (;;) {
        const SplitSquare *square = &tree->squares[id];
        const unsigned quadrant = balanced_quadrant(tree, box, id, p);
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
