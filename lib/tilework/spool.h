/* What the steps of a cut hand each other in the scratch folder: rows, in spools of blocks, and
 * notes about them. Both last for one run only, so their layout is no promise. */
#ifndef TILEWORK_SPOOL_H
#define TILEWORK_SPOOL_H

#include "base/memory.h"
#include "base/tile_mark.h"
#include "io/stream/rows.h"
#include "io/text/decimal.h"
#include "tilework/job_steps.h"

/* How many rows there are, and the first and last of their points in lexicographic order. */
typedef struct {
    uint64_t count;
    Point least, greatest;
} Extent;

void extend(Extent *extent, const Extent *more);

/* Some rows of one input file, in rising order. */
typedef struct {
    Extent extent;
    uint64_t offset, size;
    uint64_t region;
    RowNumber first_of_file; /* the spool numbers the rows within their file */
    Index round, file;       /* of the step that wrote the spool */
} SpoolBlock;

/* A block in memory. It starts as {0}. */
typedef struct {
    Buffer bytes;
    Extent extent;
    RowNumber last;
} Records;

void add_record(Records *records, Text line, Point p, RowNumber number_in_file);

/* Uses `more` up. */
void append_records(Records *records, Records *more);

typedef struct {
    Draft draft;
    Step step;
    uint64_t size;
    SpoolBlock *blocks;
    size_t block_count;
} Spool;

/* A new string: where the spool of a file and a round is. Reading is round 0. */
char *spool_path(const Folder *folder, Index round, Index file);

Spool start_spool(const Folder *folder, Step step);

/* Adds a block, unless there are no records, and releases them. */
void spool_add(Spool *spool, Records *records, uint64_t region);

typedef struct {
    Text lines[SCAN_BATCH];
    RowNumber numbers[SCAN_BATCH]; /* in the whole set */
    size_t count;
} RowBatch;

/* Hands over the rows of some blocks, in order. */
typedef void BatchTaker(void *context, const RowBatch *rows);
void read_blocks(const Folder *folder, const SpoolBlock *blocks, size_t count, BatchTaker *take,
                 void *context);

/* The points of up to SCAN_BATCH of their lines. */
void points_of_lines(const Text *lines, size_t count, Point *at);

/* A note is a series of arrays, as they are in memory. */
void note_array(Buffer *note, const void *items, size_t count, size_t item_size);
#define NOTE(note, items, count) note_array(note, items, count, sizeof *(items))

/* The next of them, as a new array. `count` may be NULL. */
void *take_array(Text *note, size_t *count, size_t item_size);
#define TAKE(Type, note, count) ((Type *)take_array(note, count, sizeof(Type)))

/* The same for the columns of some rows. */
void note_columns(Buffer *note, const Columns *columns);
Columns take_columns(Text *note);

#endif
