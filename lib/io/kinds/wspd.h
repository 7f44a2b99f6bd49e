/* The well-separated pair decomposition. */
#ifndef IO_KINDS_WSPD_H
#define IO_KINDS_WSPD_H

#include "base/threads.h"
#include "io/kinds/qt.h"
#include "io/stream/index_table.h"
#include "io/text/number_names.h"
#include "wspd/decompose.h"

typedef struct {
    Tree quadtree;
    Graph pairs;
} WspdBody;

/* Hands the pairs over as they are parsed, and holds none. */
void relay_pairs(Reader *reader, const Tree *tree, RowsTaker *take, void *context);

/* All of them, to the end of the stream; refuses pairs that fail the quick test of coverage. */
Graph read_covering_pairs(Reader *reader, const Cells *cells);

/* Writes pairs while they are found, in the order of their tasks. */
typedef struct {
    Output *output;
    NumberNames names; /* of the Refs */
    Turn turn;
    uint64_t count; /* of the pairs so far */
} PairWriter;

PairWriter pair_writer_new(Output *output, const Tree *quadtree);
void pair_writer_release(PairWriter *writer);

/* The PairSink for such a writer. */
void write_pair_block(void *context, PairBlock block);

#endif
