#include "io/draw/picture.h"

#include "base/memory.h"
#include "base/sites.h"
#include "geodesy/sphere.h"
#include "io/draw/colouring.h"
#include "io/draw/labels.h"

#include <math.h>

enum { LEGEND_WIDTH = 190, LEGEND_HEIGHT = 220 };

typedef struct {
    const Sites *sites;
    const uint8_t *group;
} Dots;

Box bounds_of_points(const Stream *stream) {
    return bounding_box(stream->sites.at, stream->sites.count);
}

static Box common_bounds(const Layer *layers, size_t count) {
    Box all = {{0, 0}, {1, 1}};
    for (size_t i = 0, found = 0; i < count; i++) {
        const Stream *stream = &layers[i].stream;
        if (has_points(stream->schema) && !stream->sites.count)
            continue;
        const Box one = layers[i].look->bounds(stream);
        all = found++ ? box_union(all, one) : one;
    }
    return all;
}

static Index count_shown(const Canvas *canvas, const Sites *sites) {
    Index shown = 0;
    for (Index row = 0; row < sites->count; row++)
        shown += canvas_shows(canvas, canvas_pixel(canvas, sites->at[row]));
    return shown;
}

static double spacing_of(const Canvas *canvas, const Sites *sites) {
    return sqrt(canvas->width * canvas->height / (count_shown(canvas, sites) + 1.0));
}

static void paint_dots(Canvas *canvas, const void *context) {
    const Dots *dots = context;
    for (Index row = 0; row < dots->sites->count; row++)
        canvas_dot(canvas, dots->sites->at[row], dots->group ? dots->group[row] : 0);
}

static void draw_points(Canvas *canvas, const Sites *sites, const Colouring *colouring) {
    /* Coloured dots that are crowded must cover the paper, or its white would wash them out. */
    const double spacing = spacing_of(canvas, sites);
    const double radius =
        MAX(colouring ? MIN(MAX(spacing / 6, MIN(spacing * 0.8, 2)), 4.5) : MIN(spacing / 12, 2.8),
            0.5);
    const Pen pen = {"#1f2933", radius, 1, 1, colouring ? colouring->colours : NULL};
    canvas_stroke(canvas, "points", pen, paint_dots,
                  &(Dots){sites, colouring ? colouring->group : NULL});
}

/* Nodes are labelled as streams refer to them: their numbers follow those of the leaves. */
static void add_node_labels(const Canvas *canvas, const Layer *layer, Label **labels,
                            size_t *count) {
    Index node_count = 0;
    Point *places = layer->look->node_places(&layer->stream, &node_count);
    for (Index node = 0; node < node_count; node++) {
        if (isnan(places[node].x))
            continue;
        const Label label = {canvas_pixel(canvas, places[node]),
                             vertex_count(&layer->stream.sites) + node, true};
        if (canvas_shows(canvas, label.pixel))
            PUSH(*labels, *count, label);
    }
    release(places);
}

/* Returns how many points in sight got no label. */
static Index label_layer(const Canvas *canvas, const Layer *layer) {
    const Sites *sites = &layer->stream.sites;
    const Index shown = count_shown(canvas, sites);
    if (shown > MOST_LABELS)
        return shown;
    Label *labels = NULL;
    size_t count = 0;
    Index *first = first_rows(sites);
    for (Index row = 0; row < sites->count; row++) {
        const Label label = {canvas_pixel(canvas, sites->at[row]), row, false};
        if (canvas_shows(canvas, label.pixel) && first[row] == row)
            PUSH(labels, count, label);
    }
    if (layer->look->node_places && !sites->space.further && shown <= MOST_WITH_NODE_LABELS)
        add_node_labels(canvas, layer, &labels, &count);
    draw_labels(canvas, labels, count);
    RELEASE_ALL(labels, first);
    return 0;
}

static bool same_sites(const Sites *a, const Sites *b) {
    return a->count == b->count && (!a->count || !memcmp(a->at, b->at, a->count * sizeof(Point)));
}

static void add_opening(const Canvas *canvas, bool with_legend) {
    const int width = (int)canvas->width + (with_legend ? LEGEND_WIDTH : 0),
              height = MAX((int)canvas->height, with_legend ? LEGEND_HEIGHT : 0);
    buffer_format(canvas->out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                  "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" stroke-linecap=\"round\">\n"
                  "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n<svg width=\"%d\" "
                  "height=\"%d\">\n",
                  width, height, width, height, (int)canvas->width, (int)canvas->height);
}

static Colouring colouring_of(Layer *layer, const char *column) {
    if (column && !layer->look->levels)
        return colour_by(&layer->stream,
                         find_column(&layer->stream.rows->columns, text_of(column)));
    size_t count = 0;
    double *levels = layer->look->levels ? layer->look->levels(&layer->stream, &count) : NULL;
    const Colouring colouring = count ? colour_numbers(levels, count) : (Colouring){0};
    release(levels);
    return colouring;
}

/* Moves the longitudes of all layers on a sphere onto one map, and returns its west edge. A layer
 * in the plane cannot follow, and so keeps the usual one. */
static double lay_out_map(Layer *layers, size_t count, const Box *view) {
    Sites all = {0};
    bool is_all_sphere = true;
    for (size_t i = 0; i < count; i++) {
        const Sites *sites = &layers[i].stream.sites;
        is_all_sphere &= sites->space.radius > 0;
        if (is_all_sphere && sites->count)
            append_sites(&all, &(Sites){.at = sites->at, .count = sites->count});
    }
    const double west = view            ? box_centre(*view).x - 180
                        : is_all_sphere ? west_edge_for(all.at, all.count)
                                        : USUAL_WEST;
    for (size_t i = 0; i < count; i++) {
        const Sites *sites = &layers[i].stream.sites;
        if (sites->space.radius > 0)
            wrap_longitudes(sites->at, sites->count, west);
    }
    release(all.at);
    return west;
}

Omissions draw_picture(Buffer *out, Layer *layers, size_t count, PictureOptions options) {
    const double west = lay_out_map(layers, count, options.view);
    Canvas canvas = canvas_new(out, options.view ? *options.view : common_bounds(layers, count),
                               options.size, options.view ? 0 : MIN(20, options.size / 16));
    canvas.west = west;
    for (size_t i = 0; i < count; i++)
        canvas.y_down |= layers[i].look->y_down;
    Layer *top = &layers[count - 1];
    Omissions omissions = {0};
    Colouring colouring = colouring_of(top, options.colour_column);
    add_opening(&canvas, colouring.group);
    canvas.group_colours = colouring.colours;
    for (Layer *layer = layers; layer <= top; layer++) {
        const bool shares_rows =
            top->stream.sites.count && same_sites(&layer->stream.sites, &top->stream.sites);
        canvas.row_groups = layer == top || shares_rows ? colouring.group : NULL;
        layer->look->draw(&canvas, &layer->stream, spacing_of(&canvas, &layer->stream.sites));
    }
    for (Layer *layer = layers; layer <= top; layer++)
        if (!layer->look->hides_points &&
            (layer == top || !same_sites(&layer->stream.sites, &layer[1].stream.sites)))
            draw_points(&canvas, &layer->stream.sites,
                        layer == top && colouring.group ? &colouring : NULL);
    if (options.labels)
        omissions.unlabelled = label_layer(&canvas, top);
    buffer_add_string(out, "</svg>\n");
    if (colouring.group)
        add_legend(out, &colouring, canvas.width);
    omissions.merged = canvas.merged;
    if (canvas.merged)
        buffer_format(out, "<desc>%llu small marks are merged into pixels.</desc>\n",
                      (unsigned long long)canvas.merged);
    buffer_add_string(out, "</svg>\n");
    release(colouring.group);
    buffer_release(&colouring.legend);
    return omissions;
}
