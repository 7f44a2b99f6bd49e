#include "io/stream/column_values.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/threads.h"
#include "io/text/decimal.h"
#include "io/text/numerals.h"

#include <math.h>
#include <stdatomic.h>

typedef struct {
    const Rows *rows;
    Column column;
    char decimal;
    double *numbers;
    atomic_bool needs_comma, needs_point, has_groups;
} ColumnReading;

typedef struct {
    const Rows *rows;
    RowRewriter *rewrite;
    const void *context;
    RowBlock *blocks;
} Rewriting;

static double number_in(ColumnReading *job, Text field, Buffer *scratch) {
    double value;
    bool grouped = false;
    if (job->decimal == '.' && job->needs_point && field.size &&
        scan_double(field.bytes, &value) == text_end(field))
        return isfinite(value) ? value : NAN;
    scratch->size = 0;
    const bool valid = !add_coordinate(scratch, field, job->decimal, &value, &grouped);
    if (grouped)
        job->has_groups = true;
    if (!valid && read_numeral(field, ',', NULL) && !read_numeral(field, '.', NULL))
        job->needs_comma = true;
    if (valid && !job->needs_point && memchr(field.bytes, '.', field.size))
        job->needs_point = true;
    return valid ? value : NAN;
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

NumberColumn read_number_column(const Rows *rows, Column column, const char *input_name) {
    ColumnReading job = {
        .rows = rows, .column = column, .decimal = '.', .numbers = NEW(double, rows->count)};
    parallel_for(rows->block_count, read_block, &job);
    if (job.needs_comma ? job.needs_point : job.has_groups && !job.needs_point)
        fail("%s: it is ambiguous whether the commas in column %u mark decimals; save its numbers "
             "with decimal points",
             input_name, column + 1);
    if (job.needs_comma) {
        job.decimal = ',';
        parallel_for(rows->block_count, read_block, &job);
    }
    return (NumberColumn){column, job.decimal, job.numbers};
}

double *column_numbers(const Rows *rows, Column column, const char *input_name) {
    return read_number_column(rows, column, input_name).numbers;
}

typedef struct {
    const Point *at;
    Index attribute_count;
    const NumberColumn *columns;
    size_t column_count;
    RowBlock *blocks;
} Appending;

static void add_field_number(Buffer *out, double value, char decimal) {
    const size_t start = out->size;
    if (isfinite(value))
        buffer_add_double(out, value + 0.0);
    for (size_t i = start; decimal == ',' && i < out->size; i++)
        out->bytes[i] = (char)(out->bytes[i] == '.' ? decimal : out->bytes[i]);
}

static void print_new_rows(void *context, Slice slice) {
    const Appending *job = context;
    Buffer out = {0};
    for (size_t row = slice.lo; row < slice.hi; row++) {
        buffer_add_point(&out, job->at[row]);
        for (Index i = 0; i < job->attribute_count; i++) {
            buffer_add_char(&out, '\t');
            for (size_t k = 0; k < job->column_count; k++) {
                const NumberColumn column = job->columns[k];
                if (column.numbers && column.column == FIRST_ATTRIBUTE + i) {
                    add_field_number(&out, column.numbers[row], column.decimal);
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
    Appending job = {at, rows->attribute_count, columns, column_count,
                     NEW(RowBlock, slice_count(count))};
    parallel_slices(count, print_new_rows, &job);
    for (size_t i = 0; i < slice_count(count); i++)
        rows_add(rows, job.blocks[i].text, job.blocks[i].count);
    release(job.blocks);
}

Rows widened_columns(const Rows *rows, const char *added) {
    Rows wide = {.crs = rows->crs,
                 .space = rows->space,
                 .attribute_count =
                     rows->attribute_count + (Index)text_count(text_of(added), '\n')};
    buffer_add(&wide.names, buffer_text(&rows->names));
    for (Index i = 0; *added && !rows->names.size && i < rows->attribute_count; i++) {
        add_default_name(&wide.names, FIRST_ATTRIBUTE + i);
        buffer_add_char(&wide.names, '\n');
    }
    buffer_add_string(&wide.names, added);
    if (rows->types)
        wide.types =
            memcpy(NEW_ZEROED(uint8_t, wide.attribute_count), rows->types, rows->attribute_count);
    return wide;
}

static void rewrite_block(void *context, size_t index) {
    const Rewriting *job = context;
    const RowBlock *block = &job->rows->blocks[index];
    RowBlock made = {0};
    buffer_room(&made.text, block->text.size);
    Text rest = buffer_text(&block->text);
    for (Index row = block->first; rest.size; row++) {
        const size_t size = made.text.size;
        job->rewrite(job->context, row, text_cut(&rest, '\n'), &made.text);
        made.count += made.text.size != size;
    }
    job->blocks[index] = made;
}

Rows rewritten_rows(const Rows *rows, const char *added, RowRewriter *rewrite,
                    const void *context) {
    INVARIANT(!rows->count || rows->blocks->text.bytes);
    Rows made = widened_columns(rows, added);
    Rewriting job = {rows, rewrite, context, NEW(RowBlock, rows->block_count)};
    parallel_for(rows->block_count, rewrite_block, &job);
    for (size_t i = 0; i < rows->block_count; i++)
        rows_add(&made, job.blocks[i].text, job.blocks[i].count);
    release(job.blocks);
    return made;
}

void add_fresh_name(Buffer *names, const Rows *rows, const char *name) {
    const size_t start = names->size;
    buffer_add_string(names, name);
    for (unsigned number = 2; rows_have_exact_column(rows, text_after(buffer_text(names), start));
         number++) {
        names->size = start;
        buffer_format(names, "%s_%u", name, number);
    }
    buffer_format(names, "\n");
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

Rows rows_with_columns(const Rows *rows, const AddedColumn *columns, size_t count) {
    Buffer names = {0}, escaped = {0};
    for (size_t i = 0; i < count; i++) {
        escaped.size = 0;
        buffer_add_escaped(&escaped, text_of(columns[i].name));
        buffer_add_char(&escaped, '\0');
        add_fresh_name(&names, rows, escaped.bytes);
    }
    const Rows wide =
        rewritten_rows(rows, buffer_text(&names).bytes, add_numbers, &(Addition){columns, count});
    buffer_release(&names);
    buffer_release(&escaped);
    return wide;
}
