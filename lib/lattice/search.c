/* The search of the stratified tree. It tries the query's own block, and needs the summary only if
 * that leaves more than a few blocks in reach. Whatever it passes over is beyond the seeker's
 * limit, which is why the error is the stated one. */
#include "lattice/strata.h"

#include <math.h>

/* The most blocks along an axis that are looked up one by one. */
enum { PROBED_BLOCKS = 3 };

typedef struct {
    Seeker *seeker;
    Place from, shift;
} StratumSearch;

/* While a summary is searched, its cells are the blocks of this node. */
typedef struct Owner {
    const Stratum *blocks;
    Place searched; /* the block that has had its turn */
    const struct Owner *outer;
} Owner;

static void search_node(const StratumSearch *search, const Stratum *stratum, Place corner,
                        const Owner *owner);

static HOT_INLINE double axis_gap(uint64_t from, uint64_t low, int bits) {
    return squared_axis_gap((double)(int64_t)from, (double)(int64_t)low,
                            (double)((int64_t)1 << bits));
}

static HOT_INLINE double squared_gap(const StratumSearch *search, Place corner, int bits) {
    double sum = 0;
    EACH_AXIS (k)
        sum += axis_gap(AXIS(search->from, k), AXIS(corner, k), bits);
    return sum;
}

static HOT_INLINE bool same_place(Place a, Place b) {
    return !memcmp(&a, &b, sizeof a);
}

static void visit_cell(const StratumSearch *search, Place cell, const Owner *owner) {
    if (owner && !same_place(cell, owner->searched))
        search_node(search, owner->blocks, cell, owner->outer);
    else if (!owner && squared_gap(search, cell, 0) <= search->seeker->limit)
        seeker_offer(search->seeker, as_point(point_of(search->shift, cell)));
}

/* Nearest first, as long as any is in reach. */
static void search_bitmap(const StratumSearch *search, const Stratum *leaf, Place corner,
                          uint64_t bits, const Owner *owner) {
    double gaps[WIDTH][LEAF_SIDE];
    EACH_AXIS (k)
        for (uint64_t i = 0; i < LEAF_SIDE; i++)
            gaps[k][i] =
                axis_gap(AXIS(search->from, k), AXIS(corner, k) + (i << leaf->low), leaf->low);
    while (bits) {
        int nearest = 0;
        double least = INFINITY;
        for (uint64_t rest = bits; rest; rest &= rest - 1) {
            const int bit = lowest_bit(rest);
            double gap = 0;
            EACH_AXIS (k)
                gap += gaps[k][(bit >> k * LEAF_BITS) % LEAF_SIDE];
            bits ^= (uint64_t)(gap > search->seeker->limit) << bit;
            nearest = gap < least ? bit : nearest;
            least = MIN(gap, least);
        }
        if (bits)
            visit_cell(search, bitmap_cell(leaf, corner, nearest), owner);
        bits &= ~((uint64_t)1 << nearest);
    }
}

/* The block of a node that is nearest to the query, once that is moved along all axes. */
static Place block_towards(const StratumSearch *search, const Stratum *stratum, Place corner,
                           int64_t move) {
    const int64_t last = ((int64_t)1 << stratum->high) - 1;
    EACH_AXIS (k) {
        const int64_t offset = (int64_t)AXIS(search->from, k) + move - (int64_t)AXIS(corner, k);
        AXIS(corner, k) += (uint64_t)MAX(MIN(offset, last), 0);
    }
    return corner_at(corner, stratum->blocks->high);
}

static void search_halves(const StratumSearch *search, const Stratum *stratum, Place corner,
                          const Owner *owner) {
    const Owner node = {stratum->blocks, block_towards(search, stratum, corner, 0), owner};
    search_node(search, stratum->blocks, node.searched, owner);
    const int64_t reach = (int64_t)MIN(sqrt(search->seeker->limit), 2 * LATTICE_SIDE) + 1;
    const Place first = block_towards(search, stratum, corner, -reach),
                last = block_towards(search, stratum, corner, reach);
    const uint64_t side = (uint64_t)1 << stratum->blocks->high;
    EACH_AXIS (k)
        if (AXIS(last, k) - AXIS(first, k) >= PROBED_BLOCKS * side) {
            search_node(search, stratum->summary, corner, &node);
            return;
        }
    Place block = first;
    for (int axis = 0; axis < WIDTH;) {
        visit_cell(search, block, &node);
        for (axis = 0; axis < WIDTH && (AXIS(block, axis) += side) > AXIS(last, axis); axis++)
            AXIS(block, axis) = AXIS(first, axis);
    }
}

static void search_node(const StratumSearch *search, const Stratum *stratum, Place corner,
                        const Owner *owner) {
    const uint64_t node = squared_gap(search, corner, stratum->high) <= search->seeker->limit
                              ? node_at(stratum, corner)
                              : 0;
    if (!node)
        return;
    if (has_one_cell(stratum, node))
        visit_cell(search, some_cell(stratum, corner, node), owner);
    else if (stratum->blocks)
        search_halves(search, stratum, corner, owner);
    else
        search_bitmap(search, stratum, corner, node, owner);
}

void lattice_set_search(const LatticeSet *set, Seeker *seeker) {
    const Place from = translated(set->shift, on_lattice(seeker->from));
    prefetch_nodes(set, from);
    search_halves(&(StratumSearch){seeker, from, set->shift}, set->strata, (Place){0}, NULL);
}
