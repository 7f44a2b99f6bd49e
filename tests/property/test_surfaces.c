/* Points in cells against a plain table, and the laws of volumes, on ground that is nowhere level
 * and never centred. */
#include "support.h"

#include "surface/bins.h"
#include "surface/volumes.h"

#include <float.h>
#include <math.h>

enum { MOST_ROWS = 120 };

typedef struct {
    Sites sites;
    double heights[MOST_ROWS];
} Survey;

/* Far out along one axis, near the origin on the other, and longer than it is wide. */
static Box random_site(uint64_t seed, Random *random) {
    const double far = seed % 2 ? 431000 : -5712000, near = (double)random_below(random, 30) - 20;
    const Point low = seed % 4 < 2 ? (Point){far, near} : (Point){near, far};
    return (Box){low, {low.x + 48, low.y + 20}};
}

/* On a lattice of quarters, so that points meet each other and the sides of cells. */
static Point random_spot(Box site, Random *random) {
    const Point size = {site.high.x - site.low.x, site.high.y - site.low.y};
    const double x = (double)random_below(random, 4 * (uint64_t)size.x) / 4;
    const double y = (double)random_below(random, 4 * (uint64_t)size.y) / 4;
    return (Point){site.low.x + x, site.low.y + y};
}

static double slope(Box site, Point p) {
    return 0.25 * (p.x - site.low.x) - 0.5 * (p.y - site.low.y);
}

/* Its first four rows are the corners of the site. Roughness is added to the slope. */
static Survey random_survey(Box site, double roughness, Random *random) {
    Survey survey = {.sites = new_sites(2, 4 + (Index)random_below(random, MOST_ROWS - 3))};
    for (Index row = 0; row < survey.sites.count; row++) {
        const Point corner = {row & 1 ? site.high.x : site.low.x,
                              row & 2 ? site.high.y : site.low.y};
        survey.sites.at[row] = row < 4 ? corner : random_spot(site, random);
        survey.heights[row] = slope(site, survey.sites.at[row]) + roughness * random_unit(random);
    }
    find_duplicates(&survey.sites);
    return survey;
}

static double plain_bin(const Survey *survey, BinRule rule, Point low, double cell) {
    double count = 0, sum = 0, least = INFINITY, greatest = -INFINITY;
    for (Index row = 0; row < survey->sites.count; row++) {
        const Point p = survey->sites.at[row];
        if (p.x < low.x || p.x >= low.x + cell || p.y < low.y || p.y >= low.y + cell)
            continue;
        count++;
        sum += survey->heights[row];
        least = MIN(least, survey->heights[row]);
        greatest = MAX(greatest, survey->heights[row]);
    }
    if (rule == BIN_COUNT || count == 0)
        return rule == BIN_COUNT ? count : NAN;
    return rule == BIN_MAX ? greatest : rule == BIN_MIN ? least : sum / count;
}

typedef struct {
    const Survey *survey;
    const Bins *bins;
    double rows, counted;
} BinReview;

static void review_band(void *context, const double *values, size_t row_count) {
    BinReview *review = context;
    const RasterFrame *frame = &review->bins->frame;
    for (size_t row = 0; row < row_count; row++) {
        review->rows++;
        for (size_t column = 0; column < (size_t)frame->columns; column++) {
            const Point low = {(frame->west + (double)column) * frame->cell + frame->origin.x,
                               (frame->south + frame->rows - review->rows) * frame->cell +
                                   frame->origin.y};
            const double value = *values++;
            const double expected = plain_bin(review->survey, review->bins->rule, low, frame->cell);
            CHECK(value == expected || (isnan(value) && isnan(expected)));
            review->counted += plain_bin(review->survey, BIN_COUNT, low, frame->cell);
        }
    }
}

/* The rows come in parts and from the last, so that the frame grows on every side. */
static void each_point_is_in_its_cell(uint64_t seed, Random *random) {
    const Box site = random_site(seed, random);
    Survey survey = random_survey(site, 5, random);
    Bins bins = {.rule = (BinRule)(seed / 4 % 4),
                 .frame = empty_frame(seed % 5 ? 1 : 0.5, (Point){0.25, -0.75}),
                 .is_fixed = seed % 7 == 0};
    if (bins.is_fixed)
        bins.frame = frame_within(bins.frame, (Box){{site.low.x + 3, site.low.y - 2},
                                                    {site.high.x + 1, site.high.y - 7}});
    for (Index row = 0; row < survey.sites.count / 2; row++) {
        SWAP(Point, survey.sites.at[row], survey.sites.at[survey.sites.count - 1 - row]);
        SWAP(double, survey.heights[row], survey.heights[survey.sites.count - 1 - row]);
    }
    for (Index lo = 0, size = 1; lo < survey.sites.count; lo += size, size *= 4) {
        const Index count = MIN(size, survey.sites.count - lo);
        widen_bins(&bins, survey.sites.at + lo, count);
        add_to_bins(&bins, survey.sites.at + lo,
                    bins.rule == BIN_COUNT ? NULL : survey.heights + lo, count);
    }
    BinReview review = {.survey = &survey, .bins = &bins};
    scan_bins(&bins, review_band, &review);
    CHECK(review.rows == bins.frame.rows);
    CHECK(review.counted + (double)bins.outside == survey.sites.count);
    CHECK(bins.is_fixed || !bins.outside);
    bins_release(&bins);
    sites_release(&survey.sites);
}

static const Box everywhere = {{-DBL_MAX, -DBL_MAX}, {DBL_MAX, DBL_MAX}};

static Volumes over_level(const Survey *survey, double level, Box window) {
    Triangulation dt = triangulate(&survey->sites);
    const Volumes volumes =
        volumes_over_level((Relief){survey->sites.at, survey->heights, &dt}, level, window);
    triangulation_release(&dt);
    return volumes;
}

static Volumes over_survey(const Survey *upper, const Survey *lower, Box window) {
    Triangulation dt = triangulate(&upper->sites), ground = triangulate(&lower->sites);
    SiteMesh mesh;
    CHECK(mesh_of_whole(&lower->sites, &ground, &mesh, &(Fault){0}));
    Terrain terrain = terrain_of(&mesh, lower->heights, BY_LINEAR);
    const Box bounds = box_union(bounding_box(upper->sites.at, upper->sites.count),
                                 bounding_box(lower->sites.at, lower->sites.count));
    const Volumes volumes = volumes_over_terrain((Relief){upper->sites.at, upper->heights, &dt},
                                                 &terrain, bounds, window);
    terrain_release(&terrain);
    triangulation_release(&dt);
    triangulation_release(&ground);
    return volumes;
}

/* The figures are rounded sums, of up to some thousands. */
static bool agree(double a, double b) {
    return fabs(a - b) < 1e-7;
}

static double net_of(Volumes volumes) {
    return volumes.above - volumes.below;
}

/* The sites overlap in a rectangle of 41 by 17. */
static Box moved_site(Box site) {
    return (Box){{site.low.x + 7, site.low.y - 3}, {site.high.x + 7, site.high.y - 3}};
}

static void swapping_surfaces_swaps_cut_and_fill(uint64_t seed, Random *random) {
    const Box site = random_site(seed, random), other = moved_site(site);
    Survey a = random_survey(site, 3, random), b = random_survey(other, 9, random);
    const Volumes ab = over_survey(&a, &b, everywhere), ba = over_survey(&b, &a, everywhere);
    CHECK(agree(ab.area, 41 * 17) && agree(ab.uncovered, 48 * 20 - 41 * 17));
    CHECK(agree(ab.area, ba.area) && agree(ab.above, ba.below) && agree(ab.below, ba.above));
    const Box both = {{other.low.x, site.low.y}, {site.high.x, other.high.y}};
    const double level = 9 * random_unit(random);
    CHECK(fabs(net_of(ab) - net_of(over_level(&a, level, both)) +
               net_of(over_level(&b, level, both))) < 1e-6);
    sites_release(&a.sites);
    sites_release(&b.sites);
}

/* The slope is below 0 in a triangle of 40 by 20, and 10 deep at one corner of it. */
static void a_slope_has_the_volumes_of_geometry(uint64_t seed, Random *random) {
    const Box site = random_site(seed, random);
    Survey plane = random_survey(site, 0, random), level = random_survey(site, 0, random);
    memset(level.heights, 0, sizeof level.heights);
    const Volumes ways[] = {over_level(&plane, 0, everywhere),
                            over_survey(&plane, &level, everywhere)};
    for (size_t i = 0; i < COUNT_OF(ways); i++)
        CHECK(agree(ways[i].below, 40 * 20 * 10 / 6.0) && agree(net_of(ways[i]), 48 * 20));
    sites_release(&plane.sites);
    sites_release(&level.sites);
}

static void windows_add_up_to_the_whole(uint64_t seed, Random *random) {
    const Box site = random_site(seed, random);
    Survey a = random_survey(site, 3, random), b = random_survey(moved_site(site), 9, random);
    const Point cut = random_spot(site, random),
                before = {nextafter(cut.x, -DBL_MAX), nextafter(cut.y, -DBL_MAX)};
    Volumes rest = over_survey(&a, &b, everywhere);
    for (int k = 0; k < 4; k++) {
        const Box window = {{k & 1 ? cut.x : -DBL_MAX, k & 2 ? cut.y : -DBL_MAX},
                            {k & 1 ? DBL_MAX : before.x, k & 2 ? DBL_MAX : before.y}};
        const Volumes part = over_survey(&a, &b, window);
        rest.area -= part.area;
        rest.above -= part.above;
        rest.below -= part.below;
        rest.uncovered -= part.uncovered;
    }
    CHECK(agree(rest.area, 0) && agree(rest.uncovered, 0));
    CHECK(agree(rest.above, 0) && agree(rest.below, 0));
    sites_release(&a.sites);
    sites_release(&b.sites);
}

int main(void) {
    for_seeds("bins", 48, each_point_is_in_its_cell);
    for_seeds("swapped", 24, swapping_surfaces_swaps_cut_and_fill);
    for_seeds("slope", 16, a_slope_has_the_volumes_of_geometry);
    for_seeds("windows", 16, windows_add_up_to_the_whole);
}
