/* A triangle whose corners all stay is still Delaunay. Every other triangle of the subset has its
 * corners on the border: the vertices that lost a neighbour or were on the hull. So it is also a
 * Delaunay triangle of the border alone. We triangulate the border, and hide the faces that lie on
 * top of kept triangles; these are fenced in by the rims, the edges that the holes have left. */
#include "delaunay/split.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/threads.h"
#include "delaunay/divide.h"

/* What one slice of the old triangles leaves, in the new numbers. */
typedef struct {
    Keyed *kept;
    Edge *rims; /* directed, with the hole on the left */
    Index *border;
    Index kept_count, rim_count, border_count;
} Remains;

typedef struct {
    const Triangulation *whole;
    const Subset *subset;
    Remains *remains;
    size_t slices;
    Index kept_count;
} Sifting;

Subset subset_of(const Sites *sites, const bool *keep) {
    Subset subset = {{.at = NEW(Point, sites->count)}, new_unset_indices(sites->count)};
    Sites *kept = &subset.sites;
    for (Index row = 0, passed = 0; row < sites->count; row++) {
        const bool repeats =
            passed < sites->duplicate_count && sites->duplicates[passed].row == row;
        const Index first = repeats ? sites->duplicates[passed++].first : row;
        if (!keep[row])
            continue;
        if (subset.vertex[first] == NO_INDEX)
            subset.vertex[first] = kept->count;
        else
            PUSH(kept->duplicates, kept->duplicate_count,
                 (Duplicate){kept->count, subset.vertex[first]});
        kept->at[kept->count++] = sites->at[row];
    }
    return subset;
}

void subset_release(Subset *subset) {
    sites_release(&subset->sites);
    release(subset->vertex);
    subset->vertex = NULL;
}

static void sift_slice(void *context, Slice slice) {
    const Sifting *job = context;
    const Index *vertex = job->subset->vertex;
    const size_t room = slice.hi - slice.lo;
    Remains left = {.kept = NEW(Keyed, room), .rims = NEW(Edge, room), .border = NEW(Index, room)};
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Triangle old = job->whole->triangles[i];
        const Index a = vertex[old.a], b = vertex[old.b], c = vertex[old.c];
        const int staying = (a != NO_INDEX) + (b != NO_INDEX) + (c != NO_INDEX);
        if (staying == 3)
            left.kept[left.kept_count++] = keyed_triangle(a, b, c);
        else if (staying == 2)
            left.rims[left.rim_count++] = a == NO_INDEX   ? (Edge){b, c}
                                          : b == NO_INDEX ? (Edge){c, a}
                                                          : (Edge){a, b};
        else if (staying == 1)
            left.border[left.border_count++] = MIN(a, MIN(b, c));
    }
    job->remains[slice.index] = left;
}

static Sequence sorted_border(const Sifting *job) {
    const Sites *sites = &job->subset->sites;
    bool *on_border = NEW_ZEROED(bool, sites->count);
    for (const Remains *left = job->remains; left < job->remains + job->slices; left++) {
        for (Index i = 0; i < left->rim_count; i++)
            on_border[left->rims[i].a] = on_border[left->rims[i].b] = true;
        for (Index i = 0; i < left->border_count; i++)
            on_border[left->border[i]] = true;
    }
    for (Index i = 0; i < job->whole->hull_count; i++)
        if (job->subset->vertex[job->whole->hull[i]] != NO_INDEX)
            on_border[job->subset->vertex[job->whole->hull[i]]] = true;
    Index *which = NEW(Index, sites->count), count = 0;
    for (Index row = 0; row < sites->count; row++) {
        which[count] = row;
        count += on_border[row];
    }
    const Sequence border = z_sort(sites->at, which, count);
    release(which);
    release(on_border);
    return border;
}

/* The rims in the mesh's own numbers, sorted by origin. */
static Keyed *local_rims(const Sifting *job, const Sequence *border, size_t *count) {
    Index *local = NEW(Index, job->subset->sites.count);
    for (Index i = 0; i < border->count; i++)
        local[border->number[i]] = i;
    size_t total = 0;
    for (size_t i = 0; i < job->slices; i++)
        total += job->remains[i].rim_count;
    Keyed *rims = NEW(Keyed, total), *rim = rims;
    for (const Remains *left = job->remains; left < job->remains + job->slices; left++)
        for (Index i = 0; i < left->rim_count; i++)
            *rim++ = (Keyed){.key = local[left->rims[i].a], .a = local[left->rims[i].b]};
    release(local);
    sort_keyed(rims, total);
    *count = total;
    return rims;
}

static Dart *dart_of_each_vertex(const Mesh *mesh) {
    Dart *dart_of = new_unset_indices(mesh->vertex_count);
    for (Dart dart = 0; dart < DARTS_A_VERTEX * mesh->vertex_count; dart++)
        if (mesh->links[dart].origin != NO_INDEX)
            dart_of[mesh->links[dart].origin] = dart;
    return dart_of;
}

/* Replaces the `b` of each rim by its dart, going once around each origin; false if one has none.
 */
static bool find_rim_darts(const Mesh *mesh, Keyed *rims, size_t count) {
    Dart *dart_of = dart_of_each_vertex(mesh), *dart_to = new_unset_indices(mesh->vertex_count);
    bool found = true;
    for (size_t i = 0; i < count && found; i++) {
        const Index origin = (Index)rims[i].key;
        if ((i == 0 || origin != rims[i - 1].key) && dart_of[origin] != NO_INDEX) {
            Dart dart = dart_of[origin];
            do
                dart_to[target(mesh->links, dart)] = dart;
            while ((dart = mesh->links[dart].next) != dart_of[origin]);
        }
        rims[i].b = dart_to[rims[i].a];
        found = rims[i].b != NO_INDEX && mesh->links[rims[i].b].origin == origin;
    }
    release(dart_of);
    release(dart_to);
    return found;
}

/* Floods the faces behind each rim, without crossing a rim into its hole. */
static void hide_kept_area(const Mesh *mesh, const Keyed *rims, size_t count, bool *hidden) {
    bool *is_rim = NEW_ZEROED(bool, DARTS_A_VERTEX *(size_t)mesh->vertex_count);
    for (size_t i = 0; i < count; i++)
        is_rim[rims[i].b] = true;
    Dart *stack = NEW(Dart, 4 * (size_t)mesh->vertex_count + 1);
    for (size_t i = 0; i < count; i++) {
        stack[0] = twin(rims[i].b);
        for (size_t depth = 1; depth;) {
            const Dart dart = stack[--depth];
            if (is_rim[dart] || hidden[dart])
                continue;
            const Dart second = face_next(mesh->links, dart),
                       third = face_previous(mesh->links, dart);
            hidden[dart] = hidden[second] = hidden[third] = true;
            stack[depth++] = twin(second);
            stack[depth++] = twin(third);
        }
    }
    release(stack);
    release(is_rim);
}

/* Writes the triangles that fill the holes and sets the hull. Returns NO_INDEX if a rim is lost. */
static Index fill_holes(const Sifting *job, const Sequence *border, Keyed *items,
                        Triangulation *dt) {
    const Mesh mesh = mesh_new(border->at, border->count);
    bool *hidden = mesh_read_hull(&mesh, triangulate_mesh(&mesh), border->number, dt);
    size_t rim_count;
    Keyed *rims = local_rims(job, border, &rim_count);
    Index count = NO_INDEX;
    if (job->kept_count == job->whole->triangle_count) {
        count = 0;
    } else if (find_rim_darts(&mesh, rims, rim_count)) {
        hide_kept_area(&mesh, rims, rim_count, hidden);
        count = mesh_read_triangles(&mesh, hidden, border->number, items);
    }
    release(rims);
    release(hidden);
    release(mesh.links);
    return count;
}

static bool are_distinct(const Sequence *sorted) {
    for (Index i = 1; i < sorted->count; i++)
        if (same_point(sorted->at[i - 1], sorted->at[i]))
            return false;
    return true;
}

bool delaunay_of_subset(const Triangulation *whole, const Subset *subset, Triangulation *dt,
                        Index *reused, Fault *fault) {
    const size_t slices = slice_count(whole->triangle_count);
    Sifting job = {whole, subset, NEW(Remains, slices), slices, 0};
    parallel_slices(whole->triangle_count, sift_slice, &job);
    for (size_t i = 0; i < slices; i++)
        job.kept_count += job.remains[i].kept_count;
    *reused = job.kept_count;
    Sequence border = sorted_border(&job);
    Keyed *items = NEW(Keyed, *reused + 2 * (size_t)border.count);
    *dt = (Triangulation){0};
    const Index added =
        are_distinct(&border) ? fill_holes(&job, &border, items + *reused, dt) : NO_INDEX;
    sequence_release(&border);
    for (size_t i = 0, place = 0; i < slices; place += job.remains[i++].kept_count) {
        memcpy(items + place, job.remains[i].kept, job.remains[i].kept_count * sizeof *items);
        release(job.remains[i].kept);
        release(job.remains[i].rims);
        release(job.remains[i].border);
    }
    release(job.remains);
    sort_triangles(dt, items, added == NO_INDEX ? 0 : *reused + added);
    if (added != NO_INDEX && triangulation_check_fit(dt, vertex_count(&subset->sites), fault))
        return true;
    triangulation_release(dt);
    return FAULT(fault, "triangles", WHOLE_SECTION,
                 "the holes cannot be filled, so this is not the Delaunay triangulation");
}
