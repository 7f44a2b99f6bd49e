/* A changing set of points of the integer grid, with approximate nearest neighbours. */
#ifndef LATTICE_LATTICE_SET_H
#define LATTICE_LATTICE_SET_H

#include "lattice/seeker.h"

typedef struct LatticeSet LatticeSet;

/* The seed can change the speed and an approximate answer. */
LatticeSet *lattice_set_new(uint64_t seed);
void lattice_set_release(LatticeSet *set);

/* Each returns whether the set has changed. */
bool lattice_set_add(LatticeSet *set, LatticePoint p);
bool lattice_set_remove(LatticeSet *set, LatticePoint p);

/* Offers the seeker at least every point that is within its final limit. */
void lattice_set_search(const LatticeSet *set, Seeker *seeker);

typedef void LatticeVisitor(void *context, LatticePoint p);
void lattice_set_each(const LatticeSet *set, LatticeVisitor *visit, void *context);

#endif
