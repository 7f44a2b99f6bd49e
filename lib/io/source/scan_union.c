#include "io/source/scan_union.h"

#include "base/fail.h"
#include "base/memory.h"
#include "io/stream/column_values.h"
#include "io/text/digits.h"

typedef struct {
    const Columns *columns;
    Column *sources; /* NO_INDEX for one that the rows lack */
} Alignment;

/* A point format has 0 for what it does not know, while extra bytes can say so. */
static void print_aligned(const void *context, Index row, Text line, Buffer *out) {
    const Alignment *job = context;
    FieldCursor cursor = {.row = line};
    (void)row;
    for (Column column = 0; column < job->columns->count; column++) {
        if (job->sources[column] != NO_INDEX)
            buffer_add(out, seek_field(&cursor, job->sources[column]));
        else if (is_among(column_name(job->columns, column),
                          "gps_time red green blue nir overlap scanner_channel scan_angle "
                          "scan_angle_rank synthetic key_point withheld"))
            buffer_add_char(out, '0');
        buffer_add_char(out, (char)(column + 1 == job->columns->count ? '\n'
                                    : column                          ? '\t'
                                                                      : ' '));
    }
}

/* The rows get the names of the model in its order, and then the others that they have. */
static void follow_columns(Rows *rows, const Columns *model) {
    Columns wide = copied_columns(&rows->columns);
    Column *picks = new_identity(FIRST_ATTRIBUTE), *sources = NULL;
    Index count = FIRST_ATTRIBUTE;
    for (Column column = FIRST_ATTRIBUTE; column < model->count; column++) {
        if (attribute_named(&wide, column_name(model, column)) == NO_INDEX)
            add_attribute_column(&wide, column_name(model, column));
        PUSH(picks, count, attribute_named(&wide, column_name(model, column)));
    }
    for (Column column = FIRST_ATTRIBUTE; column < rows->columns.count; column++)
        if (attribute_named(model, column_name(&wide, column)) == NO_INDEX)
            PUSH(picks, count, column);
    bool changes = count != rows->columns.count;
    for (Index i = 0; i < count;) {
        changes |= picks[i] != i;
        const Column source = picks[i] < rows->columns.count ? picks[i] : NO_INDEX;
        PUSH(sources, i, source);
    }
    if (changes) {
        const Columns columns = picked_columns(&wide, picks, count);
        rewrite_rows(rows, columns, print_aligned, &(Alignment){&columns, sources});
    }
    columns_release(&wide);
    RELEASE_ALL(picks, sources);
}

void align_scans(Rows *all, Rows *more) {
    if (!all->columns.las || !more->columns.las)
        return;
    unite_las(&all->columns, &more->columns);
    follow_columns(more, &all->columns);
    follow_columns(all, &more->columns);
}

/* The kind of GPS time and its offset, from the row `header MINOR FORMAT ENCODING SOURCE TIME`. 0
 * without times. */
static uint64_t clock_of(const Columns *columns) {
    enum { TIME_BITS = 65 };
    Text rest = text_of(columns->las ? columns->las : "");
    uint64_t numbers[6] = {0};
    rest = text_cut(&rest, '\n');
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        parse_unsigned(text_cut(&rest, ' '), &numbers[i]);
    const bool has_times =
        numbers[2] && numbers[2] != 2 && has_attribute(columns, text_of("gps_time"));
    return has_times ? 1 + (numbers[3] & TIME_BITS) + (numbers[5] << 8) : 0;
}

void unite_las(Columns *all, const Columns *more) {
    const uint64_t own = clock_of(all), theirs = clock_of(more);
    if (own && theirs && own != theirs)
        fail("%s: its GPS times are of another kind or offset than those of %s; leave them out, as "
             "with --fields z,classification",
             more->source, all->source);
    const bool is_later_part = more->source == (all->las_source ? all->las_source : all->source);
    if (!more->las || (all->las && (own || !theirs) && !is_later_part))
        return;
    all->las_source = more->source;
    release(all->las);
    all->las = formatted("%s", more->las);
}
