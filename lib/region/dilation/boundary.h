/* The boundary of a shape that is grown by a disc: closed curves, with the shape on their left. */
#ifndef REGION_DILATION_BOUNDARY_H
#define REGION_DILATION_BOUNDARY_H

#include "region/dilation/clip.h"

/* Curve i has pieces curves[i].a up to curves[i].b, each starting where the one before ends. */
typedef struct {
    double radius;
    Piece *pieces;
    size_t piece_count;
    Edge *curves;
    size_t curve_count;
} Boundary;

/* With shared footholds the steps for a block do not grow with the image. The result is the same.
 */
Boundary dilate(const Region *region, double radius, bool shares_footholds);

/* Its last step. Each fragment must end where another starts. */
Boundary link_fragments(const Fragments *fragments, double radius);

void boundary_release(Boundary *boundary);

static inline Box piece_box(const Piece *piece) {
    return box_union(box_of_point(piece->from), box_of_point(piece->to));
}

#endif
