/* A tile reaches up to the next double, where its neighbour starts. Both compute a crossing from
 * the whole segment, and so get the same point. */
#include "base/memory.h"
#include "exact/constructions.h"
#include "surface/isolines.h"

#include <math.h>

/* False if nothing of the segment is left. One that runs along a high side is the neighbour's. */
static bool clip_segment(const Point whole[2], Box box, Point ends[2]) {
    const double cuts[] = {box.low.x, box.low.y, nextafter(box.high.x, INFINITY),
                           nextafter(box.high.y, INFINITY)};
    ends[0] = whole[0];
    ends[1] = whole[1];
    for (int side = 0; side < 4; side++) {
        const double cut = cuts[side];
        bool beyond[2];
        for (int k = 0; k < 2; k++)
            beyond[k] = ((side % 2 ? ends[k].y : ends[k].x) < cut) == (side < 2);
        if (beyond[0] && beyond[1])
            return false;
        if (beyond[0] || beyond[1])
            rounded_crossing(whole[0], whole[1], side % 2 ? (Point){0, cut} : (Point){cut, 0},
                             side % 2 ? (Point){1, cut} : (Point){cut, 1}, &ends[beyond[1]]);
    }
    return !same_point(ends[0], ends[1]);
}

void clip_isolines(Isolines *isolines, Box box) {
    Isolines kept = {0};
    for (size_t k = 0; k < isolines->count; k++) {
        const Isoline line = isolines->lines[k];
        const size_t first = kept.count;
        Point ends[2];
        for (size_t i = line.start; i + 1 < line.start + line.count; i++) {
            if (!clip_segment(isolines->vertices + i, box, ends))
                continue;
            if (kept.count == first || !same_point(kept.vertices[kept.vertex_count - 1], ends[0])) {
                PUSH(kept.lines, kept.count, (Isoline){line.level, kept.vertex_count, 1});
                PUSH(kept.vertices, kept.vertex_count, ends[0]);
            }
            PUSH(kept.vertices, kept.vertex_count, ends[1]);
            kept.lines[kept.count - 1].count++;
        }
    }
    isolines_release(isolines);
    *isolines = kept;
}
