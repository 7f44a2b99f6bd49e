#include "delaunay/linear.h"

#include "base/steps.h"
#include "delaunay/quality.h"
#include "exact/predicates.h"

double share_along(Point a, Point b, Point p) {
    int whole, part;
    const Point u = scaled_vector(a, b, &whole), v = scaled_vector(a, p, &part);
    const double share = ldexp((u.x * v.x + u.y * v.y) / (u.x * u.x + u.y * u.y), part - whole);
    return share > 0 ? MIN(share, 1) : 0;
}

double height_on_edge(const Point *at, const double *heights, Index a, Index b, Point p) {
    if (point_precedes(at[b], at[a]))
        SWAP(Index, a, b);
    return same_point(p, at[a])   ? heights[a]
           : same_point(p, at[b]) ? heights[b]
                                  : blend(heights[a], heights[b], share_along(at[a], at[b], p));
}

double careful_height(const Point corners[3], const double heights[3], Point p) {
    for (int k = 0; k < 3; k++)
        if (orientation(&corners[k], &corners[(k + 1) % 3], &p) < 0)
            return NAN;
    const Scaled whole = doubled_area(corners[0], corners[1], corners[2]);
    double height = 0;
    for (Index k = 0; k < 3; k++) {
        const Scaled area = doubled_area(p, corners[(k + 1) % 3], corners[(k + 2) % 3]);
        if (area.mantissa == 0)
            return height_on_edge(corners, heights, (k + 1) % 3, (k + 2) % 3, p);
        height += heights[k] * scaled_ratio(area, whole);
    }
    return within_heights(heights, height);
}

static double share_on_side(const Mesh *mesh, HalfEdge edge, Point p) {
    count_steps(1);
    return share_along(mesh->at[origin_of(mesh, edge)], mesh->at[target_of(mesh, edge)], p);
}

HalfEdge nearest_hull_side(const Mesh *mesh, HalfEdge edge, Point p) {
    INVARIANT(apex_of(mesh, edge) == OUTSIDE);
    for (Index i = 0; i < mesh->vertex_count && share_on_side(mesh, edge, p) == 1; i++)
        edge = hull_side_after(mesh, edge);
    for (Index i = 0; i < mesh->vertex_count && share_on_side(mesh, edge, p) == 0; i++)
        edge = hull_side_before(mesh, edge);
    return edge;
}

double height_at(const Mesh *mesh, const double *heights, Location location, Point p) {
    HalfEdge edge = location.edge;
    if (is_ghost(mesh, face_of(edge))) {
        edge = nearest_hull_side(mesh, edge, p);
        return height_on_edge(mesh->at, heights, origin_of(mesh, edge), target_of(mesh, edge), p);
    }
    const Index *c = mesh->faces[face_of(edge)].corners;
    return height_in_triangle((Point[]){mesh->at[c[0]], mesh->at[c[1]], mesh->at[c[2]]},
                              (double[]){heights[c[0]], heights[c[1]], heights[c[2]]}, p);
}
