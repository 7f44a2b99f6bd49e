#include "io/draw/shading.h"

#include "base/memory.h"
#include "io/draw/canvas.h"

#include <math.h>

enum { MOST_ACROSS = 1200, SHADES = 5, RUNS_A_PATH = 5000 };

Shading shading_new(double width, double height) {
    const double pixel = ceil(MAX(width, height) / (double)MOST_ACROSS);
    return (Shading){pixel, (size_t)ceil(width / pixel), (size_t)ceil(height / pixel), NULL};
}

/* NULL outside the picture. */
static inline float *ink_at(Shading *shading, double column, double row) {
    if (!shading->ink)
        shading->ink = NEW_ZEROED(float, shading->columns * shading->rows);
    const bool inside =
        column >= 0 && row >= 0 && column < (double)shading->columns && row < (double)shading->rows;
    return inside ? &shading->ink[(size_t)(int32_t)row * shading->columns + (size_t)(int32_t)column]
                  : NULL;
}

void shading_line(Shading *shading, Point from, Point to, double weight) {
    const Point along = {(to.x - from.x) / shading->pixel, (to.y - from.y) / shading->pixel};
    const int steps = (int)MAX(fabs(along.x), fabs(along.y)) + 1;
    const Point step = {along.x / steps, along.y / steps};
    const float share =
        (float)(weight / shading->pixel * sqrt(step.x * step.x + step.y * step.y)) + FLT_MIN;
    Point p = {from.x / shading->pixel + step.x / 2, from.y / shading->pixel + step.y / 2};
    for (int i = 0; i < steps; i++, p = (Point){p.x + step.x, p.y + step.y}) {
        float *ink = ink_at(shading, p.x, p.y);
        if (ink)
            *ink += share;
    }
}

/* A pixel that is mostly covered gets the darkest shade. */
void shading_fill(Shading *shading, Box box) {
    const Point low = {box.low.x / shading->pixel, box.low.y / shading->pixel},
                high = {box.high.x / shading->pixel, box.high.y / shading->pixel};
    for (int row = (int)floor(low.y); row <= high.y; row++)
        for (int column = (int)floor(low.x); column <= high.x; column++) {
            float *ink = ink_at(shading, column, row);
            if (ink)
                *ink += (float)(3 * (MIN(high.x, column + 1) - MAX(low.x, column)) *
                                (MIN(high.y, row + 1) - MAX(low.y, row))) +
                        FLT_MIN;
        }
}

void shading_dot(Shading *shading, Point p) {
    float *ink = ink_at(shading, p.x / shading->pixel, p.y / shading->pixel);
    if (ink)
        *ink += 0.25F;
}

void shading_disc(Shading *shading, Point p, double radius, int group) {
    const double reach = radius / shading->pixel;
    for (int down = -(int)reach; down <= (int)reach; down++)
        for (int across = -(int)reach; across <= (int)reach; across++) {
            float *ink =
                ink_at(shading, p.x / shading->pixel + across, p.y / shading->pixel + down);
            if (ink && across * across + down * down <= reach * reach)
                *ink = (float)(-1 - group);
        }
}

/* 0 for no ink, then the shades, each for twice the ink of the one before, then the groups. */
static int tone_of(float ink) {
    if (ink < 0)
        return SHADES + (int)-ink;
    return (ink > 0) + (ink > 0.3F) + (ink > 0.6F) + (ink > 1.2F) + (ink > 2.4F);
}

static void add_runs(const Shading *shading, Buffer *out, int tone) {
    size_t runs = 0;
    for (size_t row = 0; row < shading->rows; row++) {
        const float *ink = shading->ink + row * shading->columns;
        for (size_t start = 0, end = 0, pen = SIZE_MAX; start < shading->columns;
             start = MAX(end, start + 1)) {
            for (end = start; end < shading->columns && tone_of(ink[end]) == tone;)
                end++;
            if (end == start)
                continue;
            if (runs++ % RUNS_A_PATH == 0) {
                buffer_add_string(out, runs > 1 ? "\"/>\n<path d=\"" : "<path d=\"");
                pen = SIZE_MAX;
            }
            if (pen == SIZE_MAX)
                buffer_format(out, "M%zu %zu.5h%zu", start, row, end - start);
            else
                buffer_format(out, "m%zu 0h%zu", start - pen, end - start);
            pen = end;
        }
    }
    buffer_add_string(out, runs ? "\"/>\n" : "");
}

void shading_finish(Shading *shading, Buffer *out, const char *const *group_colours) {
    static const char *const opacities[SHADES + 1] = {"0", ".2", ".35", ".55", ".75", ".95"};
    if (!shading->ink)
        return;
    buffer_format(out,
                  "<g class=\"merged\" transform=\"scale(%d)\" stroke-width=\"1\" "
                  "stroke-linecap=\"butt\" shape-rendering=\"crispEdges\">\n",
                  (int)shading->pixel);
    for (int tone = 1; tone <= SHADES + (group_colours ? GROUP_COUNT : 0); tone++) {
        if (tone > SHADES && !group_colours[tone - SHADES - 1])
            break;
        if (tone <= SHADES)
            buffer_format(out, "<g stroke-opacity=\"%s\">\n", opacities[tone]);
        else
            buffer_format(out, "<g stroke=\"%s\">\n", group_colours[tone - SHADES - 1]);
        add_runs(shading, out, tone);
        buffer_add_string(out, "</g>\n");
    }
    buffer_add_string(out, "</g>\n");
    release(shading->ink);
}
