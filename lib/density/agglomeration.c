/* Under either rule a merge brings no cluster nearer to another. So two that are each other's
 * nearest may merge at once, and a chain of nearest neighbours finds such two (Benzecri and Juan,
 * 1982).
 *
 * A cluster lives in one of its leaves. The quadtree's nodes keep the boxes of the live clusters'
 * places: their centroids for Ward's rule, and else just those leaves. */
#include "density/agglomeration.h"

#include "base/memory.h"
#include "base/steps.h"
#include "density/clustering.h"
#include "density/farthest_pair.h"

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
    KeyedEdge *merges;
    Index merge_count;
    Index *cluster_at; /* for each leaf: its number in the forest, by which it also finds its last
                          merge */
    MergeForest forest;
    Scaled *heights; /* Ward's, of each merge */
} Agglomeration;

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

/* Searches the children of a node but for one, the cheapest first. */
static void search_partners(PartnerSearch *search, Ref node, Ref searched) {
    const Cells *cells = search->job->cells;
    Keyed cheapest[4];
    Index count = 0;
    count_steps(1);
    for (Index k = 0; k < child_count(&cells->cells[node]); k++) {
        const Ref child = children_of(cells, &cells->cells[node])[k];
        if (child == searched || child == search->best.leaf ||
            search->job->live[child].least_size == NO_INDEX)
            continue;
        const Keyed item = {least_cost(search, child), child, 0};
        if (!is_too_costly(search, item.key))
            insert_keyed(cheapest, count++, item);
    }
    for (const Keyed *item = cheapest; item < cheapest + count && !is_too_costly(search, item->key);
         item++)
        if (item->a < cells->tree->leaf_count)
            offer_partner(search, item->a, item->key);
        else
            search_partners(search, item->a, NO_INDEX);
}

/* The nearest cluster, or the known one if none is nearer. The search climbs until a node's square
 * holds all that matters; but centroids leave their squares, so for Ward's rule to the root. */
static Partner find_partner(const Agglomeration *job, Index leaf, Partner known) {
    const Cells *cells = job->cells;
    PartnerSearch search = {job, leaf, {job->live[leaf].box}, job->live[leaf].least_size, known};
    if (job->rule == LINK_COMPLETE) {
        const KeyedEdge span = cluster_span(&job->forest, job->cluster_at[leaf]);
        search.ends[0] = box_of_point(cells->leaves[span.a]);
        search.ends[1] = box_of_point(cells->leaves[span.b]);
    }
    for (Ref ref = leaf; ref != root_cell(cells); ref = cells->parent[ref]) {
        if (job->rule == LINK_COMPLETE && search.best.leaf != NO_INDEX &&
            cell_encloses(cells, ref, box_around(&job->live[leaf].box, search.best.cost.key)))
            break;
        search_partners(&search, cells->parent[ref], ref);
    }
    return search.best;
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

static void set_live(const Agglomeration *job, Index leaf, Point place, Index size) {
    job->live[leaf] = (LiveBounds){box_of_point(place), size};
    for (Ref node = job->cells->parent[leaf]; node != NO_INDEX && refit_node(job, node);)
        node = job->cells->parent[node];
}

/* Rounding must not put a merge before those that made its halves, so a key never falls. */
static Point record_ward_merge(Agglomeration *job, Index leaf, Index other) {
    const LiveBounds *a = &job->live[leaf], *b = &job->live[other];
    const Index leaves = job->forest.leaf_count;
    const Scaled length = distance_between(a->box.low, b->box.low);
    job->heights[job->merge_count] = (Scaled){
        length.mantissa * sqrt(ward_weight(a->least_size, b->least_size)), length.exponent};
    for (int half = 0; half < 2; half++) {
        const Index cluster = job->cluster_at[half ? leaf : other];
        if (cluster >= leaves)
            job->merges[job->merge_count].key =
                MAX(job->merges[job->merge_count].key, job->merges[cluster - leaves].key);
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
static void merge_clusters(Agglomeration *job, Index leaf, Index other, KeyedEdge cost) {
    if (job->live[leaf].least_size < job->live[other].least_size)
        SWAP(Index, leaf, other);
    const Edge halves = {job->cluster_at[leaf], job->cluster_at[other]};
    job->merges[job->merge_count] = cost;
    const Point place =
        job->rule == LINK_WARD ? record_ward_merge(job, leaf, other) : job->live[leaf].box.low;
    if (job->rule == LINK_COMPLETE)
        job->forest.merges[job->merge_count] = (MergedCluster){
            box_union(cluster_box(&job->forest, halves.a), cluster_box(&job->forest, halves.b)),
            halves, cost};
    job->cluster_at[leaf] = job->forest.leaf_count + job->merge_count++;
    set_live(job, leaf, place, job->live[leaf].least_size + job->live[other].least_size);
    set_live(job, other, place, NO_INDEX);
}

/* Each link has a cluster, and its cost from the one before. Rounding may bring a cluster into
 * Ward's chain twice; such a link is out of date once that has merged, and the chain is given up.
 */
typedef struct {
    Partner partner;
    Index cluster;
} ChainLink;

static bool is_current(const Agglomeration *job, const ChainLink *link) {
    return job->live[link->partner.leaf].least_size != NO_INDEX &&
           job->cluster_at[link->partner.leaf] == link->cluster;
}

static void follow_chain(Agglomeration *job, Index start, ChainLink *chain) {
    chain[0] = (ChainLink){{{.key = NO_BOUND}, start}, job->cluster_at[start]};
    for (size_t length = 1; length && is_current(job, &chain[length - 1]) &&
                            (length == 1 || is_current(job, &chain[length - 2]));) {
        const Partner top = chain[length - 1].partner,
                      before = {top.cost, length > 1 ? chain[length - 2].partner.leaf : NO_INDEX},
                      next = find_partner(job, top.leaf, before);
        if (next.leaf == NO_INDEX)
            return;
        if (next.leaf != before.leaf) {
            chain[length++] = (ChainLink){next, job->cluster_at[next.leaf]};
        } else {
            merge_clusters(job, top.leaf, next.leaf, next.cost);
            length -= 2;
        }
    }
}

/* Chains start from each live cluster in turn, which keeps neighbours of about one size. */
static void merge_all(Agglomeration *job) {
    const Index leaves = job->forest.leaf_count;
    ChainLink *chain = NEW(ChainLink, 2 * (size_t)leaves);
    Index *starts = new_identity(leaves);
    for (Index count = leaves, kept; job->merge_count + 1 < leaves; count = kept) {
        const Index first_new = leaves + job->merge_count;
        kept = 0;
        for (Index i = 0; i < count; i++) {
            const Index leaf = starts[kept] = starts[i];
            if (job->live[leaf].least_size != NO_INDEX && job->cluster_at[leaf] < first_new)
                follow_chain(job, leaf, chain);
            kept += job->live[leaf].least_size != NO_INDEX;
        }
    }
    RELEASE_ALL(chain, starts);
}

/* The greatest edges of the merges are a spanning tree, and their order is that of the merges. */
static Dendrogram by_lengths(const Sites *sites, Agglomeration *job) {
    const Graph spanning = numbered_graph(&job->forest.metric, job->merges, job->merge_count);
    const KeyedGraph tree = tree_of_rows(sites, &spanning);
    release(spanning.edges);
    return (Dendrogram){tree, NULL};
}

static Dendrogram by_heights(const Sites *sites, Agglomeration *job) {
    const size_t first = sites->duplicate_count, count = first + job->merge_count;
    const Dendrogram made = {{NEW(KeyedEdge, count), count}, NEW_ZEROED(Scaled, count)};
    const Index *row = job->cells->tree->order;
    Keyed *order = NEW(Keyed, job->merge_count);
    for (Index i = 0; i < job->merge_count; i++)
        order[i] = (Keyed){job->merges[i].key, i, 0};
    sort_keyed(order, job->merge_count);
    for (size_t i = 0; i < first; i++)
        made.tree.edges[i] = (KeyedEdge){0, sites->duplicates[i].first, sites->duplicates[i].row};
    for (Index i = 0; i < job->merge_count; i++) {
        const KeyedEdge merge = job->merges[order[i].a];
        made.tree.edges[first + i] = (KeyedEdge){merge.key, row[merge.a], row[merge.b]};
        made.heights[first + i] = job->heights[order[i].a];
    }
    RELEASE_ALL(order, job->merges, job->heights);
    return made;
}

Dendrogram agglomerate(const Sites *sites, const Cells *cells, LinkRule rule) {
    const Index leaves = cells->tree->leaf_count, refs = leaves + cells->tree->node_count;
    Agglomeration job = {.cells = cells,
                         .rule = rule,
                         .live = NEW_ZEROED(LiveBounds, refs),
                         .merges = NEW(KeyedEdge, leaves),
                         .cluster_at = new_identity(leaves),
                         .forest = {{cells->leaves, cells->tree->order, cells->exact_below},
                                    leaves,
                                    rule == LINK_COMPLETE ? NEW(MergedCluster, leaves) : NULL},
                         .heights = rule == LINK_WARD ? NEW(Scaled, leaves) : NULL};
    Index *before = rows_before(sites, cells->tree);
    for (Index leaf = 0; leaf < leaves; leaf++)
        job.live[leaf] = (LiveBounds){cells->cells[leaf].box, before[leaf + 1] - before[leaf]};
    for (Ref node = refs; node-- > leaves;)
        refit_node(&job, node);
    merge_all(&job);
    RELEASE_ALL(before, job.live, job.cluster_at, job.forest.merges);
    return (rule == LINK_WARD ? by_heights : by_lengths)(sites, &job);
}
