#include "delaunay/constrained/slivers.h"

#include "base/memory.h"
#include "delaunay/linear.h"
#include "delaunay/quality.h"
#include "exact/lengths.h"

enum { MOST_TURNS = 8 };

static double length_of_side(const Mesh *mesh, HalfEdge side) {
    return scaled_ratio(
        distance_between(mesh->at[origin_of(mesh, side)], mesh->at[target_of(mesh, side)]),
        plain(1));
}

/* How far a point is from the line of a side. */
static double distance_from(const Mesh *mesh, HalfEdge side, Point p) {
    const Point a = mesh->at[origin_of(mesh, side)], b = mesh->at[target_of(mesh, side)];
    return fabs(scaled_ratio(doubled_area(a, b, p), distance_between(a, b)));
}

static double height_over(const Mesh *mesh, HalfEdge side) {
    return distance_from(mesh, side, mesh->at[apex_of(mesh, side)]);
}

/* The greatest gap between a side and a wall that runs against it, where they lie side by side; 0
 * unless they do so for `ratio` times that. */
static double channel_width(const Mesh *mesh, HalfEdge side, HalfEdge wall, double ratio) {
    const Point a = mesh->at[origin_of(mesh, side)], b = mesh->at[target_of(mesh, side)],
                c = mesh->at[origin_of(mesh, wall)], d = mesh->at[target_of(mesh, wall)];
    const double shares[] = {share_along(a, b, d), share_along(a, b, c)};
    double width = 0;
    for (int i = 0; i < 2; i++)
        width = MAX(width,
                    distance_from(mesh, wall,
                                  (Point){blend(a.x, b.x, shares[i]), blend(a.y, b.y, shares[i])}));
    width = MAX(width, height_over(mesh, side));
    return (shares[1] - shares[0]) * length_of_side(mesh, side) > ratio * width ? width : 0;
}

/* The width of the sliver that the face of a fixed side lies in, or 0. The walls are the first
 * fixed edges around its apex, either way. */
static double sliver_width(const Mesh *mesh, HalfEdge side, double ratio) {
    const Point a = mesh->at[origin_of(mesh, side)], b = mesh->at[target_of(mesh, side)],
                apex = mesh->at[apex_of(mesh, side)];
    const double square = rounded_squared_length(a, b);
    if (is_trusty_square(square) && view_from(apex, a, b).cross * 1000 > square)
        return 0;
    const double height = height_over(mesh, side),
                 finest = FINEST * MAX(fabs(apex.x), fabs(apex.y));
    if (!(height * 1000 < length_of_side(mesh, side)))
        return 0;
    HalfEdge out = previous_side(side), in = next_side(side);
    for (int i = 0; i < MOST_TURNS && !is_fixed(mesh, out); i++)
        out = turn_right(mesh, out);
    for (int i = 0; i < MOST_TURNS && !is_fixed(mesh, in); i++)
        in = previous_side(twin_of(mesh, in));
    const double before = is_fixed(mesh, in) ? channel_width(mesh, side, in, ratio) : 0,
                 after = is_fixed(mesh, out) ? channel_width(mesh, side, out, ratio) : 0;
    return MAX(MAX(before, after), height < finest ? finest : 0);
}

static bool is_flat(const Mesh *mesh, FaceNumber face, double width) {
    for (HalfEdge side = side_of(face, 0); side < side_of(face, 3); side++)
        if (height_over(mesh, side) <= 2 * width &&
            length_of_side(mesh, side) > 1000 * height_over(mesh, side))
            return true;
    return false;
}

/* The sliver goes on, through free edges, as far as the faces are as thin. */
static void flood_sliver(Mesh *mesh, FaceNumber seed, double width) {
    FaceNumber *stack = NULL;
    size_t count = 0;
    mesh->faces[seed].label |= IN_SLIVER;
    for (PUSH(stack, count, seed); count;) {
        const Face face = mesh->faces[stack[--count]];
        for (unsigned k = 0; k < 3; k++) {
            const FaceNumber next = face_of(face.twins[k]);
            if (face.fixed >> k & 1 || mesh->faces[next].label & IN_SLIVER ||
                !is_flat(mesh, next, width))
                continue;
            mesh->faces[next].label |= IN_SLIVER;
            PUSH(stack, count, next);
        }
    }
    release(stack);
}

void mark_slivers(Mesh *mesh, double ratio) {
    for (HalfEdge side = 0; side < side_of(mesh->face_count, 0); side++) {
        const Index label = mesh->faces[face_of(side)].label;
        const double width = is_fixed(mesh, side) && label != NOT_IN_REGION && !(label & IN_SLIVER)
                                 ? sliver_width(mesh, side, ratio)
                                 : 0;
        if (width > 0)
            flood_sliver(mesh, face_of(side), width);
    }
}
