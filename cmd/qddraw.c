#include "cli/input/where.h"
#include "cli/jobs/meshing.h"
#include "io/draw/picture.h"
#include "io/kinds/wspd.h"
#include "io/stream/earth.h"

enum { MOST_LAYERS = 64 };

static const char *box, *size, *labels, *color, *axes, *pair;

static const Option options[] = {
    {0, "box", "X0,Y0,X1,Y1", "show just this box (default: all)", &box},
    {0, "size", "PIXELS", "the longer side of the picture (default 800)", &size},
    {0, "labels", NULL, "write each point's number, and in small sets each node's", &labels},
    {0, "pair", "N", "of well-separated pairs, show just this one, from 0 (default: all)", &pair},
    {0, "color", "COLUMN", "colour points, cells and polygons by this column (default: none)",
     &color},
    {0, "axes", "A,B", "beyond the plane, the coordinates to show, by name or number (default 1,2)",
     &axes},
    {0}};

static const Tool tool = {.name = "qddraw",
                          .summary =
                              "Draw streams, points or polygons as the layers of an SVG picture.",
                          .example = "qdgen uniform 200 | pts2dt | qddraw --labels > picture.svg",
                          .operands = "[FILE]...",
                          .most_operands = MOST_LAYERS,
                          .options = options,
                          .shared_options = point_options,
                          .most_dimensions = MOST_DIMENSIONS};

static void turn_to_axes(Stream *stream) {
    const Sites *sites = &stream->sites;
    const char *name = stream->rows->columns.source;
    if (!sites->space.further)
        fail("%s: these points are in the plane, so --axes has nothing to choose; read them with "
             "--dimensions",
             name);
    Text rest = text_of(axes);
    for (int k = 0; k < 2; k++) {
        const Text axis = text_trimmed(text_cut(&rest, ','));
        Column column = find_column(&stream->rows->columns, axis);
        const ColumnFacts *facts = column_facts(&stream->rows->columns, column);
        if (stream->rows->columns.scaling.rule && facts->role == ROLE_AXIS)
            column = facts->axis;
        if (column >= dimensions_of(sites->space))
            fail("%s: %s is not one of its %u coordinates", name, quoted(axis).string,
                 dimensions_of(sites->space));
        for (size_t row = 0; row < sites->count; row++)
            AXIS(sites->at[row], k) = sites->coordinates[row * width_of(sites->space) + column];
    }
    stream->sites.space.radius = 0; /* it is no longer seen as a map */
}

/* On a sphere, a box from 170 to -170 is the narrow one. */
static void cross_antimeridian(Box *view) {
    double given[4] = {0};
    numbers_argument("--box", box, "X0,Y0,X1,Y1", given);
    if (given[0] - given[2] > 180 && given[0] - given[2] < 360) {
        view->low.x = given[0];
        view->high.x = given[2] + 360;
    }
}

static void keep_one_pair(Layer *layers, size_t count, uint64_t number) {
    while (count && layers[count - 1].look != &wspd_kind.look)
        count--;
    if (!count)
        fail("--pair needs a wspd stream, as from: pts2qt | qt2wspd");
    const Stream *stream = &layers[count - 1].stream;
    Graph *pairs = &((WspdBody *)stream->body)->pairs;
    if (number >= pairs->count)
        fail("%s: it has %zu pairs, which count from 0, so there is no pair %s",
             stream->rows->columns.source, pairs->count, pair);
    *pairs = (Graph){pairs->edges + number, 1};
}

static Placed placed(const Stream *stream) {
    return (Placed){&stream->rows->columns, &stream->sites};
}

/* A sphere is drawn by its degrees. */
static void require_one_map(const Stream *first, const Stream *later) {
    const Columns *a = &first->rows->columns, *b = &later->rows->columns;
    const Stream *flat = a->space.radius > 0 ? later : first;
    if ((a->space.radius > 0) == (b->space.radius > 0))
        require_one_system(placed(first), placed(later));
    else if (flat->rows->columns.projection.kind ||
             (flat->sites.count && !could_be_degrees(bounds_of_points(flat))))
        fail("%s: only one of it and %s is drawn in degrees; to draw a stream so, pipe it through "
             "qdexport --to geojson",
             b->source, a->source);
}

/* Streams come first, so that files in degrees can follow a projected one. Returns the count. */
static size_t read_layers(Layer *layers) {
    static Input inputs[MOST_LAYERS];
    size_t count = 0;
    do
        inputs[count] = input_open(cli_operand(count));
    while (cli_operand(++count));
    const Stream *first = NULL;
    for (size_t turn = 0; turn < 2 * count; turn++) {
        Layer *layer = &layers[turn % count];
        if (layer->look || (turn < count && !peek_kind(&inputs[turn])))
            continue;
        const Placed map = first ? placed(first) : (Placed){0};
        bool has_shapes;
        layer->stream = read_stream_or_shapes(&inputs[turn % count],
                                              first && map.columns->projection.kind ? &map : NULL,
                                              true, &has_shapes);
        layer->look = has_shapes ? &look_of_shapes : &kind_of(layer->stream.schema)->look;
        if (axes)
            turn_to_axes(&layer->stream);
        if (first)
            require_one_map(first, &layer->stream);
        first = first ? first : &layer->stream;
    }
    return count;
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Box view = box ? box_argument("--box", box) : (Box){{0, 0}, {1, 1}};
    if (view.low.x == view.high.x || view.low.y == view.high.y)
        usage_error("--box must have a width and a height");
    if (axes && text_count(text_of(axes), ',') != 1)
        usage_error("--axes must be A,B, not %s", quoted(text_of(axes)).string);
    const PictureOptions chosen = {box ? &view : NULL,
                                   size ? (double)whole_argument("--size", size, 16, 20000) : 800,
                                   labels != NULL, color};

    const uint64_t pair_number = pair ? whole_argument("--pair", pair, 0, SIZE_MAX) : 0;
    also_carry(color);
    phase("reading");
    static Layer layers[MOST_LAYERS];
    const size_t count = read_layers(layers);
    if (box)
        view = box_on_map(placed(&layers->stream), view);

    if (box && layers->stream.sites.space.radius > 0)
        cross_antimeridian(&view);
    if (pair)
        keep_one_pair(layers, count, pair_number);
    phase("drawing");
    const Omissions omissions = draw_picture(&cli_output()->pending, layers, count, chosen);
    if (omissions.merged)
        inform("merged %llu small marks into pixels; zoom in with --box to see them",
               (unsigned long long)omissions.merged);
    if (omissions.unlabelled)
        warn("no labels: %llu points are in sight, and at most %d get one; zoom in with --box",
             (unsigned long long)omissions.unlabelled, MOST_LABELS);
    cli_finish();
}
