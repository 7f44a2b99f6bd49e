/* Seeded point sets, easy and hard, for tests, examples and benchmarks. */
#ifndef GENERATE_FAMILIES_H
#define GENERATE_FAMILIES_H

#include "base/types.h"

#define FAMILY_NAMES                                                                               \
    "uniform, survey, clustered, grid, tilted, circle, rings, rails, parabola, spiral, nested, "   \
    "line, repeats, extreme, fan, arches, far, twins, coast"
enum { FAMILY_COUNT = 19 };

typedef struct {
    size_t family; /* its place in FAMILY_NAMES */
    uint64_t count, seed;
} Recipe;

/* Each point depends on the recipe and its number alone, and is the same on every machine. */
Point generated_point(const Recipe *recipe, uint64_t number);

/* The same in any dimension. Each further pair of axes is another draw from the family; but the
 * grid becomes a lattice, and circles become spheres. */
void generate_place(const Recipe *recipe, uint64_t number, Index dimensions, double *place);

#endif
