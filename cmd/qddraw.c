#include "cli/input/where.h"
#include "cli/jobs/meshing.h"
#include "io/draw/picture.h"
#include "io/kinds/wspd.h"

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
    static Input inputs[MOST_LAYERS];
    static Layer layers[MOST_LAYERS];
    size_t count = 0;
    do {
        inputs[count] = input_open(cli_operand(count));
        bool has_shapes;
        Stream stream = read_stream_or_shapes(&inputs[count], true, true, &has_shapes);
        if (axes)
            turn_to_axes(&stream);
        layers[count] =
            (Layer){stream, has_shapes ? &look_of_shapes : &kind_of(stream.schema)->look};
        if (count)
            require_one_system((Placed){&layers->stream.rows->columns, &layers->stream.sites},
                               (Placed){&stream.rows->columns, &stream.sites});
    } while (cli_operand(++count));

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
