/* Large blocks are mapped and marked for huge pages, which spares most page faults and TLB misses.
 * Released ones serve again, since the system must clear every page that it hands out. */
#define _GNU_SOURCE
#include "base/pages.h"

#include "base/platform.h"
#include "base/threads.h"

#include <stdlib.h>

#if defined(HAVE_LINUX) && !defined(QUADREL_PLAIN_MALLOC)
#include <malloc.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20, MOST_SPARES = 16 };

typedef struct {
    char *start;
    size_t size;
} Mapping;

static Mapping spares[MOST_SPARES]; /* an unused place has size 0 */
static Lock spares_lock = NEW_LOCK;

#ifdef __GLIBC__
/* Tasks take and free smaller blocks by the hundred. Kept in the heap, those fault only once. */
__attribute__((constructor)) static void keep_freed_blocks(void) {
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGE);
    mallopt(M_TRIM_THRESHOLD, 4 * HUGE_PAGE);
}
#endif

/* A block that nearly fills a huge page gets one too. */
static bool is_mapped(size_t size) {
    return size >= HUGE_PAGE - HUGE_PAGE / 4;
}

static size_t whole_pages(size_t size) {
    return (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

/* Takes `size` from the least spare that has it, or else all of the largest. */
static Mapping take_spare(size_t size) {
    lock_acquire(&spares_lock);
    Mapping *best = spares;
    for (Mapping *spare = spares; spare < spares + MOST_SPARES; spare++)
        if (best->size < size ? spare->size > best->size
                              : spare->size >= size && spare->size < best->size)
            best = spare;
    const Mapping taken = {best->start, MIN(best->size, size)};
    if (taken.size)
        *best = (Mapping){best->start + taken.size, best->size - taken.size};
    lock_release(&spares_lock);
    return taken;
}

/* As much as is about to be mapped anew, so that spares do not pile up beside new blocks. */
static void drop_spares(size_t size) {
    for (Mapping spare; size && (spare = take_spare(size)).size; size -= spare.size)
        munmap(spare.start, spare.size);
}

/* In the place of the least spare. */
static void keep_spare(Mapping mapping) {
    lock_acquire(&spares_lock);
    for (Mapping *spare = spares; spare < spares + MOST_SPARES && mapping.size; spare++)
        if (spare->size < mapping.size)
            SWAP(Mapping, *spare, mapping);
    lock_release(&spares_lock);
    if (mapping.size)
        munmap(mapping.start, mapping.size);
}

static void *remap(Mapping old, size_t size) {
    drop_spares(size - MIN(old.size, size));
    void *block =
        old.size ? mremap(old.start, old.size, size, MREMAP_MAYMOVE)
                 : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED)
        return NULL;
    if (!old.size)
        madvise(block, size, MADV_HUGEPAGE);
    return block;
}

static void *map(size_t size) {
    return remap(take_spare(whole_pages(size)), whole_pages(size));
}

void *pages_resize(void *block, size_t old_size, size_t size) {
    if (!is_mapped(old_size) && !is_mapped(size))
        return realloc(block, size);
    if (is_mapped(old_size) && is_mapped(size))
        return remap((Mapping){block, whole_pages(old_size)}, whole_pages(size));
    void *moved = is_mapped(size) ? map(size) : malloc(size);
    if (moved && block) {
        memcpy(moved, block, MIN(old_size, size));
        pages_release(block, old_size);
    }
    return moved;
}

void pages_clear(void *block, size_t size) {
    if (!is_mapped(size) || madvise(block, whole_pages(size), MADV_DONTNEED) != 0)
        memset(block, 0, size);
}

void pages_release(void *block, size_t size) {
    if (is_mapped(size))
        keep_spare((Mapping){block, whole_pages(size)});
    else
        free(block);
}

#else

void *pages_resize(void *block, size_t old_size, size_t size) {
    (void)old_size;
    return realloc(block, size);
}

void pages_clear(void *block, size_t size) {
    memset(block, 0, size);
}

void pages_release(void *block, size_t size) {
    (void)size;
    free(block);
}

#endif
