/* Bowyer and Watson's insertion, in rounds: see rounds.h. */
#include "delaunay/insert.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/steps.h"
#include "delaunay/rounds.h"
#include "exact/predicates.h"

enum { GROWTH_BITS = 2, PLAIN_STEPS = 8, STEPS_A_VERTEX = 24, LEAST_BUDGET = SIZED(1000, 10) };

typedef struct {
    const Point *at;
    Links links;
    bool *outside; /* whether a dart has the outside on its left */
    Pool pool;
    Dart recent;  /* has a triangle on its left, at the vertex inserted last */
    Dart *facing; /* a stack of darts that have the new point on their left, the first on top */
    size_t facing_count, facing_room;
    uint64_t steps, changes; /* triangles that the walks entered, and edges added */
} Inserter;

static HOT_INLINE void push_facing(Inserter *builder, Dart dart) {
    if (builder->facing_count == builder->facing_room) {
        builder->facing_room = 2 * builder->facing_room + 64;
        RESERVE(builder->facing, builder->facing_room);
    }
    builder->facing[builder->facing_count++] = dart;
}

static HOT_INLINE bool faces(const Inserter *builder, Dart dart, const Point *p) {
    return is_left_of(&builder->at[builder->links.of[dart].origin],
                      &builder->at[target(builder->links, dart)], p);
}

/* Returns a dart whose left face is a triangle that holds p, or the outside with p strictly in it.
 * Where two exits lead towards p, a long walk picks at random: one that always took the same could
 * wind around p, through every triangle on the way in. */
static HOT_INLINE Dart locate(Inserter *builder, const Point *p) {
    Links links = builder->links;
    const Point *at = builder->at;
    Dart dart = faces(builder, twin(builder->recent), p) ? twin(builder->recent) : builder->recent;
    const Point *a = &at[links.of[dart].origin], *b = &at[target(links, dart)];
    for (const uint64_t plain = builder->steps + PLAIN_STEPS; !builder->outside[dart];
         builder->steps++) {
        const Point *c = &at[apex(links, dart)];
        const bool prefers_right = builder->steps > plain && scramble(builder->steps) & 1;
        if (is_left_of(a, c, p) && !(prefers_right && is_left_of(c, b, p))) {
            dart = links.of[dart].next;
            b = c;
        } else if (is_left_of(c, b, p)) {
            dart = twin(face_next(links, dart));
            a = c;
        } else {
            break;
        }
    }
    builder->steps++;
    return dart;
}

/* Stacks the part of hull that p sees from outside. */
static void face_hull(Inserter *builder, Dart dart, const Point *p) {
    Links links = builder->links;
    while (faces(builder, face_next(links, dart), p))
        dart = face_next(links, dart);
    for (; faces(builder, dart, p); dart = face_previous(links, dart)) {
        builder->outside[dart] = false;
        push_facing(builder, dart);
    }
}

/* Stacks the sides of the triangle around p. If p is on a hull edge, that edge goes instead, and
 * the result is false: the fan around p will not close. */
static HOT_INLINE bool face_triangle(Inserter *builder, Dart dart, const Point *p) {
    const Dart sides[3] = {dart, face_next(builder->links, dart),
                           face_previous(builder->links, dart)};
    for (int i = 0; i < 3; i++)
        if (builder->outside[twin(sides[i])] && !faces(builder, sides[i], p)) {
            builder->outside[twin(sides[i])] = false;
            remove_edge(builder->links, &builder->pool, sides[i]);
            push_facing(builder, sides[(i + 2) % 3]);
            push_facing(builder, sides[(i + 1) % 3]);
            return false;
        }
    for (int i = 3; i-- > 0;)
        push_facing(builder, sides[i]);
    return true;
}

/* The cavity is the triangles whose circles hold p. This removes facing edges while p is in the
 * circle behind them, and returns the first that stays.
 *
 *            apex                      apex
 *           /    \                    /    ^
 *          /      \        ==>       v      \     the two far sides face p in its place
 *    target <---- origin         target    origin
 *              p                        p
 */
static HOT_INLINE Dart next_lasting_edge(Inserter *builder, const Point *p) {
    Links links = builder->links;
    const Point *at = builder->at;
    Dart dart = builder->facing[--builder->facing_count];
    while (!builder->outside[twin(dart)] &&
           in_circle(&at[target(links, dart)], &at[links.of[dart].origin],
                     &at[apex(links, twin(dart))], p)) {
        const Dart first = links.previous[dart];
        push_facing(builder, face_previous(links, twin(dart)));
        remove_edge(links, &builder->pool, dart);
        dart = first;
    }
    return dart;
}

/* Joins the vertex to the boundary of its cavity, counterclockwise. */
static HOT_INLINE void add_fan(Inserter *builder, Index vertex, bool closed) {
    Links links = builder->links;
    Dart first = NO_INDEX, edge;
    do {
        edge = next_lasting_edge(builder, &builder->at[vertex]);
        builder->changes++;
        const Dart spoke = take_edge(links, &builder->pool);
        attach_after(links, twin(spoke), edge);
        if (first == NO_INDEX) {
            first = spoke;
            attach_alone(links, spoke, vertex);
        } else {
            attach_before(links, spoke, first);
        }
    } while (builder->facing_count);
    if (!closed) {
        const Dart last = take_edge(links, &builder->pool);
        attach_before(links, twin(last), twin(edge));
        attach_before(links, last, first);
        builder->outside[twin(first)] = builder->outside[last] = true;
    }
    builder->recent = first;
}

/* False if the vertex is where another one is. */
static HOT_INLINE bool insert_vertex(Inserter *builder, Index vertex) {
    Links links = builder->links;
    const Point *at = builder->at, *p = &at[vertex];
    const Dart dart = locate(builder, p);
    bool closed = false;
    if (builder->outside[dart])
        face_hull(builder, dart, p);
    else if (same_point(*p, at[links.of[dart].origin]) || same_point(*p, at[target(links, dart)]) ||
             same_point(*p, at[apex(links, dart)]))
        return false;
    else
        closed = face_triangle(builder, dart, p);
    add_fan(builder, vertex, closed);
    return true;
}

/* Starts with one edge, whose side away from the third vertex is the outside. */
static void add_first_triangle(Inserter *builder, const Index corners[3]) {
    Dart dart = take_edge(builder->links, &builder->pool);
    attach_alone(builder->links, dart, corners[0]);
    attach_alone(builder->links, twin(dart), corners[1]);
    if (!faces(builder, dart, &builder->at[corners[2]]))
        dart = twin(dart);
    builder->outside[twin(dart)] = true;
    push_facing(builder, dart);
    add_fan(builder, corners[2], false);
}

static int compare_lexicographically(const void *context, const Keyed *left, const Keyed *right) {
    const Point *at = context;
    return point_precedes(at[right->a], at[left->a]) - point_precedes(at[left->a], at[right->a]);
}

static void chain_collinear(const Rings *rings, Index lo, Index hi, Insertion *result) {
    Keyed *line = NEW(Keyed, hi - lo);
    for (Index i = 0; i < hi - lo; i++)
        line[i] = (Keyed){.a = lo + i};
    sort_compared(line, hi - lo, compare_lexicographically, rings->at);
    result->portion = portion_of_vertex(line[0].a);
    for (Index i = 1; i < hi - lo && result->repeated == NO_INDEX; i++) {
        const Point previous = rings->at[line[i - 1].a], p = rings->at[line[i].a];
        const Portion next = portion_of_vertex(line[i].a);
        if (same_point(previous, p))
            result->repeated = line[i].a;
        else
            merge_portions(rings, &result->pool, &result->portion, &next,
                           previous.x < p.x ? AXIS_X : AXIS_Y);
    }
    release(line);
}

static Dart any_hull_dart(const bool *outside, Index lo) {
    Dart dart = DARTS_A_VERTEX * lo;
    while (!outside[dart])
        dart++;
    return twin(dart);
}

Insertion insert_range(const Rings *rings, bool *outside, Index lo, Index hi, uint64_t seed) {
    Insertion result = {.pool = pool_of_range(rings, lo, hi), .repeated = NO_INDEX};
    Index *order = draw_rounds(rings->at, lo, hi, GROWTH_BITS, seed).order;
    if (hi - lo > 1 && same_point(rings->at[order[0]], rings->at[order[1]])) {
        result.repeated = order[1];
    } else if (hi - lo < 3 ||
               !orientation(&rings->at[order[0]], &rings->at[order[1]], &rings->at[order[2]])) {
        chain_collinear(rings, lo, hi, &result);
    } else {
        Inserter builder = {
            .at = rings->at, .links = rings->links, .outside = outside, .pool = result.pool};
        add_first_triangle(&builder, order);
        const uint64_t budget = LEAST_BUDGET + (uint64_t)STEPS_A_VERTEX * (hi - lo);
        for (Index i = 3; i < hi - lo && result.repeated == NO_INDEX && !result.gave_up; i++) {
            if (!insert_vertex(&builder, order[i]))
                result.repeated = order[i];
            result.gave_up = builder.steps > budget;
        }
        release(builder.facing);
        result.portion = portion_of_hull(rings, any_hull_dart(outside, lo));
        result.pool = builder.pool;
        count_steps(builder.steps + builder.changes);
    }
    release(order);
    return result;
}
