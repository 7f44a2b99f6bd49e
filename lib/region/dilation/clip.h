/* What is left of an offset once other parts of the shape have covered it.
 *
 * The offset of a side is the side moved out by R; that of a convex corner, the quarter circle that
 * follows. The boundary of the grown shape is made of the fragments of offsets that nothing covers.
 * In its side's frame each offset runs towards +y, so y orders its points. */
#ifndef REGION_DILATION_CLIP_H
#define REGION_DILATION_CLIP_H

#include "exact/ordinate.h"
#include "region/outline.h"

typedef struct {
    const Side *side;
    bool is_arc;
    Spot from, to; /* in the side's frame */
} Fragment;

typedef struct {
    Fragment *fragments;
    size_t count;
} Fragments;

/* Starts as {radius}. */
typedef struct {
    double radius;
    Fragment fragment;
    bool alive;        /* some of it is left */
    Box box;           /* around what is left, in the image's frame */
    Fragments waiting; /* the far parts of fragments that were cut in two */
} Clip;

/* Each takes a closed set off the fragment: the disc around a corner of the shape, or a black
 * square grown along x and grown along y. Squares and corners together cover the whole grown shape.
 */
void clip_by_corner(Clip *clip, Point corner);
void clip_by_square(Clip *clip, Box square);

/* Around the boxes of all fragments of a side and its corner. */
Box offset_box(const Side *side, double radius);

/* Must clip by whatever can cover a part of the fragment, for as long as it is alive. */
typedef void CoverSearch(const void *context, Clip *clip);

/* Appends the uncovered fragments of a side's offset, then those of its corner's. */
void clip_side(Clip *clip, const Side *side, CoverSearch *search, const void *context,
               Fragments *uncovered);

/* In the image's frame. */
Spot turned_spot(Spot spot, Bearing turn);

static inline Point side_corner(const Side *side) {
    return turned((Point){side->x, side->high}, side->turn);
}

/* A segment, or at most a quarter circle from +x towards +y. Its ends are rounded_ordinate's. */
typedef struct {
    Point from, to, centre;
    bool is_arc;
} Piece;

Piece rounded_fragment(const Fragment *fragment, double radius);

#endif
