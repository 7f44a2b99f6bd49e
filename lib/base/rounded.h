/* Parameters that are derived from others, rounded so that they read as a person would write them.
 */
#ifndef BASE_ROUNDED_H
#define BASE_ROUNDED_H

#include <stdio.h>
#include <stdlib.h>

enum { PARAMETER_DIGITS = 12 };

/* The nearest number with that many significant decimal digits, at most 17. */
static inline double to_digits(double value, int digits) {
    char text[32];
    snprintf(text, sizeof text, "%.*e", digits - 1, value);
    return strtod(text, NULL);
}

#endif
