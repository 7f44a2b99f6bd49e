/* The cluster quadtree. */
#ifndef IO_KINDS_CQ_H
#define IO_KINDS_CQ_H

#include "io/kinds/ct.h"

/* A hierarchy, and a balanced quadtree in each of its nodes. */
typedef struct {
    Tree tree;
    ClusterSquares squares;
} CqBody;

/* The first leaves the shape of the squares unchecked. */
CqBody read_cq_sections(Reader *reader, const Sites *sites);
CqBody read_cq_body(Reader *reader, const Sites *sites);
void write_cq_body(Output *output, const void *body);

#endif
