/* FragmentFactor and point location on random images, against the distance to every black pixel. */
#include "check/check.h"
#include "region/bitmap.h"
#include "region/dilation/locate.h"
#include "region/dilation/pixels.h"
#include "region/dilation/vicinity.h"
#include "support.h"

#include <math.h>

enum { MOST_ACROSS = 40, QUERY_ACROSS = 48, FAR_QUERIES = 200 };

typedef struct {
    uint32_t width, height;
    uint8_t bits[MOST_ACROSS * MOST_ACROSS / 8];
    Point black[MOST_ACROSS * MOST_ACROSS];
    size_t black_count;
} Image;

/* Specks, and rectangles of either colour. */
static void paint(Image *image, Random *random) {
    *image = (Image){.width = 1 + (uint32_t)random_below(random, MOST_ACROSS),
                     .height = 1 + (uint32_t)random_below(random, MOST_ACROSS)};
    bool black[MOST_ACROSS][MOST_ACROSS] = {{false}};
    for (uint64_t marks = random_below(random, 2U << random_below(random, 8)),
                  most = 1 << random_below(random, 6);
         marks--;) {
        const uint64_t x = random_below(random, image->width),
                       y = random_below(random, image->height);
        const uint64_t width = 1 + random_below(random, most),
                       height = 1 + random_below(random, most);
        for (uint64_t i = 0; i < width * height; i++)
            black[MIN(y + i / width, MOST_ACROSS - 1)][MIN(x + i % width, MOST_ACROSS - 1)] =
                marks % 3 != 1;
    }
    for (uint32_t y = 0; y < image->height; y++)
        for (uint32_t x = 0; x < image->width; x++)
            if (black[y][x]) {
                image->bits[y * bytes_in_row(image->width) + x / 8] |= (uint8_t)(0x80 >> x % 8);
                image->black[image->black_count++] = (Point){x, y};
            }
}

/* Most radii are ones at which circles touch, three meet in a point, or pass through centres. */
static double random_radius(uint64_t seed, Random *random) {
    const double root = sqrt((double)random_below(random, 1 + random_below(random, 400))) / 2;
    const double radii[] = {
        (double)random_below(random, 8) / 2,
        (double)random_below(random, 40) / 2,
        (double)random_below(random, 40) / 4,
        root,
        nextafter(root, 0),
        nextafter(root, 99),
        6 * random_unit(random),
        70 * random_unit(random),
        (double[]){0, 1e-300, 2.5, 6.5, 1000, 3e9, MOST_RADIUS}[random_below(random, 7)]};
    return radii[seed % COUNT_OF(radii)];
}

static Point gap_to_pixel(Point p, Point pixel) {
    return (Point){MAX(fabs(p.x - pixel.x) - 0.5, 0), MAX(fabs(p.y - pixel.y) - 0.5, 0)};
}

static Point least_gap(const Image *image, Point p) {
    const Point origin = {0, 0};
    Point least = {DBL_MAX, 0};
    for (size_t i = 0; i < image->black_count; i++)
        if (!i || compare_lengths(origin, gap_to_pixel(p, image->black[i]), origin, least) < 0)
            least = gap_to_pixel(p, image->black[i]);
    return least;
}

static bool is_within(const Image *image, Point p, double radius) {
    return compare_lengths((Point){0, 0}, least_gap(image, p), (Point){0, 0}, (Point){radius, 0}) <=
           0;
}

/* The signed crossings of the ray towards +x, in plain floating point. */
static int winding_number(const Boundary *boundary, Point p) {
    int winding = 0;
    for (size_t i = 0; i < boundary->piece_count; i++) {
        const Piece piece = boundary->pieces[i];
        const int rise = (piece.to.y > p.y) - (piece.from.y > p.y);
        const double y = p.y - piece.centre.y,
                     half = sqrt(MAX((boundary->radius - y) * (boundary->radius + y), 0));
        winding += (piece.is_arc ? piece.centre.x + rise * half : piece.from.x) > p.x ? rise : 0;
    }
    return winding;
}

static void check_curves(const Image *image, const Boundary *boundary, Random *random) {
    for (size_t i = 0; i < boundary->curve_count; i++) {
        const Edge curve = boundary->curves[i];
        for (Index k = curve.a; k < curve.b; k++) {
            const Piece piece = boundary->pieces[k];
            CHECK(same_point(piece.to, boundary->pieces[k + 1 < curve.b ? k + 1 : curve.a].from));
            CHECK(piece.is_arc || piece.from.x == piece.to.x || piece.from.y == piece.to.y);
        }
    }
    for (int i = 0; i < 300; i++) {
        const double radius = boundary->radius, span = 2 * radius + MOST_ACROSS + 2;
        const Point p = {span * random_unit(random) - radius - 1,
                         span * random_unit(random) - radius - 1};
        CHECK(winding_number(boundary, p) == is_within(image, p, radius));
    }
}

/* A square of the grid, and points close to the radius from the image. */
static Sites query_points(double radius, Random *random) {
    Sites queries = {.at = NEW(Point, QUERY_ACROSS * QUERY_ACROSS + FAR_QUERIES)};
    for (int y = 0; y < QUERY_ACROSS; y++)
        for (int x = 0; x < QUERY_ACROSS; x++)
            queries.at[queries.count++] = (Point){x, y};
    for (int i = 0; i < FAR_QUERIES; i++) {
        const double angle = 1.57 * random_unit(random),
                     reach = MIN(radius + MOST_ACROSS * random_unit(random), 4e9);
        queries.at[queries.count++] = (Point){floor(reach * cos(angle)), floor(reach * sin(angle))};
    }
    return queries;
}

/* For any whole x and y. */
static bool region_is_black(const Region *region, double x, double y) {
    if (x < 0 || y < 0 || x >= (double)region->width || y >= (double)region->height)
        return false;
    Block block = 0;
    for (Level level = region_root(region).level; level > 0 && block < BLACK_BLOCK; level--)
        block = region->quads[block].parts[part_at((uint32_t)x, (uint32_t)y, level)];
    return block == BLACK_BLOCK;
}

static void check_pixels(const Image *image, const Region *region, const Boundary *boundary,
                         Random *random) {
    Sites queries = query_points(boundary->radius, random);
    const Region grown = enclosed_pixels(boundary, image->width, image->height);
    bool *near = locate_near_region(region, boundary->radius, &queries),
         *enclosed = locate_in_boundary(region, boundary, &queries),
         *black = locate_in_region(&grown, &queries);
    for (Index i = 0; i < queries.count; i++) {
        const Point p = queries.at[i];
        CHECK(near[i] == is_within(image, p, boundary->radius) && enclosed[i] == near[i]);
        CHECK(black[i] == (near[i] && p.x < image->width && p.y < image->height) &&
              black[i] == region_is_black(&grown, p.x, p.y));
    }
    release(enclosed);
    CHECK(certify_region(&grown, &(Fault){0}));
    release(near);
    release(black);
    release(grown.quads);
    sites_release(&queries);
}

static void dilation_is_right(uint64_t seed, Random *random) {
    static Image image;
    paint(&image, random);
    const Region region = region_of_bits(image.bits, image.width, image.height);
    for (uint32_t y = 0; y < image.height; y++) {
        uint8_t row[MOST_ACROSS / 8];
        region_row(&region, y, row);
        CHECK(!memcmp(row, image.bits + y * bytes_in_row(image.width), bytes_in_row(image.width)));
    }
    Boundary boundary = dilate(&region, random_radius(seed, random), true);
    Boundary fast = dilate(&region, boundary.radius, false);
    CHECK(fast.piece_count == boundary.piece_count);
    for (size_t i = 0; i < fast.piece_count; i++)
        CHECK(same_point(fast.pieces[i].from, boundary.pieces[i].from) &&
              same_point(fast.pieces[i].centre, boundary.pieces[i].centre));
    boundary_release(&fast);
    SegmentTree tree = segment_tree(&boundary, segment_root(&region, boundary.radius));
    Fault fault;
    CHECK(certify_region(&region, &fault) && certify_boundary(&region, &boundary, &fault) &&
          certify_segment_tree(&boundary, &tree, &fault));
    check_curves(&image, &boundary, random);
    check_pixels(&image, &region, &boundary, random);
    segment_tree_release(&tree);
    boundary_release(&boundary);
    release(region.quads);
}

int main(void) {
    for_seeds("dilation", 180, dilation_is_right);
    return 0;
}
