/* The text of all numbers below a bound, for output in which each comes many times. */
#ifndef IO_TEXT_NUMBER_NAMES_H
#define IO_TEXT_NUMBER_NAMES_H

#include "io/text/text.h"

typedef struct {
    uint64_t *words; /* as load_word gives them; NULL if some number needs more than a word */
    uint8_t *sizes;
} NumberNames;

NumberNames number_names(Index bound);

/* Adds a line 'A B' for each edge. */
void add_named_edges(Buffer *buffer, const NumberNames *names, const Edge *edges, size_t count);

#endif
