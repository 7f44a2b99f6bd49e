/* Every tool: what it is for, and what it takes and makes. */
#ifndef CLI_CATALOGUE_H
#define CLI_CATALOGUE_H

#include "io/text/text.h"

/* The first ones are for every day. */
typedef enum {
    TRIANGLES,
    TERRAIN,
    NETWORKS,
    NEIGHBOURS,
    FILES,
    IMAGES,
    PAPERS,
    TILES,
    UNLISTED
} ToolGroup;

typedef struct {
    const char *tool;
    ToolGroup group;
    bool is_on_routes; /* it may be advised as a step on the way to another kind */
    const char *purpose;
    /* Kinds with spaces between them; "points" or "image"; or words that start with "a ". */
    const char *takes, *makes;
    const char *options; /* those that it cannot do without */
    const char *needs;   /* options of the stage before it */
} ToolEntry;

/* It ends with an entry without a tool. */
extern const ToolEntry catalogue[];

/* That last entry if there is no such tool. */
const ToolEntry *find_tool(const char *name);

/* One sentence, for --help. */
void describe_input_and_output(Buffer *out, const ToolEntry *entry);

/* The everyday tools by job, or all. */
void list_tools(Buffer *out, bool all);

#endif
