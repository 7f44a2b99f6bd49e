/* A pair has the direction, of eight, nearest to that between its centres. Seen from any point of
 * one side, the other then lies in a cone of 52 degrees. If that cone is known to hold a nearer
 * point, the pair has no tree edge there (Claim 4.3). Steps 1 and 2 prune by this rule alone. */
#include "emst/paper/supergraph.h"

#include "base/memory.h"
#include "base/steps.h"
#include "emst/paper/gamma.h"
#include "emst/staircase.h"
#include "wspd/coverage.h"

#define UNBOUNDED (UINT64_MAX - KEY_ERROR - KEY_ERROR)

/* What a Ref knows of the pairs that leave it in one direction. */
typedef struct {
    LengthKey known; /* each of its points has another in the cone within this */
    LengthKey least; /* gap among the pairs of P_u */
    Ref above;       /* the nearest full ancestor: its parent in T' */
    Index pair_count;
    size_t start, size; /* of Z_u, and then of its chain */
} DirectedPairs;

/* One side of the pairs of a direction: the tails, or the heads, which look the opposite way. */
typedef struct {
    DirectedPairs *of;
    Keyed *members;
} PairSide;

typedef struct {
    const Cells *cells;
    Heading heading;
    Graph pairs; /* directed */
    PairSide sides[2];
    SupergraphCounts *counts;
} Direction;

static Ref end_of(Pair pair, int side) {
    return side ? pair.b : pair.a;
}

/* No two points of the pair are further apart. */
static LengthKey span_of(const Cells *cells, Pair pair) {
    const Box both = box_union(cells->cells[pair.a].box, cells->cells[pair.b].box);
    return length_key(both.low, both.high);
}

static void survey_side(Direction *direction, int side) {
    const Cells *cells = direction->cells;
    const Index leaves = cells->tree->leaf_count, refs = leaves + cells->tree->node_count;
    DirectedPairs *of = direction->sides[side].of = NEW(DirectedPairs, refs);
    for (Ref ref = 0; ref < refs; ref++)
        of[ref] = (DirectedPairs){.known = UNBOUNDED, .least = UNBOUNDED, .above = NO_INDEX};
    for (size_t i = 0; i < direction->pairs.count; i++) {
        DirectedPairs *outlook = &of[end_of(direction->pairs.edges[i], side)];
        const LengthKey span = span_of(cells, direction->pairs.edges[i]);
        outlook->known = MIN(outlook->known, span);
    }
    for (Ref turn = leaves + 1; turn < refs + leaves; turn++) { /* nodes in preorder, then leaves */
        const Ref ref = turn < refs ? turn : turn - refs, parent = cells->parent[ref];
        of[ref].above = of[parent].known != UNBOUNDED ? parent : of[parent].above;
    }
    count_steps(refs + direction->pairs.count);
}

/* Step 2: keeps the pairs that neither side rules out. */
static void find_pruned_pairs(Direction *direction) {
    size_t kept = 0;
    for (size_t i = 0; i < direction->pairs.count; i++) {
        const Pair pair = direction->pairs.edges[i];
        const LengthKey gap = pair_gap(direction->cells, pair);
        DirectedPairs *ends[] = {&direction->sides[0].of[pair.a], &direction->sides[1].of[pair.b]};
        if (surely_shorter(MIN(ends[0]->known, ends[1]->known), gap))
            continue;
        for (int side = 0; side < 2; side++) {
            ends[side]->least = MIN(ends[side]->least, gap);
            ends[side]->pair_count++;
            direction->counts->k = MAX(direction->counts->k, ends[side]->pair_count);
        }
        direction->pairs.edges[kept++] = pair;
    }
    count_steps(direction->pairs.count);
    direction->counts->kept_pairs += direction->pairs.count = kept;
}

/* Climbs T' from a point, and enters it in each Z_u whose pairs are not yet outdone. A node's pairs
 * are at least its reach away, so once that is outdone all higher ones are. */
static void climb(const Direction *direction, const PairSide *side, Index leaf) {
    LengthKey known = UNBOUNDED - KEY_ERROR;
    Index sets = 0;
    for (Ref ref = leaf;
         ref != NO_INDEX && !surely_shorter(known + KEY_ERROR, direction->cells->cells[ref].reach);
         ref = side->of[ref].above) {
        DirectedPairs *outlook = &side->of[ref];
        if (outlook->pair_count && !surely_shorter(known, outlook->least)) {
            if (side->members)
                side->members[outlook->start + outlook->size] = (Keyed){.a = leaf};
            outlook->size++;
            sets++;
        }
        known = MIN(known, outlook->known);
        count_steps(1);
    }
    direction->counts->k = MAX(direction->counts->k, sets);
}

/* Step 1, with each set in the order from Γ (Claim 4.11). */
static void find_z_sets(Direction *direction, PairSide *side, const Index *order) {
    const Tree *tree = direction->cells->tree;
    size_t total = 0;
    for (Index i = 0; i < tree->leaf_count; i++)
        climb(direction, side, i);
    for (DirectedPairs *outlook = side->of;
         outlook < side->of + tree->leaf_count + tree->node_count; outlook++) {
        outlook->start = total;
        total += outlook->size;
        outlook->size = 0;
    }
    side->members = NEW(Keyed, total);
    for (Index i = 0; i < tree->leaf_count; i++)
        climb(direction, side, order[i]);
}

/* Claim 4.12: the upper chains of the tails, or the lower chains of the heads. */
static void find_chains(const Direction *direction, int side) {
    const Tree *tree = direction->cells->tree;
    const PairSide *sets = &direction->sides[side];
    for (DirectedPairs *outlook = sets->of;
         outlook < sets->of + tree->leaf_count + tree->node_count; outlook++) {
        count_steps(outlook->size);
        outlook->size = keep_staircase(direction->cells->leaves, direction->heading, side ? -1 : 1,
                                       sets->members + outlook->start, outlook->size);
    }
}

/* Step 3 (Claim 4.13). */
static void find_closest_pairs(const Direction *direction, KeyedGraph *supergraph) {
    const Metric metric = {direction->cells->leaves, direction->cells->tree->order,
                           direction->cells->exact_below};
    const PairSide *tails = &direction->sides[0], *heads = &direction->sides[1];
    for (size_t i = 0; i < direction->pairs.count; i++) {
        const DirectedPairs *u = &tails->of[direction->pairs.edges[i].a],
                            *v = &heads->of[direction->pairs.edges[i].b];
        if (u->size && v->size)
            PUSH(supergraph->edges, supergraph->count,
                 least_edge_between(&metric, tails->members + u->start, u->size,
                                    heads->members + v->start, v->size));
    }
}

/* The pairs whose direction is `octant` or its opposite, turned to point along the former. */
static Graph pairs_along(const Graph *pairs, const uint8_t *sectors, unsigned octant) {
    Graph chosen = {0};
    for (size_t i = 0; i < pairs->count; i++) {
        const Pair pair = pairs->edges[i];
        if (octant_of(sectors[i]) % 4 == octant)
            PUSH(chosen.edges, chosen.count,
                 octant_of(sectors[i]) == octant ? pair : (Pair){pair.b, pair.a});
    }
    return chosen;
}

KeyedGraph build_supergraph(const Cells *cells, const Graph *pairs, SupergraphCounts *counts) {
    KeyedGraph supergraph = {NEW(KeyedEdge, 0), 0};
    uint8_t *sectors = NEW(uint8_t, pairs->count);
    for (size_t i = 0; i < pairs->count; i++)
        sectors[i] = (uint8_t)sector_between(&cells->cells[pairs->edges[i].a].box,
                                             &cells->cells[pairs->edges[i].b].box);
    for (unsigned octant = 0; octant < 4 && pairs->count; octant++) {
        Direction direction = {.cells = cells,
                               .heading = heading_of(octant),
                               .pairs = pairs_along(pairs, sectors, octant),
                               .counts = counts};
        Index *order = gamma_order(cells, pairs, sectors, (octant + 6) % 8 * (SECTORS / 8));
        survey_side(&direction, 0);
        survey_side(&direction, 1);
        find_pruned_pairs(&direction);
        for (int side = 0; side < 2; side++) {
            find_z_sets(&direction, &direction.sides[side], order);
            find_chains(&direction, side);
        }
        find_closest_pairs(&direction, &supergraph);
        for (int side = 0; side < 2; side++) {
            release(direction.sides[side].of);
            release(direction.sides[side].members);
        }
        release(direction.pairs.edges);
        release(order);
    }
    release(sectors);
    return supergraph;
}
