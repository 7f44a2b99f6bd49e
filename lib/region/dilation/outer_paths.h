/* The outer paths of Amir, Efrat, Indyk and Samet (Section 4), as an index of the corners' discs.
 *
 * For each heading the plane is cut into strips, at most R/3 wide. Seen from that heading, the
 * discs of one strip have one outer path, on which each disc shows at most once (Lemma 4.3).
 * Whatever a disc covers within 45 degrees of the heading is behind that path, and is covered by
 * the disc that shows there. So a search needs only the discs whose arcs of some path are close by.
 */
#ifndef REGION_DILATION_OUTER_PATHS_H
#define REGION_DILATION_OUTER_PATHS_H

#include "region/dilation/box_tree.h"
#include "region/dilation/clip.h"

/* The sides whose corners hide a side's own from below and above, on each of its two paths. */
typedef struct {
    const Side *sides[2][2];
} Rivals;

typedef struct {
    const Outline *outline;
    Rivals *rivals; /* for each side */
    /* For each bearing, the shadows by the numbers of their sides. A shadow is the box behind a
     * disc's arc of a path. Boxes are rounded outwards, and decide nothing. */
    BoxTree trees[4];
} OuterPaths;

OuterPaths outer_paths(const Outline *outline, double radius);
void outer_paths_release(OuterPaths *paths);

/* Takes off a fragment what the discs of its corner's rivals cover. */
void clip_by_rivals(const OuterPaths *paths, Clip *clip);

#endif
