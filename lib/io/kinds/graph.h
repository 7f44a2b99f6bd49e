/* Any graph on the vertices. The body is a Graph. */
#ifndef IO_KINDS_GRAPH_H
#define IO_KINDS_GRAPH_H

#include "io/kinds/kind.h"
#include "io/points/points.h"

/* The kinds that are graphs too. */
#define GRAPH_KINDS KINDS(&dt_kind, &emst_kind, &graph_kind)

/* The edges of one of those, in any order, up to the end of the stream. */
Graph read_any_graph(Reader *reader, const Sites *sites);

/* The text of the graph stream of a mesh's sides. Corners in one place become one vertex. Releases
 * the mesh. */
Buffer mesh_as_stream(PointSet *mesh);

/* Refuses the first edge that closes a cycle, or too few edges. Reading an emst does this. */
void require_spanning_tree(const Reader *reader, const Sites *sites, const Graph *graph);

/* These also serve the spanning tree. */
void *read_graph(Reader *reader, const Sites *sites);
void write_graph(Output *output, const void *body);
void open_graph_edges(Part *part);

#endif
