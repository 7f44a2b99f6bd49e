/* Between region quadtrees and rows of bits, eight pixels a byte, the first in the highest. */
#ifndef REGION_BITMAP_H
#define REGION_BITMAP_H

#include "region/region.h"

static inline uint64_t bytes_in_row(uint64_t width) {
    return (width + 7) / 8;
}

Region region_of_bits(const uint8_t *bits, uint64_t width, uint64_t height);

/* Writes bytes_in_row bytes. */
void region_row(const Region *region, uint32_t y, uint8_t *bits);

#endif
