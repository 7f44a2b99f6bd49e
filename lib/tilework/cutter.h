/* Planning a cut, from what its steps report. It sees samples and counts, but never all the rows.
 */
#ifndef TILEWORK_CUTTER_H
#define TILEWORK_CUTTER_H

#include "tilework/cut_steps.h"

/* A rectangle, and where its rows are. */
typedef struct {
    Box box;
    Extent extent;
    SpoolBlock *blocks; /* in the order of their rows */
    size_t block_count;
} CutRegion;

/* Returns when all of a stage's steps are done. */
typedef void StageRunner(const Cutting *cutting, Stage stage);

typedef struct {
    const Cutting *cutting;
    StageRunner *run;
    Columns columns;
    RowNumber *first_rows; /* of each file */
    uint64_t total, fingerprint;
    CutRegion *regions;
    Index region_count;
} Cutter;

/* Has the files read and dealt until each region is a tile. Writes only to the scratch folder. */
Cutter plan_tiles(const Cutting *cutting, StageRunner *run);

/* Has each tile written, and last writes the plan. */
void write_tiles(const Cutter *cutter);

#endif
