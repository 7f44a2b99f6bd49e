#include "io/points/collector.h"

#include "base/memory.h"
#include "io/table/axes.h"
#include "io/text/json_text.h"
#include "io/text/numerals.h"

enum { FREE_BYTES = 1 << 20 };

/* Stands before a string that would read as another value in a column of TYPE_JSON, until the
 * column's type is known. No escaped text has this byte. */
#define STRING_MARK "\r"

static Text text_in(const Buffer *buffer, Span span) {
    return (Text){buffer_text(buffer).bytes + span.start, span.size};
}

static Text name_of(const Collector *collector, Index attribute) {
    return column_name(&collector->source->set.rows.columns, FIRST_ATTRIBUTE + attribute);
}

static Index *slot_of(const Collector *collector, Text name, bool is_ordinate) {
    for (size_t place = (size_t)text_hash(name);; place++) {
        Index *slot = &collector->slots[place & (collector->slot_count - 1)];
        if (*slot == NO_INDEX || (collector->attributes[*slot].is_ordinate == is_ordinate &&
                                  texts_equal(name_of(collector, *slot), name)))
            return slot;
    }
}

static void grow_slots(Collector *collector) {
    release(collector->slots);
    collector->slot_count = MAX(4 * collector->slot_count, 16);
    collector->slots = new_unset_indices(collector->slot_count);
    for (Index i = 0; i < collector->attribute_count; i++)
        *slot_of(collector, name_of(collector, i), collector->attributes[i].is_ordinate) = i;
}

static Attribute *known_attribute(Collector *collector, const char *place, Text name,
                                  bool is_ordinate) {

    if (2 * (size_t)collector->attribute_count >= collector->slot_count)
        grow_slots(collector);
    if (name.size > MAX_ROW_SIZE)
        source_fail(collector->source, place, "a name is longer than the limit of %zu MiB",
                    MAX_ROW_SIZE >> 20);
    collector->name.size = 0;
    buffer_add_escaped(&collector->name, name);
    Index *slot = slot_of(collector, buffer_text(&collector->name), is_ordinate);
    if (*slot != NO_INDEX)
        return &collector->attributes[*slot];
    if (collector->attribute_count == MAX_COLUMNS)
        source_fail(collector->source, place, "there are more columns than the limit of %d",
                    MAX_COLUMNS);
    add_attribute_column(&collector->source->set.rows.columns, buffer_text(&collector->name));
    *slot = collector->attribute_count;
    PUSH(collector->attributes, collector->attribute_count,
         (Attribute){.form = FORM_NULL,
                     .forms = collector->count ? FORM_NULL : 0,
                     .is_ordinate = is_ordinate});
    collector->unfinished |= collector->count != 0;
    return &collector->attributes[*slot];
}

static Form form_of(Text value, bool is_string) {
    if (is_string)
        return !value.size              ? FORM_EMPTY_STRING
               : is_plain_number(value) ? FORM_NUMERIC_STRING
                                        : FORM_OTHER_STRING;
    return !value.size ? FORM_NULL : is_plain_number(value) ? FORM_PLAIN_NUMBER : FORM_OTHER_VALUE;
}

static void set_value(Collector *collector, Attribute *attribute, Text value, Form form,
                      bool marked) {
    const size_t start = collector->values.size;
    buffer_add_string(&collector->values, marked ? STRING_MARK : "");
    buffer_add_escaped(&collector->values, value);
    attribute->value = (Span){start, collector->values.size - start};
    attribute->form = form;
    collector->unfinished |= marked;
}

void collector_set(Collector *collector, const char *place, Text name, Text value, bool is_string) {
    set_value(collector, known_attribute(collector, place, name, false), value,
              form_of(value, is_string),
              is_string && (!value.size || *value.bytes == '"' || is_json_value(value)));
}

static void clear_value(Attribute *attribute) {
    attribute->value = (Span){0, 0};
    attribute->form = FORM_NULL;
}

void collector_forget(Collector *collector) {
    for (Index i = 0; i < collector->attribute_count && collector->values.size; i++)
        clear_value(&collector->attributes[i]);
    collector->values.size = 0;
}

static void reject(Collector *collector, const char *place, Text text, const char *cause,
                   const char *advice) {
    if (!collector->source->options.skip_invalid)
        source_fail(collector->source, place, "%s %s%s",
                    text.size ? quoted(text).string : "a coordinate", cause, advice);
    source_count_skipped(collector->source, place, 1);
}

void collector_reject(Collector *collector, const char *place, Text text, const char *cause) {
    reject(collector, place, text, cause,
           collector->count && is_missing_value(text) ? SKIP_HINT : "");
}

static void check_limits(const Collector *collector, const char *place, size_t row_size) {
    const Source *source = collector->source;
    const uint64_t padded =
        collector->rows.size + (uint64_t)collector->count * collector->attribute_count;
    if (collector->count > MAX_POINTS)
        source_fail(source, place, "there are more points than the limit of %u", MAX_POINTS);
    if (row_size > MAX_ROW_SIZE)
        source_fail(source, place, "this point's attributes are longer than the limit of %zu MiB",
                    MAX_ROW_SIZE >> 20);
    if (padded > MOST_GROWTH * (uint64_t)MAX(source->text.size, source->binary_size) + FREE_BYTES)
        source_fail(source, place,
                    "as a table the attributes would be over %d times the size of the input, which "
                    "is the limit",
                    MOST_GROWTH);
}

void collector_add(Collector *collector, const char *place, const Position *position) {
    Buffer *rows = &collector->rows;
    const size_t start = rows->size;
    double values[2];
    bool grouped = false;
    for (size_t axis = 0; axis < 2; axis++) {
        const Text text = position->ordinates[axis];
        const char *cause = add_coordinate(rows, text, '.', &values[axis], &grouped);
        if (cause || grouped) {
            rows->size = start;
            collector_reject(collector, place, text, cause ? cause : "has a comma in it");
            return;
        }
        buffer_add_string(rows, axis ? "" : " ");
    }
    for (size_t i = ORDINATE_Z; i < ORDINATES; i++)
        if (position->ordinates[i].size)
            set_value(collector,
                      known_attribute(collector, place, text_of(i == ORDINATE_Z ? "z" : "m"), true),
                      position->ordinates[i], FORM_PLAIN_NUMBER, false);
    for (Index i = 0; i < collector->attribute_count; i++) {
        Attribute *attribute = &collector->attributes[i];
        buffer_add_char(rows, '\t');
        buffer_add(rows, text_in(&collector->values, attribute->value));
        attribute->forms |= attribute->form;
        if (attribute->is_ordinate)
            clear_value(attribute);
    }
    buffer_add_char(rows, '\n');
    if (has_further_axes(&collector->source->options))
        RESERVE(collector->source->set.places.of_row, collector->count + 1U)
    [collector->count] = place;
    PUSH(collector->source->set.sites.at, collector->count, (Point){values[0], values[1]});
    check_limits(collector, place, rows->size - start);
}

void collector_add_geometry(Collector *collector, const char *place, const Geometry *geometry) {
    const bool with_shapes = collector->source->options.with_shapes;
    source_set_crs(collector->source, place, geometry->crs);
    for (const Path *path = geometry->paths; path < geometry->paths + geometry->path_count;
         path++) {
        const bool taken = is_taken(path->type, with_shapes);
        source_start_run(collector->source, place, path->type, collector->count);
        if (!taken && path->type == PATH_RING)
            continue; /* its polygon has been rejected */
        if (!taken)
            reject(collector, place, path->shape, with_shapes ? NOT_A_SHAPE : NOT_A_POINT, "");
        else if (path->start == path->end && is_among(path->shape, "POINT"))
            reject(collector, place, path->shape, "is empty", SKIP_HINT);
        else if (path->start == path->end)
            source_count_skipped(collector->source, place, 1);
        for (size_t i = path->start; taken && i < path->end; i++)
            collector_add(collector, place, &geometry->positions[i]);
    }
}

/* TYPE_AUTO wherever an export would guess right from the text alone. */
static AttributeType type_of(unsigned forms) {
    const unsigned strings = forms & (FORM_EMPTY_STRING | FORM_NUMERIC_STRING | FORM_OTHER_STRING);
    if (forms & FORM_OTHER_VALUE || (strings && forms & FORM_PLAIN_NUMBER))
        return TYPE_JSON;
    if (strings && forms & FORM_NULL)
        return forms & FORM_EMPTY_STRING ? TYPE_JSON : TYPE_TEXT_OR_NULL;
    return strings && !(forms & FORM_OTHER_STRING) ? TYPE_TEXT : TYPE_AUTO;
}

/* Gives every row all attributes, and turns each mark into quotes or into nothing. */
static Buffer finished_rows(const Collector *collector, const Rows *rows) {
    Buffer finished = {0};
    for (Text rest = buffer_text(&collector->rows); rest.size; buffer_add_char(&finished, '\n')) {
        Text row = text_cut(&rest, '\n');
        buffer_add(&finished, text_cut(&row, '\t'));
        for (Index i = 0; i < collector->attribute_count; i++) {
            const Text field = text_cut(&row, '\t');
            const bool marked = text_starts_with(field, STRING_MARK);
            const char *quote =
                marked && column_facts(&rows->columns, FIRST_ATTRIBUTE + i)->type == TYPE_JSON
                    ? "\""
                    : "";
            buffer_add_char(&finished, '\t');
            buffer_add_string(&finished, quote);
            buffer_add(&finished, text_after(field, marked));
            buffer_add_string(&finished, quote);
        }
    }
    return finished;
}

/* A geometry's own z is its third coordinate, also beside a property of that name. */
static void prefer_ordinate(const Collector *collector, Columns *columns) {
    const PointOptions *options = &collector->source->options;
    const Column named = attribute_among(columns, "z");
    if (!has_further_axes(options) || options->columns[2].size || named == NO_INDEX)
        return;
    const Index ordinate = *slot_of(collector, text_of("z"), true);
    if (ordinate != NO_INDEX && FIRST_ATTRIBUTE + ordinate != named)
        mark_axis(columns, FIRST_ATTRIBUTE + ordinate, 2);
}

void collector_finish(Collector *collector) {
    Rows *rows = &collector->source->set.rows;
    check_limits(collector, text_end(collector->source->text), 0);
    for (Index i = 0; i < collector->attribute_count; i++)
        rows->columns.of[FIRST_ATTRIBUTE + i].type = type_of(collector->attributes[i].forms);
    prefer_ordinate(collector, &rows->columns);
    rows_add(rows, collector->unfinished ? finished_rows(collector, rows) : collector->rows,
             collector->count);
    if (collector->unfinished)
        buffer_release(&collector->rows);
    buffer_release(&collector->values);
    buffer_release(&collector->name);
    release(collector->attributes);
    release(collector->slots);
}
