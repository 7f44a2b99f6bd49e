#include "delaunay/constrained/lifting.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/threads.h"
#include "delaunay/linear.h"
#include "exact/morton_order.h"

/* The faces as they were given, and the new vertices in Z order. */
typedef struct {
    const Edge *homes;
    Mesh surface;
    Sequence added;
    double *heights; /* by vertex */
} Lifting;

static void lift_slice(void *context, Slice slice) {
    const Lifting *lifting = context;
    Location found = {0, IN_FACE};
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Index vertex = lifting->added.number[i];
        const Point p = lifting->added.at[i];
        const Edge home = lifting->homes[vertex - lifting->surface.vertex_count];
        if (home.a == NO_INDEX)
            found = mesh_locate(&lifting->surface, found.edge, p);
        lifting->heights[vertex] =
            home.a == NO_INDEX
                ? height_at(&lifting->surface, lifting->heights, found, p)
                : height_on_edge(lifting->surface.at, lifting->heights, home.a, home.b, p);
    }
}

void lift_new_rows(const SiteMesh *sites, Mesh surface, const Edge *homes, double **heights) {
    const Index count = sites->mesh.vertex_count, first = surface.vertex_count;
    Index *vertices = new_identity(count);
    Lifting lifting = {homes, surface, z_sort(sites->mesh.at, vertices + first, count - first),
                       NEW(double, count)};
    lifting.surface.at = sites->mesh.at;
    for (Index vertex = 0; vertex < first; vertex++)
        lifting.heights[vertex] =
            sites->row[vertex] == NO_INDEX ? 0 : (*heights)[sites->row[vertex]];
    parallel_slices(count - first, lift_slice, &lifting);
    RESERVE(*heights, sites->row_count);
    for (Index vertex = first; vertex < count; vertex++)
        (*heights)[sites->row[vertex]] = lifting.heights[vertex];
    sequence_release(&lifting.added);
    RELEASE_ALL(vertices, lifting.heights, surface.faces);
}
