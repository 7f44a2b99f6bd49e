#include "io/stream/selection.h"

#include "base/memory.h"
#include "base/threads.h"
#include "io/stream/column_values.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"
#include "io/text/json_text.h"

#include <math.h>

/* What = accepts: a text, and the numbers that it is or lists. */
typedef struct {
    Text text;
    double *numbers;
    size_t count;
} Accepted;

typedef struct {
    const Rows *rows;
    Column column;
    Accepted accepted;
    bool wanted; /* equal, or different */
    bool *keep;
} Matching;

typedef struct {
    const bool *keep;
    bool with_numbers;
} Copying;

static bool separates_numbers(char byte) {
    return is_blank(byte) || byte == '\n' || byte == '\r' || byte == ',';
}

static _Noreturn void refuse_listed(const char *name, Text all, const char *start,
                                    Index row_count) {
    const char *end = start;
    while (end < text_end(all) && !separates_numbers(*end))
        end++;
    fail_at(name, text_count(text_between(all.bytes, start), '\n') + 1,
            "%s is not a point number: the stream has %u points, numbered from 0",
            quoted(text_between(start, end)).string, row_count);
}

void select_listed(Input *list, Index row_count, bool *keep) {
    Buffer buffer = input_rest(list);
    const Text all = buffer_text(&buffer);
    bool *listed = NEW_ZEROED(bool, row_count);
    for (const char *next = all.bytes; next < text_end(all); next++) {
        if (*next == '#')
            next += strcspn(next, "\r\n");
        if (next == text_end(all) || separates_numbers(*next))
            continue;
        uint64_t row;
        const char *end = scan_unsigned(next, &row);
        if (!end || row >= row_count || (end < text_end(all) && !separates_numbers(*end)))
            refuse_listed(list->name, all, next, row_count);
        listed[row] = true;
        next = end;
    }
    for (Index row = 0; row < row_count; row++)
        keep[row] &= listed[row];
    release(listed);
    buffer_release(&buffer);
}

void select_in_box(const Sites *sites, Box box, bool *keep) {
    for (Index row = 0; row < sites->count; row++)
        keep[row] &= box_holds(box, sites->at[row]);
}

static Condition cut_condition(Text text, size_t place) {
    const char *sign = text.bytes + place;
    const bool or_equal = *sign != '=' && sign[1] == '=';
    const unsigned passes =
        *sign == '='   ? IF_EQUAL
        : *sign == '!' ? IF_LESS | IF_GREATER
                       : (*sign == '<' ? IF_LESS : IF_GREATER) | (or_equal ? IF_EQUAL : 0U);
    Condition condition = {
        {text.bytes, place}, text_after(text, place + 1 + or_equal), passes, NAN};
    if (*sign != '=')
        condition.column = text_trimmed(condition.column);
    double number;
    if (parse_double(*sign == '=' ? condition.value : text_trimmed(condition.value), &number))
        condition.number = number;
    return condition;
}

bool parse_condition(const char *text, const Rows *rows, Condition *condition) {
    const size_t equals = strcspn(text, "=");
    size_t place = strcspn(text, "<>=");
    if (rows && text[equals] && has_column(&rows->columns, (Text){text, equals}))
        place = equals; /* the name itself has such a sign */
    else if (text[place] == '=' && place && text[place - 1] == '!')
        place--;
    if (!text[place])
        return false;
    *condition = cut_condition(text_of(text), place);
    return condition->value.size || text[equals];
}

static bool parse_plain_number(Text text, double *value) {
    return is_plain_number(text) && parse_double(text, value);
}

/* Without numbers, unless every part between commas is a plain one. */
static Accepted accepted_by(Text value) {
    Accepted accepted = {value, NEW(double, text_count(value, ',') + 1), 0};
    for (Text rest = value; accepted.count <= text_count(value, ','); accepted.count++)
        if (!parse_plain_number(text_trimmed(text_cut(&rest, ',')),
                                &accepted.numbers[accepted.count]))
            return (Accepted){value, accepted.numbers, 0};
    return accepted;
}

static bool accepts_number(const Accepted *accepted, double value) {
    for (size_t i = 0; i < accepted->count; i++)
        if (accepted->numbers[i] == value)
            return true;
    return false;
}

/* A field with a decimal comma is as good as with a point. */
static bool accepts_field(const Accepted *accepted, Text field, char decimal) {
    char respelled[2 * DOUBLE_SIZE];
    double value;
    if (texts_equal(field, accepted->text))
        return true;
    const char *comma = decimal == ',' && field.size <= sizeof respelled
                            ? memchr(field.bytes, ',', field.size)
                            : NULL;
    if (comma) {
        memcpy(respelled, field.bytes, field.size);
        respelled[comma - field.bytes] = '.';
        field.bytes = respelled;
    }
    return accepted->count && parse_plain_number(field, &value) && accepts_number(accepted, value);
}

/* A class comes in long runs, so the verdict on one field often serves the next. */
static void match_block(void *context, size_t index) {
    const Matching *job = context;
    const RowBlock *block = &job->rows->blocks[index];
    const ColumnFacts *facts = column_facts(&job->rows->columns, job->column);
    Text rest = buffer_text(&block->text), judged = job->accepted.text;
    bool is_equal = true;
    for (Index row = block->first; rest.size; row++) {
        const Text field = unguarded(row_field(text_cut(&rest, '\n'), job->column), facts->type);
        if (!texts_equal(field, judged)) {
            judged = field;
            is_equal = accepts_field(&job->accepted, field, facts->decimal);
        }
        job->keep[row] &= is_equal == job->wanted;
    }
}

static void select_by_equality(Rows *rows, Column column, Condition condition, bool *keep) {
    Buffer escaped = {0};
    buffer_add_escaped(&escaped, condition.value);
    Matching job = {rows, column, accepted_by(buffer_text(&escaped)), condition.passes == IF_EQUAL,
                    keep};
    double *coordinates = column < FIRST_ATTRIBUTE ? column_numbers(rows, column) : NULL;
    if (!coordinates)
        parallel_for(rows->block_count, match_block, &job);
    for (Index row = 0; coordinates && row < rows->count; row++)
        keep[row] &= accepts_number(&job.accepted, coordinates[row]) == job.wanted;
    RELEASE_ALL(job.accepted.numbers, coordinates);
    buffer_release(&escaped);
}

/* NaN is neither less, equal nor greater. */
static bool passes(Condition condition, double left, double right) {
    return condition.passes & (left < right    ? IF_LESS
                               : left > right  ? IF_GREATER
                               : left == right ? IF_EQUAL
                                               : 0U);
}

/* A value that stands in the column itself is meant as text, whatever else is so named. */
static bool compares_columns(Rows *rows, Column column, Condition condition) {
    if (!isnan(condition.number) ||
        !(has_column(&rows->columns, condition.value) || is_among(condition.value, "x y")) ||
        !condition.value.size)
        return false;
    bool *is_equal = memset(NEW(bool, rows->count), true, rows->count);
    select_by_equality(rows, column, (Condition){.value = condition.value, .passes = IF_EQUAL},
                       is_equal);
    const bool is_text = !needs_number(condition) && memchr(is_equal, true, rows->count);
    release(is_equal);
    return !is_text;
}

/* Two fields that are not both numbers are equal if their texts are. */
static void select_by_columns(Rows *rows, Column left, Condition condition, bool *keep) {
    const Column right = find_column(&rows->columns, condition.value);
    double *lefts = column_numbers(rows, left), *rights = column_numbers(rows, right);
    for (const RowBlock *block = rows->blocks; block < rows->blocks + rows->block_count; block++) {
        Text rest = buffer_text(&block->text);
        for (Index row = block->first; rest.size; row++) {
            const Text line = text_cut(&rest, '\n');
            if (needs_number(condition) || !isnan(lefts[row] - rights[row]))
                keep[row] &= passes(condition, lefts[row], rights[row]);
            else
                keep[row] &= texts_equal(row_field(line, left), row_field(line, right)) ==
                             (condition.passes == IF_EQUAL);
        }
    }
    RELEASE_ALL(lefts, rights);
}

void select_where(Rows *rows, Condition condition, bool *keep) {
    const Column column = find_column(&rows->columns, condition.column);
    if (compares_columns(rows, column, condition)) {
        select_by_columns(rows, column, condition, keep);
        return;
    }
    if (isnan(condition.number) || (column >= FIRST_ATTRIBUTE && condition.passes == IF_EQUAL)) {
        select_by_equality(rows, column, condition, keep);
        return;
    }
    double *numbers = column_numbers(rows, column);
    for (Index row = 0; row < rows->count; row++)
        keep[row] &= passes(condition, numbers[row], condition.number);
    release(numbers);
}

static void copy_row(const void *context, Index row, Text line, Buffer *out) {
    const Copying *job = context;
    if (!job->keep[row])
        return;
    buffer_add(out, line);
    if (job->with_numbers) {
        buffer_add_char(out, '\t');
        buffer_add_unsigned(out, row);
    }
    buffer_add_char(out, '\n');
}

Rows kept_rows(const Rows *rows, const bool *keep, char *name_of_numbers) {
    Columns columns = copied_columns(&rows->columns);
    if (name_of_numbers)
        add_tool_column(&columns, name_of_numbers);
    return rewritten_rows(rows, columns, copy_row, &(Copying){keep, name_of_numbers != NULL});
}

Column *carried_columns(const Columns *columns, Text fields, Index *count) {
    *count = FIRST_ATTRIBUTE + place_attributes(columns->space);
    Column *picks = new_identity(*count);
    bool *is_picked = NEW_ZEROED(bool, columns->count);
    memset(is_picked, true, *count);
    while (fields.size) {
        const Column column = first_column(columns, text_trimmed(text_cut(&fields, ',')));
        if (column < columns->count && !is_picked[column]) {
            PUSH(picks, *count, column);
            is_picked[column] = true;
        }
    }
    for (Column column = 0; column < columns->count; column++)
        if (!is_picked[column] && columns->of[column].role == ROLE_AXIS)
            PUSH(picks, *count, column);
    release(is_picked);
    return picks;
}
