/* The rows as the user's file had them: its names, order and spelling, and then the added columns.
 */
#include "base/memory.h"
#include "io/export/writers.h"
#include "io/stream/column_values.h"

typedef struct {
    const Stream *stream;
    const Columns *columns;
    Column *order;
    Index count;
    char delimiter;
    atomic_uint guarded; /* fields that a spreadsheet would have run */

} OwnTable;

/* The sort is stable, so added columns stay in the order in which they came. */
static void order_columns(OwnTable *table, const Part *part) {
    Keyed *items = NEW(Keyed, part->carried_count);
    for (Index i = 0; i < part->carried_count; i++) {
        const Column column = part->carried[i];
        const ColumnFacts *facts = &table->columns->of[column];
        if (facts->role != ROLE_DERIVED)
            items[table->count++] = (Keyed){
                .key = pair_key(facts->role == ROLE_ADDED ? NO_INDEX : facts->place, column),
                .a = column};
    }
    sort_keyed(items, table->count);
    table->order = NEW(Column, table->count);
    for (Index i = 0; i < table->count; i++)
        table->order[i] = items[i].a;
    release(items);
}

/* A sign alone, as tables have it for a missing value, is no formula. */
static void add_cell(Buffer *out, OwnTable *table, Text text) {
    if (is_among(text, "- +")) {
        buffer_add(out, text);
        return;
    }
    if (is_formula(text))
        table->guarded++;
    add_delimited_text(out, text, table->delimiter);
}

/* Only the user's name for a coordinate can be what a tool has called its column. */
static bool repeats_axis_name(const Columns *columns, Column column) {
    for (Index axis = 0; columns->of[column].role == ROLE_ADDED && axis < MOST_DIMENSIONS; axis++) {
        const Column coordinate = axis_column(columns, axis);
        if (coordinate != NO_INDEX &&
            texts_equal(own_column_name(columns, coordinate), column_name(columns, column)))
            return true;
    }
    return false;
}

/* A file without a header gets one only for the sake of added columns. */
static void add_own_header(Buffer *out, OwnTable *table) {
    const Columns *columns = table->columns;
    if (!table->count || (columns->file.bare_width &&
                          columns->of[table->order[table->count - 1]].role != ROLE_ADDED))
        return;
    Buffer name = {0};
    for (Index i = 0; i < table->count; i++) {
        name.size = 0;
        buffer_add_unescaped(&name, own_column_name(columns, table->order[i]));
        buffer_add_string(&name, repeats_axis_name(columns, table->order[i]) ? "_2" : "");
        add_cell(out, table, buffer_text(&name));
        buffer_add_char(out, (char)(i + 1 < table->count ? table->delimiter : '\n'));
    }
    buffer_release(&name);
}

static void print_own_rows(const void *context, Slice slice, Buffer *out) {
    OwnTable *table = *(OwnTable *const *)context;
    const Columns *columns = table->columns;

    Text *fields = NEW(Text, columns->count);
    Buffer scratch = {0};
    for (size_t row = slice.lo; row < slice.hi; row++) {
        FieldCursor cursor = {.row = row_text(table->stream->rows, (Index)row)};
        for (Column column = 0; column < columns->count; column++)
            fields[column] = seek_field(&cursor, column);

        for (Index i = 0; i < table->count; i++) {
            const ColumnFacts *facts = &columns->of[table->order[i]];
            const size_t start = out->size;
            add_cell(out, table,
                     unescaped(unguarded(fields[table->order[i]], facts->type), &scratch));
            if (facts->decimal == '.')
                respell_decimals(out, start, columns->file.decimal);
            buffer_add_char(out, (char)(i + 1 < table->count ? table->delimiter : '\n'));
        }
    }
    buffer_release(&scratch);
    release(fields);
}

void write_own_table(Output *output, const Part *part, char delimiter, Buffer *warnings) {
    const Columns *columns = &part->stream->rows->columns;
    OwnTable table = {
        .stream = part->stream,
        .columns = columns,
        .delimiter = (char)(delimiter == ',' && columns->file.decimal == ',' ? ';' : delimiter)};
    order_columns(&table, part);
    add_own_header(&output->pending, &table);
    output_slices(output, part->count, print_own_rows, &(OwnTable *){&table});
    if (table.guarded)
        buffer_format(
            warnings,
            "fields that a spreadsheet would run as formulas got an apostrophe in front: %u\n",
            (unsigned)table.guarded);

    release(table.order);
}
