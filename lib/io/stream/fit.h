/* Whether two inputs can be used together. Every second input goes through here. */
#ifndef IO_STREAM_FIT_H
#define IO_STREAM_FIT_H

#include "io/stream/columns.h"

/* Fails if the coordinates of two inputs are known to mean different things: by their sphere, their
 * scaling or their system. */
void require_fit(const Columns *first, const Columns *later);

/* The same, and for their heights: by their direction or their datum. Units can be converted. */
void require_fit_with_heights(const Columns *first, const Columns *later);

#endif
