/* Packed files, which another program decodes into a pipe, or encodes. No shell is involved. */
#ifndef IO_TEXT_PACKED_H
#define IO_TEXT_PACKED_H

#include "io/text/text.h"

/* Is told of each decoder that starts, if it is set. */
extern void (*announce_decoder)(const char *name, const char *program);

/* If the open file is regular and packed, closes it and returns a pipe from its decoder. Else
 * returns the descriptor as it was. */
int decoded_descriptor(const char *name, int descriptor);

/* At the end of such a pipe: fails unless the decoder succeeded. */
void await_decoder(int pipe_end);

/* When the rest is not wanted. */
void dismiss_decoder(int pipe_end);

/* Awaits all that still run, since a checksum at the end may yet prove their output wrong. */
void await_all_decoders(void);

/* Fails if an input that could not be decoded here starts as a packed file. */
void refuse_packed(const char *name, Text start);

/* The bytes of a LAS file as laszip packs them, for an output with this name. */
Buffer packed_as_laz(const char *name, Text las);

#endif
