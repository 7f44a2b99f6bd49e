/* What the tools that make a cdt share. */
#ifndef CLI_JOBS_MESHING_H
#define CLI_JOBS_MESHING_H

#include "cli/input/any_input.h"
#include "cli/input/systems.h"
#include "io/kinds/cdt.h"
#include "io/points/shapes.h"
#include "io/stream/column_values.h"

typedef struct {
    const char *split, *max_points, *snap, *group;
} ShapeChoice;

#define SHAPE_OPTIONS(choice)                                                                      \
    {0, "group", "COLUMN",                                                                         \
     "in a table, rows with one value here are one line; or none (default: all are one)",          \
     &(choice).group},                                                                             \
        {0, "snap", "D", "join vertices, and vertices and segments, within D (default: off)",      \
         &(choice).snap},                                                                          \
        {0, "split-crossings", NULL, "add a point where segments cross", &(choice).split}, {       \
        0, "max-points", "N", "add at most N of those (default 1000000 and 20 a row)",             \
            &(choice).max_points                                                                   \
    }

/* A usage error if they make no sense. */
void check_shape_choice(const ShapeChoice *choice);

/* The value of --max-points, or without that a number and 20 for each row. */
Index most_new_points(const char *max_points, Index number, Index rows);

/* A new string, for a message. */
const char *place_text(Point p);

/* The rows from `first` on came from this file. */
typedef struct {
    const char *name;
    Index first;
    const Run *runs;
    size_t run_count;
} ShapeFile;

/* Rows, and the mesh on them. Rows that the text lacks are added when it is written. */
typedef struct {
    Rows *rows;
    Sites sites;
    NumberColumn heights;
    bool keeps_polygons; /* each must get a triangle: they are not just a boundary */
    Index outside;       /* draped vertices beyond the hull */
    bool drapes;         /* the shapes' own heights are ignored */
    Constraints given;
    SiteMesh mesh;
    Cdt cdt;
    ShapeChoice choice;
    ShapeFile *files;
    size_t file_count;
} Meshing;

static inline bool names_group(const ShapeChoice *choice) {
    return choice->group && strcmp(choice->group, "none") != 0;
}

/* The column that --group names in a file, or NO_INDEX if it does not apply to that. */
Column group_column(const ShapeChoice *choice, const PointSet *shapes);

/* For a tool with one file of shapes, to which --group must then apply. */
void require_group_column(const ShapeChoice *choice, const PointSet *shapes);

/* Adds the segments of a file whose rows start at `first`. Its column of `heights`, or NO_INDEX, is
 * not suspected of naming its lines. */
void add_shape_file(Meshing *meshing, const PointSet *shapes, const char *name, Index first,
                    ShapeUse use, Column heights);

/* Applies --snap, before there is a mesh. */
void snap_shapes(Meshing *meshing);

/* Places the segments in the mesh, as the options say: fails on a crossing, or splits it. */
Placement place_shapes(Meshing *meshing);

/* Labels the region, and releases the placement and the constraints. */
void enclose_region(Meshing *meshing, Placement *placement);

/* Adds the text of the mesh's new rows. `markers` are theirs; NULL for zeros. */
void append_new_rows(Meshing *meshing, double *markers);

/* Reads one input of any sort. A file with lines or polygons becomes a cdt, as by poly2cdt
 * --split-crossings, and then `*has_shapes` is set. A .poly file counts only if it `is_drawn`. A
 * file follows the `map`, unless that is NULL. */
Stream read_stream_or_shapes(Input *input, const Placed *map, bool is_drawn, bool *has_shapes);

/* Adds those rows, writes the stream and exits. */
_Noreturn void finish_meshing(Meshing *meshing, bool with_owners, double *markers);

#endif
