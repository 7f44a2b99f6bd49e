#include "delaunay/constrained/site_mesh.h"

#include "base/adjacency.h"
#include "base/memory.h"
#include "base/sites.h"
#include "base/threads.h"
#include "delaunay/divide.h"
#include "delaunay/linear.h"
#include "delaunay/local_mesh.h"
#include "delaunay/rounds.h"
#include "exact/predicates.h"

/* No line holds all three. */
static Point point_off_line(const Point *a, const Point *b) {
    static const Point choices[] = {{0, 0}, {1, 0}, {0, 1}};
    const Point *choice = choices;
    while (!orientation(a, b, choice))
        choice++;
    return *choice;
}

static void add_helper_if_collinear(Sequence *sorted) {
    const Index count = sorted->count;
    for (Index i = 2; i < count; i++)
        if (orientation(&sorted->at[0], &sorted->at[1], &sorted->at[i]))
            return;
    const Point helper = point_off_line(&sorted->at[0], &sorted->at[1]);
    RESERVE(sorted->at, count + 1U);
    sorted->at[count] = helper;
    const Sequence wider = z_sort(sorted->at, NULL, count + 1);
    for (Index i = 0; i <= count; i++)
        wider.number[i] = wider.number[i] < count ? sorted->number[wider.number[i]] : NO_INDEX;
    sequence_release(sorted);
    *sorted = wider;
}

static void triangulate_mesh(Mesh *mesh) {
    Rings rings = rings_new(mesh->at, mesh->vertex_count);
    const Dart start = triangulate_rings(&rings);
    Triangulation dt = rings_finish(&rings, start, NULL);
    mesh_link_faces(mesh, &dt);
    triangulation_release(&dt);
}

static void find_vertices_of_rows(const SiteMesh *made, const Sites *sites) {
    for (Index vertex = 0; vertex < made->mesh.vertex_count; vertex++)
        if (made->row[vertex] != NO_INDEX)
            made->vertex[made->row[vertex]] = vertex;
    for (Index i = 0; i < sites->duplicate_count; i++)
        made->vertex[sites->duplicates[i].row] = made->vertex[sites->duplicates[i].first];
}

SiteMesh mesh_of_sites(Sites *sites) {
    Sequence sorted = z_sort_sites(sites);
    if (sorted.count >= 2)
        add_helper_if_collinear(&sorted);
    SiteMesh made = {mesh_new(sorted.at, sorted.count), sorted.number, NEW(Index, sites->count),
                     sites->count};
    release(sorted.at);
    find_vertices_of_rows(&made, sites);
    if (sorted.count >= 2)
        triangulate_mesh(&made.mesh);
    return made;
}

SiteMesh mesh_of_later_sites(const Sites *sites, Index first) {
    Sites later = {.at = sites->at + first, .count = sites->count - first};
    SiteMesh made = mesh_of_sites(&later);
    for (Index vertex = 0; vertex < made.mesh.vertex_count; vertex++)
        made.row[vertex] += made.row[vertex] == NO_INDEX ? 0 : first;
    made.row_count = sites->count;
    Index *vertex = new_unset_indices(sites->count);
    memcpy(vertex + first, made.vertex, later.count * sizeof *vertex);
    RELEASE_ALL(made.vertex, later.duplicates);
    made.vertex = vertex;
    return made;
}

bool mesh_of_triangulation(const Sites *sites, const Triangulation *dt, SiteMesh *made,
                           Fault *fault) {
    *made = (SiteMesh){mesh_new(sites->at, sites->count), new_identity(sites->count),
                       first_rows(sites), sites->count};
    return mesh_set_faces(&made->mesh, dt, fault);
}

bool mesh_of_whole(const Sites *sites, const Triangulation *dt, SiteMesh *made, Fault *fault) {
    *made = (SiteMesh){.vertex = NEW(Index, sites->count), .row_count = sites->count};
    if (!local_mesh(sites, dt, &made->mesh, &made->row, fault))
        return false;
    find_vertices_of_rows(made, sites);
    label_whole_hull(made);
    return true;
}

typedef struct {
    const Mesh *mesh;
    Sequence later;
    Location *found; /* in the given mesh; at first an edge to start from, or NO_INDEX */
} Arrivals;

enum { ARRIVALS_A_TASK = SIZED(1 << 10, 4), LANDMARKS_AN_ARRIVAL = 8 };

/* Few points are far apart, so a sample of the vertices is sorted with them, as landmarks. A point
 * that follows one in Z order is sought from there. */
static Arrivals sort_arrivals(const Mesh *mesh, Index first, const Index *arriving, Index count) {
    const Index stride = first / LANDMARKS_AN_ARRIVAL / count;
    Index *rows = NULL, total = 0;
    for (Index vertex = 0; stride && vertex < first; vertex += stride)
        if (mesh->leaving[vertex] != NO_INDEX)
            PUSH(rows, total, vertex);
    for (Index i = 0; i < count; i++)
        PUSH(rows, total, arriving[i]);
    const Sequence all = z_sort(mesh->at, rows, total);
    Arrivals job = {mesh, all, NEW(Location, count)};
    job.later.count = 0;
    for (Index i = 0, landmark = NO_INDEX; i < total; i++) {
        const Index row = all.number[i], place = job.later.count;
        if (row >= first) {
            job.found[place].edge = landmark == NO_INDEX ? NO_INDEX : mesh->leaving[landmark];
            job.later.at[place] = all.at[i];
            job.later.number[job.later.count++] = row;
        }
        landmark = row < first ? row : NO_INDEX;
    }
    release(rows);
    return job;
}

static void locate_arrivals(void *context, size_t task) {
    const Arrivals *job = context;
    HalfEdge near = 0;
    for (size_t i = task * ARRIVALS_A_TASK; i < MIN((task + 1) * ARRIVALS_A_TASK, job->later.count);
         i++) {
        near = job->found[i].edge == NO_INDEX ? near : job->found[i].edge;
        job->found[i] = mesh_locate(job->mesh, near, job->later.at[i]);
        if (is_ghost(job->mesh,
                     face_of(job->found[i].edge))) /* so the next walk on the hull is short */
            job->found[i].edge = nearest_hull_side(job->mesh, job->found[i].edge, job->later.at[i]);
        near = job->found[i].edge;
    }
}

static Index drape(const Arrivals *job, double *heights) {
    Index outside = 0;
    for (Index i = 0; i < job->later.count; i++) {
        if (!isnan(heights[job->later.number[i]]))
            continue;
        const Location found = job->found[i];
        if (found.incidence == IN_FACE && is_ghost(job->mesh, face_of(found.edge)))
            outside++;
        else
            heights[job->later.number[i]] = height_at(job->mesh, heights, found, job->later.at[i]);
    }
    return outside;
}

/* A face stays near where it was, so a walk starts there. Among many new points it starts at the
 * one before. */
static void insert_arrivals(SiteMesh *sites, const Arrivals *job) {
    Mesh *mesh = &sites->mesh;
    const Sequence *later = &job->later;
    const Rounds rounds =
        draw_rounds(later->at, 0, later->count, 3, seed_of_points(later->at, later->count));
    HalfEdge near = 0;
    FaceNumber before = NO_INDEX;
    for (const Index *i = rounds.order; i < rounds.order + later->count; i++) {
        const Index row = later->number[*i];
        const FaceNumber face = face_of(job->found[*i].edge);
        if (sites->vertex[row] != row)
            continue;
        const bool is_sparse = later->count < mesh->vertex_count / 8 && face != before;
        mesh_insert(mesh, row,
                    mesh_locate(mesh, is_sparse ? side_of(face, 0) : near, mesh->at[row]));
        near = mesh->leaving[row];
        before = face;
    }
    release(rounds.order);
}

Index insert_rows(SiteMesh *sites, Index first, const Index *rows, Index count, double *heights) {
    if (!count)
        return 0;
    Arrivals job = sort_arrivals(&sites->mesh, first, rows, count);
    parallel_for((count - 1) / ARRIVALS_A_TASK + 1, locate_arrivals, &job);
    const Index outside = heights ? drape(&job, heights) : 0;
    insert_arrivals(sites, &job);
    release(job.found);
    sequence_release(&job.later);
    return outside;
}

Index insert_later_rows(SiteMesh *sites, Index first, double *heights) {
    Index *rows = new_identity(sites->row_count);
    const Index outside =
        insert_rows(sites, first, rows + first, sites->row_count - first, heights);
    release(rows);
    return outside;
}

Index add_site(SiteMesh *sites, Point p, bool is_helper) {
    if (sites->row_count == MAX_POINTS)
        fail("there would be more points than the limit of %u", MAX_POINTS);
    const Index vertex = mesh_add_vertex(&sites->mesh, p);
    RESERVE(sites->row, (size_t)vertex + 1);
    sites->row[vertex] = is_helper ? NO_INDEX : PUSH(sites->vertex, sites->row_count, vertex);
    return vertex;
}

bool is_real_face(const SiteMesh *sites, FaceNumber face) {
    const Index *c = sites->mesh.faces[face].corners;
    return !is_ghost(&sites->mesh, face) &&
           MAX(sites->row[c[0]], MAX(sites->row[c[1]], sites->row[c[2]])) != NO_INDEX;
}

static void label_real_faces(void *context, Slice slice) {
    const SiteMesh *sites = context;
    for (FaceNumber face = (FaceNumber)slice.lo; face < slice.hi; face++)
        sites->mesh.faces[face].label = is_real_face(sites, face) ? IN_REGION : NOT_IN_REGION;
}

void label_whole_hull(SiteMesh *sites) {
    parallel_slices(sites->mesh.face_count, label_real_faces, sites);
}

typedef struct {
    const SiteMesh *sites;
    size_t *starts; /* of each slice's tuples */
    Index *tuples;  /* a triangle's corners, and perhaps its owner */
    size_t width;
} RegionReading;

static void count_region(void *context, Slice slice) {
    const RegionReading *job = context;
    size_t count = 0;
    for (size_t face = slice.lo; face < slice.hi; face++)
        count += job->sites->mesh.faces[face].label != NOT_IN_REGION;
    job->starts[slice.index] = count;
}

static void list_region(void *context, Slice slice) {
    const RegionReading *job = context;
    const Index *row = job->sites->row;
    Index *tuple = job->tuples + job->starts[slice.index] * job->width;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Face *face = &job->sites->mesh.faces[i];
        if (face->label == NOT_IN_REGION)
            continue;
        const Triangle t =
            least_first(row[face->corners[0]], row[face->corners[1]], row[face->corners[2]]);
        tuple[job->width - 1] = face->label - IN_REGION;
        memcpy(tuple, &t, sizeof t);
        tuple += job->width;
    }
}

void list_region_triangles(const SiteMesh *sites, bool with_owners, Cdt *cdt) {
    const FaceNumber faces = sites->mesh.face_count;
    with_owners |= cdt->material_count > 0;
    RegionReading job = {sites, NEW(size_t, slice_count(faces)), NULL, with_owners ? 4 : 3};
    parallel_slices(faces, count_region, &job);
    const Index count = (Index)counts_to_starts(job.starts, slice_count(faces));
    job.tuples = NEW(Index, count * job.width);
    parallel_slices(faces, list_region, &job);
    release(job.starts);
    sort_tuples(job.tuples, count, job.width);
    Index **labels = cdt->material_count ? &cdt->fills : &cdt->owners;
    if (with_owners)
        *labels = NEW(Index, count);
    for (size_t i = 0; with_owners && i < count; i++) {
        (*labels)[i] = job.tuples[4 * i + 3];
        memmove(job.tuples + 3 * i, job.tuples + 4 * i, sizeof(Triangle));
    }
    cdt->dt.triangles = (Triangle *)job.tuples;
    cdt->dt.triangle_count = count;
}

Graph fixed_edges(const SiteMesh *sites) {
    const Mesh *mesh = &sites->mesh;
    Graph fixed = {NEW(Edge, 0), 0};
    for (HalfEdge edge = 0; edge < side_of(mesh->face_count, 0); edge++)
        if (is_fixed(mesh, edge) && edge < twin_of(mesh, edge))
            PUSH(fixed.edges, fixed.count,
                 (Edge){sites->row[origin_of(mesh, edge)], sites->row[target_of(mesh, edge)]});
    sort_graph(&fixed);
    return fixed;
}

void site_mesh_release(SiteMesh *sites) {
    mesh_release(&sites->mesh);
    release(sites->row);
    release(sites->vertex);
}
