/* The search of Lemma 3.13. A walk goes down to each child that has strays, and carries along the
 * eight squares around its own. A cluster is small beside its distance from other points, and
 * leaves are about as large as that distance. So a stray is O(1) levels up, across, and down from
 * there. */
#include "quadtree/cluster_strays.h"

#include "base/steps.h"
#include "exact/squares.h"

#include <stdlib.h>

/* 3 by 3 squares of one level, by row and column. A larger leaf stands for those in it. Beyond the
 * block are empty leaves, in which only a wrong stream has a stray. */
typedef struct Vicinage {
    BlockSquare squares[3][3];
    Level level;
    const struct Vicinage *above;
} Vicinage;

typedef struct {
    const SplitIndex *index;
    Stray *next, *end;
} HomeSearch;

static Index children_in(const SplitIndex *index, BlockSquare square) {
    if (square.content != SPLIT_SQUARE)
        return square.content != EMPTY_SQUARE;
    return index->refs_from[square.split] - index->refs_from[index->end[square.split]];
}

/* Each split turns one leaf into four. */
static BlockSquare quadrant_square(const SplitIndex *index, BlockSquare square, unsigned quadrant) {
    if (square.content != SPLIT_SQUARE)
        return square;
    const Ref *contents = index->splits[square.split].quadrants;
    square.split++;
    square.content = contents[0];
    for (unsigned k = 1; k <= quadrant; k++) {
        const size_t end = square.content == SPLIT_SQUARE ? index->end[square.split] : square.split;
        square.children_before += children_in(index, square);
        square.leaves_before += 3 * (end - square.split) + 1;
        square.split = end;
        square.content = contents[k];
    }
    return square;
}

/* Around one quadrant of the middle square. */
static Vicinage vicinage_below(const SplitIndex *index, const Vicinage *above, unsigned quadrant) {
    Vicinage below = {.level = above->level - 1, .above = above};
    for (unsigned row = 0; row < 3; row++)
        for (unsigned column = 0; column < 3; column++) {
            /* The nine above are 6 by 6 of these, and the middle one starts at 2. */
            const unsigned x = column + 1 + quadrant % 2, y = row + 1 + quadrant / 2;
            const unsigned own = x % 2 * EAST + y % 2 * NORTH;
            BlockSquare *square = &below.squares[row][column];
            *square = quadrant_square(index, above->squares[y / 2][x / 2], own);
            if (!above->above && x / 2 == 1 && y / 2 == 1)
                square->quadrant = own;
        }
    count_steps(1);
    return below;
}

static BlockSquare home_of(const SplitIndex *index, const Vicinage *around, const Stray *stray) {
    for (; around->above; around = around->above) {
        const int32_t east = interval_offset(stray->representative.x, stray->at.x, around->level),
                      north = interval_offset(stray->representative.y, stray->at.y, around->level);
        count_steps(1);
        if (abs(east) > 1 || abs(north) > 1)
            continue;
        BlockSquare square = around->squares[1 + north][1 + east];
        for (Level level = around->level; square.content == SPLIT_SQUARE; level--) {
            square = quadrant_square(index, square, quadrant_of(stray->at, level));
            count_steps(1);
        }
        return square;
    }
    return around->squares[0][0];
}

static bool has_next_stray(const HomeSearch *search, BlockSquare square) {
    return search->next < search->end &&
           search->next->child < square.children_before + children_in(search->index, square);
}

/* Each level of recursion is a level. */
static void search_below(HomeSearch *search, const Vicinage *around) {
    const BlockSquare middle = around->squares[1][1];
    if (middle.content != SPLIT_SQUARE) {
        for (; has_next_stray(search, middle); search->next++)
            search->next->home = home_of(search->index, around, search->next);
        return;
    }
    for (unsigned quadrant = 0; quadrant < 4; quadrant++)
        if (has_next_stray(search, quadrant_square(search->index, middle, quadrant))) {
            const Vicinage below = vicinage_below(search->index, around, quadrant);
            search_below(search, &below);
        }
}

void find_homes(const SplitIndex *index, size_t block, Level level, Stray *strays, size_t count) {
    Vicinage around = {.level = level + 1};
    for (int k = 0; k < 9; k++)
        around.squares[k / 3][k % 3] = (BlockSquare){.content = EMPTY_SQUARE};
    around.squares[1][1] = (BlockSquare){.content = SPLIT_SQUARE, .split = block};
    search_below(&(HomeSearch){index, strays, strays + count}, &around);
}
