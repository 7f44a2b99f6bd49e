/* The well-separated pair decomposition. */
#ifndef IO_KINDS_WSPD_H
#define IO_KINDS_WSPD_H

#include "io/kinds/qt.h"
#include "wspd/decompose.h"

typedef struct {
    Tree quadtree;
    Graph pairs;
} WspdBody;

/* So many give the threads enough to share, and still fit the cache. */
enum { PAIRS_AT_A_TIME = 1 << 20 };

/* Replaces the pairs by the next `most`, or by all that are left. False if there are none. */
bool read_pairs(Reader *reader, const Tree *tree, size_t most, Graph *pairs);

/* All of them, to the end of the stream; refuses pairs that fail the quick test of coverage. */
Graph read_covering_pairs(Reader *reader, const Cells *cells);

/* Computes the decomposition while writing it, and returns the number of pairs. */
uint64_t write_decomposition(Output *output, Space space, const Cells *cells);

#endif
