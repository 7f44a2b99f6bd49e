/* Geometries as databases and GIS programs print them: WKT, EWKT, and WKB in hexadecimal. */
#ifndef IO_SOURCE_GEOMETRY_H
#define IO_SOURCE_GEOMETRY_H

#include "io/stream/rows.h"

enum { ORDINATE_Z = 2, ORDINATE_M = 3, ORDINATES = 4, MOST_GEOMETRY_NESTING = 100 };

/* x, y, z and m as padded text. Those that it lacks are empty. */
typedef struct {
    Text ordinates[ORDINATES];
} Position;

/* A polygon is a first ring and any number of further rings. */
typedef enum { PATH_POINTS, PATH_LINE, PATH_FIRST_RING, PATH_RING, PATH_OTHER } PathType;

static inline bool is_taken(PathType type, bool with_shapes) {
    return with_shapes ? type != PATH_OTHER : type == PATH_POINTS;
}

/* Positions [start, end). An empty geometry, and one of another type, has none. */
typedef struct {
    PathType type;
    Text shape; /* the name of the geometry that it is part of */
    size_t start, end;
} Path;

/* Starts as {0}, and can be read into again. */
typedef struct {
    Position *positions;
    Path *paths;
    size_t position_count, path_count;
    Crs crs;
    Buffer digits; /* behind the positions of WKB */
} Geometry;

/* The name of the geometry that a text starts with; empty if it starts with none. */
Text geometry_shape(Text text);

/* Whether a field of a table is a geometry and nothing else. */
bool is_geometry(Text field);

/* Reads one geometry and moves past it. Returns NULL or what is wrong, and then `rest` is there. */
const char *read_geometry(Text *rest, Geometry *geometry);
void geometry_release(Geometry *geometry);

/* The halves of that, by their formats. */
Text wkb_shape(Text text);
const char *read_wkb(Text *rest, Geometry *geometry);

/* Starts a path at the next position; and adds a position to the last path. */
void geometry_start_path(Geometry *geometry, PathType type, Text shape);
void geometry_add(Geometry *geometry, Position position);

#endif
