#include "io/export/neighbours.h"

#include "base/adjacency.h"
#include "base/memory.h"
#include "base/sites.h"
#include "io/export/writers.h"
#include "io/stream/column_values.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"
#include "io/text/figures.h"
#include "space/algorithms.h"

enum { BATCH_LINES = SPELLING_BATCH, LINE_SIZE = UNSIGNED_SIZE + DOUBLE_SIZE };

static void add_name(Buffer *out, Naming naming, Index row, char after) {
    Buffer scratch = {0};
    const Text field =
        naming.stream ? row_field(stream_row(naming.stream, row), naming.column) : (Text){0};
    if (!naming.stream)
        buffer_add_unsigned(out, row);
    else if (after == ',')
        add_delimited_text(
            out,
            unescaped(unguarded(field, column_type(&naming.stream->reader->rows, naming.column)),
                      &scratch),
            after);
    else
        buffer_add(out, field);
    buffer_add_char(out, after);
    buffer_release(&scratch);
}

static void add_line(Buffer *out, const NeighbourListing *job, Neighbour line) {
    const char separator = (char)(job->as_csv ? ',' : job->names.stream ? '\t' : ' ');
    add_name(out, job->query_names, line.query, separator);
    add_name(out, job->names, job->nearest->number[line.entry], separator);
    buffer_add_scaled(out, line.distance);
    buffer_add_char(out, '\n');
}

static size_t measured(const NeighbourListing *job, Neighbour *lines, size_t count) {
    return in_space(job->queries->space)
        ->measure_neighbours(job->queries, job->nearest, job->distance, lines, count);
}

static size_t found_within(const NeighbourListing *job, Index row, Keyed **found) {
    return in_space(job->queries->space)
        ->find_within(job->cells, job->nearest, job->queries, row, job->distance, found);
}

static void add_lines(Buffer *out, const NeighbourListing *job, Neighbour *lines, size_t count) {
    count = measured(job, lines, count);
    double distances[BATCH_LINES];
    Spelling spellings[BATCH_LINES];
    uint16_t spelling_of[BATCH_LINES]; /* on a lattice, distances come in runs */
    size_t runs = 0;
    bool in_range = true;
    for (size_t i = 0; i < count; i++) {
        distances[runs] = lines[i].distance.mantissa;
        runs += !i || lines[i].distance.mantissa != lines[i - 1].distance.mantissa;
        spelling_of[i] = (uint16_t)(runs - 1);
        in_range &= !lines[i].distance.exponent;
    }
    if (job->names.stream || job->as_csv || !in_range) {
        for (size_t i = 0; i < count; i++)
            add_line(out, job, lines[i]);
        return;
    }
    spell_doubles(distances, runs, spellings);
    char *next = buffer_room(out, count * LINE_SIZE);
    for (size_t i = 0; i < count; i++) {
        next = put_unsigned(next, lines[i].query);
        *next = ' ';
        next = put_unsigned(next + 1, job->nearest->number[lines[i].entry]);
        *next = ' ';
        next = put_spelling(next + 1, &spellings[spelling_of[i]]);
        *next++ = '\n';
    }
    buffer_end_at(out, next);
}

static const Index *list_of(const Nearest *nearest, size_t row) {
    return nearest->lists + (size_t)nearest->list_of_row[row] * nearest->width;
}

/* Rows are in no spatial order, so their lists are asked for early, and then what those name. */
static HOT_INLINE void prefetch_neighbours(const NeighbourListing *job, size_t row) {
    const Nearest *nearest = job->nearest;
    if (row + 12 >= job->queries->count)
        return;
    PREFETCH(list_of(nearest, row + 12));
    PREFETCH(list_of(nearest, row + 12) + nearest->width - 1);
    const Index *soon = list_of(nearest, row + 4);
    for (Index i = 0; i < MIN(nearest->width, PREFETCH_DISTANCE); i++) {
        PREFETCH((const double *)nearest->at + (size_t)soon[i] * width_of(job->queries->space));
        PREFETCH(&nearest->number[soon[i]]);
    }
}

/* An item is a line. A row skips itself in its vertex's list or, if it is not there, the last. */
static void print_nearest(const void *context, Slice slice, Buffer *out) {
    const NeighbourListing *job = context;
    const Nearest *nearest = job->nearest;
    const size_t k = nearest->width - job->are_own;
    Neighbour lines[BATCH_LINES];
    size_t count = 0;
    buffer_room(out, (slice.hi - slice.lo) * LINE_SIZE);
    for (size_t row = slice.lo / k; row * k < slice.hi; row++) {
        prefetch_neighbours(job, row);
        const Index *entry = list_of(nearest, row);
        for (size_t line = row * k; line < MIN((row + 1) * k, slice.hi); line++, entry++) {
            entry += job->are_own && nearest->number[*entry] == row;
            lines[count] = (Neighbour){.query = (Index)row, .entry = *entry};
            count += line >= slice.lo;
            if (count == BATCH_LINES)
                add_lines(out, job, lines, count), count = 0;
        }
    }
    add_lines(out, job, lines, count);
}

/* A row may have very many lines, so it counts as this many items. */
enum { ITEMS_A_ROW = 64 };

static void print_within(const void *context, Slice slice, Buffer *out) {
    const NeighbourListing *job = context;
    Keyed *found = NULL;
    Neighbour lines[BATCH_LINES];
    size_t count = 0;
    for (Index row = (Index)(slice.lo / ITEMS_A_ROW); row < slice.hi / ITEMS_A_ROW; row++)
        for (size_t i = 0, total = found_within(job, row, &found); i < total; i++) {
            lines[count] = (Neighbour){.query = row, .entry = found[i].b};
            count += !job->are_own || job->nearest->number[found[i].b] != row;
            if (count == BATCH_LINES)
                add_lines(out, job, lines, count), count = 0;
        }
    add_lines(out, job, lines, count);
    release(found);
}

void write_neighbours(Output *output, const NeighbourListing *listing) {
    const size_t rows = listing->queries->count;
    if (listing->as_csv)
        output_write(output, text_of("point,neighbour,distance\n"));
    if (listing->nearest->lists)
        output_slices(output, rows * (listing->nearest->width - listing->are_own), print_nearest,
                      listing);
    else
        output_slices(output, rows * ITEMS_A_ROW, print_within, listing);
}

Graph neighbour_graph(const NeighbourListing *listing) {
    const Sites *sites = listing->queries;
    const Nearest *nearest = listing->nearest;
    Graph graph = {NEW(Edge, 0), 0};
    Keyed *found = NEW(Keyed, 0);
    for (Index row = 0; row < sites->count; row++) {
        const Index *list = nearest->lists ? list_of(nearest, row) : NULL;
        const size_t count = list ? nearest->width : found_within(listing, row, &found);
        for (size_t i = 0; i < count; i++) {
            const Index entry = list ? list[i] : found[i].b;
            if (measured(listing, &(Neighbour){.query = row, .entry = entry}, 1))
                PUSH(graph.edges, graph.count, (Edge){row, nearest->number[entry]});
        }
    }
    release(found);
    join_vertices(sites, &graph);
    return graph;
}

typedef struct {
    const NeighbourListing *listing;
    Index k;
} NeighbourColumns;

static void add_neighbour_fields(const void *context, Index row, Text line, Buffer *out) {
    const NeighbourColumns *job = context;
    const NeighbourListing *listing = job->listing;
    const Nearest *nearest = listing->nearest;
    const Index *list = list_of(nearest, row);
    Index count = 0, first = NO_INDEX;
    Scaled last = plain(0), sum = plain(0);
    prefetch_neighbours(listing, row);
    for (const Index *entry = list; entry < list + nearest->width && count < job->k; entry++) {
        Neighbour one = {.query = row, .entry = *entry};
        if ((listing->are_own && nearest->number[*entry] == row) || !measured(listing, &one, 1))
            continue;
        first = count++ ? first : nearest->number[*entry];
        sum = scaled_sum(sum, last = one.distance);
    }
    buffer_add(out, line);
    for (int i = 0; i < 2; i++) {
        buffer_add_char(out, '\t');
        if (count == job->k)
            buffer_add_scaled(out, i ? (Scaled){sum.mantissa / count, sum.exponent} : last);
    }
    if (listing->names.stream)
        buffer_add_char(out, '\t');
    if (listing->names.stream && count)
        buffer_add(out, row_field(stream_row(listing->names.stream, first), listing->names.column));
    buffer_add_char(out, '\n');
}

Rows rows_with_neighbours(const Rows *rows, const NeighbourListing *listing, Index k) {
    const Naming naming = listing->names;
    const Rows *named = naming.stream ? &naming.stream->reader->rows : NULL;
    Buffer names = {0}, label = {0};
    add_fresh_name(&names, rows, "kth_distance");
    add_fresh_name(&names, rows, "mean_distance");
    if (named) {
        const Text name = naming.column < FIRST_ATTRIBUTE ? (Text){&"xy"[naming.column], 1}
                                                          : column_name(named, naming.column);
        buffer_format(&label, "nearest%s%.*s", name.size ? "_" : "", (int)name.size, name.bytes);
        add_fresh_name(&names, rows, label.bytes);
    }
    Rows wide =
        rewritten_rows(rows, names.bytes, add_neighbour_fields, &(NeighbourColumns){listing, k});
    if (named && column_type(named, naming.column) != TYPE_AUTO) {
        wide.types = wide.types ? wide.types : NEW_ZEROED(uint8_t, wide.attribute_count);
        wide.types[wide.attribute_count - 1] = (uint8_t)column_type(named, naming.column);
    }
    buffer_release(&names);
    buffer_release(&label);
    return wide;
}
