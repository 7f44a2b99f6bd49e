/* Takes the place of base/pages.c: the allocation with the number in FAIL_ALLOCATION fails. */
#include "base/pages.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

void *pages_resize(void *block, size_t old_size, size_t size) {
    static atomic_long made;
    const char *doomed = getenv("FAIL_ALLOCATION");
    (void)old_size;
    return doomed && atomic_fetch_add(&made, 1) == strtol(doomed, NULL, 10) ? NULL
                                                                            : realloc(block, size);
}

void pages_clear(void *block, size_t size) {
    memset(block, 0, size);
}

void pages_release(void *block, size_t size) {
    (void)size;
    free(block);
}
