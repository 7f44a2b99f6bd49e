/* In: well-separated pairs. Out: a graph H with O(n) edges that holds the minimum spanning tree
 * (Theorem 4.15 of Löffler and Mulzer).
 *
 * A tree edge is the closest pair of the two sides that part its ends, but solving every pair takes
 * too long. So each pair is given to the cone that has the direction between its centres. If a
 * point is known to have a nearer point in that cone, the pair has no tree edge there (Claim 4.3).
 * Steps 1 and 2 prune by this rule alone, and step 3 solves what is left. */
#include "emst/paper/supergraph.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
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
    Stair *members;
} PairSide;

typedef struct {
    const Cells *cells;
    Heading heading;
    Graph pairs; /* directed */
    PairSide sides[2];
    SupergraphCounts *counts;
} ConePairs;

/* No two points of the pair are further apart. */
static LengthKey span_of(const Cells *cells, Pair pair) {
    const Box both = box_union(cells->cells[pair.a].box, cells->cells[pair.b].box);
    return length_key(both.low, both.high);
}

/* Gives each Ref its nearest ancestor with a pair. Nodes go first, since they are in preorder. */
static void link_full_ancestors(const Cells *cells, DirectedPairs *of) {
    const Index leaves = cells->tree->leaf_count, refs = leaves + cells->tree->node_count;
    for (Ref turn = leaves + 1; turn < refs + leaves; turn++) {
        const Ref ref = turn < refs ? turn : turn - refs, parent = cells->parent[ref];
        of[ref].above = of[parent].known != UNBOUNDED ? parent : of[parent].above;
    }
    count_steps(refs);
}

static void survey_sides(ConePairs *direction) {
    const Cells *cells = direction->cells;
    const Index refs = cells->tree->leaf_count + cells->tree->node_count;
    DirectedPairs *tails = NEW(DirectedPairs, refs), *heads = NEW(DirectedPairs, refs);
    const DirectedPairs none = {.known = UNBOUNDED, .least = UNBOUNDED, .above = NO_INDEX};
    for (Ref ref = 0; ref < refs; ref++)
        tails[ref] = heads[ref] = none;
    for (size_t i = 0; i < direction->pairs.count; i++) {
        const Pair pair = direction->pairs.edges[i];
        const LengthKey span = span_of(cells, pair);
        tails[pair.a].known = MIN(tails[pair.a].known, span);
        heads[pair.b].known = MIN(heads[pair.b].known, span);
    }
    count_steps(direction->pairs.count);
    link_full_ancestors(cells, tails);
    link_full_ancestors(cells, heads);
    direction->sides[0].of = tails;
    direction->sides[1].of = heads;
}

/* Step 2: keeps the pairs that neither side rules out. */
static void find_pruned_pairs(ConePairs *direction) {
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
    direction->pairs.count = kept;
    direction->counts->kept_pairs += kept;
}

/* Climbs T' from a point, and enters it in each Z_u whose pairs are not yet outdone. A node's pairs
 * are at least its reach away, so once that is outdone all higher ones are. */
static void climb(const ConePairs *direction, const PairSide *side, Index leaf) {
    LengthKey known = UNBOUNDED - KEY_ERROR;
    Index sets = 0;
    for (Ref ref = leaf;
         ref != NO_INDEX && !surely_shorter(known + KEY_ERROR, direction->cells->cells[ref].reach);
         ref = side->of[ref].above) {
        DirectedPairs *outlook = &side->of[ref];
        if (outlook->pair_count && !surely_shorter(known, outlook->least)) {
            if (side->members)
                side->members[outlook->start + outlook->size] = (Stair){.point = leaf};
            outlook->size++;
            sets++;
        }
        known = MIN(known, outlook->known);
        count_steps(1);
    }
    direction->counts->k = MAX(direction->counts->k, sets);
}

/* Step 1, with each set in the order from Γ (Claim 4.11). */
static void find_z_sets(ConePairs *direction, PairSide *side, const Index *order) {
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
    side->members = NEW(Stair, total);
    for (Index i = 0; i < tree->leaf_count; i++)
        climb(direction, side, order[i]);
}

/* Claim 4.12: the upper chains of the tails, or the lower chains of the heads. */
static void find_chains(const ConePairs *direction, int side) {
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
static void find_closest_pairs(const ConePairs *direction, KeyedGraph *supergraph) {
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

enum { SECTORS_A_CONE = SECTORS / CONES, HEADINGS = 4 };

/* The pairs of a cone and of its opposite, turned to point along the former. */
static Graph pairs_along(const Graph *pairs, const uint8_t *sectors, unsigned cone) {
    Graph chosen = {0};
    for (size_t i = 0; i < pairs->count; i++) {
        const Pair pair = pairs->edges[i];
        const unsigned own = sectors[i] / SECTORS_A_CONE;
        if (own % (CONES / 2) == cone % (CONES / 2))
            PUSH(chosen.edges, chosen.count, own == cone ? pair : (Pair){pair.b, pair.a});
    }
    return chosen;
}

/* What the two cones beside one heading find. */
typedef struct {
    KeyedGraph edges;
    SupergraphCounts counts;
} HeadingResult;

typedef struct {
    const Cells *cells;
    const Graph *pairs;
    uint8_t *sectors; /* of each pair */
    unsigned wanted;  /* a cone, or ALL_CONES */
    HeadingResult results[HEADINGS];
} SupergraphJob;

static void find_sectors(void *context, Slice slice) {
    const SupergraphJob *job = context;
    const Cell *cells = job->cells->cells;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Pair pair = job->pairs->edges[i];
        job->sectors[i] = (uint8_t)sector_between(&cells[pair.a].box, &cells[pair.b].box);
    }
}

static void run_cone(const SupergraphJob *job, unsigned cone, const Index *order,
                     HeadingResult *result) {
    ConePairs direction = {.cells = job->cells,
                           .heading = heading_of(octant_of(cone * SECTORS_A_CONE)),
                           .pairs = pairs_along(job->pairs, job->sectors, cone),
                           .counts = &result->counts};
    survey_sides(&direction);
    find_pruned_pairs(&direction);
    for (int side = 0; side < 2; side++) {
        find_z_sets(&direction, &direction.sides[side], order);
        find_chains(&direction, side);
    }
    find_closest_pairs(&direction, &result->edges);
    for (int side = 0; side < 2; side++)
        RELEASE_ALL(direction.sides[side].of, direction.sides[side].members);
    release(direction.pairs.edges);
}

/* The cones on both sides of a heading share its order from Γ, which runs at a right angle to it.
 */
static void run_heading(void *context, size_t octant) {
    SupergraphJob *job = context;
    const unsigned rightward = ((unsigned)octant + 6) % 8 * (SECTORS / 8);
    Index *order = gamma_order(job->cells, job->pairs, job->sectors, rightward);
    HeadingResult result = {0};
    for (unsigned side = 0; side < 2; side++) {
        const unsigned cone = (2 * (unsigned)octant + side + CONES - 1) % CONES;
        if (job->wanted == ALL_CONES || job->wanted % (CONES / 2) == cone % (CONES / 2))
            run_cone(job, cone, order, &result);
    }
    job->results[octant] = result;
    release(order);
}

KeyedGraph build_supergraph(const Cells *cells, const Graph *pairs, unsigned cone,
                            SupergraphCounts *counts) {
    SupergraphJob job = {
        .cells = cells, .pairs = pairs, .sectors = NEW(uint8_t, pairs->count), .wanted = cone};
    parallel_slices(pairs->count, find_sectors, &job);
    parallel_for(pairs->count ? HEADINGS : 0, run_heading, &job);
    release(job.sectors);
    KeyedGraph supergraph = {NEW(KeyedEdge, 0), 0};
    for (const HeadingResult *result = job.results; result < job.results + HEADINGS; result++) {
        for (size_t i = 0; i < result->edges.count; i++)
            PUSH(supergraph.edges, supergraph.count, result->edges.edges[i]);
        counts->kept_pairs += result->counts.kept_pairs;
        counts->k = MAX(counts->k, result->counts.k);
        release(result->edges.edges);
    }
    return supergraph;
}
