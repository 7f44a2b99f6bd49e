/* A whole job on tiles: which steps are missing, and the running of one. */
#ifndef TILEWORK_DRIVER_H
#define TILEWORK_DRIVER_H

#include "tilework/engines.h"
#include "tilework/ownership.h"
#include "tilework/settings.h"

typedef struct {
    Cutting cutting;
    Engine engine;
    Settings settings;
    Results results;       /* the command is NULL if there are none */
    const char *to;        /* dt, emst or NULL */
    const char *program;   /* as it was called, */
    const char *arguments; /* and with these, quoted for a shell */
} TiledJob;

/* Takes the folder, and returns only if every file of the job is there. */
void run_tiled_job(TiledJob *job, const char *work);

/* What an engine calls. `path` is SCRATCH/NAME. */
void run_named_step(TiledJob *job, const char *path);

#endif
