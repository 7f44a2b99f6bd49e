/* Seeded numbers, the same on every machine (Steele, Lea and Flood's SplitMix64). */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include "base/platform.h"

typedef struct {
    uint64_t state;
} Random;

/* A bijection whose values look random. */
static inline uint64_t scramble(uint64_t word) {
    word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9U;
    word = (word ^ word >> 27) * 0x94d049bb133111ebU;
    return word ^ word >> 31;
}

static inline uint64_t random_word(Random *random) {
    random->state += 0x9e3779b97f4a7c15U;
    return scramble(random->state);
}

static inline uint64_t random_below(Random *random, uint64_t bound) {
    return multiply_high(random_word(random), bound);
}

/* In [0, 1). */
static inline double random_unit(Random *random) {
    return (double)(random_word(random) >> 11) * 0x1p-53;
}

#endif
