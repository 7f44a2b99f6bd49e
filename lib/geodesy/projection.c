#include "geodesy/projection.h"

#include "base/threads.h"

#define DIAMETER (2 * EARTH_RADIUS)

Direction lift_to_sphere(Point metres) {
    const double x = metres.x / DIAMETER, y = metres.y / DIAMETER, scale = 2 / (1 + x * x + y * y);
    return (Direction){scale * x, scale * y, scale - 1};
}

Point flatten_to_plane(Direction place) {
    const double scale = DIAMETER / (1 + place.z);
    return (Point){scale * place.x + 0.0, scale * place.y + 0.0};
}

/* The directions at a place on the sphere. */
typedef struct {
    Direction east, north, up;
} Compass;

static Compass compass_at(Point degrees) {
    const Direction up = direction_to(degrees), east = direction_to((Point){degrees.x + 90, 0});
    return (Compass){east, cross_of(up, east), up};
}

static double to_tenths_of_millimetres(double metres) {
    return round(metres * 1e4) / 1e4 + 0.0;
}

static bool project_with(const Projection *projection, const Compass *compass, Point degrees,
                         Point *metres) {
    Point exact;
    if (projection->kind == BY_STEREOGRAPHIC) {
        const Direction place = direction_to(degrees);
        const Direction seen = {dot_of(place, compass->east), dot_of(place, compass->north),
                                dot_of(place, compass->up)};
        if (seen.z < -0.99)
            return false;
        exact = flatten_to_plane(seen);
    } else if (!project_to_utm(projection->zone, degrees, &exact)) {
        return false;
    }
    *metres = (Point){to_tenths_of_millimetres(exact.x), to_tenths_of_millimetres(exact.y)};
    return true;
}

bool project_place(const Projection *projection, Point degrees, Point *metres) {
    const Compass compass = compass_at(projection->centre);
    return project_with(projection, &compass, degrees, metres);
}

typedef struct {
    const Projection *projection;
    Compass compass;
    const Point *degrees;
    Point *metres;
} Projecting;

static bool resists_projection(const void *context, size_t i) {
    const Projecting *job = context;
    return !project_with(job->projection, &job->compass, job->degrees[i], &job->metres[i]);
}

size_t project_places(const Projection *projection, const Point *degrees, size_t count,
                      Point *metres) {
    return parallel_find(
        count, resists_projection,
        &(Projecting){projection, compass_at(projection->centre), degrees, metres});
}

static Point to_11_decimals(Point degrees) {
    return (Point){round(degrees.x * 1e11) / 1e11 + 0.0, round(degrees.y * 1e11) / 1e11 + 0.0};
}

Point unproject_place(const Projection *projection, Point metres) {
    if (projection->kind == BY_UTM)
        return to_11_decimals(degrees_of_utm(projection->zone, metres));
    const Compass compass = compass_at(projection->centre);
    const Direction seen = lift_to_sphere(metres);
    const Direction place =
        mix_of(1, mix_of(seen.x, compass.east, seen.y, compass.north), seen.z, compass.up);
    return to_11_decimals(degrees_of_direction((double[]){place.x, place.y, place.z}));
}

bool project_box(const Projection *projection, Box degrees, Box *metres) {
    enum { STEPS = 32 };
    for (int column = 0; column <= STEPS; column++)
        for (int row = 0; row <= STEPS; row++) {
            const Point place = {degrees.low.x + (degrees.high.x - degrees.low.x) * column / STEPS,
                                 degrees.low.y + (degrees.high.y - degrees.low.y) * row / STEPS};
            Point p;
            if (!project_place(projection, place, &p))
                return false;
            *metres = column + row ? box_union(*metres, box_of_point(p)) : box_of_point(p);
        }
    return true;
}

Point degrees_of_mercator(Point metres) {
    return to_11_decimals((Point){metres.x / EQUATOR_RADIUS / DEGREE,
                                  atan(sinh(metres.y / EQUATOR_RADIUS)) / DEGREE});
}

Point mercator_of_degrees(Point degrees) {
    return (Point){to_tenths_of_millimetres(degrees.x * DEGREE * EQUATOR_RADIUS),
                   to_tenths_of_millimetres(asinh(tan(degrees.y * DEGREE)) * EQUATOR_RADIUS)};
}
