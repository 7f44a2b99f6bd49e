#include "io/stream/selection.h"

#include "base/memory.h"
#include "base/threads.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

typedef struct {
    const Rows *rows;
    Column column;
    Text value;
    bool *keep;
} Matching;

typedef struct {
    const Rows *rows;
    const bool *keep;
    bool with_numbers;
    RowBlock *kept;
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

static void match_block(void *context, size_t index) {
    const Matching *job = context;
    const RowBlock *block = &job->rows->blocks[index];
    Text rest = buffer_text(&block->text);
    for (Index row = block->first; rest.size; row++)
        job->keep[row] &= texts_equal(row_field(text_cut(&rest, '\n'), job->column), job->value);
}

void select_equal(const Rows *rows, const Sites *sites, Column column, Text value, bool *keep) {
    if (column < FIRST_ATTRIBUTE) {
        double number;
        const bool is_number = parse_double(value, &number);
        for (Index row = 0; row < sites->count; row++)
            keep[row] &= is_number && number == (column ? sites->at[row].y : sites->at[row].x);
        return;
    }
    Buffer escaped = {0};
    buffer_add_escaped(&escaped, value);
    parallel_for(rows->block_count, match_block,
                 &(Matching){rows, column, buffer_text(&escaped), keep});
    buffer_release(&escaped);
}

static void copy_block(void *context, size_t index) {
    const Copying *job = context;
    const RowBlock *block = &job->rows->blocks[index];
    RowBlock kept = {0};
    char *out =
        buffer_room(&kept.text, block->text.size +
                                    (job->with_numbers ? block->count * (size_t)UNSIGNED_SIZE : 0));
    Text rest = buffer_text(&block->text);
    for (Index row = block->first; rest.size; row++) {
        const Text line = text_cut(&rest, '\n');
        if (!job->keep[row])
            continue;
        memcpy(out, line.bytes, line.size);
        out += line.size;
        if (job->with_numbers) {
            *out = '\t';
            out = put_unsigned(out + 1, row);
        }
        *out++ = '\n';
        kept.count++;
    }
    buffer_end_at(&kept.text, out);
    job->kept[index] = kept;
}

Rows kept_rows(const Rows *rows, const bool *keep, bool with_numbers) {
    Rows kept = {.attribute_count = rows->attribute_count + with_numbers};
    buffer_add(&kept.names, buffer_text(&rows->names));
    for (Index i = 0; with_numbers && !rows->names.size && i < rows->attribute_count; i++) {
        add_default_name(&kept.names, FIRST_ATTRIBUTE + i);
        buffer_add_char(&kept.names, '\n');
    }
    if (with_numbers)
        buffer_add_string(&kept.names, "source_row\n");
    Copying job = {rows, keep, with_numbers, NEW(RowBlock, rows->block_count)};
    parallel_for(rows->block_count, copy_block, &job);
    for (size_t i = 0; i < rows->block_count; i++)
        rows_add(&kept, job.kept[i].text, job.kept[i].count);
    release(job.kept);
    return kept;
}
