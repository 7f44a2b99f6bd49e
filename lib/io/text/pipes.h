/* Getting the best out of descriptors that may be pipes. */
#ifndef IO_TEXT_PIPES_H
#define IO_TEXT_PIPES_H

#include <stdbool.h>

/* Asks for a large pipe buffer, so that stages take fewer turns. Harmless on anything else. */
void widen_pipe(int descriptor);

/* After a failed read or write: whether it was only interrupted, or would have blocked, in which
 * case this waits until it will not. */
bool can_retry(int descriptor, bool writing);

#endif
