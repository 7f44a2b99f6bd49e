/* How many coordinates a Point has. The quadtree side has one source, which lib/space compiles for
 * each of a few widths; all else is planar. Points of fewer dimensions are padded with zeros.
 *
 * What passes between code of different widths holds its points by pointer, and so has one layout.
 * Only code of the right width looks behind such a pointer. */
#ifndef BASE_WIDTH_H
#define BASE_WIDTH_H

#ifndef WIDTH
#define WIDTH 2
#endif

/* AXES declares the members of a point, AXIS names one of a variable, and PER_WIDTH marks a
 * function of which each width has its own. */
#if WIDTH == 2
#define AXES(Type) Type x, y
#define AXIS(point, axis) (*((axis) ? &(point).y : &(point).x))
#define PER_WIDTH
#else
#define AXES(Type) Type of[WIDTH]
#define AXIS(point, axis) ((point).of[axis])
#define PER_WIDTH static MAYBE_UNUSED
#endif

#ifdef __GNUC__
#define MAYBE_UNUSED __attribute__((unused))
#define FULLY_UNROLLED _Pragma("GCC unroll 8")
#else
#define MAYBE_UNUSED
#define FULLY_UNROLLED
#endif

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name that is declared
#define EACH_AXIS(axis)                                                                            \
    FULLY_UNROLLED                                                                                 \
    for (int axis = 0; axis < WIDTH; axis++)
// NOLINTEND(bugprone-macro-parentheses)

#endif
