/* A changing set of points of the integer grid, with approximate nearest neighbours. */
#ifndef LATTICE_LATTICE_SET_H
#define LATTICE_LATTICE_SET_H

#include "base/word_map.h"
#include "lattice/seeker.h"

typedef struct LatticeSet LatticeSet;

/* A key is just a point's bytes. */
_Static_assert(sizeof(WordKey) == sizeof(LatticePoint), "a key holds a point");

static HOT_INLINE WordKey key_of(LatticePoint p) {
    WordKey key;
    memcpy(&key, &p, sizeof key);
    return key;
}

/* The seed can change the speed and an approximate answer. */
PER_WIDTH LatticeSet *lattice_set_new(uint64_t seed);
PER_WIDTH void lattice_set_release(LatticeSet *set);

/* Each returns whether the set has changed. */
PER_WIDTH bool lattice_set_add(LatticeSet *set, LatticePoint p);
PER_WIDTH bool lattice_set_remove(LatticeSet *set, LatticePoint p);

/* Offers the seeker at least every point that is within its final limit. */
PER_WIDTH void lattice_set_search(const LatticeSet *set, Seeker *seeker);

typedef void LatticeVisitor(void *context, LatticePoint p);
PER_WIDTH void lattice_set_each(const LatticeSet *set, LatticeVisitor *visit, void *context);

#endif
