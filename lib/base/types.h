/* The few types that every layer shares. */
#ifndef BASE_TYPES_H
#define BASE_TYPES_H

#include "base/platform.h"
#include "base/width.h"

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A point's number, or a position in an array with a few entries a point. */
typedef uint32_t Index;
#define NO_INDEX UINT32_MAX

/* Six darts a point must stay below NO_INDEX. */
#define MAX_POINTS 500000000U

/* Coordinates are finite and never -0, so equal points have equal bits. */
typedef struct {
    AXES(double);
} Point;

typedef struct {
    Point low, high;
} Box;

typedef struct {
    Index a, b;
} Edge;

typedef struct {
    Edge *edges;
    size_t count;
} Graph;

typedef struct {
    Index row, first;
} Duplicate;

enum { MOST_DIMENSIONS = 8, MOST_FURTHER = MOST_DIMENSIONS - 2 };

/* Where points lie. {0} is the plane. */
typedef struct {
    Index further; /* coordinates beyond x and y */
    double radius; /* of a sphere around the origin, along which distances are told; or 0 */
} Space;

static inline Index dimensions_of(Space space) {
    return 2 + space.further;
}

/* The WIDTH that serves it. */
static inline Index width_of(Space space) {
    return space.further < 2 ? dimensions_of(space) : space.further < 4 ? 5 : 8;
}

/* The input rows. The vertices are the rows that repeat no earlier one.
 *
 * Beyond the plane they have two arrays: their x and y, and all their coordinates. Code of any
 * width finds the one that has its own Points under the name `at`. */
typedef struct {
#if WIDTH == 2
    Point *at;
    double *coordinates; /* width_of(space) for each row; NULL in the plane */
#else
    void *shadows;
    Point *at;
#endif
    Index count;
    Duplicate *duplicates;
    Index duplicate_count;
    Space space;
} Sites;

/* What must hold. Builds for tests check it; in the plain build it is only compiled. */
#ifdef QUADREL_CHECKED
#define INVARIANT(...) assert((__VA_ARGS__))
#else
#define INVARIANT(...) ((void)sizeof((__VA_ARGS__) ? 1 : 0))
#endif

/* A size of a slice, batch or budget. The tiny one lets small tests reach every seam and fallback.
 */
#ifdef QUADREL_TINY
#define SIZED(usual, tiny) (tiny)
#else
#define SIZED(usual, tiny) (usual)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define SIGN_OF_DIFFERENCE(a, b) (((a) > (b)) - ((a) < (b)))
#define SWAP(Type, a, b)                                                                           \
    do {                                                                                           \
        Type swapped = (a);                                                                        \
        (a) = (b);                                                                                 \
        (b) = swapped;                                                                             \
    } while (0)

static inline Index vertex_count(const Sites *sites) {
    return sites->count - sites->duplicate_count;
}

static HOT_INLINE bool same_point(Point a, Point b) {
    EACH_AXIS (k)
        if (AXIS(a, k) != AXIS(b, k))
            return false;
    return true;
}

/* Lexicographic order: least x, then least y, and so on. */
static HOT_INLINE bool point_precedes(Point a, Point b) {
    EACH_AXIS (k)
        if (AXIS(a, k) != AXIS(b, k))
            return AXIS(a, k) < AXIS(b, k);
    return false;
}

/* The point at a distance from the origin, on the first axis. */
static inline Point along_x(double distance) {
    Point p = {0};
    AXIS(p, 0) = distance;
    return p;
}

static HOT_INLINE Box box_of_point(Point p) {
    return (Box){p, p};
}

static HOT_INLINE Box box_union(Box a, Box b) {
    EACH_AXIS (k) {
        AXIS(a.low, k) = MIN(AXIS(a.low, k), AXIS(b.low, k));
        AXIS(a.high, k) = MAX(AXIS(a.high, k), AXIS(b.high, k));
    }
    return a;
}

/* Its longest side. */
static inline double breadth_of(Box box) {
    double breadth = AXIS(box.high, 0) - AXIS(box.low, 0);
    for (int k = 1; k < WIDTH; k++)
        breadth = MAX(breadth, AXIS(box.high, k) - AXIS(box.low, k));
    return breadth;
}

static inline Point box_centre(Box box) {
    EACH_AXIS (k)
        if (AXIS(box.low, k) != AXIS(box.high, k))
            AXIS(box.low, k) = AXIS(box.low, k) / 2 + AXIS(box.high, k) / 2;
    return box.low;
}

#if WIDTH == 2
static inline bool boxes_meet(Box a, Box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

static inline bool box_holds(Box box, Point p) {
    return box.low.x <= p.x && p.x <= box.high.x && box.low.y <= p.y && p.y <= box.high.y;
}
#endif

#endif
