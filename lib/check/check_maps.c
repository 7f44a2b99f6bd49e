/* Voronoi cells and contours. */
#include "base/memory.h"
#include "check/check.h"
#include "delaunay/divide.h"

static bool same_cell(const Diagram *a, const Diagram *b, Index row) {
    const size_t count = a->starts[row + 1] - a->starts[row];
    bool same = count == b->starts[row + 1] - b->starts[row];
    for (size_t i = 0; i < count && same; i++)
        same = a->cells[a->starts[row] + i] == b->cells[b->starts[row] + i];
    return same;
}

static bool check_same(const Diagram *given, const Diagram *expected, Fault *fault) {
    for (Index i = 0; i < MIN(given->corner_count, expected->corner_count); i++)
        if (!same_point(given->corners[i], expected->corners[i]))
            return FAULT(fault, "corners", i, "this corner should be %.17g %.17g",
                         expected->corners[i].x, expected->corners[i].y);
    if (given->corner_count != expected->corner_count)
        return FAULT(fault, "corners", WHOLE_SECTION, "there should be %u corners",
                     expected->corner_count);
    for (Index row = 0; row < given->row_count; row++)
        if (!same_cell(given, expected, row))
            return FAULT(fault, "cells", row, "this is not the cell of point %u", row);
    return true;
}

bool certify_diagram(const Sites *sites, const Diagram *diagram, Fault *fault) {
    Sites own = {.at = sites->at, .count = sites->count};
    Sequence vertices = z_sort_sites(&own);
    Triangulation dt = delaunay_of_sorted(&vertices);
    Diagram expected = {0};
    const bool valid =
        certify_triangulation(&own, &dt, fault) &&
        voronoi_diagram(&own, &dt, diagram->window, &expected, &(RoundingHarm){0}, fault) &&
        check_same(diagram, &expected, fault);
    expected.window.corners = NULL;
    diagram_release(&expected);
    triangulation_release(&dt);
    release(own.duplicates);
    return valid;
}

bool certify_isolines(const Isolines *all, Fault *fault) {
    for (size_t k = 0; k < all->count; k++) {
        const Isoline line = all->lines[k];
        if (k && line.level < all->lines[k - 1].level)
            return FAULT(fault, "lines", k, "the levels must not fall");
        for (size_t i = line.start + 1; i < line.start + line.count; i++)
            if (same_point(all->vertices[i - 1], all->vertices[i]))
                return FAULT(fault, "vertices", i, "this vertex repeats the one before it");
    }
    return true;
}
