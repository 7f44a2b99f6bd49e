/* Certifying structures against their definitions, exactly, without the code that builds them.
 * Each function takes what a reader has accepted, and gives the first fault it meets. */
#ifndef CHECK_CHECK_H
#define CHECK_CHECK_H

#include "check/check_space.h"
#include "delaunay/constrained/constrained.h"
#include "exact/edge_order.h"
#include "exact/grid.h"
#include "quadtree/cluster_quadtree.h"
#include "quadtree/paper/imprecise.h"
#include "quadtree/threaded/threaded.h"
#include "region/dilation/segment_tree.h"
#include "surface/isolines.h"
#include "voronoi/diagram.h"
#include "wspd/decompose.h"

bool certify_triangulation(const Sites *sites, const Triangulation *dt, Fault *fault);
bool certify_constrained(const Sites *sites, const Cdt *cdt, Fault *fault);

/* This one does use the builder: on a triangulation that has been certified. */
bool certify_diagram(const Sites *sites, const Diagram *diagram, Fault *fault);

/* What can be told without the heights. */
bool certify_isolines(const Isolines *all, Fault *fault);

/* That every node is a c-cluster and every c2-cluster a node. */
bool certify_clusters(const Sites *sites, const Tree *tree, double c, double c2, Fault *fault);

/* With a grid, the nodes are the parts of a balanced compressed quadtree on it. */
bool certify_cluster_squares(const Sites *sites, const Tree *tree, const Grid *grid,
                             const ClusterSquares *squares, Fault *fault);

bool certify_starts(const Sites *sites, const Tree *tree, const Discs *discs, Fault *fault);

/* With a range, also the c-neighbors. */
bool certify_threaded(const Sites *sites, const ThreadedTree *tree, int32_t range, Fault *fault);

bool certify_region(const Region *region, Fault *fault);
bool certify_boundary(const Region *region, const Boundary *boundary, Fault *fault);
bool certify_segment_tree(const Boundary *boundary, const SegmentTree *tree, Fault *fault);

/* The true tree's edges in ascending order, by Kruskal's algorithm on a certified triangulation. */
KeyedEdge *reference_tree(const Sites *sites);

#endif
