/* What is read from a file of points, and the options for reading it. */
#ifndef IO_SOURCE_POINT_SET_H
#define IO_SOURCE_POINT_SET_H

#include "delaunay/constrained/constrained.h"
#include "io/source/geometry.h"
#include "io/stream/columns.h"
#include "io/text/input.h"

/* The one list of the formats, by their names in --from. */
// clang-format off
#define EACH_FORMAT(X) \
    X(TABLE, "table") X(STREAM, "stream") X(QHULL, "qhull") X(NODE, "node") X(TSPLIB, "tsplib") \
    X(GEOJSON, "geojson") X(JSON, "json") X(WKT, "wkt") X(CSV, "csv") X(TSV, "tsv") \
    X(OFF, "off") X(OBJ, "obj") X(PLY, "ply") X(PCD, "pcd") X(LAS, "las") \
    X(POLY, "poly") X(NPY, "npy") X(SHP, "shp")
// clang-format on
#define FORMAT_CONSTANT(constant, name) FORMAT_##constant,
#define FORMAT_IN_LIST(constant, name) ", " name
#define FORMAT_NAMES "auto" EACH_FORMAT(FORMAT_IN_LIST)

typedef enum { FORMAT_AUTO, EACH_FORMAT(FORMAT_CONSTANT) } PointFormat;

typedef struct PointSet PointSet;

/* Takes over the rows so far of a file. */
typedef void PartTaker(void *context, PointSet *part);

/* Zero leaves a matter to detection. */
typedef struct {
    PointFormat format;
    const char *encoding; /* as iconv names it; NULL for UTF-8 */
    Text columns[MOST_DIMENSIONS];
    Index dimensions;
    char delimiter; /* a space stands for any run of blanks */
    char decimal;
    bool skip_invalid, keep_withheld, planar;
    bool wants_degrees;     /* longitude and latitude outrank other names */
    bool with_shapes;       /* lines and polygons are read too: each position is a row */
    bool tables_are_points; /* even so, unless they have a column of geometries */
    /* LAS gives all its fields, or with `few_fields` those with these names, which have commas
     * between them, and perhaps some more. */
    bool few_fields;
    Text wanted_fields;
    bool may_be_empty;    /* a LAS file without points is passed over */
    const Columns *first; /* of an earlier input, whose way of reading is tried before detection */

    /* If set, large tables and LAS files are read in parts, and only the last is returned. */
    PartTaker *take_part;
    void *context;
    bool parts_need_system; /* so a LAS file that may name it after its points is read whole */
    const Box *window; /* if set, a LAS file whose bounds miss it is not read, and its rows count as
                          dropped */
    bool shares_files; /* with runs for other windows, which believe the same bounds */
} PointOptions;

/* A format that fixes x and y can still be told its further coordinates, as with x,y,height. */
static inline bool chooses_x_and_y(const PointOptions *options) {
    return options->columns[0].size &&
           !(options->columns[2].size && is_among(options->columns[0], "x 1") &&
             is_among(options->columns[1], "y 2"));
}

/* Whether rows should keep their places. */
static inline bool has_further_axes(const PointOptions *options) {
    return options->dimensions > 2;
}

/* Where a column of a file stands in its rows, once two others have become x and y. */
static inline Column column_in_rows(Column column, Column x, Column y) {
    return column == x   ? 0
           : column == y ? 1
                         : FIRST_ATTRIBUTE + column - (x < column) - (y < column && y != x);
}

/* The rows from `start` up to the next run's. PATH_OTHER is a table's, which does not say. */
typedef struct {
    PathType type;
    Index start;
    Index feature; /* from 1 */
    uint64_t line; /* where that starts */
} Run;

/* Where each row stands in its file, so that a further coordinate can be refused by its line. */
typedef struct {
    const char **of_row; /* NULL if that is not known */
    Text text;
    uint64_t lines_before;
    Buffer bytes; /* the text, once the reader has let go of it */
} RowPlaces;

/* Duplicates are not yet known. */
struct PointSet {
    Rows rows;
    Sites sites;
    Buffer warnings; /* one a line */
    Buffer reading;  /* the format, and for a table the delimiter and the columns */
    Point *degrees;  /* of each row, if they have just been projected; or NULL */
    Graph sides;     /* of a mesh's faces, between rows, with repeats; or a .poly file's segments */
    Run *runs;       /* only with shapes. Rows before the first are a table's */
    size_t run_count;
    bool is_poly;
    double *markers; /* of the sides, or NULL */
    Point *holes;
    Index hole_count;
    Material *materials;   /* the regions of a .poly file, */
    Point *material_seeds; /* and a point in each */
    Index material_count;
    bool is_stream;
    bool is_array; /* of NumPy: all its columns are alike */
    bool is_table; /* whose coordinates had to be found, and have its decimal mark */
    RowPlaces places;
    uint64_t dropped; /* rows that were read, but not kept */
};

/* Drops the other rows, and the sides that end at one. Returns how many rows went. */
Index keep_points(PointSet *set, const bool *keep);

/* A stream without rows may not say what its columns are. */
static inline bool knows_columns(const PointSet *set) {
    return set->rows.count || set->dropped;
}

/* Fails unless the columns of a later input agree, and lets `all` have what that knows more. */
void unite_columns(Columns *all, const Columns *more);

/* Adds the rows of a later input, and releases them. Fails if the columns do not agree. */
void append_point_set(PointSet *all, PointSet *more);

/* Reads the sites anew from rows that a tool has written. */
void rescan_points(PointSet *points);

#endif
