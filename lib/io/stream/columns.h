/* What the columns of some rows are. Readers fill this in, streams carry it, and tools and exports
 * ask it, so that the user's table can come back as it went in. */
#ifndef IO_STREAM_COLUMNS_H
#define IO_STREAM_COLUMNS_H

#include "base/types.h"
#include "geodesy/projection.h"
#include "geodesy/registry.h"
#include "geodesy/scaling.h"
#include "io/text/text.h"

enum { MAX_COLUMNS = 100000 };

/* X is column 0, Y column 1, and the attributes follow. Further coordinates are the first of those.
 */
typedef Index Column;
enum { FIRST_ATTRIBUTE = 2 };

/* On a sphere the degrees follow the third coordinate. */
enum { SPHERE_LONGITUDE = FIRST_ATTRIBUTE + 1, SPHERE_LATITUDE };

/* How many of the first attributes say where a point is. */
static inline Index place_attributes(Space space) {
    return space.further + (space.radius > 0 ? 2 : 0);
}

/* What the text of an attribute stands for, where the input said so. formats/README.md has each. */
typedef enum { TYPE_AUTO, TYPE_TEXT, TYPE_TEXT_OR_NULL, TYPE_JSON } AttributeType;

/* A coordinate system, by its EPSG code; 0 if it is not known. */
typedef uint32_t Crs;
enum { CRS_NAD83 = 4269, CRS_WGS84 = 4326, MOST_CRS = 999999999 };

/* For degrees on a datum that has no code: GeoTIFF's number for what is the user's own. */
enum { UNLISTED_DEGREES = 32767 };

typedef enum {
    ROLE_ATTRIBUTE, /* of the user's */
    ROLE_AXIS,      /* a coordinate as the user gave it */
    ROLE_ADDED,     /* by a tool */
    ROLE_DERIVED    /* a coordinate that was computed from the user's */
} Role;

/* Files with different decimal marks were joined. */
#define MIXED_MARKS '?'

/* Names are escaped strings, which belong to the Columns. */
typedef struct {
    char *name;     /* in the stream; NULL if it has none */
    char *own_name; /* in the user's file; NULL if it is the same */
    Role role;
    Index axis;   /* from 0, for ROLE_AXIS */
    Index place;  /* in the user's file, from 0 */
    char decimal; /* the mark in its fields, or 0 if only they can tell */
    AttributeType type;
    bool is_height; /* at most one column is */
} ColumnFacts;

/* How the coordinates were found in the user's file. */
typedef struct {
    Index bare_width; /* its number of columns if it has no header; else 0 */
    char decimal;     /* of a table; else 0 */
    bool by_hand;     /* they were chosen with an option */
    bool is_plane;    /* x and y were used alone, and go on being so */
    bool has_faces;   /* of a mesh, which the rows do not have; not kept in streams */
} FileReading;

typedef struct {
    const char *source; /* the name of the input, for messages */
    ColumnFacts *of;
    Index count;
    bool are_named; /* the attributes are */
    bool is_open;   /* a stream without rows or names does not say how many there are */
    Space space;
    Crs crs;
    char *system; /* its WKT, or io/points/las_system.h's spelling of its keys, if that is known; or
                     NULL */
    bool in_degrees;        /* x and y are longitude and latitude */
    bool is_planar;         /* they are measured as they stand, whatever they are */
    Projection projection;  /* that gave x and y */
    Crs given_crs;          /* of the user's coordinates, before that or a sphere */
    Vertical vertical;      /* of the height */
    char *las;              /* the rows of the las section, for io/points/las_layout.h; or NULL */
    const char *las_source; /* the input that those are of, if it is not `source` */
    FileReading file;
    Scaling scaling; /* that gave the derived coordinates */
} Columns;

/* Just x and y. */
Columns plain_columns(const char *source);
Columns copied_columns(const Columns *columns);
void columns_release(Columns *columns);

static inline Index attribute_count(const Columns *columns) {
    return columns->count - FIRST_ATTRIBUTE;
}

/* Also for any column beyond the count, which open columns may be asked for. */
static inline const ColumnFacts *column_facts(const Columns *columns, Column column) {
    static const ColumnFacts unknown = {0};
    return column < columns->count ? &columns->of[column] : &unknown;
}

/* The mark in a column that has been read as numbers. */
static inline char decimal_of(const Columns *columns, Column column) {
    return column_facts(columns, column)->decimal == ',' ? ',' : '.';
}

/* Adds an attribute of the user's, whose place follows the others. The name is escaped. */
void add_attribute_column(Columns *columns, Text name);
/* Adds such without names, until there are so many columns. */
void extend_columns(Columns *columns, Index count);
/* Adds a tool's column. It takes over the name; earlier attributes without one get a default. */
ColumnFacts *add_tool_column(Columns *columns, char *name);
/* Says what the user's file calls a column, in an escaped name. */
void set_own_name(Columns *columns, Column column, Text name);
/* Sets the places for a file that has x and y in these columns, and the attributes around them. */
void place_columns(Columns *columns, Index x, Index y);
/* New columns from some of the old, in a new order. */
Columns picked_columns(const Columns *columns, const Column *picks, Index count);
/* Notes that a coordinate is about to be computed anew, and keeps the user's as a last attribute.
 * It takes over the name for that. */
void derive_coordinate(Columns *columns, Column column, char *name_of_original);

/* For coordinates that no longer are what the input said of them. */
void forget_system(Columns *columns);

/* Makes a new name for a column that is to be added. */
typedef char *Namer(const Columns *columns, const char *name);
/* The name itself or, if an attribute has it, with the least number after it that is free. */
Namer fresh_name;

/* These are escaped: the name in the stream, empty if there is none; and the user's. */
Text column_name(const Columns *columns, Column column);
Text own_column_name(const Columns *columns, Column column);
/* A new string: `column3` for the first attribute. */
char *default_column_name(Column column);
/* For a message: the user's name in quotes, or "column 3". */
Quoted column_title(const Columns *columns, Column column);

/* The column that has a coordinate as the user gave it, or NO_INDEX. */
Column axis_column(const Columns *columns, Index axis);
/* The first attribute with one of some names, in any letter case, or NO_INDEX. */
Column attribute_among(const Columns *columns, const char *names);
/* The first attribute with just this name, or NO_INDEX. */
Column attribute_named(const Columns *columns, Text name);
/* The column with the role of the height, or NO_INDEX. */
Column height_of(const Columns *columns);

/* Gives the role to another column. The unit and datum were the old one's. */
void set_height(Columns *columns, Column column);

/* Only the height has a known unit and datum. */
Vertical vertical_of_column(const Columns *columns, Column column);

/* Whether an attribute has a name, in any letter case. */
bool has_attribute(const Columns *columns, Text name);
/* Whether an option may use this name: an attribute's, or the user's for a coordinate. */
bool has_column(const Columns *columns, Text name);
/* The column with a name, or a number from 1; in another letter case if none has just that name.
 * x and y are the first two, unless the user's columns are so named. Fails with a list of the
 * columns. */
Column first_column(const Columns *columns, Text name);

/* The same, but it also fails if a tool has since added a column that wanted the name. */
Column find_column(const Columns *columns, Text name);

/* Reads EPSG:N in any case, or its forms as a URN or URL; of a compound system, its first part.
 * False if the text is none of them. */
bool parse_crs(Text text, Crs *crs);

/* Whether the one further coordinate is the height, or was derived from it. */
static inline bool is_cloud(const Columns *columns) {
    const Column height = height_of(columns);
    return columns->space.further == 1 && !columns->scaling.rule && height != NO_INDEX &&
           axis_column(columns, 2) == height;
}

#endif
