/* The multidimensional stratified tree of Amir, Efrat, Indyk and Samet (Section 2).
 *
 * A stratum is a range [low, high) of the coordinates' bits. Its nodes are the nonempty squares of
 * side 2^high, each a set of cells of side 2^low. A stratum of more than LEAF_BITS is halved: the
 * lower half has each block of a node (the paper's D), the upper half says which blocks there are
 * (H). All nodes of a stratum are in one hash table, so there are no pointers. */
#ifndef LATTICE_STRATA_H
#define LATTICE_STRATA_H

#include "base/word_map.h"
#include "lattice/lattice_set.h"

/* The translated grid needs one bit more than the user's, and has a whole number of leaves. */
enum {
    LEAF_BITS = 6 / WIDTH,
    GRID_BITS = (32 / LEAF_BITS + 1) * LEAF_BITS,
    OFFSET_BITS = 60 / WIDTH, /* no stratum but the root has more */
    LEAF_SIDE = 1 << LEAF_BITS,
    STRATA = 2 * GRID_BITS / LEAF_BITS - 1
};

typedef struct {
    AXES(uint64_t);
} Place;

/* In a leaf stratum a node is a bitmap of its 64 cells. In any other it is one of its cells, as
 * offsets from its corner, with HAS_ONE if it has no other; the halves then know nothing of it.
 * The root has no entry, and is always in its halves. */
typedef struct Stratum {
    int low, high;
    struct Stratum *blocks, *summary; /* NULL in a leaf */
    WordMap nodes;
} Stratum;

#define HAS_ONE ((uint64_t)1 << 63)
#define HAS_MANY ((uint64_t)1 << 62)

struct LatticeSet {
    Stratum strata[STRATA]; /* the root's is first */
    Place shift;            /* the random translation */
};

static HOT_INLINE LatticePoint point_of(Place shift, Place p) {
    LatticePoint q;
    EACH_AXIS (k)
        AXIS(q, k) = (uint32_t)(AXIS(p, k) - AXIS(shift, k));
    return q;
}

static HOT_INLINE Place translated(Place shift, LatticePoint p) {
    EACH_AXIS (k)
        AXIS(shift, k) += AXIS(p, k);
    return shift;
}

static HOT_INLINE Place corner_at(Place p, int bits) {
    EACH_AXIS (k)
        AXIS(p, k) = AXIS(p, k) >> bits << bits;
    return p;
}

static HOT_INLINE WordKey node_key(const Stratum *stratum, Place p) {
    LatticePoint square;
    EACH_AXIS (k)
        AXIS(square, k) = (uint32_t)(AXIS(p, k) >> stratum->high);
    return key_of(square);
}

/* The node around a place, or 0. */
static HOT_INLINE uint64_t node_at(const Stratum *stratum, Place p) {
    return word_map_get(&stratum->nodes, node_key(stratum, p));
}

/* Whichever nodes around a place an operation needs, it then waits for memory only once. */
static HOT_INLINE void prefetch_nodes(const LatticeSet *set, Place p) {
    for (const Stratum *stratum = set->strata + 1; stratum < set->strata + STRATA; stratum++)
        word_map_prefetch(&stratum->nodes, node_key(stratum, p));
}

static HOT_INLINE bool has_one_cell(const Stratum *stratum, uint64_t node) {
    return stratum->blocks ? (node & HAS_ONE) != 0 : !(node & (node - 1));
}

/* A cell's offsets from its node's corner, packed with so many bits for each axis. */
static HOT_INLINE Place cell_at(const Stratum *stratum, Place corner, uint64_t offsets, int bits) {
    EACH_AXIS (k)
        AXIS(corner, k) += (offsets >> k * bits & (((uint64_t)1 << bits) - 1)) << stratum->low;
    return corner;
}

static HOT_INLINE Place bitmap_cell(const Stratum *leaf, Place corner, int bit) {
    return cell_at(leaf, corner, (uint64_t)bit, LEAF_BITS);
}

/* The corner of some cell of the node around a place. */
static HOT_INLINE Place some_cell(const Stratum *stratum, Place p, uint64_t node) {
    const Place corner = corner_at(p, stratum->high);
    return stratum->blocks ? cell_at(stratum, corner, node, OFFSET_BITS)
                           : bitmap_cell(stratum, corner, lowest_bit(node));
}

#endif
