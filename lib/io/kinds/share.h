/* One tile's part of a joined stream, by the numbers of the whole set. The body is a Share. */
#ifndef IO_KINDS_SHARE_H
#define IO_KINDS_SHARE_H

#include "io/kinds/plan.h"
#include "tiling/tile_trees.h"

typedef enum {
    SHARE_LINKS,
    SHARE_ROWS,
    SHARE_REPEATS,
    SHARE_TRIANGLES,
    SHARE_EDGES,
    SHARE_SECTIONS
} ShareSection;
extern const char *const share_sections[SHARE_SECTIONS];

/* The text of each section. That of one which the stream lacks has no bytes. */
typedef struct {
    Buffer text[SHARE_SECTIONS];
} Share;

/* The numbers by which a line sorts. False if it is not as its section has them. */
bool share_line_key(ShareSection section, Text line, WideEdge *key);

bool scan_link(Text line, TileLink *link);
void add_link_line(Buffer *out, const TileLink *link);

/* A line of whole numbers. */
void add_numbers_line(Buffer *out, const RowNumber *numbers, size_t count);

#endif
