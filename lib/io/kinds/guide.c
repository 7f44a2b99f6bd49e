#include "io/kinds/guide.h"

#include "base/memory.h"
#include "check/check.h"
#include "io/draw/marks.h"
#include "io/stream/column_values.h"
#include "io/stream/index_table.h"
#include "io/text/numerals.h"

static const Table starts_table = {"starts", "SW SE NW NE", 4, 4, TABLE_NUMBERS};

static const Table ranks_table = {"ranks", "SW SE NW NE", 4, 4, TABLE_NUMBERS};

static Column radius_column(const Rows *rows) {
    for (Column column = FIRST_ATTRIBUTE; column < rows->columns.count; column++) {
        Text name = column_name(&rows->columns, column);
        if (is_among(text_next_word(&name), "r radius"))
            return column;
    }
    return FIRST_ATTRIBUTE;
}

double *radii_of_rows(Rows *rows) {
    if (rows->count && !attribute_count(&rows->columns))
        fail("%s: expected discs, as rows of 'x y r', but there is no third column",
             rows->columns.source);
    const Column column = radius_column(rows);
    double *radii = column_numbers(rows, column);
    for (Index row = 0; row < rows->count; row++)
        if (!(radii[row] >= 0)) {
            index_rows(rows);
            fail("%s: disc %u: the radius %s is not a number of 0 or more", rows->columns.source,
                 row, quoted(row_field(row_text(rows, row), column)).string);
        }
    return radii;
}

static void require_one_a_row(Reader *reader, const char *name) {
    if (reader_require(reader, name) != reader->row_count)
        REFUSE_ROW(reader, name, WHOLE_SECTION, "%s must have a row for each of the %u points",
                   name, reader->row_count);
}

/* No rank comes twice. */
static Starts *read_ranks(Reader *reader) {
    const Index count = 4 * reader->row_count;
    require_one_a_row(reader, "ranks");
    Starts *ranks = read_table(reader, &ranks_table, count);
    bool *seen = NEW_ZEROED(bool, count);
    for (Index i = 0; i < count; i++) {
        const Index rank = ranks[i / 4].corners[i % 4];
        if (seen[rank])
            REFUSE_ROW(reader, "ranks", i / 4, "the rank %u is given twice", rank);
        seen[rank] = true;
    }
    release(seen);
    return ranks;
}

static Discs read_discs(Reader *reader, const Tree *quadtree) {
    require_one_a_row(reader, "radii");
    double *radii = read_number_table(reader, "R", 1);
    for (Index row = 0; row < reader->row_count; row++)
        if (radii[row] < 0)
            REFUSE_ROW(reader, "radii", row, "a radius cannot be negative");
    require_one_a_row(reader, "starts");
    Starts *starts = read_table(reader, &starts_table, quadtree->leaf_count + 1);
    return (Discs){radii, starts, reader_has(reader, "ranks") ? read_ranks(reader) : NULL};
}

static void *read_body(Reader *reader, const Sites *sites) {
    const Tree quadtree = read_quadtree(reader, sites);
    return COPY(GuideBody, {quadtree, read_discs(reader, &quadtree), sites->count});
}

static void write_body(Output *output, const void *body) {
    const GuideBody *guide = body;
    write_quadtree(output, &guide->quadtree);
    write_number_table(output, "radii", 1, guide->discs.radii, guide->count);
    write_table(output, &starts_table, guide->discs.starts, guide->count);
    if (guide->discs.ranks)
        write_table(output, &ranks_table, guide->discs.ranks, guide->count);
}

static bool certify(const Stream *stream, Fault *fault) {
    const GuideBody *guide = stream->body;
    return certify_quadtree(&stream->sites, &guide->quadtree, fault) &&
           certify_starts(&stream->sites, &guide->quadtree, &guide->discs, fault);
}

static void paint_discs(Canvas *canvas, const void *context) {
    const Stream *stream = context;
    const double *radii = ((const GuideBody *)stream->body)->discs.radii;
    for (Index row = 0; row < stream->sites.count; row++)
        canvas_ring(canvas, stream->sites.at[row],
                    canvas_length(canvas, (Point){0, 0}, (Point){radii[row], 0}));
}

static void draw(Canvas *canvas, const Stream *stream, double spacing) {
    draw_quadtree(canvas, stream, spacing);
    canvas_stroke(canvas, "discs", (Pen){"#d9822b", thin_line(spacing), 0.9, 0.15, NULL},
                  paint_discs, stream);
}

static Box bounds(const Stream *stream) {
    const double *radii = ((const GuideBody *)stream->body)->discs.radii;
    Box all = quadtree_bounds(stream);
    for (Index row = 0; row < stream->sites.count; row++) {
        const Box centre = box_of_point(stream->sites.at[row]);
        all = box_union(all, box_grown(&centre, radii[row]));
    }
    return all;
}

static const PartRule parts[] = {
    {"cells", HOLDS_NEW_SHAPES, open_quadtree_cells},
    POINTS_PARTS,
    {0},
};

const Kind guide_kind = {
    .schema = {"guide", "a", "order nodes radii starts ranks", 2, {{0}}},
    .own_facts = "",
    .read = read_body,
    .write = write_body,
    .certify = certify,
    .summarize = summarize_quadtree,
    .parts = parts,
    .look = {.draw = draw, .bounds = bounds},
};
