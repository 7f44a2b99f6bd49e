/* In: a quadtree for each cluster. Out: the one compressed quadtree (Lemma 3.13 of Löffler and
 * Mulzer, for aligned squares). That follows from the Z order of all points, so the work is to find
 * that order.
 *
 * A cluster lies in a block of 2 by 2 squares, and for c >= 2 these hold no other point. So it
 * falls into at most four pieces, each unbroken in the final order, and any point of a piece can
 * stand for it. From the bottom up, the leaves of a cluster's quadtree put its children's pieces in
 * order.
 *
 *      +---------+---------+
 *      |     r o | o       |     A child is filed in the leaf that has its representative r.
 *      |     o o | o       |     Its piece beyond the border belongs elsewhere: it is a stray.
 *      +---------+---------+
 *
 * Each stray is filed in the nearby leaf that holds it: see cluster_strays.c. */
#include "base/adjacency.h"
#include "base/memory.h"
#include "base/sites.h"
#include "base/sort.h"
#include "base/steps.h"
#include "base/threads.h"
#include "exact/squares.h"
#include "quadtree/cluster_strays.h"
#include "quadtree/compressed.h"

#include <stdatomic.h>

/* Of a piece: a leaf, or the number of leaves plus the number of a piece: 4 times its cluster's,
 * plus 0 to 3.
 */
typedef Index Member;

/* Its members in Z order, and a leaf that stands for it. Empty ones are a cluster's last. */
typedef struct {
    const Member *members;
    Index count, leaf;
} ClusterPiece;

/* Where a cluster's splits and members start. */
typedef struct {
    size_t block, members;
} ClusterPlaces;

typedef struct {
    const Tree *clusters;
    Point *leaves;
    Children children; /* each cluster's come to be in Z order */
    SplitIndex index;
    ClusterPlaces *places;
    Member *members;
    ClusterPiece *pieces;
    _Atomic Index *awaiting; /* for each Ref, its parent while that is about to list it */
    bool *is_joined;         /* for each cluster */
} Joiner;

/* The members of one cluster. Those in square k of its block are from start[k] to start[k + 1]. */
typedef struct {
    Member *placed;
    Index start[5];
    Stray *strays;
    Keyed *stray_order; /* by the leaves that hold them; `a` stands for stray number `b` */
    size_t stray_count, strays_placed;
} Lineup;

static Index leaf_of_member(const Joiner *joiner, Member member) {
    const Index leaves = joiner->clusters->leaf_count;
    return member < leaves ? member : joiner->pieces[member - leaves].leaf;
}

/* The Z order of items whose first number is a leaf. */
static int compare_leaves(const void *context, const Keyed *left, const Keyed *right) {
    const Point *leaves = context;
    return compare_z(leaves[left->a], leaves[right->a]);
}

static bool is_stray(const Joiner *joiner, Index piece) {
    const Index cluster = piece / 4;
    return square_level(joiner->leaves[joiner->pieces[piece].leaf],
                        joiner->leaves[joiner->clusters->nodes[cluster].lo]) >
           joiner->index.leaf_level[cluster];
}

static void list_strays(const Joiner *joiner, const Ref *children, Index count, Lineup *lineup) {
    for (Index child = 0; child < count; child++) {
        if (children[child] < joiner->clusters->leaf_count)
            continue;
        const Index cluster = children[child] - joiner->clusters->leaf_count;
        for (Index piece = 4 * cluster; piece < 4 * cluster + 4 && joiner->pieces[piece].count;
             piece++)
            if (is_stray(joiner, piece))
                PUSH(lineup->strays, lineup->stray_count,
                     (Stray){.at = joiner->leaves[joiner->pieces[piece].leaf],
                             .representative = joiner->leaves[joiner->clusters->nodes[cluster].lo],
                             .child = child,
                             .piece = piece});
    }
}

/* By the numbers of their leaves. The quadtree is balanced, so only a few share one. */
static void order_strays(const Joiner *joiner, Lineup *lineup) {
    Keyed *order = lineup->stray_order = NEW(Keyed, lineup->stray_count);
    for (Index i = 0; i < lineup->stray_count; i++)
        order[i] = (Keyed){lineup->strays[i].home.leaves_before,
                           joiner->pieces[lineup->strays[i].piece].leaf, i};
    sort_keyed(order, lineup->stray_count);
    for (size_t lo = 0, hi; lo < lineup->stray_count; lo = hi) {
        hi = end_of_equal_keys(order, lo, lineup->stray_count);
        sort_compared(order + lo, hi - lo, compare_leaves, joiner->leaves);
    }
}

/* How many children the walk has passed once it is through the leaf of the next stray; NO_INDEX if
 * the quadrant has no more. */
static Index next_stray_due(const Lineup *lineup, unsigned quadrant) {
    if (lineup->strays_placed == lineup->stray_count)
        return NO_INDEX;
    const BlockSquare home = lineup->strays[lineup->stray_order[lineup->strays_placed].b].home;
    return home.quadrant > quadrant ? NO_INDEX
                                    : home.children_before + (home.content != EMPTY_SQUARE);
}

/* Appends the next stray. It sinks past the pieces of its leaf's own child that come after it,
 * which are at most four. */
static Member *place_stray(const Joiner *joiner, Lineup *lineup, unsigned quadrant, Member *next) {
    const Stray *stray = &lineup->strays[lineup->stray_order[lineup->strays_placed++].b];
    const Member *first = lineup->placed + lineup->start[quadrant];
    Member *place = next;
    for (; place > first && next - place < 4 &&
           compare_z(joiner->leaves[leaf_of_member(joiner, place[-1])], stray->at) > 0;
         place--)
        *place = place[-1];
    *place = joiner->clusters->leaf_count + stray->piece;
    return next + 1;
}

/* Appends a point, or the pieces of a cluster that are no strays. */
static Member *place_child(const Joiner *joiner, Ref child, Member *next) {
    const Index leaves = joiner->clusters->leaf_count;
    if (child < leaves) {
        *next++ = child;
        return next;
    }
    for (Index piece = 4 * (child - leaves), end = piece + 4;
         piece < end && joiner->pieces[piece].count; piece++)
        if (!is_stray(joiner, piece))
            *next++ = leaves + piece;
    return next;
}

static void place_members(const Joiner *joiner, const Ref *children, const Index start[5],
                          Lineup *lineup) {
    Member *next = lineup->placed;
    for (unsigned quadrant = 0; quadrant < 4; quadrant++) {
        for (Index child = start[quadrant];;) {
            const Index due = next_stray_due(lineup, quadrant);
            for (const Index end = MIN(due, start[quadrant + 1]); child < end; child++)
                next = place_child(joiner, children[child], next);
            if (due == NO_INDEX)
                break;
            next = place_stray(joiner, lineup, quadrant, next);
        }
        lineup->start[quadrant + 1] = (Index)(next - lineup->placed);
    }
}

static void set_pieces(const Joiner *joiner, Index cluster, const Lineup *lineup) {
    Keyed order[4];
    Index count = 0;
    for (Index k = 0; k < 4; k++)
        if (lineup->start[k] < lineup->start[k + 1])
            order[count++] =
                (Keyed){0, leaf_of_member(joiner, lineup->placed[lineup->start[k]]), k};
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
    Lineup lineup = {.placed = joiner->members + joiner->places[cluster].members};
    list_strays(joiner, children, start[4], &lineup);
    if (lineup.stray_count) {
        find_homes(&joiner->index, joiner->places[cluster].block,
                   joiner->clusters->nodes[cluster].level, lineup.strays, lineup.stray_count);
        order_strays(joiner, &lineup);
    }
    place_members(joiner, children, start, &lineup);
    RELEASE_ALL(lineup.strays, lineup.stray_order);
    set_pieces(joiner, cluster, &lineup);
    count_steps(lineup.start[4]);
}

/* A cluster has at most four members for each child, and one for each point. */
static void find_places(Joiner *joiner) {
    const Tree *clusters = joiner->clusters;
    const Index *start = joiner->children.start;
    ClusterPlaces next = {0, 0};
    joiner->places = NEW(ClusterPlaces, clusters->node_count);
    for (Index i = 0; i < clusters->node_count; i++) {
        joiner->places[i] = next;
        next.block = joiner->index.end[next.block];
        next.members += MIN(4 * (size_t)(start[i + 1] - start[i]),
                            clusters->nodes[i].hi - clusters->nodes[i].lo);
    }
    joiner->members = NEW(Member, next.members);
}

static void join_clusters(Joiner *joiner) {
    const Tree *clusters = joiner->clusters;
    joiner->children = tree_children(clusters);

    joiner->awaiting =
        (_Atomic Index *)new_unset_indices((size_t)clusters->leaf_count + clusters->node_count);
    find_places(joiner);
    tree_upward(clusters, join_cluster, joiner);
    release(joiner->places);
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
            const Member member = *piece.members++;
            count_steps(1);
            piece.count--;
            if (member < leaves) {
                order[count++] = member;
            } else {
                open[depth++] = piece;
                piece = joiner->pieces[member - leaves];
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
    RELEASE_ALL(joiner.leaves, joiner.pieces, joiner.members);
    const bool joined = sorted.at && check_order(&sorted, fault);
    count_steps(squares->split_count);
    if (joined)
        *quadtree = quadtree_of_sorted(&sorted);
    sequence_release(&sorted);
    return joined;
}
