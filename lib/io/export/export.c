#include "io/export/export.h"

#include "base/memory.h"
#include "io/lattice/pbm.h"
#include "io/points/las_system.h"
#include "io/stream/earth.h"
#include "io/stream/height_values.h"
#include "io/stream/selection.h"

enum {
    MESHES = HOLDS_POINTS | HOLDS_EDGES | HOLDS_TRIANGLES,
    ON_ROWS = MESHES | HOLDS_ROW_SHAPES,
    LISTS = ON_ROWS | HOLDS_NEW_SHAPES | HOLDS_LEVEL_LINES | HOLDS_SQUARES
};

static void write_pixels(Output *output, const Part *part, Buffer *warnings) {
    (void)warnings;
    write_pbm(output, part->items);
}

const ExportFormat export_formats[] = {
    {"csv", LISTS | HOLDS_TABLE, 0, false, write_csv},
    {"tsv", LISTS | HOLDS_TABLE, 0, false, write_tsv},
    {"geojson", LISTS, ON_ROWS | HOLDS_LEVEL_LINES, true, write_geojson},
    {"wkt", LISTS, ON_ROWS | HOLDS_LEVEL_LINES, true, write_wkt},
    {"obj", MESHES, MESHES, false, write_obj},
    {"off", HOLDS_TRIANGLES, HOLDS_TRIANGLES, false, write_off},
    {"ply", MESHES, MESHES, false, write_ply},
    {"qhull", HOLDS_TRIANGLES, 0, false, write_qhull},
    {"node", HOLDS_POINTS, 0, false, write_node},
    {"ele", HOLDS_TRIANGLES, 0, false, write_ele},
    {"poly", HOLDS_DOMAIN, 0, false, write_poly},
    {"las", HOLDS_POINTS, HOLDS_POINTS, false, write_las},
    {"pbm", HOLDS_PIXELS, 0, false, write_pixels},
    {0},
};

void add_format_names(Buffer *out, unsigned contents) {
    const size_t start = out->size;
    for (const ExportFormat *format = export_formats; format->name; format++)
        if (format->holds & contents)
            buffer_format(out, "%s%s", out->size > start ? ", " : "", format->name);
}

/* Adds nothing, not even the lead, if no part has one of the contents. */
static void add_part_names(Buffer *out, const char *lead, const PartRule *parts,
                           unsigned contents) {
    for (; parts->name; parts++)
        if (parts->content & contents) {
            buffer_format(out, "%s%s", lead, parts->name);
            lead = ", ";
        }
}

/* A format that is only for points, pixels or a domain finds them by itself. Points that came as a
 * table with a header leave as that table. */
static const PartRule *usual_part(const Columns *columns, const PartRule *parts,
                                  const ExportFormat *format) {
    const bool gives_table =
        parts->content == HOLDS_POINTS && format->holds & HOLDS_TABLE && !columns->file.bare_width;
    const unsigned sought = gives_table ? HOLDS_TABLE : format->holds;
    for (const PartRule *part = parts; part->name; part++)
        if (part->content == sought &&
            sought & (HOLDS_POINTS | HOLDS_PIXELS | HOLDS_DOMAIN | HOLDS_TABLE))
            return part;
    return parts;
}

const PartRule *choose_part(const Stream *stream, const PartRule *parts, const ExportFormat *format,
                            const char *name, Buffer *message) {
    const Schema *schema = stream->schema;
    parts += stream->rows->columns.space.further && parts->content == HOLDS_SQUARES && !name;
    const PartRule *part = name ? parts : usual_part(&stream->rows->columns, parts, format);
    while (name && part->name && strcmp(part->name, name) != 0)
        part++;
    if (stream->rows->columns.space.further && part->content == HOLDS_SQUARES) {
        buffer_format(message, "cells are exported only in the plane; use --part points");
        return NULL;
    }
    if (part->content & format->holds)
        return part;
    if (!part->name) {
        buffer_format(message, "this %s stream has no %s", schema->name, name);
        add_part_names(message, "; its parts are ", parts, ~0U);
        return NULL;
    }
    buffer_format(message, "the %s of this %s stream cannot be written as %s; use one of ",
                  part->name, schema->name, format->name);
    add_format_names(message, part->content);
    add_part_names(message, ", or --part ", parts, format->holds);
    return NULL;
}

const ExportFormat *format_of_path(const char *path) {
    const char *dot = strrchr(path, '.');
    const Text suffix = text_of(!dot ? "" : is_among(text_of(dot), ".json") ? "geojson" : dot + 1);
    for (const ExportFormat *format = export_formats; format->name; format++)
        if (is_among(suffix, format->name))
            return format;
    return NULL;
}

bool takes_labels(const ExportFormat *format, const PartRule *rule) {
    return (format->holds & LISTS) == LISTS && rule->content & (HOLDS_EDGES | HOLDS_TRIANGLES);
}

/* A mesh needs heights only at its corners, and in the unit of x and y. A scan gets back whatever
 * it had. */
static double *checked_heights(Part *part, const ExportFormat *format) {
    Rows *rows = part->stream->rows;
    double *heights =
        (rows->columns.las && part->are_rows ? column_numbers : height_numbers)(rows, part->z);
    const size_t count = part->drops_loose_rows ? 3 * part->count : rows->count;
    for (size_t i = 0; i < count; i++) {
        const Index row = part->drops_loose_rows ? ((const Index *)part->items)[i] : (Index)i;
        if (isnan(heights[row]))
            refuse_height(part->stream, part->z, row);
    }
    const double factor =
        part->are_rows || format->has_shapes ? 1 : height_factor(&rows->columns, part->z);
    part->converts_heights = factor != 1;
    for (Index row = 0; part->converts_heights && row < rows->count; row++)
        heights[row] = round(heights[row] * factor * 1e4) / 1e4 + 0.0;
    return heights;
}

void export_part(Output *output, Stream *stream, const PartRule *rule, const ExportFormat *format,
                 ExportColumns columns, Buffer *warnings) {
    Part part = {.stream = stream,
                 .content = rule->content,
                 .as_shapes = format->has_shapes,
                 .in_degrees = format->has_shapes && came_from_degrees(&stream->rows->columns) &&
                               !columns.projected,
                 .are_level = columns.lifts_levels && rule->content == HOLDS_LEVEL_LINES,
                 .z = columns.z,
                 .label = columns.label
                              ? find_column(&stream->rows->columns, text_of(columns.label))
                              : NO_INDEX};
    if (part.z == NO_INDEX && stream->sites.space.further && format->lifts & rule->content &&
        !(part.in_degrees && stream->sites.space.radius > 0))
        part.z = FIRST_ATTRIBUTE;
    if (stream->sites.space.further > 1 && part.z != NO_INDEX && rule->content != HOLDS_POINTS)
        buffer_format(warnings, "%s has room for three of the %u coordinates\n", format->name,
                      dimensions_of(stream->rows->columns.space));
    part.has_fields = columns.fields != NULL;
    part.carried_count = stream->rows->columns.count;
    part.carried =
        columns.fields && strcmp(columns.fields, "all") != 0 && has_points(stream->schema)
            ? carried_columns(&stream->rows->columns, text_of(columns.fields), &part.carried_count)
            : new_identity(part.carried_count);

    if (has_points(stream->schema))
        complete_given_coordinates(stream->rows, &stream->sites);
    Point *degrees = part.in_degrees && has_points(stream->schema)
                         ? degrees_of_rows(stream->rows, &stream->sites)
                         : NULL;
    part.degrees = degrees;
    index_rows(stream->rows);
    rule->open(&part);
    double *heights = part.z == NO_INDEX ? NULL : checked_heights(&part, format);
    part.heights = heights;
    if (part.z != NO_INDEX && !part.are_rows)
        review_duplicate_heights(&stream->sites, heights, "", warnings);
    format->write(output, &part, warnings);
    RELEASE_ALL(degrees, part.carried, heights);
}
