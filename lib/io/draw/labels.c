#include "io/draw/labels.h"

#include "base/memory.h"

/* In pixels, for the font size below. */
enum { DIGIT_WIDTH = 7, DIGIT_HEIGHT = 9, DOT_RADIUS = 3, RINGS = 3, PLACES_A_RING = 8 };

/* Places go round the mark from the upper right, in rings of growing size. y points down. */
static Box place_of(Label label, int place) {
    static const Point ways[PLACES_A_RING] = {{1, -1},  {-1, -1},  {1, 1},    {-1, 1},
                                              {1.3, 0}, {-1.3, 0}, {0, -1.3}, {0, 1.3}};
    const Point way = ways[place % PLACES_A_RING];
    const int ring = place / PLACES_A_RING;
    const double gap = DOT_RADIUS + 1 + 6 * ring;
    Point half = {(double)DIGIT_WIDTH / 2, (double)DIGIT_HEIGHT / 2};
    for (Index rest = label.number; rest >= 10; rest /= 10)
        half.x += (double)DIGIT_WIDTH / 2;
    const Point centre = {label.pixel.x + way.x * gap + SIGN_OF_DIFFERENCE(way.x, 0) * half.x,
                          label.pixel.y + way.y * gap + SIGN_OF_DIFFERENCE(way.y, 0) * half.y};
    return (Box){{centre.x - half.x, centre.y - half.y}, {centre.x + half.x, centre.y + half.y}};
}

static Box padded(Box box, double by) {
    return (Box){{box.low.x - by, box.low.y - by}, {box.high.x + by, box.high.y + by}};
}

/* The first place in the picture that meets nothing, or else the one that meets least. */
static Box best_place(const Canvas *canvas, Label label, const Box *taken, size_t taken_count) {
    Box best = place_of(label, 0);
    size_t fewest = SIZE_MAX;
    for (int place = 0; place < RINGS * PLACES_A_RING && fewest; place++) {
        const Box box = place_of(label, place);
        if (!canvas_shows(canvas, box.low) || !canvas_shows(canvas, box.high))
            continue;
        size_t met = 0;
        for (size_t i = 0; i < taken_count && met < fewest; i++)
            met += boxes_meet(box, taken[i]);
        if (met < fewest) {
            fewest = met;
            best = box;
        }
    }
    return best;
}

void draw_labels(const Canvas *canvas, const Label *labels, size_t count) {
    Box *taken = NEW(Box, 2 * count);
    size_t taken_count = 0;
    for (size_t i = 0; i < count; i++)
        if (!labels[i].is_node)
            taken[taken_count++] = padded(box_of_point(labels[i].pixel), DOT_RADIUS);
    buffer_add_string(canvas->out, "<g class=\"labels\" font-size=\"11\" fill=\"#1f2933\">\n");
    for (size_t i = 0; i < count; i++) {
        const Box box = best_place(canvas, labels[i], taken, taken_count);
        taken[taken_count++] = padded(box, 2);
        buffer_format(
            canvas->out, "<text x=\"%d\" y=\"%d\"%s>%u</text>\n", (int)box.low.x, (int)box.high.y,
            labels[i].is_node ? " class=\"node\" fill=\"#c2255c\" font-style=\"italic\"" : "",
            labels[i].number);
    }
    buffer_add_string(canvas->out, "</g>\n");
    release(taken);
}
