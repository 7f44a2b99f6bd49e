/* Krüger's series for the transverse Mercator projection, to sixth order in the third flattening n,
 * as Karney (2011) gives it: the point goes to a sphere conformally, is projected there, and is
 * corrected by a sine series. */
#include "geodesy/utm.h"

#include "base/sites.h"
#include "geodesy/sphere.h"

#include <math.h>

#define FLATTENING (1 / 298.257223563)
#define CENTRAL_SCALE 0.9996
#define FALSE_EASTING 500000.0
#define FALSE_NORTHING 10000000.0
#define MOST_ETA 1.5 /* about 9,500 km from the central meridian */

enum { ORDER = 6, MOST_COMPARED = 2000 };

/* Row j has the coefficients of n to n^6 in the factor of sin 2(j + 1)z. */
typedef double SineSeries[ORDER][ORDER];

static const SineSeries sphere_to_map = {
    {1.0 / 2, -2.0 / 3, 5.0 / 16, 41.0 / 180, -127.0 / 288, 7891.0 / 37800},
    {0, 13.0 / 48, -3.0 / 5, 557.0 / 1440, 281.0 / 630, -1983433.0 / 1935360},
    {0, 0, 61.0 / 240, -103.0 / 140, 15061.0 / 26880, 167603.0 / 181440},
    {0, 0, 0, 49561.0 / 161280, -179.0 / 168, 6601661.0 / 7257600},
    {0, 0, 0, 0, 34729.0 / 80640, -3418889.0 / 1995840},
    {0, 0, 0, 0, 0, 212378941.0 / 319334400}};

static const SineSeries map_to_sphere = {
    {-1.0 / 2, 2.0 / 3, -37.0 / 96, 1.0 / 360, 81.0 / 512, -96199.0 / 604800},
    {0, -1.0 / 48, -1.0 / 15, 437.0 / 1440, -46.0 / 105, 1118711.0 / 3870720},
    {0, 0, -17.0 / 480, 37.0 / 840, 209.0 / 4480, -5569.0 / 90720},
    {0, 0, 0, -4397.0 / 161280, 11.0 / 504, 830251.0 / 7257600},
    {0, 0, 0, 0, -4583.0 / 161280, 108847.0 / 3991680},
    {0, 0, 0, 0, 0, -20648693.0 / 638668800}};

/* From the sphere's latitude to the ellipsoid's. Four orders are within a few micrometres. */
static const SineSeries sphere_to_ellipsoid = {{2, -2.0 / 3, -2, 116.0 / 45},
                                               {0, 7.0 / 3, -8.0 / 5, -227.0 / 45},
                                               {0, 0, 56.0 / 15, -136.0 / 35},
                                               {0, 0, 0, 4279.0 / 630}};

/* The middle is that of the narrower of two ranges: of longitudes from -180, and from 0. */
Zone zone_for(const Point *degrees, size_t count) {
    Box around_0 = {{360, 90}, {-360, -90}}, around_180 = around_0;
    for (const Point *p = degrees; p < degrees + count; p++) {
        around_0 = box_union(around_0, box_of_point((Point){p->x > 180 ? p->x - 360 : p->x, p->y}));
        around_180 =
            box_union(around_180, box_of_point((Point){p->x < 0 ? p->x + 360 : p->x, p->y}));
    }
    const bool across = around_180.high.x - around_180.low.x < around_0.high.x - around_0.low.x - 1;
    const Point middle = box_centre(across ? around_180 : around_0);
    return (Zone){(int)((middle.x + 180) / 6) % UTM_ZONES + 1, middle.y < 0};
}

static HOT_INLINE double series_factor(const SineSeries series, int row) {
    const double n = FLATTENING / (2 - FLATTENING);
    double sum = 0;
    for (int k = ORDER; k-- > 0;)
        sum = (sum + series[row][k]) * n;
    return sum;
}

/* Adds the series to z = xi + i eta, held as (xi, eta), by Clenshaw's recurrence on complex
 * numbers. */
static HOT_INLINE Point corrected(Point z, const SineSeries series) {
    const double s = sin(2 * z.x), c = cos(2 * z.x), sh = sinh(2 * z.y), ch = sqrt(1 + sh * sh);
    const Point twice_cosine = {2 * c * ch, -2 * s * sh}, sine = {s * ch, c * sh};
    Point sum = {0, 0}, previous = {0, 0};
    for (int row = ORDER; row-- > 0;) {
        const Point next = {twice_cosine.x * sum.x - twice_cosine.y * sum.y - previous.x +
                                series_factor(series, row),
                            twice_cosine.x * sum.y + twice_cosine.y * sum.x - previous.y};
        previous = sum;
        sum = next;
    }
    return (Point){z.x + sine.x * sum.x - sine.y * sum.y, z.y + sine.x * sum.y + sine.y * sum.x};
}

/* The metres on the map for an angle of 1 along the central meridian. */
static double map_radius(void) {
    const double n = FLATTENING / (2 - FLATTENING);
    return CENTRAL_SCALE * EQUATOR_RADIUS / (1 + n) *
           (1 + n * n * (1.0 / 4 + n * n * (1.0 / 64 + n * n / 256)));
}

bool project_to_utm(Zone zone, Point degrees, Point *metres) {
    const double e = sqrt(FLATTENING * (2 - FLATTENING));
    const double longitude = (degrees.x - (6 * zone.number - 183)) * DEGREE;
    const double sine = sin(degrees.y * DEGREE), cosine = cos(degrees.y * DEGREE),
                 sigma = sinh(e * atanh(e * sine));
    /* The point on the sphere, in any length: up, toward the central meridian, and east. */
    const double up = sine * sqrt(1 + sigma * sigma) - sigma, toward = cosine * cos(longitude),
                 east = cosine * sin(longitude);
    const Point on_sphere = {atan2(up, toward), asinh(east / hypot(up, toward))};
    if (!(fabs(on_sphere.y) <= MOST_ETA))
        return false;
    const Point z = corrected(on_sphere, sphere_to_map);
    *metres = (Point){FALSE_EASTING + map_radius() * z.y,
                      (zone.south ? FALSE_NORTHING : 0) + map_radius() * z.x};
    return true;
}

Point degrees_of_utm(Zone zone, Point metres) {
    const Point z = corrected((Point){(metres.y - (zone.south ? FALSE_NORTHING : 0)) / map_radius(),
                                      (metres.x - FALSE_EASTING) / map_radius()},
                              map_to_sphere);
    const double east = sinh(z.y), toward = cos(z.x),
                 latitude = atan2(sin(z.x), hypot(east, toward));
    return (Point){remainder(atan2(east, toward) / DEGREE + (6 * zone.number - 183), 360),
                   corrected((Point){latitude, 0}, sphere_to_ellipsoid).x / DEGREE};
}

/* A point of the map as (eta, xi), on a sphere of radius 1. */
static Point on_unit_map(Point metres) {
    return (Point){(metres.x - FALSE_EASTING) / map_radius(), metres.y / map_radius()};
}

/* The distance of two such points on the map, over that on the sphere. */
static double distortion_between(Point a, Point b) {
    const double across = sinh((a.x - b.x) / 2), along = sin((a.y - b.y) / 2),
                 half_chord = sqrt((across * across + along * along) / (cosh(a.x) * cosh(b.x)));
    return same_point(a, b) ? cosh(a.x)
                            : hypot(a.x - b.x, a.y - b.y) / (2 * asin(MIN(half_chord, 1)));
}

/* In a box, nothing is distorted more than its side furthest from the central meridian. */
double greatest_distortion(const Point *metres, size_t count) {
    const Box box = bounding_box(metres, count);
    const Point low = on_unit_map(box.low), high = on_unit_map(box.high);
    const double furthest = MAX(-low.x, high.x),
                 bound = distortion_between((Point){furthest, low.y}, (Point){furthest, high.y});
    const bool compares = count <= MOST_COMPARED && bound > 1.001 * cosh(furthest);
    double most = compares ? cosh(furthest) : bound;
    for (size_t i = 0; compares && i < count; i++)
        for (size_t k = 0; k < i; k++) {
            const double distortion =
                distortion_between(on_unit_map(metres[i]), on_unit_map(metres[k]));
            most = MAX(most, distortion);
        }
    return CENTRAL_SCALE * most - 1;
}
