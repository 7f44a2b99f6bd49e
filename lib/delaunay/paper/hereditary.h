/* Corollary 6.1 of Löffler and Mulzer: the triangulation of a subset, by way of the quadtree. */
#ifndef DELAUNAY_PAPER_HEREDITARY_H
#define DELAUNAY_PAPER_HEREDITARY_H

#include "base/tree.h"
#include "delaunay/split.h"

/* Theorem 5.1 and Lemma 3.13. */
bool quadtree_of_triangulation(const Sites *sites, const Triangulation *dt, Tree *quadtree,
                               Fault *fault);

/* The quadtree of a subset, in one pass over that of the whole. */
Tree pruned_quadtree(const Tree *quadtree, const Subset *subset);

#endif
