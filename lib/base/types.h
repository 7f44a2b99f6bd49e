/* The few types that every layer shares. */
#ifndef BASE_TYPES_H
#define BASE_TYPES_H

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
    double x, y;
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

/* The input rows. The vertices are the rows that repeat no earlier one. */
typedef struct {
    Point *at;
    Index count;
    Duplicate *duplicates;
    Index duplicate_count;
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

static inline bool same_point(Point a, Point b) {
    return a.x == b.x && a.y == b.y;
}

/* Lexicographic order: least x, then least y. */
static inline bool point_precedes(Point a, Point b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

static inline Box box_of_point(Point p) {
    return (Box){p, p};
}

static inline Box box_union(Box a, Box b) {
    return (Box){{MIN(a.low.x, b.low.x), MIN(a.low.y, b.low.y)},
                 {MAX(a.high.x, b.high.x), MAX(a.high.y, b.high.y)}};
}

static inline bool boxes_meet(Box a, Box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

static inline bool box_holds(Box box, Point p) {
    return box.low.x <= p.x && p.x <= box.high.x && box.low.y <= p.y && p.y <= box.high.y;
}

static inline Point box_centre(Box box) {
    return (Point){box.low.x == box.high.x ? box.low.x : box.low.x / 2 + box.high.x / 2,
                   box.low.y == box.high.y ? box.low.y : box.low.y / 2 + box.high.y / 2};
}

#endif
