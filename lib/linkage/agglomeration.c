/* Under either rule a merge brings no cluster nearer to another. So two that are each other's
 * nearest may merge at once. A chain of nearest neighbours finds such two (Benzecri and Juan,
 * 1982).
 *
 * At first each large square of the quadtree follows chains by itself, side by side with the
 * others. A cluster whose nearest might lie beyond the square waits. Then the root goes on with
 * what is left.
 *
 * A cluster lives in one of its leaves. The quadtree's nodes keep the boxes of the live clusters'
 * places: their centroids for Ward's rule, and else just those leaves. */
#include "linkage/agglomeration.h"

#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
#include "density/clustering.h"
#include "linkage/farthest_pair.h"

/* In the last tier a square has at most a third of the leaves, and in each before it a fourth of
 * that. */
enum { SQUARE_TIERS = 2, LEAST_SQUARE = SIZED(2048, 6), COSTLY_STEPS = SIZED(WIDTH * 512, 12) };

typedef struct {
    Box box;
    Index least_size; /* in rows; NO_INDEX if no cluster lives here */
} LiveBounds;

typedef struct {
    KeyedEdge cost; /* for Ward's rule only its key counts */
    Index leaf;
} Partner;

typedef struct {
    const Cells *cells;
    LinkRule rule;
    LiveBounds *live; /* for each Ref */
    /* Each tier has a number for each leaf, and a square uses its own; the root's come last.
     * Those that are not used have `a` equal to `b`. */
    KeyedEdge *merges;
    bool *waits;       /* for each leaf: its cluster cannot merge within its square */
    Index *cluster_at; /* for each leaf: its number in the forest, by which it also finds its last
                          merge */
    MergeForest forest;
    Scaled *heights; /* Ward's, of each merge */
} Agglomeration;

/* The work under one node. */
typedef struct {
    const Agglomeration *job;
    Ref top;
    Index next_merge;
} Merger;

typedef struct {
    const Agglomeration *job;
    Index leaf;
    Box ends[2]; /* two places in the cluster that are far apart; or its centroid */
    double size;
    Partner best;
} PartnerSearch;

static HOT_INLINE double ward_weight(double size, double other) {
    return 2 * size * other / (size + other);
}

/* The key of a squared length times a weight of 1 or more. */
static HOT_INLINE LengthKey weighted_key(LengthKey key, double weight) {
    const uint64_t fraction = key % ((uint64_t)1 << KEY_MANTISSA_BITS);
    return key ? key - fraction + key_of_square(double_of(bits_of(1) | fraction << 1) * weight) -
                     key_of_square(1)
               : 0;
}

/* No cluster under a Ref is surely cheaper. For Ward's rule at a leaf it is the cost, whose
 * rounding decides near ties. So it is not from gap_key, which adds in an order that suits the
 * processor. */
static HOT_INLINE LengthKey least_cost(const PartnerSearch *search, Ref ref) {
    const LiveBounds *live = &search->job->live[ref];
    if (search->job->rule == LINK_WARD) {
        const Gap gap = gap_between(&live->box, &search->ends[0]);
        return weighted_key(length_key(gap.from, gap.to),
                            ward_weight(search->size, live->least_size));
    }
    const LengthKey gap = gap_key(&live->box, &search->ends[0]),
                    other = gap_key(&live->box, &search->ends[1]);
    return MAX(gap, other);
}

/* On a tie the earlier offer stays, which ends the chain. */
static void offer_partner(PartnerSearch *search, Index leaf, LengthKey least) {
    const Agglomeration *job = search->job;
    const KeyedEdge cost = job->rule == LINK_WARD
                               ? (KeyedEdge){least, search->leaf, leaf}
                               : farthest_pair(&job->forest, job->cluster_at[search->leaf],
                                               job->cluster_at[leaf], search->best.cost);
    if (job->rule == LINK_WARD ? least < search->best.cost.key
                               : edge_precedes(&job->forest.metric, &cost, &search->best.cost))
        search->best = (Partner){cost, leaf};
}

static HOT_INLINE bool is_too_costly(const PartnerSearch *search, LengthKey least) {
    return search->job->rule == LINK_WARD ? least >= search->best.cost.key
                                          : surely_shorter(search->best.cost.key, least);
}

/* A Ref, and the least that a merge with a cluster under it can cost. */
typedef union {
    struct {
        LengthKey cost;
        Ref ref;
        Index unused;
    };
    Keyed keyed;
} PartnerBound;

/* Searches the children of a node but for one, the cheapest first. */
static void search_partners(PartnerSearch *search, Ref node, Ref searched) {
    const Cells *cells = search->job->cells;
    PartnerBound cheapest[4];
    Index count = 0;
    count_steps(1);
    for (Index k = 0; k < child_count(&cells->cells[node]); k++) {
        const Ref child = children_of(cells, &cells->cells[node])[k];
        if (child == searched || child == search->best.leaf ||
            search->job->live[child].least_size == NO_INDEX)
            continue;
        const PartnerBound item = {.cost = least_cost(search, child), .ref = child};
        if (!is_too_costly(search, item.cost))
            insert_keyed(AS_KEYED(cheapest), count++, item.keyed);
    }
    for (const PartnerBound *item = cheapest;
         item < cheapest + count && !is_too_costly(search, item->cost); item++)
        if (item->ref < cells->tree->leaf_count)
            offer_partner(search, item->ref, item->cost);
        else
            search_partners(search, item->ref, NO_INDEX);
}

/* Whether all leaves within a length of a place are under a Ref. None is beyond the root's box. */
static bool holds_all_within(const Cells *cells, Ref ref, const Box *place, LengthKey length) {
    const Box *all = &cells->cells[root_cell(cells)].box;
    Box around = box_around(place, length);
    EACH_AXIS (k) {
        AXIS(around.low, k) = MAX(AXIS(around.low, k), AXIS(all->low, k));
        AXIS(around.high, k) = MIN(AXIS(around.high, k), AXIS(all->high, k));
    }
    return cell_encloses(cells, ref, around);
}

/* The nearest cluster, or the known one if none is nearer; or none, if it might lie beyond the top.
 * The search climbs until a node's square holds all that matters. But centroids leave their
 * squares, if not the top's, so for Ward's rule it goes all the way. */
static Partner find_partner(const Merger *merger, Index leaf, Partner known) {
    const Agglomeration *job = merger->job;
    const Cells *cells = job->cells;
    const Box *place = &job->live[leaf].box;
    PartnerSearch search = {.job = job,
                            .leaf = leaf,
                            .ends = {*place, *place},
                            .size = job->live[leaf].least_size,
                            .best = known};
    if (job->rule == LINK_COMPLETE) {
        const KeyedEdge span = cluster_span(&job->forest, job->cluster_at[leaf]);
        search.ends[0] = box_of_point(cells->leaves[span.a]);
        search.ends[1] = box_of_point(cells->leaves[span.b]);
    }
    for (Ref ref = leaf;; ref = cells->parent[ref]) {
        const bool may_stop =
            search.best.leaf != NO_INDEX && (job->rule == LINK_COMPLETE || ref == merger->top);
        if (may_stop && holds_all_within(cells, ref, place, search.best.cost.key))
            return search.best;
        if (ref == merger->top)
            return (Partner){.leaf = NO_INDEX};
        search_partners(&search, cells->parent[ref], ref);
    }
}

/* Returns whether the node's bounds have changed. */
static bool refit_node(const Agglomeration *job, Ref node) {
    const Cell *cell = &job->cells->cells[node];
    LiveBounds all = {.least_size = NO_INDEX}, *held = &job->live[node];
    for (Index k = 0; k < child_count(cell); k++) {
        const LiveBounds *one = &job->live[children_of(job->cells, cell)[k]];
        if (one->least_size != NO_INDEX)
            all = (LiveBounds){all.least_size == NO_INDEX ? one->box : box_union(all.box, one->box),
                               MIN(all.least_size, one->least_size)};
    }
    const bool changes = all.least_size != held->least_size ||
                         !same_point(all.box.low, held->box.low) ||
                         !same_point(all.box.high, held->box.high);
    *held = all;
    return changes;
}

static void set_live(const Merger *merger, Index leaf, Point place, Index size) {
    const Agglomeration *job = merger->job;
    job->live[leaf] = (LiveBounds){box_of_point(place), size};
    for (Ref ref = leaf; ref != merger->top && refit_node(job, job->cells->parent[ref]);)
        ref = job->cells->parent[ref];
}

/* Rounding must not put a merge before those that made its halves, so a key never falls. */
static Point record_ward_merge(const Agglomeration *job, Index merge, Index leaf, Index other) {
    const LiveBounds *a = &job->live[leaf], *b = &job->live[other];
    const Index leaves = job->forest.leaf_count;
    const Scaled length = distance_between(a->box.low, b->box.low);
    job->heights[merge] = (Scaled){
        length.mantissa * sqrt(ward_weight(a->least_size, b->least_size)), length.exponent};
    for (int half = 0; half < 2; half++) {
        const Index cluster = job->cluster_at[half ? leaf : other];
        if (cluster >= leaves)
            job->merges[merge].key = MAX(job->merges[merge].key, job->merges[cluster - leaves].key);
    }
    const double share = (double)b->least_size / (a->least_size + b->least_size);
    Point centroid = a->box.low;
    EACH_AXIS (k) {
        const double from = AXIS(a->box.low, k), to = AXIS(b->box.low, k);
        AXIS(centroid, k) =
            isfinite(to - from) ? from + (to - from) * share : from * (1 - share) + to * share;
    }
    return centroid;
}

/* The larger cluster's leaf lives on. */
static void merge_clusters(Merger *merger, Index leaf, Index other, KeyedEdge cost) {
    const Agglomeration *job = merger->job;
    const MergeForest *forest = &job->forest;
    if (job->live[leaf].least_size < job->live[other].least_size)
        SWAP(Index, leaf, other);
    const Edge halves = {job->cluster_at[leaf], job->cluster_at[other]};
    const Index merge = merger->next_merge++;
    job->merges[merge] = cost;
    const Point place = job->rule == LINK_WARD ? record_ward_merge(job, merge, leaf, other)
                                               : job->live[leaf].box.low;
    if (job->rule == LINK_COMPLETE)
        forest->merges[merge] = (MergedCluster){
            .box = box_union(cluster_box(forest, halves.a), cluster_box(forest, halves.b)),
            .halves = halves,
            .span = cost,
            .remoteness =
                MAX(cluster_remoteness(forest, halves.a), cluster_remoteness(forest, halves.b))};
    job->cluster_at[leaf] = forest->leaf_count + merge;
    set_live(merger, leaf, place, job->live[leaf].least_size + job->live[other].least_size);
    set_live(merger, other, place, NO_INDEX);
}

/* A cluster that was found, with its cost from the seeker. It is out of date once that has merged.
 * Rounding may bring a cluster into Ward's chain twice; then the chain is given up. */
typedef struct {
    Partner partner;
    Index cluster;
    bool is_costly; /* its own search for a partner was */
} ChainLink;

static bool is_current(const Agglomeration *job, const ChainLink *link) {
    return job->live[link->partner.leaf].least_size != NO_INDEX &&
           job->cluster_at[link->partner.leaf] == link->cluster;
}

static bool is_at_work(const Agglomeration *job, Index leaf) {
    return job->live[leaf].least_size != NO_INDEX && !job->waits[leaf];
}

static ChainLink link_to(const Agglomeration *job, Partner partner) {
    return (ChainLink){.partner = partner, .cluster = job->cluster_at[partner.leaf]};
}

/* A cluster that is about equally far from many others, as a circle's centre, has to look at them
 * all. The chain does not return to it after each merge, but ends; a later pass finds them fewer.
 */
static void follow_chain(Merger *merger, Index start, ChainLink *chain) {
    const Agglomeration *job = merger->job;
    chain[0] = link_to(job, (Partner){{.key = NO_BOUND}, start});
    for (size_t length = 1; length;) {
        ChainLink *top = &chain[length - 1];
        if (top->is_costly || !is_current(job, top) || (length > 1 && !is_current(job, top - 1)))
            return;
        const Partner before = {top->partner.cost, length > 1 ? top[-1].partner.leaf : NO_INDEX};
        const uint64_t steps = steps_taken;
        const Partner next = find_partner(merger, top->partner.leaf, before);
        top->is_costly = steps_taken - steps > COSTLY_STEPS;
        if (next.leaf == NO_INDEX || job->waits[next.leaf]) {
            while (length) /* each has the next as its nearest, and so waits for it */
                job->waits[chain[--length].partner.leaf] = true;
        } else if (next.leaf != before.leaf) {
            chain[length++] = link_to(job, next);
        } else {
            merge_clusters(merger, top->partner.leaf, next.leaf, next.cost);
            length -= 2;
        }
    }
}

/* In each pass chains start from every live cluster in turn, which keeps neighbours of about one
 * size. */
static void merge_under(Merger *merger) {
    const Agglomeration *job = merger->job;
    const Node span = tree_span(job->cells->tree, merger->top);
    Index *starts = NEW(Index, span.hi - span.lo), count = 0;
    for (Index leaf = span.lo; leaf < span.hi; leaf++) {
        job->waits[leaf] = false;
        if (job->live[leaf].least_size != NO_INDEX)
            starts[count++] = leaf;
    }
    ChainLink *chain = NEW(ChainLink, 2 * (size_t)count);
    while (count) {
        const Index first_new = job->forest.leaf_count + merger->next_merge;
        Index kept = 0;
        for (Index i = 0; i < count; i++) {
            const Index leaf = starts[i];
            if (is_at_work(job, leaf) && job->cluster_at[leaf] < first_new)
                follow_chain(merger, leaf, chain);
            if (is_at_work(job, leaf))
                starts[kept++] = leaf;
        }
        count = kept;
    }
    RELEASE_ALL(chain, starts);
}

static void run_merger(void *mergers, size_t index) {
    Merger merger = ((const Merger *)mergers)[index];
    merge_under(&merger);
}

/* The largest squares with at most so many leaves work side by side. */
static void merge_tier(const Agglomeration *job, Index most, Index first_merge) {
    const Cells *cells = job->cells;
    const Index leaves = cells->tree->leaf_count, refs = leaves + cells->tree->node_count;
    Merger *squares = NULL;
    size_t count = 0;
    for (Ref node = leaves + 1; node < refs; node++)
        if (cells->cells[node].size <= most && cells->cells[cells->parent[node]].size > most)
            PUSH(squares, count,
                 (Merger){job, node, first_merge + tree_span(cells->tree, node).lo});
    parallel_for(count, run_merger, squares);
    release(squares);
    for (Ref node = refs; node-- > leaves;)
        if (cells->cells[node].size > most)
            refit_node(job, node);
}

/* The squares depend on the tree alone, so the merges do not depend on the threads. */
static void merge_all(const Agglomeration *job) {
    const Index leaves = job->forest.leaf_count;
    for (Index tier = 0; tier < SQUARE_TIERS; tier++) {
        const Index most = leaves / 3 >> 2 * (SQUARE_TIERS - 1 - tier);
        if (most >= LEAST_SQUARE)
            merge_tier(job, most, tier * leaves);
    }
    if (leaves)
        merge_under(&(Merger){job, root_cell(job->cells), SQUARE_TIERS * leaves});
}

/* Moves the merges together, in their order, and returns how many there are. */
static Index pack_merges(const Agglomeration *job) {
    const Index leaves = job->forest.leaf_count;
    Index count = 0;
    for (Index merge = 0; count + 1 < leaves; merge++) {
        if (job->merges[merge].a == job->merges[merge].b)
            continue;
        if (job->heights)
            job->heights[count] = job->heights[merge];
        job->merges[count++] = job->merges[merge];
    }
    return count;
}

/* The greatest edges of the merges are a spanning tree, and their order is that of the merges. */
static Dendrogram by_lengths(const Sites *sites, const Agglomeration *job, Index merge_count) {
    const Graph spanning = numbered_graph(&job->forest.metric, job->merges, merge_count);
    const KeyedGraph tree = tree_of_rows(sites, &spanning);
    release(spanning.edges);
    return (Dendrogram){tree, NULL};
}

static Dendrogram by_heights(const Sites *sites, const Agglomeration *job, Index merge_count) {
    const size_t first = sites->duplicate_count, count = first + merge_count;
    const Dendrogram made = {{NEW(KeyedEdge, count), count}, NEW_ZEROED(Scaled, count)};
    const Index *row = job->cells->tree->order;
    Keyed *order = NEW(Keyed, merge_count);
    for (Index i = 0; i < merge_count; i++)
        order[i] = (Keyed){job->merges[i].key, i, 0};
    sort_keyed(order, merge_count);
    for (size_t i = 0; i < first; i++)
        made.tree.edges[i] = (KeyedEdge){0, sites->duplicates[i].first, sites->duplicates[i].row};
    for (Index i = 0; i < merge_count; i++) {
        const KeyedEdge merge = job->merges[order[i].a];
        made.tree.edges[first + i] = (KeyedEdge){merge.key, row[merge.a], row[merge.b]};
        made.heights[first + i] = job->heights[order[i].a];
    }
    RELEASE_ALL(order, job->merges, job->heights);
    return made;
}

Dendrogram agglomerate(const Sites *sites, const Cells *cells, LinkRule rule) {
    const Index leaves = cells->tree->leaf_count, refs = leaves + cells->tree->node_count;
    const size_t slots = (SQUARE_TIERS + 1) * (size_t)leaves;
    Agglomeration job = {
        .cells = cells,
        .rule = rule,
        .live = NEW_ZEROED(LiveBounds, refs),
        .merges = NEW_ZEROED(KeyedEdge, slots),
        .waits = NEW(bool, leaves),
        .cluster_at = new_identity(leaves),
        .forest = {.metric = {cells->leaves, cells->tree->order, cells->exact_below},
                   .leaf_count = leaves,

                   .merges = rule == LINK_COMPLETE ? NEW(MergedCluster, slots) : NULL},
        .heights = rule == LINK_WARD ? NEW(Scaled, slots) : NULL};
    if (leaves)
        job.forest.centre = box_centre(cells->cells[root_cell(cells)].box);
    Index *before = rows_before(sites, cells->tree);
    for (Index leaf = 0; leaf < leaves; leaf++)
        job.live[leaf] = (LiveBounds){cells->cells[leaf].box, before[leaf + 1] - before[leaf]};
    for (Ref node = refs; node-- > leaves;)
        refit_node(&job, node);
    merge_all(&job);
    RELEASE_ALL(before, job.waits, job.live, job.cluster_at, job.forest.merges);
    return (rule == LINK_WARD ? by_heights : by_lengths)(sites, &job, pack_merges(&job));
}
