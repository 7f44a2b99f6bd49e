/* Getting the best out of descriptors that may be pipes. */
#ifndef IO_TEXT_PIPES_H
#define IO_TEXT_PIPES_H

#include "io/text/text.h"

/* Asks for a large pipe buffer, so that stages take fewer turns, when `more` bytes make the text
 * long. Not before, since all of a user's pipes share one quota. Harmless on anything else. */
void widen_pipe(int descriptor, uint64_t before, size_t more);

/* After a failed read or write: whether it was only interrupted, or would have blocked, in which
 * case this waits until it will not. */
bool can_retry(int descriptor, bool writing);

/* The page that is being filled for a pipe. It starts as {0}. */
typedef struct {
    char *mapping, *next;
    size_t room;
    bool is_refused; /* this way does not work, or does not pay, here */
} Splicer;

/* Puts long text into a pipe more cheaply than write() does. Returns the part that it left,
 * for which write() must be called; that also finds out what is wrong, if anything is. */
Text splice_text(Splicer *splicer, int descriptor, Text text);

#endif
