/* The steps of a cut. Each touches the rows of one input file or of one tile, so they can run on
 * any host. The cutter leaves a step its order in NAME.order, and the step answers in NAME. */
#ifndef TILEWORK_CUT_STEPS_H
#define TILEWORK_CUT_STEPS_H

#include "tilework/spool.h"

#define TILE_POINTS_OPTION(value)                                                                  \
    { 0, "tile-points", "N", "at most N rows in a tile (default 2000000)", &(value) }
#define READ_OPTION(value)                                                                         \
    {                                                                                              \
        0, "read", "COMMAND",                                                                      \
            "pipe each file through COMMAND first, as 'unzip -p $FILE' (default: none)", &(value)  \
    }

enum { MOST_PARTS = 200 };

typedef struct {
    Folder folder;
    const char **paths; /* "-" is standard input */
    Index file_count;
    Index most_rows;
    const char *read_command; /* or NULL */
} Cutting;

/* From the operands, and the values of the two options above. It has no folder yet. */
Cutting cutting_of_arguments(const char *tile_points, const char *read_command);

/* A row of a sample. Its rank follows from its number: one row in 2^r has rank r or more. */
typedef struct {
    Point at;
    Index region, rank;
} SampledRow;

/* The notes, array by array:
 *
 *   read    answer: the count of rows that --where dropped, the columns, Blocks
 *   sample  order:  for each region its Blocks, and the least rank to take
 *           answer: the sum of the rows' hashes, SampledRows
 *   deal    order:  for each region its Blocks, its Forks, and the number of its first part
 *           answer: Blocks
 *   tile    order:  Blocks, the job, the Box, the columns
 */
void run_cut_step(const Cutting *cutting, Step step);

/* Runs the steps of a stage in this process. */
void run_cut_stage(const Cutting *cutting, Stage stage);

#endif
