#include "base/memory.h"
#include "base/sort.h"
#include "io/export/corners.h"
#include "io/export/writers.h"
#include "io/stream/earth.h"
#include "io/stream/system_text.h"
#include "io/text/figures.h"
#include "io/text/json_text.h"
#include "io/text/numerals.h"

typedef struct {
    const Part *part;
    Buffer
        keys; /* of the figures, then of the text columns: each in quotes, with a colon and NUL */
    size_t figure_count;
    TextColumns columns;
    bool *textual; /* for each column of the stream, in one list for each slice and then in the
                      first for all */
    bool numbered; /* each feature gets an id of its own */
} Collection;

/* Under decimal commas, a numeral as JSON spells it; any other field as it is. */
static Text with_point(const Columns *columns, Column column, Text field, Buffer *room) {
    room->size = 0;
    return decimal_of(columns, column) == ',' && read_numeral(field, ',', room) ? buffer_text(room)
                                                                                : field;
}

static void find_text(void *context, Slice slice) {
    const Collection *collection = context;
    const Stream *stream = collection->part->stream;
    const Index count = FIRST_ATTRIBUTE + attribute_count(&stream->rows->columns);
    Buffer room = {0};
    for (size_t row = slice.lo; row < slice.hi; row++) {
        Text rest = row_text(stream->rows, (Index)row);
        for (Column column = 0; column < count; column++) {
            const Text field = text_cut(&rest, column ? '\t' : ' ');
            collection->textual[slice.index * count + column] |=
                field.size &&
                !is_plain_number(with_point(&stream->rows->columns, column, field, &room));
        }
    }
    buffer_release(&room);
}

static void classify_columns(Collection *collection) {
    Rows *rows = collection->part->stream->rows;
    const size_t count = FIRST_ATTRIBUTE + attribute_count(&rows->columns),
                 size = MAX(slice_count(rows->count), 1) * count;
    collection->textual = NEW_ZEROED(bool, size);
    for (Column column = FIRST_ATTRIBUTE; column < count; column++) {
        const char mark = rows->columns.of[column].decimal;
        double *numbers = mark == ',' || mark == MIXED_MARKS ? scan_column(rows, column) : NULL;
        collection->textual[column] = (mark == ',' || mark == MIXED_MARKS) && !numbers;
        release(numbers);
    }
    parallel_slices(rows->count, find_text, collection);
    for (size_t i = count; i < size; i++)
        collection->textual[i % count] |= collection->textual[i];
}

static void add_value(Buffer *out, const Collection *collection, Column column, Text field) {
    const AttributeType type = column_facts(&collection->part->stream->rows->columns, column)->type;
    const bool is_text = type == TYPE_TEXT || (type == TYPE_AUTO && collection->textual[column]);
    if (!field.size && !is_text)
        buffer_add_string(out, "null");
    else if (type == TYPE_AUTO && !is_text)
        add_plain_field(out, field, decimal_of(&collection->part->stream->rows->columns, column));
    else if (type == TYPE_JSON && !is_guarded_string(field) && is_json_value(field))
        buffer_add(out, field);
    else
        buffer_add_json_string(out, unguarded(field, type));
}

static void add_properties(Buffer *out, const Collection *collection, const Item *item,
                           Buffer *scratch) {
    const Part *part = collection->part;
    Text keys = buffer_text(&collection->keys);
    FieldCursor cursor;
    for (size_t i = 0; keys.size; i++) {
        const Index index = (Index)(i - collection->figure_count);
        buffer_add_string(out, i ? "," : "");
        buffer_add(out, text_cut(&keys, '\0'));
        if (i < collection->figure_count)
            buffer_add_scaled(out, item->figures[i]);
        else
            add_value(out, collection, collection->columns.sources[index].column,
                      unescaped(next_text_field(part, item, &collection->columns, index, &cursor),
                                scratch));
    }
}

static void print_features(const void *context, Slice slice, Buffer *out) {
    static const char *const openings[] = {
        "Point\",\"coordinates\":", "LineString\",\"coordinates\":[",
        "MultiLineString\",\"coordinates\":[[", "Polygon\",\"coordinates\":[[",
        "MultiPolygon\",\"coordinates\":[[["};
    static const char *const closings[] = {"}", "]}", "]]}", "]]}", "]]]}"};
    const Collection *collection = context;
    Buffer scratch = {0};
    for (size_t i = slice.lo; i < slice.hi; i++) {
        fetch_corner_rows(collection->part, i, slice);
        Item item = {0};
        collection->part->describe(collection->part, i, &item);
        buffer_add_string(out, "{\"type\":\"Feature\",");
        if (collection->numbered)
            buffer_format(out, "\"id\":%zu,", i);
        buffer_add_string(out,
                          item.corner_count ? "\"geometry\":{\"type\":\"" : "\"geometry\":null");
        if (item.corner_count) {
            buffer_add_string(out, openings[item.shape]);
            add_corners(out, collection->part, &item, (CornerStyle){"[", "]", ',', "],[", "]],[["});
            buffer_add_string(out, closings[item.shape]);
        }
        buffer_add_string(out, ",\"properties\":{");
        add_properties(out, collection, &item, &scratch);
        buffer_add_string(out, i + 1 < collection->part->count ? "}},\n" : "}}\n");
    }
    buffer_release(&scratch);
}

static size_t add_keys(Buffer *keys, Text names, char separator) {
    size_t count = 0;
    for (; names.size; count++) {
        buffer_add_json_string(keys, text_cut(&names, separator));
        buffer_add(keys, (Text){":", 2});
    }
    return count;
}

/* Readers take a property named id for the feature's own, unless it has one. So where such values
 * repeat, as among the points of one MultiPoint, it needs one. */
static bool repeats_an_id(const Stream *stream) {
    const Rows *rows = stream->rows;
    const Column column = attribute_named(&rows->columns, text_of("id"));
    if (column == NO_INDEX)
        return false;
    Keyed *ids = NEW(Keyed, rows->count);
    size_t count = 0, distinct = 0;
    for (Index row = 0; row < rows->count; row++) {
        const Text id = row_field(row_text(stream->rows, row), column);
        ids[count].key = text_hash(id);
        count += id.size != 0;
    }
    sort_keyed(ids, count);
    while (distinct < count && end_of_equal_keys(ids, distinct, count) == distinct + 1)
        distinct++;
    release(ids);
    return distinct < count;
}

/* GeoJSON that names no system is in degrees, so a plane in none must say that. WGS 84 goes by the
 * name that has the longitude first. */
static void add_opening(Buffer *out, const Part *part) {
    const Columns *columns = &part->stream->rows->columns;
    const Crs crs = part->in_degrees ? system_of_degrees(columns) : columns->crs;
    const bool has_wkt = columns->system && wkt_horizontal(text_of(columns->system)).size;
    char *name = crs == CRS_WGS84 || (!crs && part->in_degrees)
                     ? formatted("urn:ogc:def:crs:OGC:1.3:CRS84")
                 : crs == UNLISTED_DEGREES ? NULL
                 : crs                     ? formatted("urn:ogc:def:crs:EPSG::%u", crs)
                 : has_wkt                 ? formatted("%s", columns->system)
                 : columns->in_degrees     ? NULL
                                           : formatted("LOCAL_CS[\"unknown\"]");
    buffer_add_string(out, "{\"type\":\"FeatureCollection\",");
    if (name) {
        buffer_add_string(out, "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":");
        buffer_add_json_string(out, text_of(name));
        buffer_add_string(out, "}},");
    }
    buffer_add_string(out, "\"features\":[\n");
    release(name);
}

void write_geojson(Output *output, const Part *part, Buffer *warnings) {
    Collection collection = {.part = part,
                             .columns = text_columns(part, part->figure_names),
                             .numbered = (part->are_rows || part->are_owned) &&
                                         repeats_an_id(part->stream)};
    (void)warnings;
    collection.figure_count = add_keys(&collection.keys, text_of(part->figure_names), ',');
    if (add_keys(&collection.keys, buffer_text(&collection.columns.names), '\0'))
        classify_columns(&collection);
    add_opening(&output->pending, part);
    output_slices(output, part->count, print_features, &collection);
    buffer_add_string(&output->pending, "]}\n");
    text_columns_release(&collection.columns);
    buffer_release(&collection.keys);
    release(collection.textual);
}
