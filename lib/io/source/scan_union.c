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

/* The fields of the first row, `header MINOR FORMAT ENCODING SOURCE TIME`. */
enum { HEADER_FORMAT = 2, HEADER_ENCODING, HEADER_TIME = 5 };

static uint64_t header_number(const Columns *columns, int field) {
    Text rest = text_of(columns->las ? columns->las : "");
    uint64_t number = 0;
    rest = text_cut(&rest, '\n');
    for (int i = 0; i < field; i++)
        text_cut(&rest, ' ');
    parse_unsigned(text_cut(&rest, ' '), &number);
    return number;
}

/* The kind of GPS time and its offset. 0 without times. */
static uint64_t clock_of(const Columns *columns) {
    enum { TIME_BITS = 65 };
    const uint64_t format = header_number(columns, HEADER_FORMAT);
    if (format == 0 || format == 2 || !has_attribute(columns, text_of("gps_time")))
        return 0;
    return 1 + (header_number(columns, HEADER_ENCODING) & TIME_BITS) +
           (header_number(columns, HEADER_TIME) << 8);
}

/* A header must still say how times count, and that wave packets would be lost. */
static int rank_of_header(const Columns *columns) {
    if (!columns->las)
        return 0;
    return has_wave_packets(header_number(columns, HEADER_FORMAT)) ? 3 : clock_of(columns) ? 2 : 1;
}

void unite_las(Columns *all, const Columns *more) {
    const uint64_t own = clock_of(all), theirs = clock_of(more);
    if (own && theirs && own != theirs)
        fail("%s: its GPS times are of another kind or offset than those of %s; leave them out, as "
             "with --fields z,classification",
             more->source, all->source);
    const bool is_later_part = more->source == (all->las_source ? all->las_source : all->source);
    if (!more->las || (rank_of_header(more) <= rank_of_header(all) && !is_later_part))
        return;
    all->las_source = more->source;
    release(all->las);
    all->las = formatted("%s", more->las);
}
