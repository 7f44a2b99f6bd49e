/* Clusters by density: DBSCAN and HDBSCAN. Duplicates count as points. */
#ifndef DENSITY_CLUSTERING_H
#define DENSITY_CLUSTERING_H

#include "quadtree/cells.h"

#define NOISE (-1)

/* For each row. Labels count from 1 in the order of first rows. */
typedef struct {
    double *labels;
    double *strengths; /* DBSCAN: 1 for a core point, else 0. HDBSCAN: the probability */
    Index cluster_count, noise_count;
} Clustering;

/* The cells must have epsilon 1. */
PER_WIDTH Clustering dbscan(const Sites *sites, const Cells *cells, double distance,
                            Index min_samples);

typedef struct {
    Index min_cluster_size, min_samples;
    bool leaves, allow_single;
    double merge_within; /* as a chord: clusters that meet at this height or below are one */
} Selection;

/* Only the leaves of the cells are left afterwards. */
PER_WIDTH Clustering hdbscan(const Sites *sites, Cells *cells, Selection selection);

/* For each leaf the number of rows in the leaves before it, and then that of all. */
Index *rows_before(const Sites *sites, const Tree *tree);

/* From each leaf's strength, and its cluster: NO_INDEX or any number below that of the leaves
 * times 2. Releases both arrays. */
Clustering clustering_of_leaves(const Sites *sites, const Tree *tree, Index *clusters,
                                double *strengths);

void clustering_release(Clustering *clustering);

#endif
