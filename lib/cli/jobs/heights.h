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
    {0, "z", "COLUMN", "the heights (default: found by name)", &(choice).z},                       \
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
    Column z;
    Vertical vertical;
    Interpolation interpolation;
} Ground;

/* A usage error if the options make no sense. */
void check_height_choice(const HeightChoice *choice);

/* The column that --z names or, for NULL, the height. If there is none, that is NO_INDEX, or a
 * usage error if one is needed. */
Column chosen_height(const Columns *columns, const char *name, bool is_needed);

/* Its numbers, if there is one. It is the height from then on. */
NumberColumn heights_in(Rows *rows, const char *name, bool is_needed);

/* The column of a second file that has heights, or NO_INDEX: the one that is named as the first's,
 * or its own height; or, without names, the only one but `taken`. */
Column own_height_column(const Columns *own, const Columns *first, Column taken);

/* If both units are known. */
void convert_to_unit(double *heights, Index count, Vertical own, Vertical wanted);

/* The text of its rows is released, but not their names. */
Ground read_ground(Input *input, const HeightChoice *choice);

Terrain terrain_of_ground(Ground *ground);

/* After its use: warns if natural neighbours were left out. */
void review_terrain(const Terrain *terrain);

#endif
