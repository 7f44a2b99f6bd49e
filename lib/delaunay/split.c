/* The border is the vertices that stay but lost a neighbour or were on the hull. Any other vertex
 * that stays is inner, and keeps all its triangles: they are copied. The remaining triangles of the
 * subset have all corners on the border, so they are Delaunay triangles of the border alone. We
 * triangulate the border, and hide the faces on top of the copies, which rims fence in: the sides
 * of copies that join two border vertices. */
#include "delaunay/split.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/threads.h"
#include "delaunay/divide.h"

#include <stdatomic.h>

enum { MARKED_AT_ONCE = 256 };

/* What one slice of the old triangles leaves, in the new numbers. */
typedef struct {
    Triangle *whole; /* those that keep all their corners */
    Triangle *kept;
    Edge *rims; /* directed, with the copy on the left */
    Index whole_count, kept_count, rim_count;
} Remains;

typedef struct {
    const Triangulation *whole;
    const Subset *subset;
    atomic_bool *on_border; /* for each new row, then one more that stands for no row */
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

/* A needless store would take the cache line from other threads. */
static void mark_border(const Sifting *job, Index vertex) {
    atomic_bool *flag = &job->on_border[MIN(vertex, job->subset->sites.count)];
    if (!atomic_load_explicit(flag, memory_order_relaxed))
        atomic_store_explicit(flag, true, memory_order_relaxed);
}

static bool is_inner(const Sifting *job, Index vertex) {
    return !atomic_load_explicit(&job->on_border[MIN(vertex, job->subset->sites.count)],
                                 memory_order_relaxed);
}

/* A triangle in the new numbers. The corners of those ahead are at random places in memory. */
static HOT_INLINE Triangle renumbered(const Sifting *job, size_t i) {
    const Index *vertex = job->subset->vertex;
    const Triangle *old = &job->whole->triangles[i];
    if (i + PREFETCH_DISTANCE < job->whole->triangle_count) {
        PREFETCH(&vertex[old[PREFETCH_DISTANCE].b]);
        PREFETCH(&vertex[old[PREFETCH_DISTANCE].c]);
    }
    return (Triangle){vertex[old->a], vertex[old->b], vertex[old->c]};
}

/* Marks the corners of the triangles that lose one, and lists the others. Without branches: which
 * it is cannot be predicted. */
static void mark_slice(void *context, Slice slice) {
    const Sifting *job = context;
    Remains left = {.whole = NEW(Triangle, slice.hi - slice.lo + 1)};
    for (size_t first = slice.lo; first < slice.hi; first += MARKED_AT_ONCE) {
        Index marked[3 * MARKED_AT_ONCE + 1], count = 0;
        for (size_t i = first; i < MIN(first + MARKED_AT_ONCE, slice.hi); i++) {
            const Triangle t = renumbered(job, i);
            const Index corners[3] = {t.a, t.b, t.c};
            const bool broken = MAX(t.a, MAX(t.b, t.c)) == NO_INDEX;
            left.whole[left.whole_count] = t;
            left.whole_count += !broken;
            for (int k = 0; k < 3; k++) {
                marked[count] = corners[k];
                count += (Index)broken & (Index)(corners[k] != NO_INDEX);
            }
        }
        for (Index i = 0; i < count; i++)
            mark_border(job, marked[i]);
    }
    if (left.whole_count < slice.hi - slice.lo)
        mark_border(job, NO_INDEX);
    job->remains[slice.index] = left;
}

static void sift_slice(void *context, Slice slice) {
    const Sifting *job = context;
    const bool all_stay = is_inner(job, NO_INDEX);
    Remains left = job->remains[slice.index];
    left.kept = NEW(Triangle, left.whole_count);
    for (Index i = 0; i < left.whole_count; i++) {
        const Index a = left.whole[i].a, b = left.whole[i].b, c = left.whole[i].c;
        const int inner = is_inner(job, a) + is_inner(job, b) + is_inner(job, c);
        if (inner || all_stay)
            left.kept[left.kept_count++] = least_first(a, b, c);
        if (inner == 1)
            PUSH(left.rims, left.rim_count,
                 is_inner(job, a)   ? (Edge){b, c}
                 : is_inner(job, b) ? (Edge){c, a}
                                    : (Edge){a, b});
    }
    release(left.whole);
    job->remains[slice.index] = left;
}

static void sift(Sifting *job) {
    for (Index i = 0; i < job->whole->hull_count; i++)
        mark_border(job, job->subset->vertex[job->whole->hull[i]]);
    parallel_slices(job->whole->triangle_count, mark_slice, job);
    parallel_slices(job->whole->triangle_count, sift_slice, job);
    for (size_t i = 0; i < job->slices; i++)
        job->kept_count += job->remains[i].kept_count;
}

static Sequence sorted_border(const Sifting *job) {
    const Sites *sites = &job->subset->sites;
    Index *which = NEW(Index, sites->count), count = 0;
    for (Index row = 0; row < sites->count; row++) {
        which[count] = row;
        count += !is_inner(job, row);
    }
    const Sequence border = z_sort(sites->at, which, count);
    release(which);
    return border;
}

/* A rim in the rings' own numbers. */
typedef union {
    struct {
        uint64_t origin;
        Index target;
        Dart dart;
    };
    Keyed keyed;
} RimDart;

/* Sorted by origin. */
static RimDart *local_rims(const Sifting *job, const Sequence *border, size_t *count) {
    Index *local = NEW(Index, job->subset->sites.count);
    for (Index i = 0; i < border->count; i++)
        local[border->number[i]] = i;
    size_t total = 0;
    for (size_t i = 0; i < job->slices; i++)
        total += job->remains[i].rim_count;
    RimDart *rims = NEW(RimDart, total), *rim = rims;
    for (const Remains *left = job->remains; left < job->remains + job->slices; left++)
        for (Index i = 0; i < left->rim_count; i++)
            *rim++ = (RimDart){.origin = local[left->rims[i].a], .target = local[left->rims[i].b]};
    release(local);
    sort_keyed(AS_KEYED(rims), total);
    *count = total;
    return rims;
}

static Dart *dart_of_each_vertex(const Rings *rings) {
    Dart *dart_of = new_unset_indices(rings->vertex_count);
    for (Dart dart = 0; dart < DARTS_A_VERTEX * rings->vertex_count; dart++)
        if (rings->links.of[dart].origin != NO_INDEX)
            dart_of[rings->links.of[dart].origin] = dart;
    return dart_of;
}

/* Finds the dart of each rim, going once around each origin; false if one has none. */
static bool find_rim_darts(const Rings *rings, RimDart *rims, size_t count) {
    Dart *dart_of = dart_of_each_vertex(rings), *dart_to = new_unset_indices(rings->vertex_count);
    bool found = true;
    for (size_t i = 0; i < count && found; i++) {
        const Index origin = (Index)rims[i].origin;
        if ((i == 0 || origin != rims[i - 1].origin) && dart_of[origin] != NO_INDEX) {
            Dart dart = dart_of[origin];
            do
                dart_to[target(rings->links, dart)] = dart;
            while ((dart = rings->links.of[dart].next) != dart_of[origin]);
        }
        rims[i].dart = dart_to[rims[i].target];
        found = rims[i].dart != NO_INDEX && rings->links.of[rims[i].dart].origin == origin;
    }
    release(dart_of);
    release(dart_to);
    return found;
}

/* Floods the faces on the left of each rim, without crossing a rim. */
static void hide_kept_area(const Rings *rings, const RimDart *rims, size_t count, DartSet hidden) {
    DartSet is_rim = new_dart_set(rings);
    for (size_t i = 0; i < count; i++)
        add_dart(is_rim, rims[i].dart);
    Dart *stack = NEW(Dart, 4 * (size_t)rings->vertex_count + 1);
    for (size_t i = 0; i < count; i++) {
        stack[0] = rims[i].dart;
        for (size_t depth = 1; depth;) {
            const Dart dart = stack[--depth];
            if (has_dart(hidden, dart))
                continue;
            const Dart second = face_next(rings->links, dart),
                       third = face_previous(rings->links, dart);
            add_dart(hidden, dart);
            add_dart(hidden, second);
            add_dart(hidden, third);
            if (!has_dart(is_rim, second))
                stack[depth++] = twin(second);
            if (!has_dart(is_rim, third))
                stack[depth++] = twin(third);
        }
    }
    release(stack);
    release(is_rim);
}

/* Sets the hull, and the triangles that fill the holes. False if a rim is lost. */
static bool fill_holes(const Sifting *job, const Sequence *border, Triangulation *dt) {
    Rings rings = rings_new(border->at, border->count);
    DartSet hidden = rings_read_hull(&rings, triangulate_rings(&rings), border->number, dt);
    size_t rim_count;
    RimDart *rims = local_rims(job, border, &rim_count);
    const bool has_holes = job->kept_count < job->whole->triangle_count,
               fits = !has_holes || find_rim_darts(&rings, rims, rim_count);
    if (has_holes && fits) {
        hide_kept_area(&rings, rims, rim_count, hidden);
        rings_read_triangles(&rings, hidden, border->number, dt);
    } else {
        release(hidden);
        rings_release(&rings);
    }
    release(rims);
    return fits;
}

bool delaunay_of_subset(const Triangulation *whole, const Subset *subset, Triangulation *dt,
                        Index *reused, Fault *fault) {
    const size_t slices = slice_count(whole->triangle_count);
    Sifting job = {.whole = whole,
                   .subset = subset,
                   .on_border = NEW_ZEROED(atomic_bool, subset->sites.count + 1),
                   .remains = NEW(Remains, slices),
                   .slices = slices,
                   .kept_count = 0};
    sift(&job);
    *reused = job.kept_count;
    Sequence border = sorted_border(&job);
    *dt = (Triangulation){0};
    const bool filled =
        first_out_of_order(&border) == border.count && fill_holes(&job, &border, dt);
    sequence_release(&border);
    RESERVE(dt->triangles, (size_t)dt->triangle_count + *reused);
    for (const Remains *left = job.remains; left < job.remains + slices; left++) {
        memcpy(dt->triangles + dt->triangle_count, left->kept, left->kept_count * sizeof(Triangle));
        dt->triangle_count += left->kept_count;
        RELEASE_ALL(left->kept, left->rims);
    }
    RELEASE_ALL(job.remains, job.on_border);
    sort_triangles(dt);
    if (filled && triangulation_check_fit(dt, vertex_count(&subset->sites), fault))
        return true;
    triangulation_release(dt);
    return FAULT(fault, "triangles", WHOLE_SECTION,
                 "the holes cannot be filled, so this is not the Delaunay triangulation");
}
