/* A whole stream of any kind, in memory: for the tools that check, describe, draw and export. */
#ifndef IO_STREAM_STREAM_H
#define IO_STREAM_STREAM_H

#include "io/stream/extras.h"
#include "io/stream/sections.h"
#include "io/stream/shapes.h"

/* The parts that a kind lacks are empty. */
typedef struct {
    Kind kind;
    Params params;
    Sites sites;
    Triangulation dt;
    Tree tree;
    ClusterSquares squares;
    Graph pairs, graph;
    Grid grid;
    Discs discs;
    ThreadedTree threaded;
    Region region;
    Boundary boundary;
    SegmentTree segments;
} Stream;

/* Reads all that follows reader_open. */
Stream read_stream(Reader *reader, bool keep_rows);

/* Whether a stream is what its kind's definition says. */
bool certify_stream(const Stream *stream, Fault *fault);

#endif
