#include "io/draw/canvas.h"

#include "base/memory.h"
#include "base/scaled.h"
#include "base/sites.h"
#include "io/draw/shading.h"
#include "io/text/digits.h"

#include <math.h>

enum { MOST_MARKS = 40000, SIZE_CLASSES = 24, MARKS_A_PATH = 1000 };

#define OVERHANG 16.0
#define FAR_AWAY 1e150

struct Stroke {
    Pen pen;
    bool counting;
    uint64_t counts[SIZE_CLASSES];
    int least_drawn; /* the size class from which marks are drawn one by one */
    size_t path_marks;
    Buffer dots[GROUP_COUNT];
    Shading shading;
};

Canvas canvas_new(Buffer *out, Box view, double size, double margin) {
    Canvas canvas = {.out = out, .origin = view.low};
    const Point span = scaled_vector(view.low, view.high, &canvas.exponent);
    const double longer = MAX(span.x, span.y), inner = size - 2 * margin;
    canvas.scale = longer > 0 ? inner / longer : 1;
    canvas.width =
        MIN(ceil(MAX(span.x * canvas.scale, margin > 0 ? inner / 8 : 1) + 2 * margin), size);
    canvas.height =
        MIN(ceil(MAX(span.y * canvas.scale, margin > 0 ? inner / 8 : 1) + 2 * margin), size);
    canvas.offset = (Point){(canvas.width - span.x * canvas.scale) / 2,
                            (canvas.height + span.y * canvas.scale) / 2};
    return canvas;
}

static double in_pixels(const Canvas *canvas, double mantissa, int exponent) {
    const double pixels =
        (exponent == canvas->exponent ? mantissa : ldexp(mantissa, exponent - canvas->exponent)) *
        canvas->scale;
    return MAX(MIN(pixels, FAR_AWAY), -FAR_AWAY);
}

Point canvas_pixel(const Canvas *canvas, Point p) {
    int exponent;
    const Point vector = scaled_vector(canvas->origin, p, &exponent);
    Point pixels = {in_pixels(canvas, vector.x, exponent), in_pixels(canvas, vector.y, exponent)};
    const double longer = MAX(fabs(vector.x), fabs(vector.y));
    if (fabs(pixels.x) == FAR_AWAY || fabs(pixels.y) == FAR_AWAY) /* keep the direction */
        pixels = (Point){vector.x / longer * FAR_AWAY, vector.y / longer * FAR_AWAY};
    const double y = canvas->offset.y - pixels.y;
    return (Point){canvas->offset.x + pixels.x, canvas->y_down ? canvas->height - y : y};
}

double canvas_length(const Canvas *canvas, Point a, Point b) {
    const Scaled length = distance_between(a, b);
    return in_pixels(canvas, length.mantissa, length.exponent);
}

static Box frame_of(const Canvas *canvas, double overhang) {
    return (Box){{-overhang, -overhang}, {canvas->width + overhang, canvas->height + overhang}};
}

bool canvas_shows(const Canvas *canvas, Point pixel) {
    return box_holds(frame_of(canvas, 0), pixel);
}

void add_pixels(Buffer *out, double value) {
    const uint64_t hundredths = (uint64_t)(fabs(value) * 100 + 0.5);
    buffer_add_string(out, value < 0 && hundredths ? "-" : "");
    buffer_add_unsigned(out, hundredths / 100);
    const char decimals[] = {'.', (char)('0' + hundredths / 10 % 10),
                             (char)('0' + hundredths % 10)};
    buffer_add(out, (Text){decimals, hundredths % 10 ? 3 : hundredths % 100 ? 2 : 0});
}

static void add_command(Buffer *out, char command, Point p) {
    buffer_add_char(out, command);
    add_pixels(out, p.x);
    buffer_add_char(out, ' ');
    add_pixels(out, p.y);
}

void add_xml_text(Buffer *out, Text text) {
    for (size_t i = 0; i < text.size; i++) {
        const Text rest = text_after(text, i);
        const bool not_a_character =
            text_starts_with(rest, "\xef\xbf\xbe") || text_starts_with(rest, "\xef\xbf\xbf");
        if ((unsigned char)*rest.bytes < ' ' || not_a_character)
            buffer_add_string(out, strchr("\t\n\r", *rest.bytes) ? " " : "\xef\xbf\xbd");
        else if (strchr("<>&\"'", *rest.bytes))
            buffer_format(out, "&#%d;", *rest.bytes);
        else
            buffer_add_char(out, *rest.bytes);
        i += not_a_character ? 2 : 0;
    }
}

/* Moves `a` along the segment onto a border of x, or of y; false if all is beyond it. */
static bool clip_end(Point *a, Point b, bool on_y, double border, double side) {
    const double from = on_y ? a->y : a->x, to = on_y ? b.y : b.x;
    if (side * (from - border) <= 0)
        return true;
    if (side * (to - border) > 0)
        return false;
    const bool a_is_nearer =
        fabs(from - border) < fabs(to - border); /* the nearer end loses fewer digits */
    const Point base = a_is_nearer ? *a : b;
    const double share = (border - (a_is_nearer ? from : to)) / (to - from);
    *a = on_y ? (Point){base.x + share * (b.x - a->x), border}
              : (Point){border, base.y + share * (b.y - a->y)};
    return true;
}

static bool clip(Box frame, Point *a, Point *b) {
    const double borders[] = {frame.low.x, frame.high.x, frame.low.y, frame.high.y};
    if (box_holds(frame, *a) && box_holds(frame, *b))
        return true;
    for (int i = 0; i < 4; i++)
        if (!clip_end(a, *b, i >= 2, borders[i], i % 2 ? 1 : -1) ||
            !clip_end(b, *a, i >= 2, borders[i], i % 2 ? 1 : -1))
            return false;
    return fabs(a->x) + fabs(b->x) < 4 * (frame.high.x - frame.low.x);
}

typedef enum { COUNTED, MERGED, DRAWN } Fate;

static Fate fate_of(Canvas *canvas, double pixels) {
    struct Stroke *stroke = canvas->stroke;
    const int group = bit_length((uint64_t)MIN(pixels, 1 << (SIZE_CLASSES - 2)));
    stroke->counts[group] += stroke->counting;
    canvas->merged += !stroke->counting && group < stroke->least_drawn;
    return stroke->counting ? COUNTED : group < stroke->least_drawn ? MERGED : DRAWN;
}

static void end_path(Canvas *canvas) {
    buffer_add_string(canvas->out, canvas->stroke->path_marks ? "\"/>\n" : "");
    canvas->stroke->path_marks = 0;
}

void canvas_line(Canvas *canvas, Point a, Point b) {
    struct Stroke *stroke = canvas->stroke;
    Point from = canvas_pixel(canvas, a), to = canvas_pixel(canvas, b);
    if (!clip(frame_of(canvas, OVERHANG), &from, &to))
        return;
    const Fate fate = fate_of(canvas, MAX(fabs(to.x - from.x), fabs(to.y - from.y)));
    if (fate == MERGED)
        shading_line(&stroke->shading, from, to, stroke->pen.width * stroke->pen.opacity);
    if (fate != DRAWN)
        return;
    buffer_add_string(canvas->out, stroke->path_marks ? "" : "<path fill=\"none\" d=\"");
    add_command(canvas->out, 'M', from);
    add_command(canvas->out, 'L', to);
    if (++stroke->path_marks == MARKS_A_PATH)
        end_path(canvas);
}

void canvas_dot(Canvas *canvas, Point p, int group) {
    struct Stroke *stroke = canvas->stroke;
    const Point pixel = canvas_pixel(canvas, p);
    const Fate fate =
        box_holds(frame_of(canvas, stroke->pen.width), pixel) ? fate_of(canvas, 0) : COUNTED;
    if (fate == MERGED && stroke->pen.group_colours)
        shading_disc(&stroke->shading, pixel, stroke->pen.width, group);
    else if (fate == MERGED)
        shading_dot(&stroke->shading, pixel);
    if (fate != DRAWN)
        return;
    add_command(&stroke->dots[group], 'M', pixel);
    buffer_add_string(&stroke->dots[group], "h.01");
}

static void add_attribute(Buffer *out, const char *name, double value) {
    buffer_format(out, " %s=\"", name);
    add_pixels(out, value);
    buffer_add_char(out, '"');
}

/* Whether a closed mark with these bounds is in sight, and is to be drawn by itself. */
static bool takes_outline(Canvas *canvas, Box bounds, double size, bool filled) {
    if (!boxes_meet(bounds, frame_of(canvas, 0)))
        return false;
    const Fate fate = fate_of(canvas, size);
    if (fate == MERGED && filled)
        shading_fill(&canvas->stroke->shading, bounds);
    else if (fate == MERGED)
        shading_dot(&canvas->stroke->shading, (Point){(bounds.low.x + bounds.high.x) / 2,
                                                      (bounds.low.y + bounds.high.y) / 2});
    if (fate == DRAWN)
        end_path(canvas);
    return fate == DRAWN;
}

void canvas_ring(Canvas *canvas, Point centre, double radius) {
    const Point p = canvas_pixel(canvas, centre);
    if (radius > 1e6 ||
        !takes_outline(canvas, (Box){{p.x - radius, p.y - radius}, {p.x + radius, p.y + radius}},
                       2 * radius, false))
        return;
    buffer_add_string(canvas->out, "<circle");
    add_attribute(canvas->out, "cx", p.x);
    add_attribute(canvas->out, "cy", p.y);
    add_attribute(canvas->out, "r", radius);
    buffer_add_string(canvas->out, "/>\n");
}

static void add_rectangle(Canvas *canvas, Box box, double padding, bool filled) {
    const Box pixels = box_union(box_of_point(canvas_pixel(canvas, box.low)),
                                 box_of_point(canvas_pixel(canvas, box.high)));
    const Point low = pixels.low, high = pixels.high;
    const Box limit = frame_of(canvas, 4 * OVERHANG);
    const Box bounds = {{MAX(low.x - padding, limit.low.x), MAX(low.y - padding, limit.low.y)},
                        {MIN(high.x + padding, limit.high.x), MIN(high.y + padding, limit.high.y)}};
    if (!takes_outline(canvas, bounds, MAX(high.x - low.x, high.y - low.y), filled))
        return;
    buffer_add_string(canvas->out, "<rect");
    add_attribute(canvas->out, "x", bounds.low.x);
    add_attribute(canvas->out, "y", bounds.low.y);
    add_attribute(canvas->out, "width", bounds.high.x - bounds.low.x);
    add_attribute(canvas->out, "height", bounds.high.y - bounds.low.y);
    add_attribute(canvas->out, "rx", padding);
    buffer_add_string(canvas->out, "/>\n");
}

void canvas_frame(Canvas *canvas, Box box, double padding) {
    add_rectangle(canvas, box, padding, false);
}

void canvas_block(Canvas *canvas, Box box) {
    add_rectangle(canvas, box, 0, true);
}

/* Sutherland and Hodgman's step for one border. Releases the old corners. */
static Point *clip_polygon(Point *corners, size_t *count, bool on_y, double border, double side) {
    Point *kept = NEW(Point, 2 * *count);
    size_t size = 0;
    for (size_t i = 0; i < *count; i++) {
        Point from = corners[i], to = corners[(i + 1) % *count];
        const bool enters = side * ((on_y ? from.y : from.x) - border) > 0;
        if (!clip_end(&from, to, on_y, border, side) || !clip_end(&to, from, on_y, border, side))
            continue;
        if (enters)
            kept[size++] = from;
        kept[size++] = to;
    }
    release(corners);
    *count = size;
    return kept;
}

void canvas_polygon(Canvas *canvas, const Point *at, const Index *rings, const size_t *starts,
                    size_t ring_count, int group) {
    const Box frame = frame_of(canvas, OVERHANG);
    const double borders[] = {frame.low.x, frame.high.x, frame.low.y, frame.high.y};
    Point *corners = NEW(Point, 0);
    size_t count = 0;
    for (size_t ring = 0; ring < ring_count; ring++) { /* as one path, out to each ring and back */
        for (size_t i = starts[ring]; i < starts[ring + 1]; i++)
            PUSH(corners, count, canvas_pixel(canvas, at[rings[i]]));
        for (int back = 0; back < 2 && ring_count > 1; back++)
            PUSH(corners, count, canvas_pixel(canvas, at[rings[starts[back ? 0 : ring]]]));
    }
    for (int i = 0; i < 4; i++)
        corners = clip_polygon(corners, &count, i >= 2, borders[i], i % 2 ? 1 : -1);
    const Box box = count ? bounding_box(corners, count) : frame;
    if (count && fate_of(canvas, breadth_of(box)) == DRAWN) {
        buffer_format(canvas->out, "<path fill=\"%s\" d=\"",
                      canvas->stroke->pen.group_colours[group]);
        for (size_t i = 0; i < count; i++)
            add_command(canvas->out, i ? 'L' : 'M', corners[i]);
        buffer_add_string(canvas->out, "Z\"/>\n");
    }
    release(corners);
}

static void add_dots(Canvas *canvas) {
    struct Stroke *stroke = canvas->stroke;
    for (int group = 0; group < GROUP_COUNT; group++) {
        if (!stroke->dots[group].size)
            continue;
        buffer_format(canvas->out, "<path stroke=\"%s\"",
                      stroke->pen.group_colours ? stroke->pen.group_colours[group]
                                                : stroke->pen.colour);
        add_attribute(canvas->out, "stroke-width", 2 * stroke->pen.width);
        buffer_format(canvas->out, " d=\"%.*s\"/>\n", (int)stroke->dots[group].size,
                      stroke->dots[group].bytes);
        buffer_release(&stroke->dots[group]);
    }
}

void canvas_stroke(Canvas *canvas, const char *name, Pen pen, Painter *paint, const void *context) {
    struct Stroke stroke = {.pen = pen,
                            .counting = true,
                            .least_drawn = SIZE_CLASSES,
                            .shading = shading_new(canvas->width, canvas->height)};
    canvas->stroke = &stroke;
    paint(canvas, context);
    for (uint64_t total = 0; stroke.least_drawn; stroke.least_drawn--) {
        total += stroke.counts[stroke.least_drawn - 1];
        if (total > MOST_MARKS)
            break;
    }
    stroke.counting = false;
    buffer_format(canvas->out, "<g class=\"%s\" stroke=\"%s\" fill=\"%s\"", name, pen.colour,
                  pen.colour);
    add_attribute(canvas->out, "stroke-width", pen.width);
    add_attribute(canvas->out, "stroke-opacity", pen.opacity);
    add_attribute(canvas->out, "fill-opacity", pen.fill_opacity);
    buffer_add_string(canvas->out, ">\n");
    paint(canvas, context);
    end_path(canvas);
    add_dots(canvas);
    shading_finish(&stroke.shading, canvas->out, pen.group_colours);
    buffer_add_string(canvas->out, "</g>\n");
    canvas->stroke = NULL;
}
