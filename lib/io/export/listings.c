#include "io/export/listings.h"

#include "base/memory.h"
#include "io/text/digits.h"
#include "io/text/figures.h"
#include "space/algorithms.h"

static HOT_INLINE void add_number(Buffer *out, uint64_t number, char after) {
    char *end = put_unsigned(buffer_room(out, UNSIGNED_SIZE + 1), number);
    *end = after;
    buffer_end_at(out, end + 1);
}

static void print_merges(const void *context, Slice slice, Buffer *out) {
    const Merge *merges = context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        add_number(out, merges[i].low, ' ');
        add_number(out, merges[i].high, ' ');
        buffer_add_scaled(out, merges[i].height);
        buffer_add_char(out, ' ');
        add_number(out, merges[i].size, '\n');
    }
}

void write_linkage(Output *output, const Merge *merges, size_t count) {
    output_slices(output, count, print_merges, merges);
}

static void print_numbers(const void *context, Slice slice, Buffer *out) {
    const Index *numbers = context;
    for (size_t i = slice.lo; i < slice.hi; i++)
        add_number(out, numbers[i], '\n');
}

void write_numbers(Output *output, const Index *numbers, size_t count) {
    output_slices(output, count, print_numbers, numbers);
}

static void print_answers(const void *context, Slice slice, Buffer *out) {
    const bool *answers = context;
    for (size_t i = slice.lo; i < slice.hi; i++)
        buffer_add(out, (Text){answers[i] ? "1\n" : "0\n", 2});
}

void write_answers(Output *output, const bool *answers, size_t count) {
    output_slices(output, count, print_answers, answers);
}

/* The node number of each row, from 1 in the order of rows unless the columns are those that the
 * TSPLIB reader makes of other numbers. */
static Index *node_numbers(const Rows *rows) {
    const Columns *columns = &rows->columns;
    bool has_ids = text_is(column_name(columns, FIRST_ATTRIBUTE), "id") &&
                   (attribute_count(columns) == 1 ||
                    (attribute_count(columns) == 2 &&
                     text_is(column_name(columns, FIRST_ATTRIBUTE + 1), "column4")));
    Index *numbers = NEW(Index, rows->count);
    for (size_t i = 0; i < rows->block_count; i++) {
        Text rest = buffer_text(&rows->blocks[i].text);
        for (Index row = rows->blocks[i].first; has_ids && rest.size; row++) {
            uint64_t id = 0;
            has_ids = parse_unsigned(row_field(text_cut(&rest, '\n'), FIRST_ATTRIBUTE), &id) &&
                      id < NO_INDEX;
            numbers[row] = (Index)id;
        }
    }
    for (Index row = 0; !has_ids && row < rows->count; row++)
        numbers[row] = row + 1;
    return numbers;
}

void write_tsplib_tour(Output *output, const Rows *rows, const Index *tour, Scaled length) {
    Index *numbers = node_numbers(rows), *listed = NEW(Index, rows->count);
    for (Index i = 0; i < rows->count; i++)
        listed[i] = numbers[tour[i]];
    buffer_add_string(&output->pending, "NAME : tour\nCOMMENT : Length = ");
    buffer_add_scaled(&output->pending, length);
    buffer_format(&output->pending, "\nTYPE : TOUR\nDIMENSION : %u\nTOUR_SECTION\n", rows->count);
    write_numbers(output, listed, rows->count);
    output_write(output, text_of("-1\nEOF\n"));
    release(numbers);
    release(listed);
}

void add_stretch_factor(Buffer *out, StretchFactor dilation, bool sampled) {
    buffer_format(out, "%s %.12Lg\n", sampled ? "dilation_at_least" : "dilation", dilation.ratio);
    if (dilation.witness.a != NO_INDEX)
        buffer_format(out, "witness_a %u\nwitness_b %u\n", dilation.witness.a, dilation.witness.b);
}

void add_closest_pair(Buffer *out, const Sites *sites, Edge pair) {
    add_figure(out, "closest_distance", IN_SPACE(sites->space, edge_length)(sites, pair));
    buffer_format(out, "closest_a %u\nclosest_b %u\n", pair.a, pair.b);
}
