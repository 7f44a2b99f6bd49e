#include "io/export/neighbours.h"

#include "base/adjacency.h"
#include "base/memory.h"
#include "base/sites.h"
#include "io/export/spelling.h"
#include "io/stream/column_values.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"
#include "io/text/figures.h"
#include "space/algorithms.h"

enum { BATCH_LINES = SPELLING_BATCH, LINE_SIZE = UNSIGNED_SIZE + DOUBLE_SIZE };

static void add_label(Buffer *out, Naming naming, Index label, Index row, bool as_csv) {
    if (!naming.rows) {
        buffer_add_unsigned(out, row);
        return;
    }
    const Column column = naming.columns[label];
    const Text field = row_field(row_text(naming.rows, row), column);
    const AttributeType type = column_facts(&naming.rows->columns, column)->type;
    Buffer scratch = {0};
    if (as_csv)
        add_delimited_text(out, unescaped(unguarded(field, type), &scratch), ',');
    else
        buffer_add(out, field);
    buffer_release(&scratch);
}

/* A new string: an escaped name for the column with a neighbour's label. */
static char *label_title(const char *role, Naming naming, Index label) {
    const Text name = column_name(&naming.rows->columns, naming.columns[label]);
    return formatted("%s%s%s", role, name.size ? "_" : "", name.bytes);
}

static void add_line(Buffer *out, const NeighbourListing *job, Neighbour line) {
    const char separator = (char)(job->as_csv                                ? ','
                                  : job->names.rows || job->query_names.rows ? '\t'
                                                                             : ' ');
    const Index neighbour = job->nearest->number[line.entry];
    add_label(out, job->query_names, 0, line.query, job->as_csv);
    buffer_add_char(out, separator);
    add_label(out, job->names, 0, neighbour, job->as_csv);
    buffer_add_char(out, separator);
    buffer_add_scaled(out, line.distance);
    for (Index label = 1; label < job->names.count; label++) {
        buffer_add_char(out, separator);
        add_label(out, job->names, label, neighbour, job->as_csv);
    }
    buffer_add_char(out, '\n');
}

static size_t measured(const NeighbourListing *job, Neighbour *lines, size_t count) {
    return IN_SPACE(job->queries->space, measure_neighbours)(job->queries, job->nearest,
                                                             job->distance, lines, count);
}

static size_t found_within(const NeighbourListing *job, Index row, FoundEntry **found) {
    return IN_SPACE(job->queries->space, find_within)(job->cells, job->nearest, job->queries, row,
                                                      job->distance, found);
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
    if (job->names.rows || job->query_names.rows || job->as_csv || !in_range) {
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
            if (count == BATCH_LINES) {
                add_lines(out, job, lines, count);
                count = 0;
            }
        }
    }
    add_lines(out, job, lines, count);
}

/* A row may have very many lines, so it counts as this many items. */
enum { ITEMS_A_ROW = 64 };

static void print_within(const void *context, Slice slice, Buffer *out) {
    const NeighbourListing *job = context;
    FoundEntry *found = NULL;
    Neighbour lines[BATCH_LINES];
    size_t count = 0;
    for (Index row = (Index)(slice.lo / ITEMS_A_ROW); row < slice.hi / ITEMS_A_ROW; row++)
        for (size_t i = 0, total = found_within(job, row, &found); i < total; i++) {
            lines[count] = (Neighbour){.query = row, .entry = found[i].entry};
            count += !job->are_own || job->nearest->number[found[i].entry] != row;
            if (count == BATCH_LINES) {
                add_lines(out, job, lines, count);
                count = 0;
            }
        }
    add_lines(out, job, lines, count);
    release(found);
}

static void add_csv_header(Buffer *out, Naming names) {
    Buffer scratch = {0};
    buffer_add_string(out, "point,neighbour,distance");
    for (Index label = 1; label < names.count; label++) {
        char *title = label_title("neighbour", names, label);
        buffer_add_char(out, ',');
        add_delimited_text(out, unescaped(text_of(title), &scratch), ',');
        release(title);
    }
    buffer_add_char(out, '\n');
    buffer_release(&scratch);
}

void write_neighbours(Output *output, const NeighbourListing *listing) {
    const size_t rows = listing->queries->count;
    if (listing->as_csv)
        add_csv_header(&output->pending, listing->names);
    if (listing->nearest->lists)
        output_slices(output, rows * (listing->nearest->width - listing->are_own), print_nearest,
                      listing);
    else
        output_slices(output, rows * ITEMS_A_ROW, print_within, listing);
}

/* A sample of the vertices tells, so that it takes no time. Each edge is seen from both ends. */
static void reserve_edges(const NeighbourListing *listing, Graph *graph) {
    enum { SAMPLES = 2000, MOST_EDGES = 1000000000 };
    const Index stride = listing->cells->tree->leaf_count / SAMPLES + 1;
    const uint64_t edges =
        IN_SPACE(listing->queries->space, count_within)(listing->cells, listing->distance, stride) *
        stride / 2;
    if (edges > MOST_EDGES)
        fail("the graph would have about %.2g edges, and the limit is 1e9; lessen --distance, or "
             "add -k",
             (double)edges);
    RESERVE(graph->edges, (size_t)MIN(edges, SIZE_MAX / 16));
}

Graph neighbour_graph(const NeighbourListing *listing) {
    const Sites *sites = listing->queries;
    const Nearest *nearest = listing->nearest;
    Graph graph = {NEW(Edge, 0), 0};
    FoundEntry *found = NEW(FoundEntry, 0);
    Index *first = first_rows(sites);
    if (!nearest->lists)
        reserve_edges(listing, &graph);
    for (Index row = 0; row < sites->count; row++) {
        if (!nearest->lists && first[row] != row)
            continue;
        const Index *list = nearest->lists ? list_of(nearest, row) : NULL;
        const size_t count = list ? nearest->width : found_within(listing, row, &found);
        for (size_t i = 0; i < count; i++) {
            const Index entry = list ? list[i] : found[i].entry;
            const Index other = nearest->number[entry];
            /* Within a distance each edge is found from both ends, and at each duplicate. */
            if (list ? measured(listing, &(Neighbour){.query = row, .entry = entry}, 1)
                     : other > row && first[other] == other)
                PUSH(graph.edges, graph.count, (Edge){row, other});
        }
    }
    RELEASE_ALL(found, first);
    join_vertices(sites, &graph);
    return graph;
}

typedef struct {
    Index count, nearest; /* the second is a row */
    Scaled last, sum;
} NeighbourTally;

typedef struct {
    const NeighbourListing *listing;
    Index k;
    NeighbourTally *tallies; /* of each row, if the lists were too long to hold; or NULL */
    Index first;             /* row of the batch that they are being made for */
} NeighbourColumns;

static void tally_neighbour(NeighbourTally *tally, const NeighbourListing *listing, Index row,
                            Index entry) {
    const Index neighbour = listing->nearest->number[entry];
    Neighbour one = {.query = row, .entry = entry};
    if ((listing->are_own && neighbour == row) || !measured(listing, &one, 1))
        return;
    if (!tally->count)
        tally->nearest = neighbour;
    tally->count++;
    tally->last = one.distance;
    tally->sum = scaled_sum(tally->sum, one.distance);
}

static NeighbourTally tally_of_row(const NeighbourColumns *job, Index row) {
    const NeighbourListing *listing = job->listing;
    const Nearest *nearest = listing->nearest;
    NeighbourTally tally = {0};
    if (nearest->lists) {
        prefetch_neighbours(listing, row);
        for (Index i = 0; i < nearest->width && tally.count < job->k; i++)
            tally_neighbour(&tally, listing, row, list_of(nearest, row)[i]);
        return tally;
    }
    FoundEntry *found = NULL;
    const size_t count = found_within(listing, row, &found);
    for (size_t i = 0; i < count; i++)
        tally_neighbour(&tally, listing, row, found[i].entry);
    release(found);
    return tally;
}

static bool counts_to_k(const NeighbourListing *listing) {
    return !listing->nearest || listing->nearest->lists;
}

static void tally_row_of_batch(void *context, size_t place) {
    const NeighbourColumns *job = context;
    job->tallies[job->first + place] = tally_of_row(job, job->first + (Index)place);
}

/* Searches for a batch of rows at a time, and keeps only what the columns need. */
static NeighbourTally *tally_in_batches(NeighbourListing listing, Index k) {
    const Sites *queries = listing.queries;
    const Index batch = (Index)MAX(MOST_LIST_ENTRIES / (MIN(k, listing.sites->count) + 1U), 1);
    NeighbourColumns job = {&listing, k, NEW(NeighbourTally, queries->count), 0};
    Index *list_of_row = NEW_ZEROED(Index, queries->count);
    for (; job.first < queries->count; job.first += batch) {
        const Sites some = {.at = queries->at + job.first,
                            .coordinates =
                                queries->space.further ? coordinates_of(queries, job.first) : NULL,
                            .count = MIN(batch, queries->count - job.first),
                            .space = queries->space};
        Nearest found = IN_SPACE(queries->space, nearest_to)(listing.sites, listing.cells, &some,
                                                             k + listing.are_own),
                placed = found;
        memcpy(list_of_row + job.first, found.list_of_row, some.count * sizeof(Index));
        placed.list_of_row = list_of_row;
        listing.nearest = &placed;
        parallel_for(some.count, tally_row_of_batch, &job);
        nearest_release(&found);
    }
    release(list_of_row);
    return job.tallies;
}

static void add_neighbour_fields(const void *context, Index row, Text line, Buffer *out) {
    const NeighbourColumns *job = context;
    const NeighbourListing *listing = job->listing;
    const NeighbourTally tally = job->tallies ? job->tallies[row] : tally_of_row(job, row);
    const bool has_distances = counts_to_k(listing) ? tally.count == job->k : tally.count > 0;
    buffer_add(out, line);
    buffer_add_char(out, '\t');
    if (has_distances)
        buffer_add_scaled(out, tally.last);
    buffer_add_char(out, '\t');
    if (has_distances)
        buffer_add_scaled(out, (Scaled){tally.sum.mantissa / tally.count, tally.sum.exponent});
    for (Index label = 0; label < listing->names.count; label++) {
        buffer_add_char(out, '\t');
        if (tally.count)
            add_label(out, listing->names, label, tally.nearest, false);
    }
    if (!counts_to_k(listing)) {
        buffer_add_char(out, '\t');
        buffer_add_unsigned(out, tally.count);
    }
    buffer_add_char(out, '\n');
}

Rows rows_with_neighbours(const Rows *rows, const NeighbourListing *listing, Index k,
                          Namer *namer) {
    const Naming names = listing->names;
    Columns wide = copied_columns(&rows->columns);
    add_tool_column(&wide, namer(&wide, "kth_distance"));
    add_tool_column(&wide, namer(&wide, "mean_distance"));
    for (Index label = 0; label < names.count; label++) {
        const ColumnFacts *source = column_facts(&names.rows->columns, names.columns[label]);
        char *title = label_title("nearest", names, label);
        ColumnFacts *copy = add_tool_column(&wide, namer(&wide, title));
        copy->type = source->type;
        copy->decimal = source->decimal;
        release(title);
    }
    if (!counts_to_k(listing))
        add_tool_column(&wide, namer(&wide, "neighbours"));
    const NeighbourColumns job = {listing, k,
                                  listing->nearest ? NULL : tally_in_batches(*listing, k), 0};
    const Rows made = rewritten_rows(rows, wide, add_neighbour_fields, &job);
    release(job.tallies);
    return made;
}
