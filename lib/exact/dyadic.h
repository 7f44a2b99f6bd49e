/* Exact arithmetic on numbers m * 2^e: the last resort of every predicate.
 * Any polynomial of degree up to 6 in doubles fits, so nothing overflows or underflows. */
#ifndef EXACT_DYADIC_H
#define EXACT_DYADIC_H

#include "base/types.h"

/* A double lies within 67 limbs. */
enum { DYADIC_LIMBS = 6 * 67 + 12 };

/* sign * sum of limbs[i] * 2^(32 * (offset + i)). Neither end limb is 0; zero has no limbs. */
typedef struct {
    int sign, offset, count;
    uint32_t limbs[DYADIC_LIMBS];
} Dyadic;

/* A result must not be one of the operands. */
void dyadic_set(Dyadic *result, double value);
void dyadic_set_words(Dyadic *result, uint64_t high, uint64_t low, int offset); /* as four limbs */
void dyadic_add(Dyadic *result, const Dyadic *a, const Dyadic *b);
void dyadic_subtract(Dyadic *result, const Dyadic *a, const Dyadic *b);
void dyadic_multiply(Dyadic *result, const Dyadic *a, const Dyadic *b);

/* A key that never falls as the value rises. Zero alone gets DYADIC_ZERO_KEY.
 * It keeps the leading 48 bits of a value of degree up to 2. */
uint64_t dyadic_key(const Dyadic *value);
#define DYADIC_ZERO_KEY ((uint64_t)1 << 63)

/* The value over 2^exponent, to within an ulp or two. */
double dyadic_round(const Dyadic *value, int *exponent);

typedef struct {
    Dyadic x, y;
} DyadicVector;

/* The vector from one point to another. */
void dyadic_vector(DyadicVector *result, Point from, Point to);
void dyadic_dot(Dyadic *result, const DyadicVector *u, const DyadicVector *v);
void dyadic_cross(Dyadic *result, const DyadicVector *u, const DyadicVector *v);
PER_WIDTH void dyadic_squared_length(Dyadic *result, Point a, Point b);

/* The sign of a - b. */
int dyadic_compare(const Dyadic *a, const Dyadic *b);

#endif
