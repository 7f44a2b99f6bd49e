#include "io/export/neighbours.h"

#include "base/adjacency.h"
#include "base/memory.h"
#include "base/sites.h"
#include "io/export/writers.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"
#include "io/text/figures.h"

/* One line of the listing. */
typedef struct {
    Index row, neighbour;
    Point place; /* the neighbour's */
} Line;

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

static void add_line(Buffer *out, const NeighbourListing *job, Line line) {
    const char separator = (char)(job->as_csv ? ',' : job->names.stream ? '\t' : ' ');
    add_name(out, job->query_names, line.row, separator);
    add_name(out, job->names, line.neighbour, separator);
    buffer_add_scaled(out, distance_between(job->queries->at[line.row], line.place));
    buffer_add_char(out, '\n');
}

static void add_lines(Buffer *out, const NeighbourListing *job, const Line *lines, size_t count) {
    double distances[BATCH_LINES];
    Spelling spellings[BATCH_LINES];
    bool in_range = true;
    for (size_t i = 0; i < count; i++) {
        const Scaled distance = distance_between(job->queries->at[lines[i].row], lines[i].place);
        distances[i] = distance.mantissa;
        in_range &= !distance.exponent;
    }
    if (job->names.stream || job->as_csv || !in_range) {
        for (size_t i = 0; i < count; i++)
            add_line(out, job, lines[i]);
        return;
    }
    spell_doubles(distances, count, spellings);
    char *next = buffer_room(out, count * LINE_SIZE);
    for (size_t i = 0; i < count; i++) {
        next = put_unsigned(next, lines[i].row);
        *next = ' ';
        next = put_unsigned(next + 1, lines[i].neighbour);
        *next = ' ';
        next = put_spelling(next + 1, &spellings[i]);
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
        PREFETCH(&nearest->at[soon[i]]);
        PREFETCH(&nearest->number[soon[i]]);
    }
}

/* An item is a line. A row skips itself in its vertex's list or, if it is not there, the last. */
static void print_nearest(const void *context, Slice slice, Buffer *out) {
    const NeighbourListing *job = context;
    const Nearest *nearest = job->nearest;
    const size_t k = nearest->width - job->are_own;
    Line lines[BATCH_LINES];
    size_t count = 0;
    buffer_room(out, (slice.hi - slice.lo) * LINE_SIZE);
    for (size_t row = slice.lo / k; row * k < slice.hi; row++) {
        prefetch_neighbours(job, row);
        const Index *entry = list_of(nearest, row);
        for (size_t line = row * k; line < MIN((row + 1) * k, slice.hi); line++, entry++) {
            entry += job->are_own && nearest->number[*entry] == row;
            lines[count] = (Line){(Index)row, nearest->number[*entry], nearest->at[*entry]};
            count += line >= slice.lo &&
                     (job->distance == INFINITY ||
                      compare_lengths(job->queries->at[row], nearest->at[*entry], (Point){0, 0},
                                      (Point){job->distance, 0}) <= 0);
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
    for (size_t row = slice.lo / ITEMS_A_ROW; row < slice.hi / ITEMS_A_ROW; row++) {
        const size_t count =
            find_within(job->cells, job->nearest, job->queries->at[row], job->distance, &found);
        for (size_t i = 0; i < count; i++)
            if (!job->are_own || job->nearest->number[found[i].b] != row)
                add_line(out, job,
                         (Line){(Index)row, job->nearest->number[found[i].b],
                                job->nearest->at[found[i].b]});
    }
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
    Keyed *found = NULL;
    for (Index row = 0; row < sites->count; row++) {
        const size_t count = nearest->lists ? nearest->width
                                            : find_within(listing->cells, nearest, sites->at[row],
                                                          listing->distance, &found);
        for (size_t i = 0; i < count; i++) {
            const Index entry = nearest->lists ? list_of(nearest, row)[i] : found[i].b;
            if (listing->distance == INFINITY ||
                compare_lengths(sites->at[row], nearest->at[entry], (Point){0, 0},
                                (Point){listing->distance, 0}) <= 0)
                PUSH(graph.edges, graph.count, (Edge){row, nearest->number[entry]});
        }
    }
    release(found);
    join_vertices(sites, &graph);
    return graph;
}
