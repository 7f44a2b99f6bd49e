#include "region/bitmap.h"

#include <string.h>

enum { BYTE_LEVEL = 3 };

static uint8_t byte_at(const Region *region, const uint8_t *bits, uint64_t x, uint64_t y) {
    return bits[y * bytes_in_row(region->width) + x / 8];
}

/* Whether all rows of a square that is one byte wide are this byte. */
static bool is_all(const Region *region, const uint8_t *bits, PixelSquare square, uint8_t byte) {
    for (uint64_t row = 0; row < square_side(square); row++)
        if (byte_at(region, bits, square.x, square.y + row) != byte)
            return false;
    return true;
}

static Block build(Region *region, const uint8_t *bits, PixelSquare square) {
    if (is_beyond_image(region, square))
        return WHITE_BLOCK;
    if (!square.level)
        return byte_at(region, bits, square.x, square.y) << square.x % 8 & 0x80 ? BLACK_BLOCK
                                                                                : WHITE_BLOCK;
    if (square.level == BYTE_LEVEL && region->count && is_within_image(region, square)) {
        if (is_all(region, bits, square, 0))
            return WHITE_BLOCK;
        if (is_all(region, bits, square, UINT8_MAX))
            return BLACK_BLOCK;
    }
    const Block opened = region_open(region);
    Quad quad;
    for (unsigned k = 0; k < 4; k++)
        quad.parts[k] = build(region, bits, square_part(square, k));
    return region_close(region, opened, quad);
}

Region region_of_bits(const uint8_t *bits, uint64_t width, uint64_t height) {
    Region region = {.width = width, .height = height};
    build(&region, bits, region_root(&region));
    return region;
}

static void paint_run(uint8_t *bits, uint32_t x, uint64_t length) {
    if (length >= 8)
        memset(bits + x / 8, UINT8_MAX, (size_t)(length / 8));
    else
        bits[x / 8] |= (uint8_t)((0xff00U >> length & UINT8_MAX) >> x % 8);
}

static void paint_row(const Region *region, Block block, PixelSquare square, uint32_t y,
                      uint8_t *bits) {
    if (block == BLACK_BLOCK)
        paint_run(bits, square.x, square_side(square));
    for (unsigned side = 0; block < BLACK_BLOCK && square.level > 0 && side < 2; side++) {
        const unsigned part = part_at(0, y, square.level) | side;
        paint_row(region, region->quads[block].parts[part], square_part(square, part), y, bits);
    }
}

void region_row(const Region *region, uint32_t y, uint8_t *bits) {
    memset(bits, 0, (size_t)bytes_in_row(region->width));
    paint_row(region, 0, region_root(region), y, bits);
}
