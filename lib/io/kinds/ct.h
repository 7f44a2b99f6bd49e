/* The cluster tree, and what the cluster quadtree shares with it. */
#ifndef IO_KINDS_CT_H
#define IO_KINDS_CT_H

#include "io/kinds/dt.h"

/* The triangulation is optional: without it, its hull is NULL. */
typedef struct {
    Tree clusters;
    Triangulation dt;
} CtBody;

#define CLUSTER_PARAMS                                                                             \
    {PARAM(c), PARAM_REQUIRED, 1 + DBL_EPSILON, DBL_MAX, "above 1"}, {                             \
        PARAM(c2), PARAM_NOT_BELOW_PREVIOUS, 1 + DBL_EPSILON, DBL_MAX, "above 1"                   \
    }

/* Every cluster with this constant is a node of a cluster tree with these parameters. */
static inline double complete_from(Params params) {
    return params.c2 != 0 ? params.c2 : params.c;
}

CtBody read_ct_body(Reader *reader, const Sites *sites);

bool certify_cluster_tree(const Stream *stream, const Tree *clusters, Fault *fault);
void list_clusters(Part *part, const Tree *clusters);
void draw_clusters(Canvas *canvas, const Sites *sites, const Tree *clusters, double spacing,
                   double fill_opacity);

/* A new array with the upper left corner of each cluster's frame. */
Point *cluster_corners(const Sites *sites, const Tree *clusters, Index *count);

#endif
