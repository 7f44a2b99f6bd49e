/* Merging the shares of all tiles into one stream, a line of each at a time. */
#ifndef TILEWORK_JOINER_H
#define TILEWORK_JOINER_H

#include "tilework/pieces.h"

/* Writes the whole stream, but for its end. `kind` is dt or emst. */
void join_shares(Output *output, const char *folder, const Kind *kind);

#endif
