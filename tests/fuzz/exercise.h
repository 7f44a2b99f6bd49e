/* Runs bytes through every reader that would take them, and what they give through the algorithms.
 */
#ifndef FUZZ_EXERCISE_H
#define FUZZ_EXERCISE_H

#include <stddef.h>
#include <stdint.h>

/* The entry point of libFuzzer. A refusal is fine; a crash, a broken promise or an allocation that
 * the size does not justify aborts. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* Provided by tracked_pages.c, which takes the place of base/pages.c. */
void limit_pages(size_t bytes);
void release_all_pages(void);

#endif
