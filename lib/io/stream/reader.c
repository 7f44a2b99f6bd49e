#include "io/stream/reader.h"

#include "base/memory.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"
#include "threaded/threaded.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#define REFUSE(reader, ...)                                                                        \
    fail_at((reader)->input->name, MAX((reader)->input->line, 1), __VA_ARGS__)

enum { LONGEST_FIRST_LINE = 48 };

static const char cut_short[] =
    "the stream stops before its 'end' line; it was cut short, or an earlier stage failed";

static Text without_mark(Text text) {
    return text_starts_with(text, BYTE_ORDER_MARK) ? text_after(text, strlen(BYTE_ORDER_MARK))
                                                   : text;
}

/* A title that merely starts with the word is no stream. */
bool starts_stream(Text start) {
    start = without_mark(start);
    start.size = MIN(start.size, LONGEST_FIRST_LINE);
    Text line = text_trimmed(text_cut(&start, '\n'));
    uint64_t version;
    return text_is(text_cut(&line, ' '), "quadrel") && text_cut(&line, ' ').size &&
           parse_unsigned(line, &version);
}

bool is_stream(Input *input) {
    return starts_stream(input_peek(input, LONGEST_FIRST_LINE));
}

static bool parse_header(Text line, Text *name, uint64_t *count) {
    *name = text_cut(&line, ' ');
    const bool starts_with_letter = name->size && is_letter(*name->bytes);
    return starts_with_letter && parse_unsigned(line, count);
}

static void skip_rows(Reader *reader, uint64_t count) {
    LineBatch batch;
    for (; count; count -= batch.line_count)
        if (!input_batch(reader->input, count, &batch))
            REFUSE(reader, "%s", cut_short);
}

static _Noreturn void refuse_header(const Reader *reader, Text line) {
    if (reader->input->ended && reader->input->start == reader->input->window.size &&
        line.bytes[line.size] != '\n')
        REFUSE(reader, "%s", cut_short);
    if (!reader->place_count)
        REFUSE(reader, "expected a section header 'NAME COUNT' but got %s", quoted(line).string);
    const SectionPlace *last = &reader->places[reader->place_count - 1];
    REFUSE(reader,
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
            REFUSE(reader, "%s", cut_short);
        if (text_is(line, "end"))
            name = line;
        else if (!parse_header(line, &name, &reader->next_count))
            refuse_header(reader, line);
        if (text_is(line, "end") || kind_has_section(reader->kind, name))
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
    *count = reader->next_count;
    reader->next_name[0] = '\0';
    PUSH(reader->places, reader->place_count, (SectionPlace){name, reader->input->line, *count});
    return true;
}

uint64_t reader_require(Reader *reader, const char *name) {
    uint64_t count;
    if (!reader_take(reader, name, &count))
        REFUSE(reader, "expected the %s section but got '%s'", name, reader->next_name);
    return count;
}

void reader_batch(Reader *reader, uint64_t done, LineBatch *batch) {
    if (!input_batch(reader->input, reader->places[reader->place_count - 1].count - done, batch))
        REFUSE(reader, "%s", cut_short);
}

void reader_refuse_row(const Reader *reader, uint64_t row, Text text, const char *format, ...) {
    const SectionPlace *place = &reader->places[reader->place_count - 1];
    Text name;
    uint64_t count;
    if (text_is(text, "end") ||
        (parse_header(text, &name, &count) && kind_has_section(reader->kind, name)))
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
        REFUSE(reader, "the %s section is repeated or out of place", reader->next_name);
    for (Text line; input_line(reader->input, &line);)
        if (text_trimmed(line).size)
            REFUSE(reader, "there is more after 'end'; a file holds one stream");
}

void reader_skip_to_end(Reader *reader) {
    for (look_ahead(reader); strcmp(reader->next_name, "end") != 0; look_ahead(reader)) {
        reader->next_name[0] = '\0';
        skip_rows(reader, reader->next_count);
    }
    reader_finish(reader);
}

static Text next_row(Reader *reader) {
    Text line;
    if (!input_line(reader->input, &line))
        REFUSE(reader, "%s", cut_short);
    return line;
}

static double *param_named(Reader *reader, Text name) {
    const bool has_clusters = reader->kind == KIND_CT || reader->kind == KIND_CQ;
    if (has_clusters && text_is(name, "c"))
        return &reader->params.c;
    if (has_clusters && text_is(name, "c2"))
        return &reader->params.c2;
    if (reader->kind == KIND_TQ && text_is(name, "range"))
        return &reader->params.range;
    return reader->kind == KIND_WSPD && text_is(name, "epsilon") ? &reader->params.epsilon : NULL;
}

/* What a parameter should have been, or NULL if it is that. */
static const char *unmet_demand(const Params *params, const double *param) {
    if (param == &params->epsilon)
        return *param > 0 && *param <= 1 ? NULL : "above 0 and at most 1";
    if (param == &params->range)
        return *param >= 1 && *param <= MOST_NEIGHBOR_RANGE && *param == floor(*param)
                   ? NULL
                   : "from 1 to 100, and whole";
    return *param > 1 && isfinite(*param) ? NULL : "above 1";
}

static void read_param(Reader *reader, uint64_t row) {
    const Text line = next_row(reader);
    Text value = line;
    const Text name = text_cut(&value, ' ');
    double *param = param_named(reader, name);
    if (kind_has_section(reader->kind, name) || !value.size)
        reader_refuse_row(reader, row, line, "expected 'NAME VALUE' but got %s",
                          quoted(line).string);
    if (!param)
        return;
    if (*param != 0)
        REFUSE(reader, "the parameter %s is repeated", quoted(name).string);
    if (!parse_double(value, param))
        *param = 0;
    if (unmet_demand(&reader->params, param))
        REFUSE(reader, "%s must be a number %s, not %s", quoted(name).string,
               unmet_demand(&reader->params, param), quoted(value).string);
}

static void read_params(Reader *reader) {
    uint64_t count = 0;
    reader_take(reader, "params", &count);
    for (uint64_t row = 0; row < count; row++)
        read_param(reader, row);
    static const char *const required[] = {"c", "epsilon"};
    for (size_t i = 0; i < COUNT_OF(required); i++) {
        const double *param = param_named(reader, text_of(required[i]));
        if (param && *param == 0)
            REFUSE(reader, "the parameter '%s' is missing", required[i]);
    }
    if (complete_from(reader->params) < reader->params.c)
        REFUSE(reader, "the parameter 'c2' must be at least 'c'");
}

static void read_columns(Reader *reader) {
    uint64_t count = 0;
    if (reader_take(reader, "columns", &count) && count > MAX_COLUMNS)
        REFUSE(reader, "there are more columns than the limit of %d", MAX_COLUMNS);
    for (uint64_t row = 0; row < count; row++) {
        const Text name = next_row(reader);
        const char *cause = text_count(name, '\t') ? "holds a raw tab" : escaped_text_fault(name);
        if (cause)
            REFUSE(reader, "the column name %s %s", quoted(name).string, cause);
        buffer_add(&reader->rows.names, name);
        buffer_add_char(&reader->rows.names, '\n');
    }
    reader->rows.attribute_count = (Index)count;
}

static void read_first_line(Reader *reader, KindSet expected) {
    if (!input_peek(reader->input, 1).size)
        REFUSE(reader, "the input is empty");
    Text line;
    uint64_t version = 0;
    if (is_stream(reader->input) && input_line(reader->input, &line)) {
        text_cut(&line, ' ');
        const Text name = text_cut(&line, ' ');
        reader->kind = kind_named(name);
        if (reader->kind == KIND_NONE)
            REFUSE(reader, "%s is not a kind of stream that this version of Quadrel knows",
                   quoted(name).string);
        if (!parse_unsigned(text_trimmed(line), &version) || version != STREAM_VERSION)
            REFUSE(reader,
                   "this is version %llu of the %s format, and only version %d is known here%s",
                   (unsigned long long)version, kind_name(reader->kind), STREAM_VERSION,
                   version ? "; use a newer Quadrel" : "");
    }
    if (!(KIND_BIT(reader->kind) & expected)) {
        Buffer message = {0};
        describe_wrong_kind(&message, reader->kind, expected);
        REFUSE(reader, "%.*s", (int)message.size, message.bytes);
    }
}

Reader reader_open(Input *input, KindSet expected) {
    Reader reader = {.input = input, .kind = KIND_NONE};
    read_first_line(&reader, expected);
    read_params(&reader);
    read_columns(&reader);
    const uint64_t count = reader_require(&reader, "points");
    if (count > MAX_POINTS)
        REFUSE(&reader, "there are more points than the limit of %u", MAX_POINTS);
    reader.row_count = (Index)count;
    return reader;
}
