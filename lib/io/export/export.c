#include "io/export/export.h"

#include "io/lattice/pbm.h"
#include "io/text/decimal.h"

#define LISTED_PARTS ((PART_BIT(PART_DEFAULT) - 1) & ~PART_BIT(PART_PIXELS))
#define MESH_PARTS (PART_BIT(PART_POINTS) | PART_BIT(PART_TRIANGLES) | PART_BIT(PART_EDGES))

static const PartSet format_parts[EXPORT_COUNT] = {
    [TO_CSV] = LISTED_PARTS,
    [TO_TSV] = LISTED_PARTS,
    [TO_GEOJSON] = LISTED_PARTS,
    [TO_WKT] = LISTED_PARTS,
    [TO_OBJ] = MESH_PARTS,
    [TO_OFF] = PART_BIT(PART_TRIANGLES),
    [TO_PLY] = MESH_PARTS,
    [TO_QHULL] = PART_BIT(PART_TRIANGLES),
    [TO_NODE] = PART_BIT(PART_POINTS),
    [TO_ELE] = PART_BIT(PART_TRIANGLES),
    [TO_PBM] = PART_BIT(PART_PIXELS),
};

/* Those of some names, with ", " between them, whose bits are set. */
static void add_names(Buffer *message, const char *names, uint32_t chosen) {
    for (Text rest = text_of(names); chosen; chosen >>= 1) {
        const Text name = text_trimmed(text_cut(&rest, ','));
        if (chosen & 1)
            buffer_format(message, "%.*s%s", (int)name.size, name.bytes, chosen > 1 ? ", " : "");
    }
}

PartName choose_part(Kind kind, ExportFormat format, PartName asked, Buffer *message) {
    const PartName part = asked != PART_DEFAULT ? asked
                          : format == TO_NODE   ? PART_POINTS
                          : format == TO_PBM    ? PART_PIXELS
                                                : main_part(kind);
    if (PART_BIT(part) & parts_of(kind) & format_parts[format])
        return part;
    if (!(PART_BIT(part) & parts_of(kind)) && asked != PART_DEFAULT) {
        buffer_format(message, "this %s stream has no ", kind_name(kind));
        add_names(message, PART_NAMES, PART_BIT(part));
        buffer_add_string(message, "; its parts are ");
        add_names(message, PART_NAMES, parts_of(kind));
        return PART_DEFAULT;
    }
    const PartName shown = asked != PART_DEFAULT ? asked : main_part(kind);
    uint32_t suitable = 0;
    for (int other = 0; other < EXPORT_COUNT; other++)
        suitable |= (format_parts[other] >> shown & 1) << other;
    buffer_add_string(message, "the ");
    add_names(message, PART_NAMES, PART_BIT(shown));
    buffer_format(message, " of this %s stream cannot be written as ", kind_name(kind));
    add_names(message, EXPORT_NAMES, 1U << format);
    buffer_add_string(message, "; use one of ");
    add_names(message, EXPORT_NAMES, suitable);
    if (parts_of(kind) & format_parts[format]) {
        buffer_add_string(message, ", or --part ");
        add_names(message, PART_NAMES, parts_of(kind) & format_parts[format]);
    }
    return PART_DEFAULT;
}

bool takes_heights(ExportFormat format, PartName part) {
    return format >= TO_GEOJSON && format <= TO_PLY &&
           (PART_BIT(part) & (MESH_PARTS | PART_BIT(PART_HULL) | PART_BIT(PART_CLUSTERS)));
}

void add_corners(Buffer *out, const Part *part, const Item *item, CornerStyle style) {
    for (size_t i = 0; i < item->corner_count + (item->shape == SHAPE_POLYGON); i++) {
        const size_t corner = i < item->corner_count ? i : 0;
        if (i)
            buffer_add_char(out, ',');
        buffer_add_string(out, style.before_corner);
        if (item->rows) {
            add_position(out, part->subject, item->rows[corner], style.between_ordinates);
        } else {
            buffer_add_double(out, item->corners[corner].x);
            buffer_add_char(out, style.between_ordinates);
            buffer_add_double(out, item->corners[corner].y);
        }
        buffer_add_string(out, style.after_corner);
    }
}

Index export_part(Output *output, Subject *subject, ExportFormat format, PartName name) {
    if (format == TO_PBM) {
        write_pbm(output, &subject->stream.region);
        return 0;
    }
    const Part part = open_part(subject, name, format == TO_GEOJSON || format == TO_WKT);
    if (format == TO_NODE)
        return write_node_file(output, &part);
    if (format == TO_GEOJSON)
        write_geojson(output, &part);
    else if (format <= TO_WKT)
        write_delimited(output, &part, format == TO_TSV ? '\t' : ',', format == TO_WKT);
    else
        write_mesh(output, &part, format, name);
    return 0;
}
