#include "io/text/digits.h"

/* Each macro runs through the digit in one byte. */
#define ONES(v)                                                                                    \
    ((v) | 0 << 24), ((v) | 1 << 24), ((v) | 2 << 24), ((v) | 3 << 24), ((v) | 4 << 24),           \
        ((v) | 5 << 24), ((v) | 6 << 24), ((v) | 7 << 24), ((v) | 8 << 24), ((v) | 9 << 24)
#define TENS(v)                                                                                    \
    ONES((v) | 0 << 16), ONES((v) | 1 << 16), ONES((v) | 2 << 16), ONES((v) | 3 << 16),            \
        ONES((v) | 4 << 16), ONES((v) | 5 << 16), ONES((v) | 6 << 16), ONES((v) | 7 << 16),        \
        ONES((v) | 8 << 16), ONES((v) | 9 << 16)
#define HUNDREDS(v)                                                                                \
    TENS((v) | 0 << 8), TENS((v) | 1 << 8), TENS((v) | 2 << 8), TENS((v) | 3 << 8),                \
        TENS((v) | 4 << 8), TENS((v) | 5 << 8), TENS((v) | 6 << 8), TENS((v) | 7 << 8),            \
        TENS((v) | 8 << 8), TENS((v) | 9 << 8)

const uint32_t four_digits[10000] = {HUNDREDS(0), HUNDREDS(1), HUNDREDS(2), HUNDREDS(3),
                                     HUNDREDS(4), HUNDREDS(5), HUNDREDS(6), HUNDREDS(7),
                                     HUNDREDS(8), HUNDREDS(9)};
