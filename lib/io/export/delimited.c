/* CSV and TSV, and WKT as GIS programs take it with properties: in the first column of a CSV. */
#include "io/export/corners.h"
#include "io/export/writers.h"
#include "io/text/figures.h"

typedef struct {
    const Part *part;
    char delimiter;
    bool with_wkt;
    size_t figure_count;
    TextColumns columns;
} Listing;

static void add_wkt(Buffer *out, const Part *part, const Item *item) {
    static const char *const words[][3] = {[SHAPE_POINT] = {"\"POINT", " (", ")\""},
                                           [SHAPE_LINE] = {"\"LINESTRING", " (", ")\""},
                                           [SHAPE_LINES] = {"\"MULTILINESTRING", " ((", "))\""},
                                           [SHAPE_POLYGON] = {"\"POLYGON", " ((", "))\""},
                                           [SHAPE_POLYGONS] = {"\"MULTIPOLYGON", " (((", ")))\""}};
    buffer_add_string(out, words[item->shape][0]);
    if (!item->corner_count) {
        buffer_add_string(out, " EMPTY\"");
        return;
    }
    buffer_add_string(out, part->z != NO_INDEX || part->are_level ? " Z" : "");
    buffer_add_string(out, words[item->shape][1]);
    add_corners(out, part, item, (CornerStyle){"", "", ' ', "),(", ")),(("});
    buffer_add_string(out, words[item->shape][2]);
}

/* Each field is followed by a delimiter, and the last of these becomes the line end. */
static void add_line(Buffer *out, const Listing *listing, const Item *item, Buffer *scratch) {
    const Part *part = listing->part;
    if (listing->with_wkt) {
        add_wkt(out, part, item);
        buffer_add_char(out, listing->delimiter);
    }
    for (size_t i = 0; i < listing->figure_count; i++) {
        buffer_add_scaled(out, item->figures[i]);
        buffer_add_char(out, listing->delimiter);
    }
    if (part->are_rows && !listing->with_wkt) {
        add_position(out, part, item->rows[0], listing->delimiter);
        buffer_add_char(out, listing->delimiter);
    }
    FieldCursor cursor;
    for (Index i = 0; i < listing->columns.count; i++) {
        const AttributeType type =
            column_facts(&part->stream->rows->columns, listing->columns.sources[i].column)->type;
        add_delimited_text(
            out,
            unescaped(unguarded(next_text_field(part, item, &listing->columns, i, &cursor), type),
                      scratch),
            listing->delimiter);
        buffer_add_char(out, listing->delimiter);
    }
    out->bytes[out->size - 1] = '\n';
}

static void print_lines(const void *context, Slice slice, Buffer *out) {
    const Listing *listing = context;
    Buffer scratch = {0};
    for (size_t i = slice.lo; i < slice.hi; i++) {
        Item item = {0};
        listing->part->describe(listing->part, i, &item);
        add_line(out, listing, &item, &scratch);
    }
    buffer_release(&scratch);
}

static void add_header(Buffer *out, Listing *listing) {
    const Part *part = listing->part;
    Buffer own = {0};
    buffer_format(&own, "%s%s%s%s", listing->with_wkt ? "WKT," : "", part->figure_names,
                  listing->figure_count ? "," : "",
                  part->are_rows && !listing->with_wkt ? "x,y," : "");
    for (size_t i = 0; i < own.size; i++)
        buffer_add_char(out, (char)(own.bytes[i] == ',' ? listing->delimiter : own.bytes[i]));
    listing->columns = text_columns(part, own.bytes);
    for (Text rest = buffer_text(&listing->columns.names); rest.size;) {
        add_delimited_text(out, text_cut(&rest, '\0'), listing->delimiter);
        buffer_add_char(out, listing->delimiter);
    }
    out->bytes[out->size - 1] = '\n';
    buffer_release(&own);
}

static void write_delimited(Output *output, const Part *part, char delimiter, bool with_wkt) {
    Listing listing = {part, delimiter, with_wkt, 0, {0}};
    Part numbered = *part;
    if (with_wkt && !*part->figure_names) { /* GDAL takes a single column for no CSV */
        numbered.figure_names = "point";
        listing.part = &numbered;
    }
    const Text names = text_of(listing.part->figure_names);
    listing.figure_count = text_count(names, ',') + (names.size != 0);
    add_header(&output->pending, &listing);
    output_slices(output, part->count, print_lines, &listing);
    text_columns_release(&listing.columns);
}

void write_csv(Output *output, const Part *part, Buffer *warnings) {
    if (part->content == HOLDS_TABLE)
        write_own_table(output, part, ',', warnings);
    else
        write_delimited(output, part, ',', false);
}

void write_tsv(Output *output, const Part *part, Buffer *warnings) {
    if (part->content == HOLDS_TABLE)
        write_own_table(output, part, '\t', warnings);
    else
        write_delimited(output, part, '\t', false);
}

void write_wkt(Output *output, const Part *part, Buffer *warnings) {
    const Columns *columns = &part->stream->rows->columns;
    const Crs crs = part->in_degrees ? 0 : columns->crs;
    if (crs)
        buffer_format(warnings,
                      "wkt has no place for the coordinate system; say EPSG:%u when you open it, "
                      "or use geojson\n",
                      crs);
    write_delimited(output, part, ',', true);
}
