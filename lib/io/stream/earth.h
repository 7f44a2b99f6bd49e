/* Rows that stand for places on the Earth: their degrees, and their lengths and areas in metres. */
#ifndef IO_STREAM_EARTH_H
#define IO_STREAM_EARTH_H

#include "base/scaled.h"
#include "io/stream/rows.h"

/* Whether x and y are degrees or Web Mercator, and are meant as places. */
static inline bool needs_projection(const Columns *columns) {
    return !columns->is_planar && (columns->in_degrees || is_web_mercator(columns->crs));
}

/* Whether lengths among x and y are not those on the ground. */
static inline bool is_distorted(const Columns *columns) {
    return needs_projection(columns) || columns->projection.kind == BY_STEREOGRAPHIC;
}

/* Whether the coordinates were made from degrees. */
static inline bool came_from_degrees(const Columns *columns) {
    return columns->projection.kind || columns->space.radius > 0;
}

/* The system of those degrees, or 0. */
static inline Crs system_of_degrees(const Columns *columns) {
    return is_web_mercator(columns->given_crs) ? CRS_WGS84 : columns->given_crs;
}

/* The attribute that has the longitude or the latitude of such rows, or NO_INDEX. */
Column degree_column(const Columns *columns, Index axis);

/* The place that a point stands for. On a sphere, a site's x and y are that already. */
Point degrees_at(const Columns *columns, Point p);

/* The same as a new array for all sites, with the user's own values where the rows have them. */
Point *degrees_of_rows(Rows *rows, const Sites *sites);

/* Gives the user's coordinates to the rows that a tool has made or moved since the projection. */
void complete_given_coordinates(Rows *rows, const Sites *sites);

/* The sites themselves or, if they are distorted, new ones on the sphere: lengths between these are
 * true. */
Sites measurable_sites(const Columns *columns, const Sites *sites);

/* On the sphere if the points are distorted, and else in the plane. */
Scaled true_length(const Columns *columns, Point a, Point b);

/* For distorted points: the area in some rings of at[corners[i]], each from starts[ring] to the
 * next one's. */
Scaled area_on_sphere(const Columns *columns, const Point *at, const Index *corners,
                      const size_t *starts, size_t ring_count);

#endif
