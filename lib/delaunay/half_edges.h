/* A triangulation with adjacency, which can grow and change.
 *
 * Side k of face f is half-edge 4f + k. It runs counterclockwise around its face, and its twin runs
 * the other way around the face across. One more vertex, OUTSIDE, makes a ghost face with each hull
 * edge, so every half-edge has a twin and the hull needs no cases of its own.
 *
 *                 apex
 *                 /  ^
 *      previous  /    \  next
 *               v      \
 *          origin ----> target
 *                 <----
 *                 twin
 */
#ifndef DELAUNAY_HALF_EDGES_H
#define DELAUNAY_HALF_EDGES_H

#include "base/random.h"
#include "delaunay/triangulation.h"

typedef Index HalfEdge;
typedef Index FaceNumber;
#define OUTSIDE NO_INDEX

typedef struct {
    Index corners[3]; /* side k starts at corner k */
    Index label;      /* the user's: a face that is split hands it on */
    HalfEdge twins[3];
    uint32_t fixed; /* bit k: side k is a constraint, which no flip removes */
} Face;

typedef struct {
    Point *at;
    HalfEdge *leaving; /* one out of each vertex; NO_INDEX while it is in no face */
    Index vertex_count;
    Face *faces;
    FaceNumber face_count;
    HalfEdge *suspects; /* scratch: a stack of edges that may have to be flipped */
} Mesh;

static HOT_INLINE FaceNumber face_of(HalfEdge edge) {
    return edge / 4;
}

static HOT_INLINE HalfEdge side_of(FaceNumber face, unsigned k) {
    return 4 * face + k;
}

static HOT_INLINE HalfEdge next_side(HalfEdge edge) {
    return edge & 2 ? edge - 2 : edge + 1;
}

static HOT_INLINE HalfEdge previous_side(HalfEdge edge) {
    return edge & 3 ? edge - 1 : edge + 2;
}

static HOT_INLINE HalfEdge twin_of(const Mesh *mesh, HalfEdge edge) {
    INVARIANT(edge % 4 != 3);
    return mesh->faces[edge / 4].twins[edge % 4];
}

static HOT_INLINE Index origin_of(const Mesh *mesh, HalfEdge edge) {
    return mesh->faces[edge / 4].corners[edge % 4];
}

static HOT_INLINE Index target_of(const Mesh *mesh, HalfEdge edge) {
    return origin_of(mesh, next_side(edge));
}

static HOT_INLINE Index apex_of(const Mesh *mesh, HalfEdge edge) {
    return origin_of(mesh, previous_side(edge));
}

/* The next half-edge out of the same origin, counterclockwise or clockwise. */
static HOT_INLINE HalfEdge turn_left(const Mesh *mesh, HalfEdge edge) {
    return twin_of(mesh, previous_side(edge));
}

static HOT_INLINE HalfEdge turn_right(const Mesh *mesh, HalfEdge edge) {
    return next_side(twin_of(mesh, edge));
}

static HOT_INLINE bool is_fixed(const Mesh *mesh, HalfEdge edge) {
    return mesh->faces[edge / 4].fixed >> edge % 4 & 1;
}

static HOT_INLINE bool is_ghost(const Mesh *mesh, FaceNumber face) {
    const Index *corners = mesh->faces[face].corners;
    return MAX(corners[0], MAX(corners[1], corners[2])) == OUTSIDE;
}

/* The side of a ghost face that is on the hull. It runs clockwise around the mesh. */
static inline HalfEdge hull_side(const Mesh *mesh, FaceNumber ghost) {
    INVARIANT(is_ghost(mesh, ghost));
    HalfEdge edge = side_of(ghost, 0);
    while (apex_of(mesh, edge) != OUTSIDE)
        edge++;
    return edge;
}

/* The hull sides that end where this one starts, and that start where it ends. */
static inline HalfEdge hull_side_before(const Mesh *mesh, HalfEdge edge) {
    return previous_side(turn_left(mesh, edge));
}

static inline HalfEdge hull_side_after(const Mesh *mesh, HalfEdge edge) {
    return turn_right(mesh, next_side(edge));
}

/* A mesh without faces, on a copy of the points. */
Mesh mesh_new(const Point *at, Index count);
void mesh_release(Mesh *mesh);

/* Gives such a mesh the faces of a triangulation, in linear time: triangle i becomes face i. Fails
 * unless they tile a convex polygon. There must be a triangle. */
bool mesh_set_faces(Mesh *mesh, const Triangulation *dt, Fault *fault);

/* The same for a triangulation whose geometry is known to be right. */
bool mesh_link_faces(Mesh *mesh, const Triangulation *dt);

/* Or gives it one triangle, whose corners are not collinear. */
void mesh_set_triangle(Mesh *mesh, Index a, Index b, Index c);

/* The faces as a stream has them. `number` renumbers the vertices, unless it is NULL. */
Triangulation mesh_triangulation(const Mesh *mesh, const Index *number);

/* Whether twins agree, faces are counterclockwise, the hull is convex, and each vertex in a face
 * knows a half-edge out of it. With `delaunay`, also whether only fixed edges want to be flipped.
 */
bool mesh_check(const Mesh *mesh, bool delaunay, Fault *fault);

/* Where a point is: inside the face of `edge`, inside that edge, or at its origin. A point is
 * inside a ghost face if it is strictly beyond that face's hull edge. */
typedef enum { IN_FACE, ON_EDGE, AT_VERTEX } Incidence;

typedef struct {
    HalfEdge edge;
    Incidence incidence;
} Location;

/* Goes round the faces that have a location in or on them, from its own edge and back to that. */
static inline HalfEdge next_around(const Mesh *mesh, Location location, HalfEdge edge) {
    return location.incidence == AT_VERTEX ? turn_left(mesh, edge)
           : location.incidence == ON_EDGE ? twin_of(mesh, edge)
                                           : edge;
}

/* Walks there from a half-edge. Threads may walk at the same time, while none changes the mesh. */
Location mesh_locate(const Mesh *mesh, HalfEdge start, Point p);

/* The same in a Delaunay mesh, from a face that holds `from`. It enters only faces that meet the
 * segment between the two points, or that `from` sees from outside. */
Location mesh_follow(const Mesh *mesh, HalfEdge start, Point from, Point p);

/* A new vertex, which is in no face yet. */
Index mesh_add_vertex(Mesh *mesh, Point p);

/* Joins such a vertex to the mesh where it lies, which is not AT_VERTEX, and flips until the edges
 * around it are Delaunay or fixed. The halves of a fixed edge are fixed. All faces that change
 * end up around the vertex, under their old numbers or new ones. */
void mesh_insert(Mesh *mesh, Index vertex, Location location);

/* Whether the apex across an edge is in the circle of its face, by the tie rule of in_circle. */
bool wants_flip(const Mesh *mesh, HalfEdge edge);

/* Replaces an edge by the other diagonal of its two faces, which must form a convex quadrilateral.
 * Returns the new half-edge out of the old apex. */
HalfEdge mesh_flip(Mesh *mesh, HalfEdge edge);

/* Flips a free edge if it is not Delaunay, and then whichever edges that makes so. */
void mesh_relax(Mesh *mesh, HalfEdge edge);

/* The half-edge between two vertices, or NO_INDEX. It takes the time of the lesser degree. */
HalfEdge mesh_find_edge(const Mesh *mesh, Index from, Index to);

/* Makes both halves of an edge a constraint, or free again. */
void mesh_fix(Mesh *mesh, HalfEdge edge, bool fixed);

/* Makes two half-edges each other's twins. */
static HOT_INLINE void mesh_pair(Mesh *mesh, HalfEdge a, HalfEdge b) {
    INVARIANT(a % 4 != 3 && b % 4 != 3 && a != b);
    mesh->faces[a / 4].twins[a % 4] = b;
    mesh->faces[b / 4].twins[b % 4] = a;
}

#endif
