#include "tiling/seams.h"

#include "base/memory.h"
#include "base/scaled.h"
#include "base/sites.h"
#include "delaunay/divide.h"
#include "exact/bisectors.h"
#include "exact/predicates.h"
#include "exact/rounding.h"
#include "tiling/inland.h"

#include <float.h>

/* The diameter is |ab| |bc| |ca| / |cross|, and the circle is within that of a. A view's size is at
 * least |bc| |ca|, and the factor leaves room for all rounding. */
static HOT_INLINE bool circle_is_far_inside(Box box, Point a, Point b, Point c) {
    const View view = view_from(c, a, b);
    const double clear = MIN(MIN(a.x - box.low.x, box.high.x - a.x),
                             MIN(a.y - box.low.y, box.high.y - a.y)),
                 longest =
                     MAX(longer_side(vector_between(a, b)), longer_side(vector_between(a, c)));
    return view.cross > 0x1p-30 * view.size && is_moderate(longest) && view.size > 0x1p-400 &&
           2 * longest * view.size < MIN(clear, 0x1p500) * view.cross;
}

/* It errs toward no. The margin covers the rounding of the centre, the radius and the sums. Nothing
 * lies beyond the greatest double. */
static bool circle_stays_in(Box box, Point a, Point b, Point c) {
    if (LIKELY(circle_is_far_inside(box, a, b, c)))
        return true;
    const Point centre = rounded_circumcentre(a, b, c);
    const double radius = hypot(centre.x - a.x, centre.y - a.y),
                 reach = radius + (radius + fabs(centre.x) + fabs(centre.y)) * 0x1p-48 + DBL_MIN;
    return (box.low.x == -DBL_MAX || centre.x - reach > box.low.x) &&
           (box.low.y == -DBL_MAX || centre.y - reach > box.low.y) &&
           (box.high.x == DBL_MAX || centre.x + reach < box.high.x) &&
           (box.high.y == DBL_MAX || centre.y + reach < box.high.y);
}

static bool *find_pending_corners(Sites *sites, Box box) {
    Sequence sorted = z_sort_sites(sites);
    Rings rings = rings_new(sorted.at, sorted.count);
    const Dart start = triangulate_rings(&rings);
    Triangulation dt = {0};
    rings_read_triangles(&rings, rings_read_hull(&rings, start, NULL, &dt), NULL, &dt);
    bool *border = NEW_ZEROED(bool, sites->count);
    for (Index i = 0; i < dt.hull_count; i++)
        border[sorted.number[dt.hull[i]]] = true;
    for (const Triangle *t = dt.triangles; t < dt.triangles + dt.triangle_count; t++) {
        const Index a = t->a, b = t->b, c = t->c;
        if (!circle_stays_in(box, sorted.at[a], sorted.at[b], sorted.at[c]))
            border[sorted.number[a]] = border[sorted.number[b]] = border[sorted.number[c]] = true;
    }
    for (Index i = 0; i < sites->duplicate_count; i++)
        border[sites->duplicates[i].row] = border[sites->duplicates[i].first];
    triangulation_release(&dt);
    sequence_release(&sorted);
    return border;
}

/* The corners of a pending triangle are all near gaps, so it is a triangle of just those rows too.
 */
bool *find_border(const Sites *sites, Box box) {
    Sites near = {0};
    Index *rows = rows_near_gaps(sites, &near.count);
    near.at = gather_points(sites->at, rows, near.count);
    bool *pending = find_pending_corners(&near, box), *border = NEW_ZEROED(bool, sites->count);
    for (Index i = 0; i < near.count; i++)
        border[rows[i]] = pending[i];
    RELEASE_ALL(rows, pending);
    sites_release(&near);
    return border;
}

/* Convex shapes that do not meet are parted by the line of one of their sides. */
static bool triangle_meets_box(const Point *at, Triangle t, Box box) {
    if (box_holds(box, at[t.a]))
        return true;
    const Point corners[] = {at[t.a], at[t.b], at[t.c]};
    const Box bounds = bounding_box(corners, 3);
    bool meets = boxes_meet(bounds, box);
    for (int k = 0; k < 3 && meets; k++) {
        const Point *a = &corners[k], *b = &corners[(k + 1) % 3];
        const Point leftmost = {
            b->y > a->y ? MAX(box.low.x, bounds.low.x) : MIN(box.high.x, bounds.high.x),
            b->x > a->x ? MIN(box.high.y, bounds.high.y) : MAX(box.low.y, bounds.low.y)};
        meets = orientation(a, b, &leftmost) >= 0;
    }
    return meets;
}

void keep_triangles_at(const Point *at, Box box, Triangulation *dt) {
    Index kept = 0;
    for (Index i = 0; i < dt->triangle_count; i++)
        if (triangle_meets_box(at, dt->triangles[i], box))
            dt->triangles[kept++] = dt->triangles[i];
    dt->triangle_count = kept;
    dt->hull_count = 0;
}

/* Node 1 is the root of a binary tree over the tiles, whose neighbours in the list are near. */
typedef struct {
    const Point *at;
    const Box *tiles;
    Box *unions;
    HaloRow *items;
    size_t count;
    Index *last_tile; /* for each row, which spares most repeats */
} Halos;

static Box unite_tiles(const Halos *job, size_t node, Index lo, Index hi) {
    const Index middle = lo + (hi - lo) / 2;
    job->unions[node] = hi - lo == 1 ? job->tiles[lo]
                                     : box_union(unite_tiles(job, 2 * node, lo, middle),
                                                 unite_tiles(job, 2 * node + 1, middle, hi));
    return job->unions[node];
}

static void visit_tiles(Halos *job, Triangle t, size_t node, Index lo, Index hi) {
    if (!triangle_meets_box(job->at, t, job->unions[node]))
        return;
    if (hi - lo > 1) {
        visit_tiles(job, t, 2 * node, lo, lo + (hi - lo) / 2);
        visit_tiles(job, t, 2 * node + 1, lo + (hi - lo) / 2, hi);
        return;
    }
    const Index corners[] = {t.a, t.b, t.c};
    for (const Index *row = corners; row < corners + 3; row++)
        if (!box_holds(job->tiles[lo], job->at[*row]) && job->last_tile[*row] != lo) {
            job->last_tile[*row] = lo;
            PUSH(job->items, job->count, (HaloRow){lo, *row});
        }
}

HaloRow *find_halos(const Sites *sites, const Triangulation *dt, const Box *tiles, Index tile_count,
                    size_t *count) {
    Halos job = {.at = sites->at,
                 .tiles = tiles,
                 .unions = NEW(Box, 4 * (size_t)tile_count),
                 .items = NEW(HaloRow, 0),
                 .last_tile = new_unset_indices(sites->count)};
    unite_tiles(&job, 1, 0, tile_count);
    for (Index i = 0; i < dt->triangle_count; i++)
        visit_tiles(&job, dt->triangles[i], 1, 0, tile_count);
    sort_tuples(job.items, job.count, 2);
    Index *next = new_unset_indices(sites->count); /* the duplicates of a row, as a list */
    for (const Duplicate *entry = sites->duplicates;
         entry && entry < sites->duplicates + sites->duplicate_count; entry++) {
        next[entry->row] = next[entry->first];
        next[entry->first] = entry->row;
    }
    HaloRow *halos = NEW(HaloRow, job.count);
    *count = 0;
    for (const HaloRow *item = job.items; item < job.items + job.count; item++) {
        if (item > job.items && item->tile == item[-1].tile && item->row == item[-1].row)
            continue;
        for (Index row = item->row; row != NO_INDEX; row = next[row])
            PUSH(halos, *count, (HaloRow){item->tile, row});
    }
    sort_tuples(halos, *count, 2);
    release(next);
    release(job.unions);
    release(job.items);
    release(job.last_tile);
    return halos;
}
