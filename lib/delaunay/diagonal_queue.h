/* The diagonals that wait for their turn in the greedy triangulation, shortest first. */
#ifndef DELAUNAY_DIAGONAL_QUEUE_H
#define DELAUNAY_DIAGONAL_QUEUE_H

#include "exact/edge_order.h"

typedef struct {
    KeyedEdge edge;
    Index tip; /* of an ear, which sees `a` before `b` counterclockwise; or NO_INDEX */
} Diagonal;

typedef struct {
    Diagonal *items;
    size_t count;
} Diagonals;

/* A heap of all would not fit the cache. So they wait on shelves by their rough length. A shelf is
 * sorted by key when it is due, and its diagonals pass through a small heap, which is exact. */
typedef struct {
    const Metric *metric;
    LengthKey least; /* on the first shelf */
    Diagonals *shelves;
    size_t shelf_count, opened;
    Diagonals due; /* the last shelf that was opened */
    size_t next_due;
    Diagonals heap;
} DiagonalQueue;

/* Keys may lie outside the range, but then share a shelf. */
DiagonalQueue diagonal_queue(const Metric *metric, LengthKey least, LengthKey most);
void diagonal_queue_release(DiagonalQueue *queue);

void queue_diagonal(DiagonalQueue *queue, Diagonal diagonal);

/* Takes the first out, unless there is none or a rival, which may be NULL, precedes it. */
bool take_first_diagonal(DiagonalQueue *queue, const KeyedEdge *rival, Diagonal *first);

#endif
