#include "region/region.h"

#include "base/memory.h"

#include <math.h>

PixelSquare region_root(const Region *region) {
    return (PixelSquare){0, 0, bit_length((MAX(region->width, region->height) - 1) | 1)};
}

Block region_open(Region *region) {
    if (region->count == BLACK_BLOCK)
        fail("the region quadtree has more squares than the limit of %u", BLACK_BLOCK);
    RESERVE(region->quads, region->count + 1);
    return (Block)region->count++;
}

Block region_close(Region *region, Block opened, Quad quad) {
    const Block *parts = quad.parts;
    region->quads[opened] = quad;
    if (!opened || parts[0] != parts[1] || parts[0] != parts[2] || parts[0] != parts[3])
        return opened;
    region->count = opened;
    return parts[0];
}

static void visit_black(const Region *region, Block block, PixelSquare square, SquareVisitor *visit,
                        void *context) {
    if (block == BLACK_BLOCK)
        visit(context, square);
    for (unsigned k = 0; block < BLACK_BLOCK && k < 4; k++)
        visit_black(region, region->quads[block].parts[k], square_part(square, k), visit, context);
}

void region_each_black(const Region *region, SquareVisitor *visit, void *context) {
    visit_black(region, 0, region_root(region), visit, context);
}

static void add_area(void *context, PixelSquare square) {
    *(double *)context += ldexp(1, 2 * square.level);
}

double black_pixels(const Region *region) {
    double area = 0;
    region_each_black(region, add_area, &area);
    return area;
}
