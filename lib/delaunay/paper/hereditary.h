/* Corollary 6.1 of Löffler and Mulzer: the triangulation of a subset, by way of the quadtree. */
#ifndef DELAUNAY_PAPER_HEREDITARY_H
#define DELAUNAY_PAPER_HEREDITARY_H

#include "base/tree.h"
#include "delaunay/split.h"

/* Theorem 5.1 and Lemma 3.13. */
bool quadtree_of_triangulation(const Sites *sites, const Triangulation *dt, Tree *quadtree,
                               Fault *fault);

/* Prunes the whole set's quadtree, and triangulates from that. */
bool delaunay_of_pruned(const Tree *quadtree, const Subset *subset, Triangulation *dt,
                        Fault *fault);

#endif
