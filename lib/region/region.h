/* Region quadtrees. Pixel (x, y) is the closed unit square centred on that point. */
#ifndef REGION_REGION_H
#define REGION_REGION_H

#include "base/tree.h"

enum { IMAGE_LEVELS = 32 };
#define MOST_PIXELS_ACROSS ((uint64_t)1 << IMAGE_LEVELS)

/* A square of one colour, or else its place among the quads. */
typedef uint32_t Block;
#define WHITE_BLOCK UINT32_MAX
#define BLACK_BLOCK (UINT32_MAX - 1)

/* Part k has the upper half of x if k & 1, and of y if k & 2. */
typedef struct {
    Block parts[4];
} Quad;

/* The quads are in preorder. The root is split even if it has one colour; no other such square is.
 * Pixels outside the image are white. */
typedef struct {
    uint64_t width, height;
    Quad *quads;
    size_t count;
} Region;

/* The 2^level by 2^level pixels from (x, y) on. */
typedef struct {
    uint32_t x, y;
    Level level;
} PixelSquare;

static inline uint64_t square_side(PixelSquare square) {
    return (uint64_t)1 << square.level;
}

static inline PixelSquare square_part(PixelSquare square, unsigned part) {
    const Level level = square.level - 1;
    return (PixelSquare){square.x + ((part & 1) << level), square.y + (part >> 1 << level), level};
}

/* The part of a square of some level that has a pixel. */
static inline unsigned part_at(uint32_t x, uint32_t y, Level level) {
    return (x >> (level - 1) & 1) | (y >> (level - 1) & 1) << 1;
}

static inline bool square_holds(PixelSquare outer, PixelSquare inner) {
    return inner.level <= outer.level &&
           !((uint64_t)((outer.x ^ inner.x) | (outer.y ^ inner.y)) >> outer.level);
}

/* The box of the pixels' centres, grown by a margin: 0.5 gives the pixels themselves. */
static inline Box square_box(PixelSquare square, double margin) {
    const double last = (double)(square_side(square) - 1);
    return (Box){{square.x - margin, square.y - margin},
                 {square.x + last + margin, square.y + last + margin}};
}

PixelSquare region_root(const Region *region);

static inline bool is_beyond_image(const Region *region, PixelSquare square) {
    return square.x >= region->width || square.y >= region->height;
}

static inline bool is_within_image(const Region *region, PixelSquare square) {
    return square.x + square_side(square) <= region->width &&
           square.y + square_side(square) <= region->height;
}

/* To build a square: open a quad, build its parts, and close it with them. That gives its Block. */
Block region_open(Region *region);
Block region_close(Region *region, Block opened, Quad quad);

typedef void SquareVisitor(void *context, PixelSquare square);
void region_each_black(const Region *region, SquareVisitor *visit, void *context);

/* Rounded beyond 2^53. */
double black_pixels(const Region *region);

#endif
