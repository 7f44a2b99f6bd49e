/* Raw memory from the system. The fault tests and the fuzzer link their own in its place. */
#ifndef BASE_PAGES_H
#define BASE_PAGES_H

#include <stddef.h>

/* As realloc, given the block's present size: NULL means failure and leaves the block alone. */
void *pages_resize(void *block, size_t old_size, size_t size);

/* Makes the first `size` bytes of a block that is new from pages_resize zero. */
void pages_clear(void *block, size_t size);

void pages_release(void *block, size_t size);

#endif
