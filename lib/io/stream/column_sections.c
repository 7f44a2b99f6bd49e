#include "io/stream/column_sections.h"

#include "geodesy/registry.h"
#include "io/stream/system_sections.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

#include <math.h>

static const char *const type_names[] = {"auto", "text", "text-or-null", "json"};
static const char *const role_names[] = {"attribute", "axis", "added", "derived"};
static const char *const rule_names[] = {"none", "standard", "unit"};

/* A word that a later release adds counts as the first, as an unknown section is dropped. */
static size_t place_among(Text word, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (text_is(word, words[i]))
            return i;
    return 0;
}

#define PLACE_AMONG(word, words) place_among(word, words, COUNT_OF(words))

/* What a column is taken for without an origins section: the user's file had the coordinates first,
 * or on a sphere the degrees. */
static ColumnFacts assumed_facts(Space space, Column column) {
    const Index derived = space.radius > 0 ? dimensions_of(space) : 0;
    if (column < derived)
        return (ColumnFacts){.role = ROLE_DERIVED, .decimal = '.'};
    const Index place = column - derived;
    if (column < FIRST_ATTRIBUTE + place_attributes(space))
        return (ColumnFacts){.role = ROLE_AXIS, .axis = place, .place = place, .decimal = '.'};
    return (ColumnFacts){.place = place};
}

void complete_columns(Columns *columns, Index attributes) {
    extend_columns(columns, FIRST_ATTRIBUTE + MAX(attributes, place_attributes(columns->space)));
    for (Column column = 0; column < columns->count; column++) {
        ColumnFacts assumed = assumed_facts(columns->space, column);
        assumed.name = columns->of[column].name;
        assumed.type = columns->of[column].type;
        columns->of[column] = assumed;
    }
    columns->file.bare_width = !columns->are_named && attribute_count(columns) ? columns->count : 0;
}

static Text checked_name(const Reader *reader, Text name) {
    const char *cause = text_count(name, '\t') ? "holds a raw tab" : escaped_text_fault(name);
    if (cause)
        REFUSE_LINE(reader, "the column name %s %s", quoted(name).string, cause);
    return name;
}

static void read_names(Reader *reader) {
    uint64_t count = 0;
    if (reader_take(reader, "columns", &count) && count > MAX_COLUMNS)
        REFUSE_LINE(reader, "there are more columns than the limit of %d", MAX_COLUMNS);
    for (uint64_t row = 0; row < count; row++)
        add_attribute_column(&reader->rows.columns, checked_name(reader, reader_row(reader)));
}

static void read_types(Reader *reader) {
    Columns *columns = &reader->rows.columns;
    uint64_t count;
    if (!reader_take(reader, "types", &count))
        return;
    if (!count || count != attribute_count(columns))
        REFUSE_LINE(reader, "the types section must have a row for each of the columns");
    for (Column column = FIRST_ATTRIBUTE; column < columns->count; column++)
        columns->of[column].type = (AttributeType)PLACE_AMONG(reader_row(reader), type_names);
}

static void read_origin(Reader *reader, Column column) {
    const Text line = reader_row(reader);
    Text name = line, words = text_cut(&name, '\t');
    const bool has_own_name = words.size < line.size;
    const Role role = (Role)PLACE_AMONG(text_cut(&words, ' '), role_names);
    uint64_t axis, place;
    if (!parse_unsigned(text_cut(&words, ' '), &axis) ||
        !parse_unsigned(text_cut(&words, ' '), &place) || !is_among(words, ". , - ?") ||
        axis > MOST_DIMENSIONS || place > 2 * MAX_COLUMNS || (role == ROLE_AXIS) != (axis != 0))
        reader_refuse_row(reader, column, line, "expected 'ROLE AXIS PLACE MARK' but got %s",
                          quoted(line).string);
    ColumnFacts *facts = &reader->rows.columns.of[column];
    facts->role = role;
    facts->axis = (Index)MAX(axis, 1) - 1;
    facts->place = (Index)MAX(place, 1) - 1;
    facts->decimal = (char)(text_is(words, "-") ? 0 : *words.bytes);
    if (has_own_name)
        set_own_name(&reader->rows.columns, column, checked_name(reader, name));
}

static void read_reading(Reader *reader) {
    FileReading *file = &reader->rows.columns.file;
    uint64_t count = 0, width;
    *file = (FileReading){0};
    reader_take(reader, "reading", &count);
    for (uint64_t row = 0; row < count; row++) {
        Text value = reader_row(reader);
        const Text name = text_cut(&value, ' ');
        if (text_is(name, "bare") && parse_unsigned(value, &width))
            file->bare_width = (Index)MIN(width, NO_INDEX);
        if (text_is(name, "decimal") && text_is(value, ","))
            file->decimal = ',';
        file->is_plane |= text_is(name, "dimensions") && text_is(value, "2");
        file->by_hand |= text_is(name, "chosen") && text_is(value, "by-hand");
    }
}

static bool read_origins(Reader *reader) {
    Columns *columns = &reader->rows.columns;
    uint64_t count;
    if (!reader_take(reader, "origins", &count))
        return false;
    if (count < columns->count ||
        count > (columns->are_named ? columns->count : FIRST_ATTRIBUTE + MAX_COLUMNS))
        REFUSE_LINE(reader, "the origins section must have a row for x, y and each attribute");
    extend_columns(columns, (Index)count);
    for (Column column = 0; column < columns->count; column++)
        read_origin(reader, column);
    read_reading(reader);
    return true;
}

static bool parse_finite(Text text, double *value) {
    return parse_double(text, value) && isfinite(*value);
}

static void read_scaling(Reader *reader) {
    Scaling *scaling = &reader->rows.columns.scaling;
    uint64_t count;
    if (!reader_take(reader, "scaling", &count))
        return;
    scaling->rule = count ? (ScaleRule)PLACE_AMONG(reader_row(reader), rule_names) : NOT_SCALED;
    const Index axes =
        scaling->rule == SCALE_STANDARD ? dimensions_of(reader->rows.columns.space) : 0;
    if (!scaling->rule || count != 1 + axes)
        REFUSE_LINE(reader, "the scaling must be 'unit', or 'standard' and a row for each axis");
    for (Index axis = 0; axis < axes; axis++) {
        Text line = reader_row(reader);
        if (!parse_finite(text_cut(&line, ' '), &scaling->means[axis]) ||
            !parse_finite(line, &scaling->deviations[axis]) || scaling->deviations[axis] < 0)
            REFUSE_LINE(reader, "expected 'MEAN DEVIATION'");
    }
}

/* Without a row for it, the height is the attribute z. */
static void read_vertical(Reader *reader) {
    Columns *columns = &reader->rows.columns;
    Vertical vertical = {0};
    Column height = attribute_among(columns, "z");
    uint64_t count = 0, number;
    reader_take(reader, "vertical", &count);
    for (uint64_t row = 0; row < count; row++) {
        Text value = reader_row(reader);
        const Text name = text_cut(&value, ' ');
        if (text_is(name, "datum") && !parse_crs(value, &vertical.datum))
            REFUSE_LINE(reader, "expected 'datum EPSG:N'");
        if (text_is(name, "column") && parse_unsigned(value, &number))
            height = (Column)MIN(number, MAX_COLUMNS + FIRST_ATTRIBUTE) - 1;
        vertical.is_depth |= text_is(name, "direction") && text_is(value, "down");
        for (Unit unit = METRES; text_is(name, "unit") && unit <= US_FEET; unit++)
            if (text_is(value, unit_word(unit))) {
                vertical.has_unit = true;
                vertical.unit = unit;
            }
    }
    set_height(columns, height);
    columns->vertical = vertical;
}

/* Only the writer of LAS looks inside. */
static void read_las_rows(Reader *reader) {
    uint64_t count = 0;
    Buffer rows = {0};
    reader_take(reader, "las", &count);
    for (uint64_t row = 0; row < count; row++) {
        const Text line = reader_row(reader);
        if (text_count(line, '\0') || text_count(line, '\r'))
            REFUSE_LINE(reader, "this row of the las section holds a NUL or a CR");
        buffer_add(&rows, line);
        buffer_add_char(&rows, '\n');
    }
    if (count)
        buffer_seal(&rows);
    reader->rows.columns.las = rows.bytes;
}

bool read_column_sections(Reader *reader) {
    Columns *columns = &reader->rows.columns;
    read_system_sections(reader);
    read_names(reader);
    read_types(reader);
    complete_columns(columns, attribute_count(columns));
    const bool has_origins = read_origins(reader);
    read_scaling(reader);
    read_vertical(reader);
    read_las_rows(reader);
    if (!columns->projection.kind && columns->of[0].role == ROLE_DERIVED &&
        find_utm_zone(columns->crs, &columns->projection.zone))
        columns->projection.kind = BY_UTM; /* as releases without that section have it */
    return has_origins || columns->are_named;
}

/* Of two plain numbers in a row there is nothing to say. */
static bool is_just_x_and_y(const Columns *columns) {
    const ColumnFacts *x = &columns->of[0], *y = &columns->of[1];
    return !attribute_count(columns) && x->role == ROLE_AXIS && x->place == 0 && y->place == 1 &&
           !x->own_name && !y->own_name && !columns->file.by_hand && columns->file.decimal != ',';
}

static void add_origins(Buffer *out, const Columns *columns) {
    buffer_format(out, "origins %u\n", columns->count);
    for (const ColumnFacts *facts = columns->of; facts < columns->of + columns->count; facts++) {
        const bool is_axis = facts->role == ROLE_AXIS,
                   has_place = is_axis || facts->role == ROLE_ATTRIBUTE;
        buffer_format(out, "%s %u %u %c", role_names[facts->role], is_axis ? facts->axis + 1 : 0,
                      has_place ? facts->place + 1 : 0, facts->decimal ? facts->decimal : '-');
        if (facts->own_name)
            buffer_format(out, "\t%s", facts->own_name);
        buffer_add_char(out, '\n');
    }
}

static void add_reading(Buffer *out, FileReading file) {
    const int count = (file.bare_width != 0) + (file.decimal == ',') + file.by_hand + file.is_plane;
    if (count)
        buffer_format(out, "reading %d\n", count);
    if (file.bare_width)
        buffer_format(out, "bare %u\n", file.bare_width);
    if (file.decimal == ',')
        buffer_add_string(out, "decimal ,\n");
    if (file.by_hand)
        buffer_add_string(out, "chosen by-hand\n");
    if (file.is_plane)
        buffer_add_string(out, "dimensions 2\n");
}

static void add_scaling(Buffer *out, const Scaling *scaling, Space space) {
    const Index axes = scaling->rule == SCALE_STANDARD ? dimensions_of(space) : 0;
    buffer_format(out, "scaling %u\n%s\n", 1 + axes, rule_names[scaling->rule]);
    for (Index axis = 0; axis < axes; axis++) {
        buffer_add_point(out, (Point){scaling->means[axis], scaling->deviations[axis]});
        buffer_add_char(out, '\n');
    }
}

static void add_names(Buffer *out, const Columns *columns) {
    bool has_types = false;
    buffer_format(out, "columns %u\n", attribute_count(columns));
    for (Column column = FIRST_ATTRIBUTE; column < columns->count; column++) {
        buffer_add(out, column_name(columns, column));
        buffer_add_char(out, '\n');
        has_types |= columns->of[column].type != TYPE_AUTO;
    }
    if (!has_types)
        return;
    buffer_format(out, "types %u\n", attribute_count(columns));
    for (Column column = FIRST_ATTRIBUTE; column < columns->count; column++)
        buffer_format(out, "%s\n", type_names[columns->of[column].type]);
}

static void add_vertical(Buffer *out, const Columns *columns) {
    const Column height = height_of(columns);
    const Vertical vertical = vertical_of_column(columns, height);
    Buffer rows = {0};
    if (height != NO_INDEX && height != attribute_among(columns, "z"))
        buffer_format(&rows, "column %u\n", height + 1);
    if (vertical.has_unit)
        buffer_format(&rows, "unit %s\n", unit_word(vertical.unit));
    if (vertical.datum)
        buffer_format(&rows, "datum EPSG:%u\n", vertical.datum);
    if (vertical.is_depth)
        buffer_format(&rows, "direction down\n");
    if (rows.size)
        buffer_format(out, "vertical %zu\n%s", text_count(buffer_text(&rows), '\n'), rows.bytes);
    buffer_release(&rows);
}

void add_column_sections(Buffer *out, const Columns *columns) {
    add_system_sections(out, columns);
    if (columns->are_named)
        add_names(out, columns);
    if (!is_just_x_and_y(columns)) {
        add_origins(out, columns);
        add_reading(out, columns->file);
    }
    if (columns->scaling.rule)
        add_scaling(out, &columns->scaling, columns->space);
    add_vertical(out, columns);
    if (columns->las)
        buffer_format(out, "las %zu\n%s", text_count(text_of(columns->las), '\n'), columns->las);
}
