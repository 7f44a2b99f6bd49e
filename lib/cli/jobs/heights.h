/* The start that the tools on heights share. */
#ifndef CLI_JOBS_HEIGHTS_H
#define CLI_JOBS_HEIGHTS_H

#include "cli/cli.h"
#include "geodesy/registry.h"
#include "io/kinds/cdt.h"
#include "surface/terrain.h"

#define MAX_EDGE_OPTION(value)                                                                     \
    {                                                                                              \
        0, "max-edge", "L", "drop the triangles with an edge longer than L (default: no limit)",   \
            &(value)                                                                               \
    }

/* --z, --duplicates and --max-edge. */
#define HEIGHT_OPTIONS(choice)                                                                     \
    {0, "z", "COLUMN", "the heights (default z)", &(choice).z},                                    \
        MAX_EDGE_OPTION((choice).max_edge), {                                                      \
        0, "duplicates", "RULE", "first, min, max, mean (default first, with a warning)",          \
            &(choice).duplicates                                                                   \
    }

#define INTERPOLATION_OPTION(choice)                                                               \
    { 0, "interpolate", "METHOD", INTERPOLATION_NAMES " (default linear)", &(choice).interpolate }

typedef struct {
    const char *z, *duplicates, *interpolate, *max_edge;
} HeightChoice;

/* A dt or cdt stream with a height for each corner of a triangle. */
typedef struct {
    Reader reader;
    Sites sites;
    Cdt cdt;
    double *heights;
    const char *z; /* their name or number */
    Vertical vertical;
    Interpolation interpolation;
} Ground;

/* A usage error if the options make no sense. */
void check_height_choice(const HeightChoice *choice);

/* Warns if some heights look like another program's mark for a missing one, such as -9999, and
 * returns whether it did. */
bool review_heights(NumberColumn z, Index count, const char *name);

/* The numbers of the column with this name. */
NumberColumn heights_in(Rows *rows, const char *name);

/* The column of another file that has heights, or NO_INDEX: the one with this name, if that is not
 * NULL; or z; or, if it `guesses`, one named as heights often are, with a message; or else the only
 * attribute but `taken`, if that has no name. */
Column own_height_column(const Rows *rows, const char *name, Column taken, bool guesses);

/* The text of its rows is released, but not their names. */
Ground read_ground(Input *input, const HeightChoice *choice);

Terrain terrain_of_ground(Ground *ground);

/* After its use: warns if natural neighbours were left out. */
void review_terrain(const Terrain *terrain);

#endif
