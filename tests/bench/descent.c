/* A plain compressed quadtree, searched from its root, for the benchmark to put in the place of the
 * stratified tree. */
#include "base/memory.h"
#include "lattice/lattice_set.h"

typedef uint32_t Link; /* a place in `squares`; 0 for none */

/* At level 0 it is a point. */
typedef struct {
    LatticePoint corner;
    int level;
    Link children[4];
} Square;

struct LatticeSet {
    Square *squares;
    Link count, root, unused; /* unused squares are chained by their first child */
};

LatticeSet *lattice_set_new(uint64_t seed) {
    (void)seed;
    LatticeSet *set = NEW_ZEROED(LatticeSet, 1);
    set->count = 1;
    return set;
}

void lattice_set_release(LatticeSet *set) {
    release(set->squares);
    release(set);
}

static int meeting_level(LatticePoint a, LatticePoint b) {
    return bit_length((a.x ^ b.x) | (a.y ^ b.y));
}

static unsigned quadrant(LatticePoint p, int level) {
    return (p.x >> (level - 1) & 1) | (p.y >> (level - 1) & 1) << 1;
}

static Link new_square(LatticeSet *set, LatticePoint p, int level) {
    const Link link = set->unused ? set->unused : set->count++;
    const uint32_t mask = (uint32_t)(UINT64_MAX << level);
    set->unused = set->unused ? set->squares[link].children[0] : 0;
    set->squares[link] = (Square){{p.x & mask, p.y & mask}, level, {0}};
    return link;
}

static void drop_square(LatticeSet *set, Link link) {
    set->squares[link].children[0] = set->unused;
    set->unused = link;
}

/* The link below the smallest node around a point, and in `above` that to the node. */
static Link *descend(LatticeSet *set, LatticePoint p, Link **above) {
    Link *link = &set->root;
    while (*link && set->squares[*link].level &&
           meeting_level(set->squares[*link].corner, p) <= set->squares[*link].level) {
        *above = link;
        link = &set->squares[*link].children[quadrant(p, set->squares[*link].level)];
    }
    return link;
}

bool lattice_set_add(LatticeSet *set, LatticePoint p) {
    RESERVE(set->squares, set->count + 2);
    Link *link = descend(set, p, &(Link *){NULL});
    if (*link) {
        const LatticePoint other = set->squares[*link].corner;
        const int level = meeting_level(other, p);
        if (!level)
            return false;
        const Link parent = new_square(set, p, level);
        set->squares[parent].children[quadrant(other, level)] = *link;
        *link = parent;
        link = &set->squares[parent].children[quadrant(p, level)];
    }
    *link = new_square(set, p, 0);
    return true;
}

bool lattice_set_remove(LatticeSet *set, LatticePoint p) {
    Link *above = NULL, *link = descend(set, p, &above), last = 0, left = 0;
    if (!*link || meeting_level(set->squares[*link].corner, p))
        return false;
    drop_square(set, *link);
    *link = 0;
    for (int i = 0; above && i < 4; i++) {
        left += set->squares[*above].children[i] != 0;
        last |= set->squares[*above].children[i];
    }
    if (left == 1) {
        drop_square(set, *above);
        *above = last;
    }
    return true;
}

static double squared_gap(Point from, Point corner, double side) {
    return squared_axis_gap(from.x, corner.x, side) + squared_axis_gap(from.y, corner.y, side);
}

/* The nearest quadrant goes first, and one that is out of reach is never loaded. */
static void search(const LatticeSet *set, Link link, Seeker *seeker) {
    const Square *square = &set->squares[link];
    const Point corner = as_point(square->corner);
    const double half = (double)((int64_t)1 << square->level) / 2;
    if (squared_gap(seeker->from, corner, 2 * half) > seeker->limit)
        return;
    if (!square->level) {
        seeker_offer(seeker, corner);
        return;
    }
    const unsigned nearest = (unsigned)(seeker->from.x >= corner.x + half) |
                             (unsigned)(seeker->from.y >= corner.y + half) << 1;
    for (unsigned turn = 0; turn < 4; turn++) {
        const unsigned i = nearest ^ turn;
        const Point low = {corner.x + half * (i & 1), corner.y + half * (i >> 1)};
        if (square->children[i] && squared_gap(seeker->from, low, half) <= seeker->limit)
            search(set, square->children[i], seeker);
    }
}

void lattice_set_search(const LatticeSet *set, Seeker *seeker) {
    if (set->root)
        search(set, set->root, seeker);
}

static void visit_under(const LatticeSet *set, Link link, LatticeVisitor *visit, void *context) {
    if (link && !set->squares[link].level)
        visit(context, set->squares[link].corner);
    for (int i = 0; link && i < 4; i++)
        visit_under(set, set->squares[link].children[i], visit, context);
}

void lattice_set_each(const LatticeSet *set, LatticeVisitor *visit, void *context) {
    visit_under(set, set->root, visit, context);
}
