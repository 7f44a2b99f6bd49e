#include "delaunay/diagonal_queue.h"

#include "base/heap.h"
#include "base/memory.h"

/* 64 shelves for each doubling of the squared length. */
enum { SHELF_SHIFT = KEY_MANTISSA_BITS - 6 };

DiagonalQueue diagonal_queue(const Metric *metric, LengthKey least, LengthKey most) {
    const size_t count = (size_t)((MAX(most, least) - least) >> SHELF_SHIFT) + 2;
    return (DiagonalQueue){.metric = metric,
                           .least = least,
                           .shelves = NEW_ZEROED(Diagonals, count),
                           .shelf_count = count};
}

void diagonal_queue_release(DiagonalQueue *queue) {
    INVARIANT(queue->opened == queue->shelf_count);
    RELEASE_ALL(queue->shelves, queue->due.items, queue->heap.items);
}

static bool diagonal_precedes(const void *metric, const void *left, const void *right) {
    return edge_precedes(metric, &((const Diagonal *)left)->edge, &((const Diagonal *)right)->edge);
}

static void push_on_heap(DiagonalQueue *queue, Diagonal diagonal) {
    HEAP_PUSH(queue->heap.items, queue->heap.count, &diagonal, diagonal_precedes, queue->metric);
}

void queue_diagonal(DiagonalQueue *queue, Diagonal diagonal) {
    const size_t shelf =
        MIN((size_t)((MAX(diagonal.edge.key, queue->least) - queue->least) >> SHELF_SHIFT),
            queue->shelf_count - 1);
    if (shelf < queue->opened)
        push_on_heap(queue, diagonal);
    else
        PUSH(queue->shelves[shelf].items, queue->shelves[shelf].count, diagonal);
}

static void open_shelf(DiagonalQueue *queue) {
    const Diagonals shelf = queue->shelves[queue->opened++];
    if (!shelf.count)
        return;
    Keyed *order = NEW(Keyed, shelf.count);
    for (Index i = 0; i < shelf.count; i++)
        order[i] = (Keyed){shelf.items[i].edge.key, i, 0};
    sort_keyed(order, shelf.count);
    RESERVE(queue->due.items, shelf.count);
    for (size_t i = 0; i < shelf.count; i++)
        queue->due.items[i] = shelf.items[order[i].a];
    queue->due.count = shelf.count;
    queue->next_due = 0;
    RELEASE_ALL(order, shelf.items);
}

/* Whether a diagonal with this key could come before both the heap's first and the rival. */
static bool may_lead(const DiagonalQueue *queue, const KeyedEdge *rival, LengthKey key) {
    return !(rival && surely_shorter(rival->key, key)) &&
           !(queue->heap.count && surely_shorter(queue->heap.items->edge.key, key));
}

static void fill_heap(DiagonalQueue *queue, const KeyedEdge *rival) {
    for (;;) {
        const bool has_due = queue->next_due < queue->due.count;
        const LengthKey least_left = has_due ? queue->due.items[queue->next_due].edge.key
                                     : queue->opened
                                         ? queue->least + ((LengthKey)queue->opened << SHELF_SHIFT)
                                         : 0;
        if ((!has_due && queue->opened == queue->shelf_count) ||
            !may_lead(queue, rival, least_left))
            return;
        if (has_due)
            push_on_heap(queue, queue->due.items[queue->next_due++]);
        else
            open_shelf(queue);
    }
}

bool take_first_diagonal(DiagonalQueue *queue, const KeyedEdge *rival, Diagonal *first) {
    fill_heap(queue, rival);
    if (!queue->heap.count ||
        (rival && edge_precedes(queue->metric, rival, &queue->heap.items->edge)))
        return false;
    *first = *queue->heap.items;
    HEAP_POP(queue->heap.items, queue->heap.count, diagonal_precedes, queue->metric);
    return true;
}
