#include "io/stream/reader.h"

#include "base/memory.h"
#include "io/stream/column_sections.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

enum { LONGEST_FIRST_LINE = 48 };

/* A title that merely starts with the word is no stream. */
Text stream_kind_name(Text start) {
    start = without_byte_order_mark(start);
    start.size = MIN(start.size, LONGEST_FIRST_LINE);
    Text line = text_trimmed(text_cut(&start, '\n'));
    const Text word = text_cut(&line, ' '), name = text_cut(&line, ' ');
    uint64_t version;
    return text_is(word, "quadrel") && parse_unsigned(line, &version) ? name : text_of("");
}

Text peek_kind_name(Input *input) {
    return stream_kind_name(input_peek(input, LONGEST_FIRST_LINE));
}

static bool parse_header(Text line, Text *name, uint64_t *count) {
    *name = text_cut(&line, ' ');
    const bool starts_with_letter = name->size && is_letter(*name->bytes);
    return starts_with_letter && parse_unsigned(line, count);
}

void reader_cut_short(const Reader *reader) {
    REFUSE_LINE(
        reader,
        "the stream stops before its 'end' line; it was cut short, or an earlier stage failed");
}

/* Returns how many are missing. */
static uint64_t skip_lines(Input *input, uint64_t count) {
    for (size_t skipped; count && (skipped = input_chunk(input, count, NULL).count) != 0;)
        count -= skipped;
    return count;
}

static void skip_rows(Reader *reader, uint64_t count) {
    if (skip_lines(reader->input, count))
        reader_cut_short(reader);
}

static _Noreturn void refuse_header(const Reader *reader, Text line) {
    if (reader->input->ended && reader->input->start == reader->input->window.size &&
        line.bytes[line.size] != '\n')
        reader_cut_short(reader);
    if (!reader->place_count)
        REFUSE_LINE(reader, "expected a section header 'NAME COUNT' but got %s",
                    quoted(line).string);
    const SectionPlace *last = &reader->places[reader->place_count - 1];
    REFUSE_LINE(
        reader,
        "expected a section header or 'end' but got %s; is the count of '%s %llu' on line %llu "
        "too low?",
        quoted(line).string, last->name, (unsigned long long)last->count,
        (unsigned long long)last->line);
}

/* Reads on to the next header that this kind knows, unless one is waiting. */
static void look_ahead(Reader *reader) {
    while (!reader->next_name[0]) {
        Text line, name;
        if (!input_line(reader->input, &line))
            reader_cut_short(reader);
        if (text_is(line, "end"))
            name = line;
        else if (!parse_header(line, &name, &reader->next_count))
            refuse_header(reader, line);
        if (text_is(line, "end") || schema_has_section(reader->schema, name))
            snprintf(reader->next_name, sizeof reader->next_name, "%.*s", (int)name.size,
                     name.bytes);
        else
            skip_rows(reader, reader->next_count);
    }
}

bool reader_has(Reader *reader, const char *name) {
    look_ahead(reader);
    return !strcmp(reader->next_name, name);
}

bool reader_take(Reader *reader, const char *name, uint64_t *count) {
    if (!reader_has(reader, name))
        return false;
    *count = reader->rows_left = reader->next_count;
    reader->next_name[0] = '\0';
    PUSH(reader->places, reader->place_count, (SectionPlace){name, reader->input->line, *count});
    return true;
}

uint64_t reader_require(Reader *reader, const char *name) {
    uint64_t count;
    if (!reader_take(reader, name, &count))
        REFUSE_LINE(reader, "expected the %s section but got '%s'", name, reader->next_name);
    return count;
}

bool reader_take_again(Reader *reader) {
    enum { LONGEST_HEADER = 40 };
    const char *name = reader->places[reader->place_count - 1].name;
    Text rest = input_peek(reader->input, LONGEST_HEADER), found;
    uint64_t count;
    rest.size = MIN(rest.size, LONGEST_HEADER);
    return parse_header(text_cut(&rest, '\n'), &found, &count) && rest.size &&
           text_is(found, name) && reader_take(reader, name, &count);
}

void reader_each_row(Reader *reader, RowTaker *take, void *context) {
    const uint64_t count = reader->rows_left;
    for (uint64_t row = 0; row < count;) {
        Text rest = input_chunk(reader->input, count - row, NULL).text;
        if (!rest.size)
            reader_cut_short(reader);
        for (; rest.size; row++)
            take(reader, context, row, text_cut(&rest, '\n'));
    }
    reader->rows_left = 0;
}

void reader_refuse_row(const Reader *reader, uint64_t row, Text text, const char *format, ...) {
    const SectionPlace *place = &reader->places[reader->place_count - 1];
    Text name;
    uint64_t count;
    if (text_is(text, "end") ||
        (parse_header(text, &name, &count) && schema_has_section(reader->schema, name)))
        fail_at(reader->input->name, place->line + 1 + row,
                "the %s section ends after %llu rows, but line %llu counts %llu", place->name,
                (unsigned long long)row, (unsigned long long)place->line,
                (unsigned long long)place->count);
    char cause[512];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    fail_at(reader->input->name, place->line + 1 + row, "%s", cause);
}

void reader_refuse(const Reader *reader, const Fault *fault) {
    uint64_t line = reader->input->line, row = fault->row;
    for (size_t i = 0; i < reader->place_count; i++) {
        const SectionPlace *place = &reader->places[i];
        if (strcmp(place->name, fault->section) != 0)
            continue;
        if (fault->row == WHOLE_SECTION || row < place->count) {
            line = place->line + (fault->row == WHOLE_SECTION ? 0 : row + 1);
            break;
        }
        row -= place->count;
    }
    fail_at(reader->input->name, line, "%s", fault->cause);
}

void reader_finish(Reader *reader) {
    look_ahead(reader);
    if (strcmp(reader->next_name, "end") != 0)
        REFUSE_LINE(reader, "the %s section is repeated or out of place", reader->next_name);
    for (Text line; input_line(reader->input, &line);)
        if (text_trimmed(line).size)
            REFUSE_LINE(reader, "there is more after 'end'; a file holds one stream");
}

bool reader_skip_to(Reader *reader, const char *name) {
    while (!reader_has(reader, name) && !reader_has(reader, "end")) {
        reader->next_name[0] = '\0';
        skip_rows(reader, reader->next_count);
    }
    return reader_has(reader, name);
}

void reader_skip_to_end(Reader *reader) {
    reader_skip_to(reader, "end");
    reader_finish(reader);
}

bool ends_without_section(Input *input, const char *name) {
    Text line, section;
    uint64_t count = 1; /* the first line */
    do {
        skip_lines(input, count);
    } while (input_line(input, &line) && parse_header(line, &section, &count) &&
             !text_is(section, name));
    return text_is(line, "end");
}

Text reader_row(Reader *reader) {
    Text line;
    if (!input_line(reader->input, &line))
        reader_cut_short(reader);
    return line;
}

/* Stores the value if one of the rules has the name. `seen` has a bit for each rule. */
static void take_param(const Reader *reader, const ParamRule *rules, void *record, Text line,
                       uint32_t *seen) {
    Text value = line;
    const Text name = text_cut(&value, ' ');
    const ParamRule *rule = rules;
    while (rule->name && !text_is(name, rule->name))
        rule++;
    if (!rule->name)
        return;
    if (*seen >> (rule - rules) & 1)
        REFUSE_LINE(reader, "the parameter %s is repeated", quoted(name).string);
    *seen |= 1U << (rule - rules);
    double *param = param_in(record, rule);
    const bool whole = rule->flags & PARAM_WHOLE;
    if (!parse_double(value, param) || *param < rule->least || *param > rule->most ||
        (whole && *param != floor(*param)))
        REFUSE_LINE(reader, "%s must be a %snumber %s, not %s", quoted(name).string,
                    whole ? "whole " : "", rule->demand, quoted(value).string);
}

static void require_params(Reader *reader, uint32_t seen) {
    const ParamRule *rules = reader->schema->params;
    for (const ParamRule *rule = rules; rule->name; rule++, seen >>= 1) {
        if (rule->flags & PARAM_REQUIRED && !(seen & 1))
            REFUSE_LINE(reader, "the parameter '%s' is missing", rule->name);
        if (seen & 1 && rule->flags & PARAM_NOT_BELOW_PREVIOUS &&
            *param_in(&reader->params, rule) < *param_in(&reader->params, rule - 1))
            REFUSE_LINE(reader, "the parameter '%s' must be at least '%s'", rule->name,
                        rule[-1].name);
    }
}

static void set_space(Reader *reader, SpaceParams given) {
    const Space space = {(Index)MAX(given.dimensions, 2) - 2, given.sphere};
    if (space.further && dimensions_of(space) > reader->schema->most_dimensions)
        REFUSE_LINE(reader, "%s %s stream has at most %u dimensions", reader->schema->article,
                    reader->schema->name, reader->schema->most_dimensions);
    if (space.radius > 0 && space.further != 1)
        REFUSE_LINE(reader, "a sphere needs the parameter 'dimensions 3'");
    reader->rows.columns.space = space;
}

static void read_params(Reader *reader) {
    SpaceParams space = {0};
    uint64_t count = 0;
    uint32_t seen = 0, seen_of_space = 0;
    reader_take(reader, "params", &count);
    for (uint64_t row = 0; row < count; row++) {
        const Text line = reader_row(reader);
        Text value = line;
        if (schema_has_section(reader->schema, text_cut(&value, ' ')) || !value.size)
            reader_refuse_row(reader, row, line, "expected 'NAME VALUE' but got %s",
                              quoted(line).string);
        take_param(reader, reader->schema->params, &reader->params, line, &seen);
        if (leaves_plane(reader->schema))
            take_param(reader, space_rules, &space, line, &seen_of_space);
    }
    require_params(reader, seen);
    set_space(reader, space);
}

static _Noreturn void refuse_version(const Reader *reader, uint64_t version) {
    fail_at(reader->input->name, 1,
            "this is version %llu of the %s format, and such a stream is not known here%s",
            (unsigned long long)version, reader->schema->name,
            version > 1 ? "; use a newer Quadrel" : "");
}

static uint64_t read_version(Reader *reader) {
    Text line = reader_row(reader);
    uint64_t version = 0;
    text_cut(&line, ' ');
    text_cut(&line, ' ');
    if (!parse_unsigned(text_trimmed(line), &version) || !version || version > NEWEST_VERSION)
        refuse_version(reader, version);
    return version;
}

static Index most_dimensions = 2;

void limit_dimensions(Index most) {
    most_dimensions = most;
}

Index dimension_limit(void) {
    return most_dimensions;
}

void require_dimensions(const char *input_name, Space space) {
    if (dimensions_of(space) <= most_dimensions)
        return;
    if (space.radius > 0)
        fail_at(input_name, 1,
                "these points are on a sphere, and this works in the plane; qdexport --to geojson "
                "gives their degrees back, and ptsproject without --sphere maps a region");
    fail_at(input_name, 1, "these points have %u dimensions, and this works in %s",
            dimensions_of(space),
            most_dimensions > 2
                ? "at most three; for their spanning tree use qt2emst, and for neighbours qt2knn"
                : "the plane; for x and y alone, pipe them through pts2dt --dimensions 2 or pts2qt "
                  "--dimensions 2; for their spanning tree, use pts2qt | qt2emst");
}

Reader reader_open(Input *input, const Schema *schema) {
    const Reader reader = reader_open_any(input, schema);
    require_dimensions(input->name, reader.rows.columns.space);
    return reader;
}

Reader reader_open_any(Input *input, const Schema *schema) {
    Reader reader = {.input = input, .schema = schema, .rows.columns = plain_columns(input->name)};
    const uint64_t version = read_version(&reader);
    read_params(&reader);
    reader.knows_width = has_points(schema) && read_column_sections(&reader);
    if (version != (uint64_t)stream_version(reader.params, &reader.rows.columns))
        refuse_version(&reader, version);
    if (!has_points(schema))
        return reader;
    const uint64_t count = reader_require(&reader, "points");
    if (count > MAX_POINTS)
        REFUSE_LINE(&reader, "there are more points than the limit of %u", MAX_POINTS);
    reader.row_count = (Index)count;
    reader.rows.columns.is_open = !count && !reader.knows_width;
    return reader;
}
