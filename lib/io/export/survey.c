#include "io/export/survey.h"

#include "base/memory.h"
#include "base/threads.h"
#include "io/text/decimal.h"
#include "io/text/numerals.h"

#include <math.h>

typedef struct {
    const Stream *stream;
    ColumnSurvey *surveys;
    size_t count;
    Lock lock;
} Surveying;

static bool unusual_number(Text field, char decimal, double *value) {
    *value = NAN;
    if (is_among(field, "inf -inf"))
        *value = *field.bytes == '-' ? -INFINITY : INFINITY;
    if (isinf(*value) || is_missing_value(field))
        return true;
    Buffer plain = {0};
    const bool is_number = read_numeral(field, decimal, &plain) != NOT_A_NUMERAL &&
                           parse_double(buffer_text(&plain), value);
    buffer_release(&plain);
    return is_number;
}

/* Up to 15 digits with an optional sign and point, as nearly all fields are. Both the digits and
 * the power of ten are exact doubles, so their quotient is rounded correctly. Returns the end. */
static HOT_INLINE const char *scan_short_decimal(const char *byte, double *value) {
    static const double powers[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    const bool is_negative = *byte == '-';
    const char *first = byte + is_negative;
    uint64_t digits = 0;
    for (byte = first; is_digit(*byte); byte++)
        digits = 10 * digits + (uint64_t)(*byte - '0');
    const ptrdiff_t whole = byte - first;
    ptrdiff_t places = 0;
    if (*byte == '.')
        for (byte++; is_digit(*byte); byte++, places++)
            digits = 10 * digits + (uint64_t)(*byte - '0');
    if (!whole || whole + places >= (ptrdiff_t)COUNT_OF(powers))
        return NULL;
    const double size = places ? (double)(int64_t)digits / powers[places] : (double)(int64_t)digits;
    *value = is_negative ? 0 - size : size;
    return byte;
}

bool seek_number(const Stream *stream, FieldCursor *cursor, Column column, Text *field,
                 double *value) {
    const bool has_commas = column_facts(&stream->rows->columns, column)->decimal == ',';
    const Text rest = cursor->rest;
    const char *end = cursor->next == column && rest.size && !has_commas
                          ? scan_short_decimal(rest.bytes, value)
                          : NULL;
    if (end && (end == text_end(rest) || *end == '\t')) {
        *field = text_between(rest.bytes, end);
        cursor->rest = text_after(rest, MIN(field->size + 1, rest.size));
        cursor->next++;
        return true;
    }
    *field = seek_field(cursor, column);
    return (!has_commas && field->size && scan_double(field->bytes, value) == text_end(*field)) ||
           unusual_number(*field, has_commas ? ',' : '.', value);
}

/* As far as doubles can tell: a decimal on the grid is off by a few roundings. */
static bool is_on_grid(double value, double scale, double offset) {
    return fabs(rint((value - offset) / scale) * scale + offset - value) <=
           0x1p-50 * MAX(fabs(value), fabs(offset));
}

static bool has_places(double value, int places) {
    static const double steps[MOST_PLACES + 1] = {1,    1e-1, 1e-2, 1e-3, 1e-4,
                                                  1e-5, 1e-6, 1e-7, 1e-8, 1e-9};
    return places ? is_on_grid(value, steps[places], 0) : isfinite(value) && value == rint(value);
}

static void take_number(ColumnSurvey *survey, double value) {
    if (isnan(value)) {
        survey->has_gaps = true;
        return;
    }
    survey->least = MIN(survey->least, value);
    survey->most = MAX(survey->most, value);
    while (survey->places <= MOST_PLACES && !has_places(value, survey->places))
        survey->places++;
    if (survey->scale != 0)
        survey->is_off_grid |= !is_on_grid(value, survey->scale, survey->offset);
}

static ColumnSurvey blank_survey(const ColumnSurvey *asked) {
    return (ColumnSurvey){.column = asked->column,
                          .scale = asked->scale,
                          .offset = asked->offset,
                          .least = INFINITY,
                          .most = -INFINITY};
}

static void unite_surveys(ColumnSurvey *all, const ColumnSurvey *more) {
    all->least = MIN(all->least, more->least);
    all->most = MAX(all->most, more->most);
    all->places = MAX(all->places, more->places);
    all->has_gaps |= more->has_gaps;
    all->has_text |= more->has_text;
    all->has_long_integer |= more->has_long_integer;
    all->is_off_grid |= more->is_off_grid;
}

static void survey_slice(void *context, Slice slice) {
    Surveying *job = context;
    ColumnSurvey *own = NEW(ColumnSurvey, job->count);
    for (size_t i = 0; i < job->count; i++)
        own[i] = blank_survey(&job->surveys[i]);
    for (size_t row = slice.lo; row < slice.hi; row++) {
        FieldCursor cursor = {.row = row_text(job->stream->rows, (Index)row)};
        for (ColumnSurvey *survey = own; survey < own + job->count; survey++) {
            double value = 0;
            Text field = {"", 0};
            if (survey->column < FIRST_ATTRIBUTE)
                take_number(survey, AXIS(job->stream->sites.at[row], survey->column));
            else if (!survey->has_text &&
                     seek_number(job->stream, &cursor, survey->column, &field, &value))
                take_number(survey, value);
            else
                survey->has_text = true;
            survey->has_long_integer |=
                fabs(value) >= 0x1p53 && strspn(field.bytes, "+-0123456789") >= field.size;
        }
    }
    lock_acquire(&job->lock);
    for (size_t i = 0; i < job->count; i++)
        unite_surveys(&job->surveys[i], &own[i]);
    lock_release(&job->lock);
    release(own);
}

void survey_columns(const Stream *stream, ColumnSurvey *surveys, size_t count) {
    for (size_t i = 0; i < count; i++)
        surveys[i] = blank_survey(&surveys[i]);
    parallel_slices(stream->sites.count, survey_slice,
                    &(Surveying){stream, surveys, count, NEW_LOCK});
}
