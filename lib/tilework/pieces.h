/* The files of a work folder, and the rows of tiles in memory. */
#ifndef TILEWORK_PIECES_H
#define TILEWORK_PIECES_H

#include "cli/cli.h"
#include "io/kinds/plan.h"
#include "io/stream/tile_sections.h"

#define WORK_OPTION(value)                                                                         \
    { 0, "work", "DIR", "the folder of the tiles (required)", &(value) }

/* A usage error if that option is missing. */
void require_work(const char *folder);

/* These return new strings: FOLDER/NAME, and FOLDER/00012.SUFFIX for tile 12. */
char *work_path(const char *folder, const char *name);
char *tile_path(const char *folder, Index tile, const char *suffix);

typedef struct {
    TilePlan plan;
    Params params;
} TileSet;

TileSet read_job(const char *folder, const char *name);
void write_job(Output *output, const TileSet *job);

/* How many rows all borders have. Reads only the head of each. */
uint64_t border_rows(const char *folder, const TileSet *job);

/* Fails, naming the input, unless it is this tile of this job. */
void require_tile(const char *name, uint64_t job, Index index, uint64_t wanted_job,
                  Index wanted_index);

/* Rows with their numbers in the whole set. */
typedef struct {
    Rows rows;
    Sites sites;
    TileMark mark;
} TileRows;

/* Reads a pts stream that is a tile, and fails if it is damaged. */
TileRows read_tile_rows(Input *input);

/* Of a padded row. */
uint64_t row_hash(Text line, RowNumber number);

/* The test that read_tile_rows makes. */
void verify_tile_rows(const TileRows *tile, const char *name);

/* Rows on their way to a new tile, in rising order. It starts as {0}. */
typedef struct {
    Buffer text;
    Point *at;
    RowNumber *numbers;
    Index count;
} RowList;

void list_row(RowList *list, Text line, Point p, RowNumber number);

/* Takes over the list, and gives it these columns and all of this mark but the rows' own.
 * Duplicates are not yet known. */
TileRows tile_of_list(RowList *list, const Columns *columns, TileMark mark);

/* All rows of some tiles, in rising order, under the mark of the first. Releases them. */
TileRows merged_tiles(TileRows *tiles, Index count);

/* Each row's text, without its LF. */
Text *row_texts(const Rows *rows);

/* Finds the duplicates unless that is done, writes a whole pts stream, and releases the rows. */
void write_tile_rows(Output *output, TileRows *tile);

#endif
