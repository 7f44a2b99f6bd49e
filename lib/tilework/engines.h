/* The programs that run steps side by side. Each runs `sh SCRATCH/step NAME` for every step. */
#ifndef TILEWORK_ENGINES_H
#define TILEWORK_ENGINES_H

#include "tilework/job_steps.h"

#define ENGINE_NAMES "make, parallel, slurm"
typedef enum { ENGINE_MAKE, ENGINE_PARALLEL, ENGINE_SLURM } EngineKind;

typedef struct {
    EngineKind kind;
    unsigned jobs;     /* at a time; 0 leaves it to an engine with other hosts */
    const char *hosts; /* for GNU Parallel, or NULL */
    unsigned queue;    /* the most tasks that Slurm holds at a time; at least 2 */
} Engine;

/* Fails if its program is not installed. */
void require_engine(const Engine *engine);

/* Starts a stage, to run after those before it. False if it was refused, or a step has failed. */
bool start_stage(const Engine *engine, const Folder *folder, Stage stage);

/* Whether the stage may be started before those under way have ended. */
bool fits_queue(const Engine *engine, Stage stage);

/* Waits until all stages have ended, and passes on their messages. Only their files show how they
 * went. False if they cannot be waited for. */
bool await_stages(const Folder *folder);

/* Takes back what has been submitted to Slurm and may not have ended. It neither fails nor
 * allocates. */
void cancel_stages(void);

#endif
