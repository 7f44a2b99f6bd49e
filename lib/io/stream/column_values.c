#include "io/stream/column_values.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/threads.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"
#include "io/text/numerals.h"

#include <math.h>
#include <stdatomic.h>

typedef struct {
    const Rows *rows;
    Column column;
    char decimal;
    double *numbers;
    atomic_bool has_point, has_comma;     /* some number has that mark in it, */
    atomic_bool needs_point, needs_comma; /* and can be read with no other */
} ColumnReading;

typedef struct {
    const Rows *rows;
    RowRewriter *rewrite;
    const void *context;
    RowBlock *blocks;
} Rewriting;

static void weigh_marks(ColumnReading *job, Text field) {
    const bool by_point = read_numeral(field, '.', NULL), by_comma = read_numeral(field, ',', NULL);
    if (!by_point && !by_comma)
        return;
    if (!job->has_point && memchr(field.bytes, '.', field.size))
        job->has_point = true;
    if (!job->has_comma && memchr(field.bytes, ',', field.size))
        job->has_comma = true;
    if (!job->needs_point && !by_comma)
        job->needs_point = true;
    if (!job->needs_comma && !by_point)
        job->needs_comma = true;
}

/* A plain number needs no closer look if it is whole, or once a point has been seen. */
static double number_in(ColumnReading *job, Text field, Buffer *scratch) {
    uint64_t whole;
    double value;
    if (field.size && field.size <= 8 && scan_unsigned(field.bytes, &whole) == text_end(field))
        return (double)whole;
    if (field.size && scan_double(field.bytes, &value) == text_end(field) &&
        ((job->decimal == '.' && job->has_point) || !memchr(field.bytes, '.', field.size)))
        return isfinite(value) ? value : NAN;
    weigh_marks(job, field);
    scratch->size = 0;
    return add_coordinate(scratch, field, job->decimal, &value, &(bool){false}) ? NAN : value;
}

static void read_block(void *context, size_t index) {
    ColumnReading *job = context;
    const RowBlock *block = &job->rows->blocks[index];
    Buffer scratch = {0};
    Text rest = buffer_text(&block->text);
    for (Index row = block->first; rest.size; row++)
        job->numbers[row] = number_in(job, row_field(text_cut(&rest, '\n'), job->column), &scratch);
    buffer_release(&scratch);
}

/* 0 if the evidence leaves it open. `known` is what the columns say. */
static char mark_by_evidence(const ColumnReading *job, char known) {
    if (job->needs_point && job->needs_comma)
        return 0;
    if (known == MIXED_MARKS)
        return (char)(!job->has_comma ? '.' : job->has_point ? 0 : ',');
    if (known == ',')
        return job->needs_point ? '.' : ',';
    if (job->needs_comma)
        return (char)(job->has_point ? 0 : ',');
    return (char)(known || job->has_point || !job->has_comma ? '.' : 0);
}

double *scan_column(Rows *rows, Column column) {
    const char known = column_facts(&rows->columns, column)->decimal;
    ColumnReading job = {.rows = rows,
                         .column = column,
                         .decimal = known == ',' ? ',' : '.',
                         .numbers = NEW(double, rows->count)};
    parallel_for(rows->block_count, read_block, &job);
    const char decimal = mark_by_evidence(&job, known);
    if (!decimal) {
        release(job.numbers);
        return NULL;
    }
    if (decimal != job.decimal) {
        job.decimal = decimal;
        parallel_for(rows->block_count, read_block, &job);
    }
    if (column < rows->columns.count && (decimal == ',' || known == ',' || known == MIXED_MARKS))
        rows->columns.of[column].decimal = decimal;
    return job.numbers;
}

double *column_numbers(Rows *rows, Column column) {
    double *numbers = scan_column(rows, column);
    if (!numbers)
        fail("%s: it is ambiguous whether the commas in %s mark decimals; say with --decimal where "
             "the "
             "points are read or, if marks are mixed, save its numbers with decimal points",
             rows->columns.source, column_title(&rows->columns, column).string);
    return numbers;
}

bool is_all_numbers(Rows *rows, Column column) {
    double *numbers = scan_column(rows, column);
    Index row = 0;
    while (numbers && row < rows->count && !isnan(numbers[row]))
        row++;
    release(numbers);
    return row == rows->count;
}

typedef struct {
    const Point *at;
    const Columns *facts;
    const NumberColumn *columns;
    size_t column_count;
    RowBlock *blocks;
} Appending;

void respell_decimals(Buffer *text, size_t start, char decimal) {
    for (size_t i = start; decimal == ',' && i < text->size; i++)
        if (text->bytes[i] == '.')
            text->bytes[i] = decimal;
}

void add_field_number(Buffer *out, double value, char decimal) {
    const size_t start = out->size;
    if (isfinite(value))
        buffer_add_double(out, value + 0.0);
    respell_decimals(out, start, decimal);
}

static void print_new_rows(void *context, Slice slice) {
    const Appending *job = context;
    Buffer out = {0};
    for (size_t row = slice.lo; row < slice.hi; row++) {
        buffer_add_point(&out, job->at[row]);
        for (Index i = 0; i < attribute_count(job->facts); i++) {
            buffer_add_char(&out, '\t');
            for (size_t k = 0; k < job->column_count; k++) {
                const NumberColumn column = job->columns[k];
                if (column.numbers && column.column == FIRST_ATTRIBUTE + i) {
                    add_field_number(&out, column.numbers[row],
                                     decimal_of(job->facts, column.column));
                    break;
                }
            }
        }
        buffer_add_char(&out, '\n');
    }
    job->blocks[slice.index] = (RowBlock){out, 0, (Index)(slice.hi - slice.lo)};
}

void append_rows(Rows *rows, const Point *at, Index count, const NumberColumn *columns,
                 size_t column_count) {
    Appending job = {at, &rows->columns, columns, column_count, NEW(RowBlock, slice_count(count))};
    parallel_slices(count, print_new_rows, &job);
    for (size_t i = 0; i < slice_count(count); i++)
        rows_add(rows, job.blocks[i].text, job.blocks[i].count);
    release(job.blocks);
}

static void rewrite_block(void *context, size_t index) {
    const Rewriting *job = context;
    const RowBlock *block = &job->rows->blocks[index];
    RowBlock made = {0};
    buffer_room(&made.text, block->text.size);
    Text rest = buffer_text(&block->text);
    for (Index row = block->first; rest.size; row++)
        job->rewrite(job->context, row, text_cut(&rest, '\n'), &made.text);
    made.count = (Index)text_count(buffer_text(&made.text), '\n');
    job->blocks[index] = made;
}

Rows rewritten_rows(const Rows *rows, Columns columns, RowRewriter *rewrite, const void *context) {
    INVARIANT(!rows->count || rows->blocks->text.bytes);
    Rows made = {.columns = columns};
    Rewriting job = {rows, rewrite, context, NEW(RowBlock, rows->block_count)};
    parallel_for(rows->block_count, rewrite_block, &job);
    for (size_t i = 0; i < rows->block_count; i++)
        rows_add(&made, job.blocks[i].text, job.blocks[i].count);
    release(job.blocks);
    return made;
}

void rewrite_rows(Rows *rows, Columns columns, RowRewriter *rewrite, const void *context) {
    const Rows made = rewritten_rows(rows, columns, rewrite, context);
    rows_release(rows);
    *rows = made;
}

typedef struct {
    const Column *picks;
    Index count;
} Picking;

static void print_picks(const void *context, Index row, Text line, Buffer *out) {
    const Picking *job = context;
    FieldCursor cursor = {.row = line};
    (void)row;
    for (Index i = 0; i < job->count; i++) {
        buffer_add(out, seek_field(&cursor, job->picks[i]));
        buffer_add_char(out, (char)(i + 1 == job->count ? '\n' : i ? '\t' : ' '));
    }
}

void pick_columns(Rows *rows, const Column *picks, Index count) {
    Index unmoved = 0;
    while (unmoved < count && picks[unmoved] == unmoved)
        unmoved++;

    if (unmoved < rows->columns.count)
        rewrite_rows(rows, picked_columns(&rows->columns, picks, count), print_picks,
                     &(Picking){picks, count});
}

typedef struct {
    const AddedColumn *columns;
    size_t count;
} Addition;

static void add_numbers(const void *context, Index row, Text line, Buffer *out) {
    const Addition *addition = context;
    buffer_add(out, line);
    for (size_t i = 0; i < addition->count; i++) {
        buffer_add_char(out, '\t');
        add_field_number(out, addition->columns[i].numbers[row], '.');
    }
    buffer_add_char(out, '\n');
}

Rows rows_with_columns(const Rows *rows, const AddedColumn *added, size_t count, Namer *namer) {
    Columns wide = copied_columns(&rows->columns);
    for (size_t i = 0; i < count; i++)
        add_tool_column(&wide, namer(&wide, added[i].name));
    return rewritten_rows(rows, wide, add_numbers, &(Addition){added, count});
}
