/* Adding and removing, as in van Emde Boas's tree: when a block appears or vanishes, that is one
 * step, and only the summary needs a recursion. */
#include "lattice/strata.h"

#include "base/memory.h"

typedef enum { UNCHANGED, NODE_CHANGED, NODE_CAME_OR_WENT } Effect;

static Stratum *lay_strata(Stratum **next, int low, int high) {
    Stratum *stratum = (*next)++;
    const int middle = low + (high - low) / LEAF_BITS / 2 * LEAF_BITS;
    *stratum = (Stratum){.low = low, .high = high};
    if (high - low > LEAF_BITS) {
        stratum->blocks = lay_strata(next, low, middle);
        stratum->summary = lay_strata(next, middle, high);
    }
    return stratum;
}

LatticeSet *lattice_set_new(uint64_t seed) {
    LatticeSet *set = NEW(LatticeSet, 1);
    Random random = {seed};
    lay_strata(&(Stratum *){set->strata}, 0, GRID_BITS);
    EACH_AXIS (k)
        AXIS(set->shift, k) = random_word(&random) >> 32;
    return set;
}

void lattice_set_release(LatticeSet *set) {
    for (int i = 0; i < STRATA; i++)
        word_map_release(&set->strata[i].nodes);
    release(set);
}

/* A place's cell, as its node's bitmap or offsets have it. */
static uint64_t cell_code(const Stratum *stratum, Place p) {
    const Place corner = corner_at(p, stratum->high);
    const int bits = stratum->blocks ? OFFSET_BITS : LEAF_BITS;
    uint64_t offsets = 0;
    EACH_AXIS (k)
        offsets |= (AXIS(p, k) - AXIS(corner, k)) >> stratum->low << k * bits;
    return stratum->blocks ? offsets : (uint64_t)1 << offsets;
}

static void put_node(Stratum *stratum, Place p, uint64_t node) {
    word_map_put(&stratum->nodes, node_key(stratum, p), node);
}

typedef Effect Change(Stratum *stratum, Place p);

static Effect change_halves(Stratum *stratum, Place p, Change *change) {
    const Effect effect = change(stratum->blocks, p);
    if (effect == NODE_CAME_OR_WENT)
        change(stratum->summary, p);
    return effect == UNCHANGED ? UNCHANGED : NODE_CHANGED;
}

static Effect add_cell(Stratum *stratum, Place p) {
    const uint64_t node = node_at(stratum, p), code = cell_code(stratum, p);
    if (stratum->blocks ? node == (code | HAS_ONE) : (node & code) != 0)
        return UNCHANGED;
    if (!stratum->blocks || !node) {
        put_node(stratum, p, stratum->blocks ? code | HAS_ONE : node | code);
        return node ? NODE_CHANGED : NODE_CAME_OR_WENT;
    }
    if (node & HAS_ONE) {
        put_node(stratum, p, code | HAS_MANY);
        change_halves(stratum, some_cell(stratum, p, node), add_cell);
    }
    return change_halves(stratum, p, add_cell);
}

static Effect remove_cell(Stratum *stratum, Place p) {
    const uint64_t node = node_at(stratum, p), code = cell_code(stratum, p);
    if (!stratum->blocks && node & code) {
        put_node(stratum, p, node & ~code);
        return node == code ? NODE_CAME_OR_WENT : NODE_CHANGED;
    }
    if (stratum->blocks && node == (code | HAS_ONE)) {
        put_node(stratum, p, 0);
        return NODE_CAME_OR_WENT;
    }
    if (!stratum->blocks || !(node & HAS_MANY) ||
        change_halves(stratum, p, remove_cell) == UNCHANGED)
        return UNCHANGED;
    const uint64_t summary = node_at(stratum->summary, p);
    const Place corner = some_cell(stratum->summary, p, summary);
    const uint64_t block = node_at(stratum->blocks, corner);
    const Place other = some_cell(stratum->blocks, corner, block);
    const bool is_last =
        has_one_cell(stratum->summary, summary) && has_one_cell(stratum->blocks, block);
    if (is_last)
        change_halves(stratum, other, remove_cell);
    put_node(stratum, p, cell_code(stratum, other) | (is_last ? HAS_ONE : HAS_MANY));
    return NODE_CHANGED;
}

static Place place_of(const LatticeSet *set, LatticePoint p) {
    const Place place = translated(set->shift, p);
    prefetch_nodes(set, place);
    return place;
}

bool lattice_set_add(LatticeSet *set, LatticePoint p) {
    return change_halves(set->strata, place_of(set, p), add_cell) != UNCHANGED;
}

bool lattice_set_remove(LatticeSet *set, LatticePoint p) {
    return change_halves(set->strata, place_of(set, p), remove_cell) != UNCHANGED;
}

/* A point is either the one cell of a node, or a bit of a bitmap, in a stratum that starts at 0. */
void lattice_set_each(const LatticeSet *set, LatticeVisitor *visit, void *context) {
    for (const Stratum *stratum = set->strata->blocks; stratum; stratum = stratum->blocks)
        for (size_t i = 0; i < stratum->nodes.size; i++) {
            const WordSlot slot = stratum->nodes.slots[i];
            LatticePoint square;
            memcpy(&square, &slot.key, sizeof square);
            Place corner;
            EACH_AXIS (k)
                AXIS(corner, k) = (uint64_t)AXIS(square, k) << stratum->high;
            if (stratum->blocks && slot.value & HAS_ONE)
                visit(context, point_of(set->shift, some_cell(stratum, corner, slot.value)));
            for (uint64_t bits = slot.value; !stratum->blocks && bits; bits &= bits - 1)
                visit(context,
                      point_of(set->shift, bitmap_cell(stratum, corner, lowest_bit(bits))));
        }
}
