#include "io/source/source.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/memory.h"
#include "io/text/digits.h"
#include "io/text/numerals.h"

enum { CAUSE_SIZE = 900 };

uint64_t source_line(const Source *source, const char *place) {
    return text_count(text_between(source->text.bytes, place), '\n') + 1 + source->lines_before;
}

void source_number_records(Source *source, size_t count, size_t size) {
    memset(buffer_room(&source->part, count), '\n', count);
    source->part.size = count;
    buffer_seal(&source->part);
    source->text = buffer_text(&source->part);
    source->binary_size = size;
}

void source_fail(const Source *source, const char *place, const char *format, ...) {
    char cause[CAUSE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    fail_at(source->name, source_line(source, place), "%s", cause);
}

void source_warn(Source *source, const char *place, const char *format, ...) {
    char cause[CAUSE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    for (char *line_end = cause; (line_end = strchr(line_end, '\n')) != NULL;)
        *line_end = ' ';
    buffer_format(&source->set.warnings, "%s:%llu: %s\n", source->name,
                  (unsigned long long)source_line(source, place), cause);
}

FieldFault describe_bad_field(Index place, Text name, Text field, const char *cause) {
    FieldFault fault;
    snprintf(fault.string, sizeof fault.string, "column %u%s%s%s: %s %s", place + 1,
             name.size ? " (" : "", name.size ? quoted(name).string : "", name.size ? ")" : "",
             field.size ? quoted(field).string : "the coordinate", cause);
    return fault;
}

bool lacks_number(Text field) {
    for (size_t i = 0; i < field.size; i++)
        if (is_digit(field.bytes[i]))
            return is_missing_value(field);
    return true;
}

void source_count_skipped(Source *source, const char *first, uint64_t count) {
    if (!source->skipped)
        source->first_skipped = first;
    source->skipped += count;
}

Text next_line(Text *rest) {
    while (rest->size) {
        Text line = text_cut(rest, '\n');
        line = text_trimmed(text_cut(&line, '#'));
        if (line.size)
            return line;
    }
    return *rest;
}

size_t take_numbers(Text *line, uint64_t *numbers, size_t most) {
    size_t count = 0;
    for (Text rest = *line; count < most && parse_unsigned(text_next_word(&rest), &numbers[count]);
         count++)
        *line = text_trimmed(rest);
    return count;
}

Index count_words(Text line) {
    Index count = 0;
    while (text_next_word(&line).size)
        count++;
    return count;
}

void source_set_crs(Source *source, const char *place, Crs crs) {
    Crs *known = &source->set.rows.columns.crs;
    if (crs && *known && crs != *known)
        source_fail(source, place,
                    "this is in EPSG:%u, but earlier points are in EPSG:%u; transform them to one "
                    "system first",
                    crs, *known);
    *known = crs ? crs : *known;
}

void source_read_crs_remark(Source *source, Text remark) {
    Crs crs;
    if (text_is(text_next_word(&remark), "crs") && parse_crs(text_trimmed(remark), &crs))
        source_set_crs(source, remark.bytes, crs);
}

void source_start_run(Source *source, const char *place, PathType type, Index start) {
    PointSet *set = &source->set;
    if (!source->options.with_shapes)
        return;
    const Run last = set->run_count ? set->runs[set->run_count - 1] : (Run){.line = 1};
    const char *since = set->run_count ? source->feature_place : source->text.bytes;
    PUSH(set->runs, set->run_count,
         (Run){type, start, last.feature + (place != source->feature_place),
               last.line + text_count(text_between(since, MAX(since, place)), '\n')});
    source->feature_place = place;
}
