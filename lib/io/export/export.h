/* Streams in other programs' formats. */
#ifndef IO_EXPORT_EXPORT_H
#define IO_EXPORT_EXPORT_H

#include "io/export/parts.h"

#define EXPORT_NAMES "csv, tsv, geojson, wkt, obj, off, ply, qhull, node, ele, pbm"
typedef enum {
    TO_CSV,
    TO_TSV,
    TO_GEOJSON,
    TO_WKT,
    TO_OBJ,
    TO_OFF,
    TO_PLY,
    TO_QHULL,
    TO_NODE,
    TO_ELE,
    TO_PBM,
    EXPORT_COUNT
} ExportFormat;

/* The part to write: the one asked for, or else the one that suits. If the kind has none that the
 * format takes, returns PART_DEFAULT, and says in `message` what would work. */
PartName choose_part(Kind kind, ExportFormat format, PartName asked, Buffer *message);

/* Whether a format can give a part heights. */
bool takes_heights(ExportFormat format, PartName part);

/* Returns how many attributes the format had no room for, where a user would expect them. */
Index export_part(Output *output, Subject *subject, ExportFormat format, PartName part);

/* The writers behind it. */
void write_delimited(Output *output, const Part *part, char delimiter, bool with_wkt);
void write_geojson(Output *output, const Part *part);
void write_mesh(Output *output, const Part *part, ExportFormat format, PartName name);
Index write_node_file(Output *output, const Part *part);

/* How a format spells the corners of a shape. */
typedef struct {
    const char *before_corner, *after_corner;
    char between_ordinates;
} CornerStyle;

/* The corners with commas between them; a polygon's first comes again at the end. */
void add_corners(Buffer *out, const Part *part, const Item *item, CornerStyle style);

#endif
