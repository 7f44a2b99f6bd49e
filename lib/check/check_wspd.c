/* A sweep over the leaves in order. A pair is active while the sweep is in its earlier side, and
 * then its later side is marked. The decomposition is exact if marks never overlap and, at each
 * leaf, cover all later leaves. */
#include "base/memory.h"
#include "base/sites.h"
#include "base/threads.h"
#include "check/check_space.h"
#include "check/tree_layout.h"
#include "wspd/decompose.h"

enum { WORD_BITS = 64, TIERS = 5 };

/* A set of places: a bit for each, and in each higher tier a bit for each word that is not 0. */
typedef struct {
    uint64_t *tiers[TIERS];
} PlaceSet;

typedef struct {
    TreeLayout layout;
    const Graph *pairs;
    double epsilon;
} Separation;

typedef struct {
    const Tree *tree;
    const Graph *pairs;
    size_t *start; /* of each Ref's rows in `rows`: those in which it is the earlier side */
    size_t *rows;
    PlaceSet marked; /* where marked ranges begin */
    Index *mark_end;
    uint64_t covered;
} PairSweep;

static bool is_too_close(const void *context, size_t i) {
    const Separation *job = context;
    const Box u = box_at(&job->layout, job->pairs->edges[i].a),
              v = box_at(&job->layout, job->pairs->edges[i].b);
    const Gap gap = gap_between(&u, &v);
    return compare_scaled_lengths(u.low, u.high, job->epsilon, gap.from, gap.to) >= 0 ||
           compare_scaled_lengths(v.low, v.high, job->epsilon, gap.from, gap.to) >= 0;
}

static bool check_separation(const Sites *sites, const Tree *tree, double epsilon,
                             const Graph *pairs, Fault *fault) {
    Separation job = {layout_of(sites, tree), pairs, epsilon};
    const size_t i = parallel_find(pairs->count, is_too_close, &job);
    layout_release(&job.layout);
    return i == pairs->count || FAULT(fault, "pairs", i, "pair %u %u is not well separated",
                                      pairs->edges[i].a, pairs->edges[i].b);
}

static void toggle(const PlaceSet *set, Index place) {
    for (int tier = 0; tier < TIERS; tier++, place /= WORD_BITS) {
        uint64_t *word = &set->tiers[tier][place / WORD_BITS];
        const uint64_t before = *word;
        *word ^= (uint64_t)1 << place % WORD_BITS;
        if (before && *word)
            return;
    }
}

/* The greatest place below `limit`, or NO_INDEX. */
static Index greatest_below(const PlaceSet *set, Index limit, int tier) {
    Index word = limit / WORD_BITS;
    uint64_t bits = set->tiers[tier][word] & (((uint64_t)1 << limit % WORD_BITS) - 1);
    if (!bits) {
        if (!word || tier + 1 == TIERS)
            return NO_INDEX;
        word = greatest_below(set, word, tier + 1);
        if (word == NO_INDEX)
            return NO_INDEX;
        bits = set->tiers[tier][word];
    }
    return word * WORD_BITS + (Index)bit_length(bits) - 1;
}

static Ref earlier_side(const Tree *tree, Pair pair) {
    return tree_span(tree, pair.a).lo < tree_span(tree, pair.b).lo ? pair.a : pair.b;
}

static void group_by_earlier_side(PairSweep *sweep) {
    const size_t refs = (size_t)sweep->tree->leaf_count + sweep->tree->node_count;
    sweep->start = NEW_ZEROED(size_t, refs + 1);
    sweep->rows = NEW(size_t, sweep->pairs->count);
    for (size_t i = 0; i < sweep->pairs->count; i++)
        sweep->start[earlier_side(sweep->tree, sweep->pairs->edges[i]) + 1]++;
    counts_to_starts(sweep->start + 1, refs);
    for (size_t i = 0; i < sweep->pairs->count; i++)
        sweep->rows[sweep->start[earlier_side(sweep->tree, sweep->pairs->edges[i]) + 1]++] = i;
}

static Node later_side(const PairSweep *sweep, Ref earlier, size_t k) {
    const Pair pair = sweep->pairs->edges[sweep->rows[k]];
    return tree_span(sweep->tree, pair.a ^ pair.b ^ earlier);
}

static bool enter(PairSweep *sweep, Ref ref, Fault *fault) {
    for (size_t k = sweep->start[ref]; k < sweep->start[ref + 1]; k++) {
        const Node side = later_side(sweep, ref, k);
        const Index other = greatest_below(&sweep->marked, side.hi, 0);
        if (other != NO_INDEX && sweep->mark_end[other] > side.lo)
            return FAULT(fault, "pairs", sweep->rows[k],
                         "this pair and another both split points %u and %u",
                         sweep->tree->order[tree_span(sweep->tree, ref).lo],
                         sweep->tree->order[MAX(other, side.lo)]);
        toggle(&sweep->marked, side.lo);
        sweep->mark_end[side.lo] = side.hi;
        sweep->covered += side.hi - side.lo;
    }
    return true;
}

static void leave(PairSweep *sweep, Ref ref) {
    for (size_t k = sweep->start[ref]; k < sweep->start[ref + 1]; k++) {
        const Node side = later_side(sweep, ref, k);
        toggle(&sweep->marked, side.lo);
        sweep->covered -= side.hi - side.lo;
    }
}

static bool check_covered(const PairSweep *sweep, Index leaf, Fault *fault) {
    Index unmarked = leaf + 1;
    if (sweep->covered == sweep->tree->leaf_count - unmarked)
        return true;
    while (greatest_below(&sweep->marked, unmarked + 1, 0) == unmarked)
        unmarked = sweep->mark_end[unmarked];
    return FAULT(fault, "pairs", WHOLE_SECTION, "no pair splits points %u and %u",
                 sweep->tree->order[leaf], sweep->tree->order[unmarked]);
}

/* The recursion is as deep as the quadtree, which has been certified. */
static bool sweep_from(PairSweep *sweep, const Children *children, Ref ref, Fault *fault) {
    const Index leaves = sweep->tree->leaf_count;
    if (!enter(sweep, ref, fault) || (ref < leaves && !check_covered(sweep, ref, fault)))
        return false;
    if (ref >= leaves)
        for (Index k = children->start[ref - leaves]; k < children->start[ref - leaves + 1]; k++)
            if (!sweep_from(sweep, children, children->refs[k], fault))
                return false;
    leave(sweep, ref);
    return true;
}

bool certify_pairs(const Sites *sites, const Tree *tree, double epsilon, const Graph *pairs,
                   Fault *fault) {
    if (!check_separation(sites, tree, epsilon, pairs, fault))
        return false;
    if (!tree->node_count)
        return true;
    PairSweep sweep = {.tree = tree, .pairs = pairs, .mark_end = NEW(Index, tree->leaf_count)};
    for (Index tier = 0, size = tree->leaf_count; tier < TIERS; tier++) {
        size /= WORD_BITS;
        sweep.marked.tiers[tier] = NEW_ZEROED(uint64_t, size + 1U);
    }
    group_by_earlier_side(&sweep);
    Children children = tree_children(tree);
    const bool sound = sweep_from(&sweep, &children, tree->leaf_count, fault);
    children_release(&children);
    for (int tier = 0; tier < TIERS; tier++)
        release(sweep.marked.tiers[tier]);
    release(sweep.start);
    release(sweep.rows);
    release(sweep.mark_end);
    return sound;
}
