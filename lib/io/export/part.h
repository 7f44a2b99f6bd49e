/* A part of a stream as a list of items, each with a shape and some figures. Every format writes
 * every kind through this one view. */
#ifndef IO_EXPORT_PART_H
#define IO_EXPORT_PART_H

#include "base/scaled.h"
#include "delaunay/constrained/constrained.h"
#include "io/stream/column_values.h"
#include "io/stream/columns.h"
#include "io/stream/stream.h"
#include "quadtree/cell_boxes.h"
#include "region/region.h"

typedef enum { SHAPE_POINT, SHAPE_LINE, SHAPE_LINES, SHAPE_POLYGON, SHAPE_POLYGONS } Shape;

enum { MOST_FIGURES = 12 };

/* Corners are `rows` of the stream, or computed `corners`, or with both the corners that `rows`
 * picks. SHAPE_LINES is an edge cut in two, with the ends in `own_corners`. An item starts as {0};
 * without corners it has no geometry. */
typedef struct {
    Shape shape;
    size_t corner_count;
    const Index *rows;
    const Point *corners;
    const size_t *ring_starts; /* for a polygon with holes: ring_count + 1 places among `rows` */
    size_t ring_count;
    const size_t
        *part_starts; /* for several polygons: the outer ring of each, counted as its first is */
    size_t part_count;
    Index owner; /* the row whose attributes it has, if the part says so */
    Scaled figures[MOST_FIGURES];
    Index own_rows[3];
    Point own_corners[4];
    double cut_share; /* of an edge that is cut in two: how much comes before the cut */
} Item;

/* What the items of a part are, which decides the formats that can hold it. */
typedef enum {
    HOLDS_POINTS = 1,
    HOLDS_EDGES = 2,
    HOLDS_TRIANGLES = 4,
    HOLDS_ROW_SHAPES = 8, /* others whose corners are rows */
    HOLDS_NEW_SHAPES = 16,
    HOLDS_PIXELS = 32,
    HOLDS_DOMAIN = 64,
    HOLDS_LEVEL_LINES = 128, /* whose first figure is a height */
    HOLDS_SQUARES = 256,     /* which exist only in the plane */
    HOLDS_TABLE = 512        /* the rows as the user had them */
} Content;

typedef struct Part Part;
typedef void Describer(const Part *part, size_t index, Item *item);

struct Part {
    /* What is asked for. */
    const Stream *stream;
    Content content;
    bool as_shapes;        /* the format has geometries */
    bool in_degrees;       /* and those are in the degrees that the points came as, */
    const Point *degrees;  /* which are these for the rows */
    Column z;              /* or NO_INDEX */
    const double *heights; /* its numbers */
    bool converts_heights; /* those are in the unit of x and y, and the column is not */
    bool are_level;        /* level lines get that as their z */
    Column label;          /* or NO_INDEX */
    Column *carried;       /* the columns to write, from x on */
    Index carried_count;
    bool has_fields; /* the user chose those */
    /* What the kind answers. */
    size_t count;
    const char *figure_names; /* with commas between them */
    bool are_rows;            /* each item is one row, with its attributes */
    bool are_owned;           /* each item has the attributes of its owner */
    bool skips_ordinates;     /* but for z and m, which belong to one corner */
    bool drops_loose_rows;    /* a mesh lists only the vertices of its triangles */

    const double
        *attributes; /* of triangles, for Triangle's .ele, or the markers of edges; or NULL */
    Describer *describe;
    Sites measurable;  /* for edges: sites whose lengths are true */
    const void *items; /* for `describe`. Edges and triangles are arrays of rows, pixels a Region */
};

typedef struct {
    Point seed;
    Material material;
} DomainRegion;

/* The items of HOLDS_DOMAIN: what Triangle needs to make the same triangles. */
typedef struct {
    Graph segments;
    const double *markers; /* or NULL */
    Point *holes;
    DomainRegion *regions;
    Index hole_count, region_count;
} Domain;

/* A part that a kind offers. */
typedef struct {
    const char *name;
    Content content;
    void (*open)(Part *part);
} PartRule;

/* How `open` answers. */
void list_items(Part *part, const void *items, size_t count, const char *figure_names,
                Describer *describe);

/* The answers that several kinds give. */
void list_points(Part *part);
void list_points_with(Part *part, AddedColumn column);
void list_edges(Part *part, Graph edges);
void list_cells(Part *part, CellBoxes cells);

/* These fill in an item's shape. The first also makes the rows' numbers its first figures. */
void set_rows(Item *item, Shape shape, size_t count, const Index *rows);
void set_corners(Item *item, Shape shape, size_t count, const Point *corners);

#endif
