/* The steps of a job on tiles, by name. A step makes one file, whole or not at all. */
#ifndef TILEWORK_JOB_STEPS_H
#define TILEWORK_JOB_STEPS_H

#include "tilework/folder.h"

typedef enum {
    STEP_SUM, /* these are for an input file */
    STEP_READ,
    STEP_SAMPLE,
    STEP_DEAL,
    STEP_TILE, /* and these, but for the stitch, for a tile */
    STEP_BORDER,
    STEP_STITCH,
    STEP_FINISH,
    STEP_EACH,
    STEP_SHARE
} StepKind;

typedef struct {
    StepKind kind;
    Index round; /* of cutting; else 0 */
    Index index;
} Step;

/* Steps of one kind, which do not wait for each other. */
typedef struct {
    Step *steps;
    Index count;
} Stage;

/* Steps 0 to count - 1. */
Stage whole_stage(StepKind kind, Index count);

const char *step_kind_name(StepKind kind);

/* A new string, as deal.1.12; and the reverse. */
char *step_name(Step step);
bool parse_step(Text name, Step *step);

/* A new string: the file in the scratch folder that has the step's name and this ending. */
char *step_path(const Folder *folder, Step step, const char *ending);

#endif
