/* A seam is a strip of triangles that have corners in both sets. It is closed, or runs from hull to
 * hull. Each side of the base offers a candidate, as in merge.c, and the one whose circle is empty
 * tops the next triangle. But no line parts these two sets, so old edges may also cross that
 * triangle from its top. They go before its new side becomes the base.
 *
 *         left candidate     right candidate         x, o: the two sets
 *                  x             o
 *                   \       . ' /|       The right one has won. Its edge to the
 *                    \  . '    / |       lower o is kept, the dotted one is new,
 *                     x ----> o  |       and one that left it between those two
 *                       base     o       would be deleted.
 *
 * Only old edges are deleted, and each once, so all seams together take linear time. */
#include "delaunay/paper/seam.h"

#include "base/memory.h"
#include "base/steps.h"
#include "exact/lengths.h"
#include "exact/predicates.h"

/* The sign that `orientation` gives to a turn that way. */
typedef enum { CLOCKWISE = -1, COUNTERCLOCKWISE = 1 } Rotation;

Patchwork patchwork_new(const Point *at, Index vertex_count) {
    Patchwork patches = {.rings = rings_new(at, vertex_count),
                         .leaving = new_unset_indices(vertex_count)};
    patches.pool = pool_of_range(&patches.rings, 0, vertex_count);
    return patches;
}

void patchwork_release(Patchwork *patches) {
    rings_release(&patches->rings);
    release(patches->leaving);
}

static const Point *tail_of(const Patchwork *patches, Dart dart) {
    return &patches->rings.at[patches->rings.links.of[dart].origin];
}

static const Point *head_of(const Patchwork *patches, Dart dart) {
    return tail_of(patches, twin(dart));
}

static Dart rotated(const Patchwork *patches, Dart dart, Rotation way) {
    const Links links = patches->rings.links;
    return way == COUNTERCLOCKWISE ? links.of[dart].next : links.previous[dart];
}

/* Which way a dart must turn to point at p, or 0. */
static int turn_toward(const Patchwork *patches, Dart dart, const Point *p) {
    count_steps(1);
    return orientation(tail_of(patches, dart), head_of(patches, dart), p);
}

static bool is_over_budget(const Patchwork *patches) {
    return patches->is_on_trial && patches->change_count > MOST_CHANGES;
}

static void log_change(Patchwork *patches, EdgeChange change) {
    INVARIANT(!is_over_budget(patches));
    if (patches->is_on_trial)
        patches->changes[patches->change_count++] = change;
    count_steps(1);
}

static void attach(Patchwork *patches, Dart dart, Index vertex, Dart before) {
    if (before == NO_INDEX)
        attach_alone(patches->rings.links, dart, vertex);
    else
        attach_after(patches->rings.links, dart, before);
    patches->leaving[vertex] = dart;
}

/* Returns the new dart from a to b. */
static Dart add_edge(Patchwork *patches, Edge ends, Dart before_a, Dart before_b) {
    INVARIANT(patches->pool != NO_INDEX);
    const Dart dart = take_edge(patches->rings.links, &patches->pool);
    attach(patches, dart, ends.a, before_a);
    attach(patches, twin(dart), ends.b, before_b);
    log_change(patches, (EdgeChange){ends, dart, before_a, before_b, true});
    return dart;
}

static Dart dart_before(Links links, Dart dart) {
    return links.previous[dart] == dart ? NO_INDEX : links.previous[dart];
}

static void delete_edge(Patchwork *patches, Dart dart) {
    const Links links = patches->rings.links;
    const EdgeChange change = {{links.of[dart].origin, target(links, dart)},
                               dart,
                               dart_before(links, dart),
                               dart_before(links, twin(dart)),
                               false};
    patches->leaving[change.ends.a] = change.before_a;
    patches->leaving[change.ends.b] = change.before_b;
    remove_edge(links, &patches->pool, dart);
    log_change(patches, change);
}

void unpick(Patchwork *patches, Index vertex) {
    while (patches->leaving[vertex] != NO_INDEX)
        delete_edge(patches, patches->leaving[vertex]);
}

/* The pool is a stack, so in reverse order each deleted edge gets its own darts back. */
static void undo_changes(Patchwork *patches) {
    while (patches->change_count) {
        const EdgeChange change = patches->changes[--patches->change_count];
        if (change.was_added)
            delete_edge(patches, change.dart);
        else
            add_edge(patches, change.ends, change.before_a, change.before_b);
    }
}

bool has_edge(const Patchwork *patches, Edge edge) {
    EACH_DART (dart, patches, edge.a) {
        count_steps(1);
        if (target(patches->rings.links, dart) == edge.b)
            return true;
    }
    return false;
}

static bool has_neighbour_in_lune(const Patchwork *patches, Index vertex, Index other) {
    const Point a = patches->rings.at[vertex], b = patches->rings.at[other];
    EACH_DART (dart, patches, vertex) {
        const Point p = *head_of(patches, dart);
        count_steps(1);
        if (compare_lengths(p, b, a, b) < 0 && compare_lengths(a, p, a, b) < 0)
            return true;
    }
    return false;
}

bool may_start_seam(const Patchwork *patches, Edge edge) {
    return !has_neighbour_in_lune(patches, edge.a, edge.b) &&
           !has_neighbour_in_lune(patches, edge.b, edge.a);
}

/* A point that lies on an edge splits it. */
static void delete_edge_through(Patchwork *patches, Index vertex, const Point *p) {
    const Point from = patches->rings.at[vertex];
    EACH_DART (dart, patches, vertex)
        if (!turn_toward(patches, dart, p) &&
            point_precedes(from, *p) == point_precedes(from, *head_of(patches, dart))) {
            delete_edge(patches, dart);
            return;
        }
}

/* The first dart out of a vertex that is met by turning clockwise from p, or NO_INDEX. */
static Dart dart_clockwise_of(const Patchwork *patches, Index vertex, const Point *p) {
    Dart first = NO_INDEX;
    int first_turn = 0;
    EACH_DART (dart, patches, vertex) {
        const int turn = turn_toward(patches, dart, p);
        if (first == NO_INDEX || turn > first_turn ||
            (turn == first_turn && turn_toward(patches, first, head_of(patches, dart)) > 0)) {
            first = dart;
            first_turn = turn;
        }
    }
    return first;
}

/* Whether the far end of `other` is inside the circle through the base and that of `dart`. */
static bool outdoes(const Patchwork *patches, Dart base, Dart other, Dart dart) {
    count_steps(1);
    return head_of(patches, other) != head_of(patches, dart) &&
           in_circle(tail_of(patches, base), head_of(patches, base), head_of(patches, dart),
                     head_of(patches, other));
}

/* The first edge above the base, turning up from one of its ends, that survives; or NO_INDEX. Those
 * before it are deleted. The base itself is not above the base, which ends a full turn. */
static Dart surviving_candidate(Patchwork *patches, Dart base, Rotation up) {
    Dart best = rotated(patches, up == COUNTERCLOCKWISE ? base : twin(base), up);
    if (turn_toward(patches, base, head_of(patches, best)) <= 0)
        return NO_INDEX;
    for (;;) {
        const Dart next = rotated(patches, best, up);
        if (is_over_budget(patches) || turn_toward(patches, base, head_of(patches, next)) <= 0 ||
            !outdoes(patches, base, next, best))
            return best;
        delete_edge(patches, best);
        best = next;
    }
}

/* Deletes the edges in the corner that opens from a dart toward p, other than one to p itself. */
static void clear_corner(Patchwork *patches, Dart side, Rotation way, const Point *p) {
    for (;;) {
        const Dart next = rotated(patches, side, way);
        if (is_over_budget(patches) || head_of(patches, next) == p ||
            turn_toward(patches, side, head_of(patches, next)) != (int)way ||
            turn_toward(patches, next, p) == -(int)way)
            return;
        delete_edge(patches, next);
    }
}

/* Completes a triangle from two of its sides: the base, and the winning candidate at its other end.
 * `side` is the base as it leaves the remaining corner, where the triangle opens one way. Returns
 * the new dart out of that corner, or NO_INDEX if it is there already or the budget is spent. */
static Dart close_triangle(Patchwork *patches, Dart side, Rotation way, Dart winner) {
    const Links links = patches->rings.links;
    const Dart back = twin(winner);
    clear_corner(patches, side, way, tail_of(patches, back));
    clear_corner(patches, back, (Rotation)-way, tail_of(patches, side));
    if (is_over_budget(patches) ||
        head_of(patches, rotated(patches, side, way)) == tail_of(patches, back))
        return NO_INDEX;
    const Edge ends = {links.of[side].origin, links.of[back].origin};
    return way == COUNTERCLOCKWISE ? add_edge(patches, ends, side, links.previous[back])
                                   : add_edge(patches, ends, links.previous[side], back);
}

/* Adds triangles to the left of the base. True if the seam ends at the hull, and so is not closed.
 */
static bool trace_to_hull(Patchwork *patches, Dart base) {
    for (;;) {
        const Dart left = surviving_candidate(patches, base, COUNTERCLOCKWISE),
                   right = surviving_candidate(patches, base, CLOCKWISE);
        if (left == NO_INDEX && right == NO_INDEX)
            return true;
        const bool right_wins =
            left == NO_INDEX || (right != NO_INDEX && outdoes(patches, base, right, left));
        const Dart added = right_wins ? close_triangle(patches, base, COUNTERCLOCKWISE, right)
                                      : close_triangle(patches, twin(base), CLOCKWISE, left);
        if (added == NO_INDEX)
            return false;
        base = right_wins ? added : twin(added);
    }
}

void sew_seam(Patchwork *patches, Edge edge) {
    if (has_edge(patches, edge))
        return;
    const Point *a = &patches->rings.at[edge.a], *b = &patches->rings.at[edge.b];
    delete_edge_through(patches, edge.a, b);
    delete_edge_through(patches, edge.b, a);
    const Dart first = add_edge(patches, edge, dart_clockwise_of(patches, edge.a, b),
                                dart_clockwise_of(patches, edge.b, a));
    if (trace_to_hull(patches, first))
        trace_to_hull(patches, twin(first));
}

bool try_seam(Patchwork *patches, Edge edge) {
    patches->is_on_trial = true;
    patches->change_count = 0;
    sew_seam(patches, edge);
    const bool is_done = !is_over_budget(patches);
    patches->is_on_trial = false;
    if (!is_done)
        undo_changes(patches);
    return is_done;
}

/* The least vertex has all its edges in a half plane, and the hull leaves it by the most clockwise.
 */
static Dart start_of_hull(const Patchwork *patches) {
    Index least = 0;
    for (Index vertex = 1; vertex < patches->rings.vertex_count; vertex++)
        if (point_precedes(patches->rings.at[vertex], patches->rings.at[least]))
            least = vertex;
    Dart start = patches->leaving[least];
    EACH_DART (dart, patches, least)
        if (turn_toward(patches, start, head_of(patches, dart)) == CLOCKWISE)
            start = dart;
    return start;
}

Triangulation patchwork_finish(Patchwork *patches, const Index *number) {
    const Dart start = patches->rings.vertex_count ? start_of_hull(patches) : NO_INDEX;
    release(patches->leaving);
    return rings_finish(&patches->rings, start, number);
}
