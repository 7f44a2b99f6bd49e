#include "delaunay/constrained/constrained.h"

#include "base/adjacency.h"
#include "base/memory.h"

size_t find_segment(const Graph *segments, Index a, Index b) {
    const uint64_t wanted = pair_key(MIN(a, b), MAX(a, b));
    for (size_t lo = 0, hi = segments->count; lo < hi;) {
        const size_t i = lo + (hi - lo) / 2;
        const uint64_t key = pair_key(segments->edges[i].a, segments->edges[i].b);
        if (key == wanted)
            return i;
        if (key < wanted)
            lo = i + 1;
        else
            hi = i;
    }
    return segments->count;
}

double segment_marker(const Cdt *cdt, Index a, Index b) {
    if (!cdt->markers)
        return 0;
    const size_t place = find_segment(&cdt->segments, a, b);
    return place < cdt->segments.count ? cdt->markers[place] : 0;
}

Graph cdt_edges(const Cdt *cdt) {
    Graph all = {NEW(Edge, 3 * (size_t)cdt->dt.triangle_count + cdt->segments.count), 0};
    for (Index i = 0; i < cdt->dt.triangle_count; i++) {
        const Triangle t = cdt->dt.triangles[i];
        all.edges[all.count++] = (Edge){t.a, t.b};
        all.edges[all.count++] = (Edge){t.b, t.c};
        all.edges[all.count++] = (Edge){t.c, t.a};
    }
    for (size_t i = 0; i < cdt->segments.count; i++)
        all.edges[all.count++] = cdt->segments.edges[i];
    simplify_graph(&all);
    return all;
}

bool is_bare_triangulation(const Cdt *cdt, const Sites *sites) {
    bool *is_corner = NEW_ZEROED(bool, sites->count);
    for (const Triangle *t = cdt->dt.triangles; t < cdt->dt.triangles + cdt->dt.triangle_count; t++)
        is_corner[t->a] = is_corner[t->b] = is_corner[t->c] = true;
    Index corners = 0;
    for (Index row = 0; row < sites->count; row++)
        corners += is_corner[row];
    release(is_corner);
    return !cdt->segments.count && corners == vertex_count(sites);
}

void cdt_release(Cdt *cdt) {
    triangulation_release(&cdt->dt);
    release(cdt->segments.edges);
    release(cdt->markers);
    RELEASE_ALL(cdt->owners, cdt->fills, cdt->materials);
    release(cdt->tile.numbers);
}
