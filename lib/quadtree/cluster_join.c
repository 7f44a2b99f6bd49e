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

#include "exact/squares.h"
#include "quadtree/cluster_quadtree.h"
#include "quadtree/compressed.h"

/* A leaf or a piece: `a` is a leaf that stands for it, and `b` that same leaf, or the number of
 * leaves plus the number of the piece. */
typedef Keyed Stretch;

/* Its contents, as the `b` of stretches, are contents[lo..hi). */
typedef struct {
    Index leaf, lo, hi;
} Subtree;

/* A cluster's pieces are [first, end), in Z order. */
typedef struct {
    Index first, end;
} Joined;

/* A quadrant of a split that a walk has yet to visit. */
typedef struct {
    Ref content;
    Level level;
} Quadrant;

typedef struct {
    const Tree *clusters;
    const Point *leaves;
    const Box *boxes;
    Joined *joined; /* for each cluster */
    Subtree *pieces;
    Index *contents;
    Index piece_count, content_count;
    Stretch *placed, *strays; /* of the present cluster */
    size_t placed_count, stray_count;
} Joiner;

static int compare_stretches(const void *context, const Stretch *left, const Stretch *right) {
    const Point *leaves = context;
    return compare_z(leaves[left->a], leaves[right->a]);
}

static void place_child(Joiner *joiner, Ref child, Level leaf_level) {
    const Tree *clusters = joiner->clusters;
    if (child < clusters->leaf_count) {
        joiner->placed[joiner->placed_count++] = (Stretch){0, child, child};
        return;
    }
    const Joined joined = joiner->joined[child - clusters->leaf_count];
    const Point representative = joiner->leaves[tree_span(clusters, child).lo];
    for (Index i = joined.first; i < joined.end; i++) {
        const Stretch piece = {0, joiner->pieces[i].leaf, clusters->leaf_count + i};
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

/* The first of the placed stretches [lo, hi) that comes after a stray. */
static size_t place_of_stray(const Joiner *joiner, size_t lo, size_t hi, const Stretch *stray) {
    while (lo < hi) {
        const size_t middle = lo + (hi - lo) / 2;
        if (compare_stretches(joiner->leaves, &joiner->placed[middle], stray) < 0)
            lo = middle + 1;
        else
            hi = middle;
    }
    return lo;
}

/* Makes a piece, perhaps empty, of the placed stretches [lo, hi) and the strays in their square. */
static Subtree merge_square(Joiner *joiner, size_t lo, size_t hi, const Stretch **stray,
                            unsigned quadrant) {
    Subtree piece = {lo < hi ? joiner->placed[lo].a : NO_INDEX, joiner->content_count,
                     joiner->content_count};
    for (;; ++*stray) {
        const bool more =
            *stray < joiner->strays + joiner->stray_count && (*stray)->key == quadrant;
        for (const size_t end = more ? place_of_stray(joiner, lo, hi, *stray) : hi; lo < end; lo++)
            joiner->contents[piece.hi++] = joiner->placed[lo].b;
        if (!more)
            break;
        joiner->contents[piece.hi++] = (*stray)->b;
        piece.leaf = (*stray)->a;
    }
    joiner->content_count = piece.hi;
    return piece;
}

/* By square of the block, which becomes the key, and in Z order within it. */
static void sort_strays(Joiner *joiner, const Box *box, Level level) {
    sort_compared(joiner->strays, joiner->stray_count, compare_stretches, joiner->leaves);
    for (size_t i = 0; i < joiner->stray_count; i++)
        joiner->strays[i].key = block_quadrant(box, level, joiner->leaves[joiner->strays[i].a]);
    sort_keyed(joiner->strays, joiner->stray_count);
}

static void add_pieces(Joiner *joiner, Index cluster, const size_t start[5]) {
    Subtree pieces[4];
    Stretch order[4];
    Index count = 0;
    const Stretch *stray = joiner->strays;
    RESERVE(joiner->contents, joiner->content_count + joiner->placed_count + joiner->stray_count);
    for (unsigned quadrant = 0; quadrant < 4; quadrant++) {
        pieces[quadrant] =
            merge_square(joiner, start[quadrant], start[quadrant + 1], &stray, quadrant);
        if (pieces[quadrant].leaf != NO_INDEX)
            order[count++] = (Stretch){0, pieces[quadrant].leaf, quadrant};
    }
    sort_compared(order, count, compare_stretches, joiner->leaves);
    joiner->joined[cluster] = (Joined){joiner->piece_count, joiner->piece_count + count};
    for (Index i = 0; i < count; i++)
        joiner->pieces[joiner->piece_count++] = pieces[order[i].b];
}

static bool join_cluster(Joiner *joiner, Index cluster, const Split *block) {
    const Level level = joiner->clusters->nodes[cluster].level;
    const Split *split = block + 1;
    size_t start[5] = {0};
    joiner->placed_count = joiner->stray_count = 0;
    for (int quadrant = 0; quadrant < 4; quadrant++) {
        if (!walk_square(joiner, &split, (Quadrant){block->quadrants[quadrant], level}))
            return false;
        start[quadrant + 1] = joiner->placed_count;
    }
    sort_strays(joiner, &joiner->boxes[cluster], level);
    add_pieces(joiner, cluster, start);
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

/* The leaves, by their places in the cluster tree's order, as the root's pieces list them. */
static Index *unfold(const Joiner *joiner) {
    const Index leaves = joiner->clusters->leaf_count;
    const Joined root = leaves > 1 ? joiner->joined[0] : (Joined){0, 0};
    Index *order = NEW_ZEROED(Index, leaves), count = 0;
    Subtree *open = NEW(Subtree, joiner->clusters->node_count);
    for (Index i = root.first; i < root.end; i++) {
        open[0] = joiner->pieces[i];
        for (Index depth = 1; depth;) {
            Subtree *piece = &open[depth - 1];
            if (piece->lo == piece->hi)
                depth--;
            else if (joiner->contents[piece->lo] < leaves)
                order[count++] = joiner->contents[piece->lo++];
            else
                open[depth++] = joiner->pieces[joiner->contents[piece->lo++] - leaves];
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
    const Index count = clusters->leaf_count;
    Point *leaves = gather_points(sites->at, clusters->order, count);
    Children children = tree_children(clusters);
    Box *boxes = tree_boxes(clusters, &children, leaves);
    children_release(&children);
    Joiner joiner = {.clusters = clusters,
                     .leaves = leaves,
                     .boxes = boxes,
                     .joined = NEW(Joined, clusters->node_count),
                     .pieces = NEW(Subtree, 4 * (size_t)clusters->node_count),
                     .contents = NEW(Index, 0),
                     .placed = NEW(Stretch, count),
                     .strays = NEW(Stretch, count)};
    Sequence sorted = {.count = count};
    if (join_all(&joiner, squares, fault)) {
        sorted.number = unfold(&joiner);
        sorted.at = gather_points(leaves, sorted.number, count);
        for (Index i = 0; i < count; i++)
            sorted.number[i] = clusters->order[sorted.number[i]];
    }
    release(leaves);
    release(boxes);
    release(joiner.pieces);
    release(joiner.contents);
    release(joiner.joined);
    release(joiner.placed);
    release(joiner.strays);
    const bool joined = sorted.at && check_order(&sorted, fault);
    if (joined)
        *quadtree = quadtree_of_sorted(&sorted);
    sequence_release(&sorted);
    return joined;
}
