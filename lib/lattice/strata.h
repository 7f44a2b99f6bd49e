/* The multidimensional stratified tree of Amir, Efrat, Indyk and Samet (Section 2).
 *
 * A stratum is a range [low, high) of the coordinates' bits. Its nodes are the nonempty squares of
 * side 2^high, each a set of cells of side 2^low. A stratum of more than three bits is halved: the
 * lower half has each block of a node (the paper's D), the upper half says which blocks there are
 * (H). All nodes of a stratum are in one hash table, so there are no pointers. */
#ifndef LATTICE_STRATA_H
#define LATTICE_STRATA_H

#include "base/word_map.h"
#include "lattice/lattice_set.h"

/* The translated grid has one bit more than the user's. */
enum {
    GRID_BITS = 33,
    LEAF_BITS = 3,
    LEAF_SIDE = 1 << LEAF_BITS,
    STRATA = 2 * GRID_BITS / LEAF_BITS - 1
};

typedef struct {
    uint64_t x, y;
} Place;

/* In a leaf stratum a node is a bitmap of its 8 x 8 cells. In any other it is one of its cells, as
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
    return (LatticePoint){(uint32_t)(p.x - shift.x), (uint32_t)(p.y - shift.y)};
}

static HOT_INLINE Place corner_at(Place p, int bits) {
    return (Place){p.x >> bits << bits, p.y >> bits << bits};
}

static HOT_INLINE uint64_t node_key(const Stratum *stratum, Place p) {
    return p.x >> stratum->high << 32 | p.y >> stratum->high;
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

static HOT_INLINE Place bitmap_cell(const Stratum *leaf, Place corner, int bit) {
    return (Place){corner.x + ((uint64_t)(bit % LEAF_SIDE) << leaf->low),
                   corner.y + ((uint64_t)(bit / LEAF_SIDE) << leaf->low)};
}

/* The corner of some cell of the node around a place. */
static HOT_INLINE Place some_cell(const Stratum *stratum, Place p, uint64_t node) {
    const Place corner = corner_at(p, stratum->high);
    if (!stratum->blocks)
        return bitmap_cell(stratum, corner, lowest_bit(node));
    return (Place){corner.x + ((node & ~(HAS_ONE | HAS_MANY)) >> 32 << stratum->low),
                   corner.y + ((node & UINT32_MAX) << stratum->low)};
}

#endif
