#include "io/draw/raster.h"

#include "base/memory.h"
#include "io/draw/canvas.h"

#include <math.h>

enum { MOST_ACROSS = 1200, SHADES = 5, RUNS_A_PATH = 5000 };

Raster raster_new(double width, double height) {
    const double pixel = ceil(MAX(width, height) / MOST_ACROSS);
    return (Raster){pixel, (size_t)ceil(width / pixel), (size_t)ceil(height / pixel), NULL};
}

/* NULL outside the picture. */
static inline float *ink_at(Raster *raster, double column, double row) {
    if (!raster->ink)
        raster->ink = NEW_ZEROED(float, raster->columns * raster->rows);
    const bool inside =
        column >= 0 && row >= 0 && column < (double)raster->columns && row < (double)raster->rows;
    return inside ? &raster->ink[(size_t)(int32_t)row * raster->columns + (size_t)(int32_t)column]
                  : NULL;
}

void raster_line(Raster *raster, Point from, Point to, double weight) {
    const Point along = {(to.x - from.x) / raster->pixel, (to.y - from.y) / raster->pixel};
    const int steps = (int)MAX(fabs(along.x), fabs(along.y)) + 1;
    const Point step = {along.x / steps, along.y / steps};
    const float share =
        (float)(weight / raster->pixel * sqrt(step.x * step.x + step.y * step.y)) + FLT_MIN;
    Point p = {from.x / raster->pixel + step.x / 2, from.y / raster->pixel + step.y / 2};
    for (int i = 0; i < steps; i++, p = (Point){p.x + step.x, p.y + step.y}) {
        float *ink = ink_at(raster, p.x, p.y);
        if (ink)
            *ink += share;
    }
}

/* A pixel that is mostly covered gets the darkest shade. */
void raster_fill(Raster *raster, Box box) {
    const Point low = {box.low.x / raster->pixel, box.low.y / raster->pixel},
                high = {box.high.x / raster->pixel, box.high.y / raster->pixel};
    for (int row = (int)floor(low.y); row <= high.y; row++)
        for (int column = (int)floor(low.x); column <= high.x; column++) {
            float *ink = ink_at(raster, column, row);
            if (ink)
                *ink += (float)(3 * (MIN(high.x, column + 1) - MAX(low.x, column)) *
                                (MIN(high.y, row + 1) - MAX(low.y, row))) +
                        FLT_MIN;
        }
}

void raster_dot(Raster *raster, Point p, int group) {
    float *ink = ink_at(raster, p.x / raster->pixel, p.y / raster->pixel);
    if (ink)
        *ink = group < 0 ? *ink + 0.25F : (float)(-1 - group);
}

/* 0 for no ink, then the shades, each for twice the ink of the one before, then the groups. */
static int tone_of(float ink) {
    if (ink < 0)
        return SHADES + (int)-ink;
    return (ink > 0) + (ink > 0.3F) + (ink > 0.6F) + (ink > 1.2F) + (ink > 2.4F);
}

static void add_runs(const Raster *raster, Buffer *out, int tone) {
    size_t runs = 0;
    for (size_t row = 0; row < raster->rows; row++) {
        const float *ink = raster->ink + row * raster->columns;
        for (size_t start = 0, end = 0, pen = SIZE_MAX; start < raster->columns;
             start = MAX(end, start + 1)) {
            for (end = start; end < raster->columns && tone_of(ink[end]) == tone;)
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

void raster_finish(Raster *raster, Buffer *out, const char *const *group_colours) {
    static const char *const opacities[SHADES + 1] = {"0", ".2", ".35", ".55", ".75", ".95"};
    if (!raster->ink)
        return;
    buffer_format(out,
                  "<g class=\"merged\" transform=\"scale(%d)\" stroke-width=\"1\" "
                  "stroke-linecap=\"butt\" shape-rendering=\"crispEdges\">\n",
                  (int)raster->pixel);
    for (int tone = 1; tone <= SHADES + (group_colours ? GROUP_COUNT : 0); tone++) {
        if (tone <= SHADES)
            buffer_format(out, "<g stroke-opacity=\"%s\">\n", opacities[tone]);
        else
            buffer_format(out, "<g stroke=\"%s\">\n", group_colours[tone - SHADES - 1]);
        add_runs(raster, out, tone);
        buffer_add_string(out, "</g>\n");
    }
    buffer_add_string(out, "</g>\n");
    release(raster->ink);
}
