/* A refusal jumps out of its reader, so all blocks are kept in a ring, to be freed afterwards. */
#include "base/pages.h"
#include "exercise.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Block {
    _Alignas(max_align_t) struct Block *previous;
    struct Block *next;
} Block;

static Block ring = {&ring, &ring};
static size_t in_use, limit;

static Block *unlinked(void *contents) {
    Block *block = (Block *)contents - 1;
    block->previous->next = block->next;
    block->next->previous = block->previous;
    return block;
}

void *pages_resize(void *contents, size_t old_size, size_t size) {
    in_use += size - old_size;
    Block *block =
        in_use > limit ? NULL : realloc(contents ? unlinked(contents) : NULL, sizeof(Block) + size);
    if (!block) {
        fprintf(stderr, "the input does not justify %zu bytes\n", in_use);
        abort();
    }
    *block = (Block){&ring, ring.next};
    ring.next->previous = block;
    ring.next = block;
    return block + 1;
}

void pages_clear(void *contents, size_t size) {
    memset(contents, 0, size);
}

void pages_release(void *contents, size_t size) {
    in_use -= size;
    free(unlinked(contents));
}

void limit_pages(size_t bytes) {
    limit = bytes;
}

void release_all_pages(void) {
    while (ring.next != &ring)
        free(unlinked(ring.next + 1));
    in_use = 0;
}
