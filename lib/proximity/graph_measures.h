/* Lengths, degrees and components of a graph on the vertices. */
#ifndef PROXIMITY_GRAPH_MEASURES_H
#define PROXIMITY_GRAPH_MEASURES_H

#include "base/scaled.h"

typedef struct {
    Scaled total, shortest, longest;
    Index most_degree, components;
} GraphMeasures;

/* As it is told. */
PER_WIDTH Scaled edge_length(const Sites *sites, Edge edge);

PER_WIDTH GraphMeasures measure_graph(const Sites *sites, const Graph *graph);

#endif
