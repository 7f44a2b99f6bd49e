/* In: a quadtree for each cluster. Out: the one compressed quadtree (Lemma 3.13 of Löffler and
 * Mulzer, for aligned squares). That follows from the Z order of all points, so the work is to find
 * that order.
 *
 * A cluster lies in a block of 2 by 2 squares, and for c >= 2 these hold no other point. So it
 * falls into at most four pieces, each a stretch of the final order, and any point of a piece can
 * stand for it. From the bottom up, the leaves of a cluster's quadtree put its children's pieces in
 * order.
 *
 *      +---------+---------+
 *      |     r o | o       |     A child is filed in the leaf that has its representative r.
 *      |     o o | o       |     Its piece beyond the border belongs elsewhere: it is a stray.
 *      +---------+---------+
 *
 * Strays are few. They are sorted, and merged in. */
#include "base/adjacency.h"
#include "base/memory.h"
#include "base/sites.h"
#include "base/sort.h"
#include "base/steps.h"
#include "base/threads.h"
#include "exact/squares.h"
#include "quadtree/cluster_walk.h"
#include "quadtree/compressed.h"

#include <stdatomic.h>

/* A leaf, or the number of leaves plus the number of a piece: 4 times its cluster's, plus 0 to 3.
 */
typedef Index Stretch;

/* Its stretches in Z order, and a leaf that stands for it. Empty ones are a cluster's last. */
typedef struct {
    const Stretch *stretches;
    Index count, leaf;
} ClusterPiece;

/* Where a cluster's splits and stretches start. */
typedef struct {
    size_t block, stretches;
} ClusterPlaces;

typedef struct {
    const Tree *clusters;
    Point *leaves;
    Children children; /* each cluster's come to be in Z order */
    Box *boxes;
    SplitIndex index;
    ClusterPlaces *places;
    Stretch *stretches;
    ClusterPiece *pieces;
    _Atomic Index *awaiting; /* for each Ref, its parent while that is about to list it */
    bool *is_joined;         /* for each cluster */
} Joiner;

typedef union {
    struct {
        uint64_t quadrant; /* its square in the block of the cluster that it joins */
        Index leaf;        /* that stands for it */
        Stretch stretch;
    };
    Keyed keyed;
} Stray;

/* The stretches of one cluster. Those in square k of its block are from start[k] to start[k + 1].
 */
typedef struct {
    Stretch *placed;
    Index start[5];
    Stray *strays;
    size_t stray_count;
} Lineup;

static Index leaf_of_stretch(const Joiner *joiner, Stretch stretch) {
    const Index leaves = joiner->clusters->leaf_count;
    return stretch < leaves ? stretch : joiner->pieces[stretch - leaves].leaf;
}

/* The Z order of items whose first number is a leaf. */
static int compare_leaves(const void *context, const Keyed *left, const Keyed *right) {
    const Point *leaves = context;
    return compare_z(leaves[left->a], leaves[right->a]);
}

/* Puts the pieces of a cluster at `next`, or among the strays. Returns where the next go. */
static Stretch *place_pieces(const Joiner *joiner, Index cluster, Lineup *lineup, Stretch *next) {
    const Point representative = joiner->leaves[joiner->clusters->nodes[cluster].lo];
    for (Index i = 4 * cluster; i < 4 * cluster + 4 && joiner->pieces[i].count; i++) {
        const Stray piece = {.leaf = joiner->pieces[i].leaf,
                             .stretch = joiner->clusters->leaf_count + i};
        if (square_level(joiner->leaves[piece.leaf], representative) <=
            joiner->index.leaf_level[cluster])
            *next++ = piece.stretch;
        else
            PUSH(lineup->strays, lineup->stray_count, piece);
    }
    return next;
}

static void place_children(const Joiner *joiner, const Ref *children, const Index start[5],
                           Lineup *lineup) {
    const Index leaves = joiner->clusters->leaf_count;
    Stretch *next = lineup->placed;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
        for (const Ref *child = children + start[quadrant], *end = children + start[quadrant + 1];
             child < end; child++)
            if (*child < leaves)
                *next++ = *child;
            else
                next = place_pieces(joiner, *child - leaves, lineup, next);
        lineup->start[quadrant + 1] = (Index)(next - lineup->placed);
    }
}

/* By square of the block, and in Z order within it. */
static void sort_strays(const Joiner *joiner, Index cluster, Lineup *lineup) {
    sort_compared(AS_KEYED(lineup->strays), lineup->stray_count, compare_leaves, joiner->leaves);
    for (size_t i = 0; i < lineup->stray_count; i++)
        lineup->strays[i].quadrant =
            block_quadrant(&joiner->boxes[cluster], joiner->clusters->nodes[cluster].level,
                           joiner->leaves[lineup->strays[i].leaf]);
    sort_keyed(AS_KEYED(lineup->strays), lineup->stray_count);
}

/* The first of the placed stretches [lo, hi) that comes after a leaf. */
static Index place_after(const Joiner *joiner, const Stretch *placed, Index lo, Index hi,
                         Index leaf) {
    while (lo < hi) {
        const Index middle = lo + (hi - lo) / 2;
        count_steps(1);
        if (compare_z(joiner->leaves[leaf_of_stretch(joiner, placed[middle])],
                      joiner->leaves[leaf]) < 0)
            lo = middle + 1;
        else
            hi = middle;
    }
    return lo;
}

/* From the last stray back, so that each placed stretch moves once. */
static void merge_strays(const Joiner *joiner, Lineup *lineup) {
    Stretch *placed = lineup->placed;
    Index unmoved = lineup->start[4], added[5] = {0};
    for (size_t i = lineup->stray_count; i-- > 0;) {
        const Stray stray = lineup->strays[i];
        const Index place =
            place_after(joiner, placed, lineup->start[stray.quadrant],
                        MIN(lineup->start[stray.quadrant + 1], unmoved), stray.leaf);
        memmove(placed + place + i + 1, placed + place, (unmoved - place) * sizeof *placed);
        placed[place + i] = stray.stretch;
        unmoved = place;
        added[stray.quadrant + 1]++;
    }
    for (int k = 1; k < 5; k++) {
        added[k] += added[k - 1];
        lineup->start[k] += added[k];
    }
}

static void set_pieces(const Joiner *joiner, Index cluster, const Lineup *lineup) {
    Keyed order[4];
    Index count = 0;
    for (Index k = 0; k < 4; k++)
        if (lineup->start[k] < lineup->start[k + 1])
            order[count++] =
                (Keyed){0, leaf_of_stretch(joiner, lineup->placed[lineup->start[k]]), k};
    sort_compared(order, count, compare_leaves, joiner->leaves);
    for (Index i = 0; i < count; i++) {
        const Index *start = lineup->start + order[i].b;
        joiner->pieces[4 * cluster + i] =
            (ClusterPiece){lineup->placed + *start, start[1] - *start, order[i].a};
    }
}

/* Puts a cluster's children in the order of its leaves, which must hold each of them once. */
static bool order_children(const Joiner *joiner, Index cluster, Ref *children, Index start[5]) {
    const SplitIndex *index = &joiner->index;
    const size_t block = joiner->places[cluster].block;
    const Index count = joiner->children.start[cluster + 1] - joiner->children.start[cluster];
    _Atomic Index *awaiting = joiner->awaiting;
    if (index->refs_from[block] - index->refs_from[index->end[block]] != count)
        return false;
    for (Index i = 0; i < count; i++)
        atomic_store_explicit(&awaiting[children[i]], cluster, memory_order_relaxed);
    if (!walk_block(index, block, joiner->clusters->nodes[cluster].level, children, start))
        return false;
    for (Index i = 0; i < count; i++) {
        if (atomic_load_explicit(&awaiting[children[i]], memory_order_relaxed) != cluster)
            return false;
        atomic_store_explicit(&awaiting[children[i]], NO_INDEX, memory_order_relaxed);
    }
    return true;
}

static void join_cluster(void *context, Index cluster) {
    const Joiner *joiner = context;
    Ref *children = joiner->children.refs + joiner->children.start[cluster];
    Index start[5];
    joiner->is_joined[cluster] = order_children(joiner, cluster, children, start);
    if (!joiner->is_joined[cluster])
        return;
    Lineup lineup = {.placed = joiner->stretches + joiner->places[cluster].stretches};
    place_children(joiner, children, start, &lineup);
    if (lineup.stray_count) {
        sort_strays(joiner, cluster, &lineup);
        merge_strays(joiner, &lineup);
        release(lineup.strays);
    }
    set_pieces(joiner, cluster, &lineup);
    count_steps(lineup.start[4]);
}

/* A cluster has at most four stretches for each child, and one for each point. */
static void find_places(Joiner *joiner) {
    const Tree *clusters = joiner->clusters;
    const Index *start = joiner->children.start;
    ClusterPlaces next = {0, 0};
    joiner->places = NEW(ClusterPlaces, clusters->node_count);
    for (Index i = 0; i < clusters->node_count; i++) {
        joiner->places[i] = next;
        next.block = joiner->index.end[next.block];
        next.stretches += MIN(4 * (size_t)(start[i + 1] - start[i]),
                              clusters->nodes[i].hi - clusters->nodes[i].lo);
    }
    joiner->stretches = NEW(Stretch, next.stretches);
}

static void join_clusters(Joiner *joiner) {
    const Tree *clusters = joiner->clusters;
    joiner->children = tree_children(clusters);
    joiner->boxes = tree_boxes(clusters, &joiner->children, joiner->leaves);
    joiner->awaiting =
        (_Atomic Index *)new_unset_indices((size_t)clusters->leaf_count + clusters->node_count);
    find_places(joiner);
    tree_upward(clusters, join_cluster, joiner);
    RELEASE_ALL(joiner->boxes, joiner->places);
    release(joiner->awaiting);
    children_release(&joiner->children);
}

/* If anything is amiss, the check of the shape goes through the splits in order to name one. */
static bool join_all(Joiner *joiner, const ClusterSquares *squares, Fault *fault) {
    Index left = joiner->clusters->node_count;
    const bool is_indexed = index_splits(joiner->clusters, squares, &joiner->index);
    joiner->is_joined = NEW(bool, left);
    if (is_indexed)
        join_clusters(joiner);
    while (is_indexed && left && joiner->is_joined[left - 1])
        left--;
    release(joiner->is_joined);
    split_index_release(&joiner->index);
    return (is_indexed && !left) ||
           (check_cluster_squares(joiner->clusters, squares, fault) &&
            FAULT(fault, "nodes", left - 1,
                  "this node's quadtree splits squares that hold only one double"));
}

/* The leaves, by their places in the cluster tree's order, as the root's pieces list them. */
static Index *unfold(const Joiner *joiner) {
    const Index leaves = joiner->clusters->leaf_count;
    Index *order = NEW_ZEROED(Index, leaves), count = 0;
    ClusterPiece *open = NEW(ClusterPiece, joiner->clusters->node_count);
    for (Index i = 0; i < 4 && leaves > 1; i++) {
        ClusterPiece piece = joiner->pieces[i];
        for (Index depth = 0; piece.count || depth;) {
            if (!piece.count) {
                piece = open[--depth];
                continue;
            }
            const Stretch stretch = *piece.stretches++;
            count_steps(1);
            piece.count--;
            if (stretch < leaves) {
                order[count++] = stretch;
            } else {
                open[depth++] = piece;
                piece = joiner->pieces[stretch - leaves];
            }
        }
    }
    release(open);
    return order;
}

static bool check_order(const Sequence *sorted, Fault *fault) {
    const Index i = first_out_of_order(sorted);
    if (i == sorted->count)
        return true;
    if (same_point(sorted->at[i - 1], sorted->at[i]))
        fault_unlisted_duplicate(fault, sorted->number[i]);
    else
        fault_describe(fault, "squares", WHOLE_SECTION,
                       "the squares put point %u before point %u, against their coordinates",
                       sorted->number[i - 1], sorted->number[i]);
    return false;
}

bool join_cluster_squares(const Sites *sites, const Tree *clusters, const ClusterSquares *squares,
                          Tree *quadtree, Fault *fault) {
    Joiner joiner = {.clusters = clusters,
                     .leaves = gather_points(sites->at, clusters->order, clusters->leaf_count),
                     .pieces = NEW_ZEROED(ClusterPiece, 4 * (size_t)clusters->node_count)};
    Sequence sorted = {.count = clusters->leaf_count};
    if (join_all(&joiner, squares, fault)) {
        sorted.number = unfold(&joiner);
        sorted.at = gather_points(joiner.leaves, sorted.number, sorted.count);
        renumber(sorted.number, sorted.count, clusters->order);
    }
    RELEASE_ALL(joiner.leaves, joiner.pieces, joiner.stretches);
    const bool joined = sorted.at && check_order(&sorted, fault);
    count_steps(squares->split_count);
    if (joined)
        *quadtree = quadtree_of_sorted(&sorted);
    sequence_release(&sorted);
    return joined;
}
