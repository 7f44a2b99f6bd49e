/* The binary heap, on an array of any type: item i comes no later than items 2i + 1 and 2i + 2.
 * The functions are inlined where they are used, and with them the comparison. */
#ifndef BASE_HEAP_H
#define BASE_HEAP_H

#include "base/memory.h"
#include "base/platform.h"

/* Whether the left item belongs nearer to the top. */
typedef bool HeapOrder(const void *context, const void *left, const void *right);

/* Puts an item into the hole at the end of a heap. */
static HOT_INLINE void heap_rise(void *heap, size_t size, size_t hole, const void *item,
                                 HeapOrder *precedes, const void *context) {
    char *items = heap;
    for (; hole && precedes(context, item, items + (hole - 1) / 2 * size); hole = (hole - 1) / 2)
        memcpy(items + hole * size, items + (hole - 1) / 2 * size, size);
    memcpy(items + hole * size, item, size);
}

/* Puts an item, which is not among the `count`, in place of the top. */
static HOT_INLINE void heap_sink(void *heap, size_t size, size_t count, const void *item,
                                 HeapOrder *precedes, const void *context) {
    char *items = heap;
    size_t hole = 0;
    for (size_t child = 1; child < count; hole = child, child = 2 * child + 1) {
        child += child + 1 < count &&
                 precedes(context, items + (child + 1) * size, items + child * size);
        if (!precedes(context, items + child * size, item))
            break;
        memcpy(items + hole * size, items + child * size, size);
    }
    memmove(items + hole * size, item, size);
}

/* `item` is a pointer. The array grows as with PUSH. */
#define HEAP_PUSH(heap, count, item, precedes, context)                                            \
    (RESERVE(heap, (size_t)(count) + 1),                                                           \
     heap_rise(heap, sizeof *(heap), (count)++, item, precedes, context))

/* Removes the top, which is heap[0]. */
#define HEAP_POP(heap, count, precedes, context)                                                   \
    (--(count), heap_sink(heap, sizeof *(heap), count, &(heap)[count], precedes, context))

#endif
