/* Lemma 3.13 of Löffler and Mulzer, for aligned squares.
 *
 * For c >= 2 no square of a cluster's block holds a point from outside it. So the cluster falls
 * into at most four pieces, each a stretch of the final Z order, and any point of a piece can stand
 * for it. From the bottom up, the leaves of a cluster's quadtree put its children's pieces in
 * order. The exception is a stray: a piece across the border of the leaf with its child's
 * representative. Strays are sorted and merged in. */
#include "base/memory.h"
#include "base/sites.h"
#include "base/sort.h"
#include "base/threads.h"
#include "exact/squares.h"
#include "quadtree/cluster_quadtree.h"
#include "quadtree/compressed.h"

/* The leaves from `a` to `b`, linked by `next`. */
typedef Keyed Stretch;

typedef struct {
    Box box;
    Edge pieces[4]; /* first and last leaf, in Z order */
    Index piece_count;
} Joined;

/* A quadrant of a split that a walk has yet to visit. */
typedef struct {
    Ref content;
    Level level;
} Quadrant;

typedef struct {
    const Tree *clusters;
    const Point *leaves;
    Index *next;
    Joined *joined; /* for each cluster */
    Stretch *placed, *strays;
    size_t placed_count, stray_count;
    Box box;
} Joiner;

static int compare_stretches(const void *context, const Stretch *left, const Stretch *right) {
    const Point *leaves = context;
    return compare_z(leaves[left->a], leaves[right->a]);
}

static void place_child(Joiner *joiner, Ref child, Level leaf_level) {
    const Tree *clusters = joiner->clusters;
    if (child < clusters->leaf_count) {
        joiner->placed[joiner->placed_count++] = (Stretch){0, child, child};
        joiner->box = box_union(joiner->box, box_of_point(joiner->leaves[child]));
        return;
    }
    const Joined *joined = &joiner->joined[child - clusters->leaf_count];
    const Point representative = joiner->leaves[tree_span(clusters, child).lo];
    joiner->box = box_union(joiner->box, joined->box);
    for (Index i = 0; i < joined->piece_count; i++) {
        const Stretch piece = {0, joined->pieces[i].a, joined->pieces[i].b};
        if (square_level(joiner->leaves[piece.a], representative) <= leaf_level)
            joiner->placed[joiner->placed_count++] = piece;
        else
            joiner->strays[joiner->stray_count++] = piece;
    }
}

/* Places the children in one square of a block, and moves past its splits. False if too deep. */
static bool walk_square(Joiner *joiner, const Split **split, Quadrant start) {
    Quadrant waiting[3 * (ACROSS_AXIS - LOWEST_LEVEL) + 4];
    waiting[0] = start;
    for (size_t count = start.content != EMPTY_SQUARE; count;) {
        const Quadrant square = waiting[--count];
        if (square.content != SPLIT_SQUARE) {
            place_child(joiner, square.content, square.level);
            continue;
        }
        if (square.level <= LOWEST_LEVEL)
            return false;
        for (int quadrant = 3; quadrant >= 0; quadrant--) {
            waiting[count] = (Quadrant){(*split)->quadrants[quadrant], square.level - 1};
            count += waiting[count].content != EMPTY_SQUARE;
        }
        ++*split;
    }
    return true;
}

static void append(Joiner *joiner, Edge *piece, Stretch stretch) {
    *(piece->a == NO_INDEX ? &piece->a : &joiner->next[piece->b]) = stretch.a;
    piece->b = stretch.b;
}

/* Links the placed stretches [lo, hi) and the strays in the same square of the block. */
static Edge link_square(Joiner *joiner, size_t lo, size_t hi, const Stretch **stray,
                        unsigned quadrant) {
    const Stretch *end = joiner->strays + joiner->stray_count;
    Edge piece = {NO_INDEX, NO_INDEX};
    for (; *stray < end && (*stray)->key == quadrant; ++*stray) {
        while (lo < hi && compare_stretches(joiner->leaves, &joiner->placed[lo], *stray) < 0)
            append(joiner, &piece, joiner->placed[lo++]);
        append(joiner, &piece, **stray);
    }
    while (lo < hi)
        append(joiner, &piece, joiner->placed[lo++]);
    return piece;
}

/* By square of the block, which becomes the key, and in Z order within it. */
static void sort_strays(Joiner *joiner, Level level) {
    sort_compared(joiner->strays, joiner->stray_count, compare_stretches, joiner->leaves);
    for (size_t i = 0; i < joiner->stray_count; i++)
        joiner->strays[i].key =
            block_quadrant(&joiner->box, level, joiner->leaves[joiner->strays[i].a]);
    sort_keyed(joiner->strays, joiner->stray_count);
}

static bool join_cluster(Joiner *joiner, Index cluster, const Split *block) {
    const Node node = joiner->clusters->nodes[cluster];
    const Split *split = block + 1;
    size_t start[5] = {0};
    joiner->placed_count = joiner->stray_count = 0;
    joiner->box = box_of_point(joiner->leaves[node.lo]);
    for (int quadrant = 0; quadrant < 4; quadrant++) {
        if (!walk_square(joiner, &split, (Quadrant){block->quadrants[quadrant], node.level}))
            return false;
        start[quadrant + 1] = joiner->placed_count;
    }
    sort_strays(joiner, node.level);
    Stretch pieces[4];
    Joined *joined = &joiner->joined[cluster];
    const Stretch *stray = joiner->strays;
    *joined = (Joined){.box = joiner->box};
    for (unsigned quadrant = 0; quadrant < 4; quadrant++) {
        const Edge piece =
            link_square(joiner, start[quadrant], start[quadrant + 1], &stray, quadrant);
        if (piece.a != NO_INDEX)
            pieces[joined->piece_count++] = (Stretch){0, piece.a, piece.b};
    }
    sort_compared(pieces, joined->piece_count, compare_stretches, joiner->leaves);
    for (Index i = 0; i < joined->piece_count; i++)
        joined->pieces[i] = (Edge){pieces[i].a, pieces[i].b};
    return true;
}

/* Where the splits of each cluster start. */
static size_t *find_blocks(const Tree *clusters, const ClusterSquares *squares) {
    size_t *blocks = NEW(size_t, clusters->node_count), next = 0;
    for (Index i = 0; i < clusters->node_count; i++) {
        blocks[i] = next;
        for (size_t awaited = 1; awaited; awaited--, next++)
            for (int quadrant = 0; quadrant < 4; quadrant++)
                awaited += squares->splits[next].quadrants[quadrant] == SPLIT_SQUARE;
    }
    return blocks;
}

static bool join_all(Joiner *joiner, const ClusterSquares *squares, Fault *fault) {
    size_t *blocks = find_blocks(joiner->clusters, squares);
    Index left = joiner->clusters->node_count;
    while (left && join_cluster(joiner, left - 1, squares->splits + blocks[left - 1]))
        left--;
    release(blocks);
    return !left || FAULT(fault, "nodes", left - 1,
                          "this node's quadtree splits squares that hold only one double");
}

/* The leaves, by their places in the cluster tree's order, in the order that the links give. */
static Index *linked_order(const Joiner *joiner) {
    Index *order = NEW_ZEROED(Index, joiner->clusters->leaf_count), count = 0;
    for (Index i = 0; joiner->clusters->node_count && i < joiner->joined[0].piece_count; i++) {
        const Edge piece = joiner->joined[0].pieces[i];
        for (Index leaf = piece.a; leaf != piece.b; leaf = joiner->next[leaf])
            order[count++] = leaf;
        order[count++] = piece.b;
    }
    return order;
}

static bool is_out_of_order(const void *context, size_t i) {
    const Point *at = context;
    return i && compare_z(at[i - 1], at[i]) >= 0;
}

static bool check_order(const Sequence *sorted, Fault *fault) {
    const size_t i = parallel_find(sorted->count, is_out_of_order, sorted->at);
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
    const Index count = clusters->leaf_count;
    Point *leaves = gather_points(sites->at, clusters->order, count);
    Joiner joiner = {.clusters = clusters,
                     .leaves = leaves,
                     .next = NEW(Index, count),
                     .joined = NEW(Joined, clusters->node_count),
                     .placed = NEW(Stretch, count),
                     .strays = NEW(Stretch, count)};
    Sequence sorted = {.count = count};
    if (join_all(&joiner, squares, fault)) {
        sorted.number = linked_order(&joiner);
        sorted.at = gather_points(leaves, sorted.number, count);
        for (Index i = 0; i < count; i++)
            sorted.number[i] = clusters->order[sorted.number[i]];
    }
    release(leaves);
    release(joiner.next);
    release(joiner.joined);
    release(joiner.placed);
    release(joiner.strays);
    const bool joined = sorted.at && check_order(&sorted, fault);
    if (joined)
        *quadtree = quadtree_of_sorted(&sorted);
    sequence_release(&sorted);
    return joined;
}
