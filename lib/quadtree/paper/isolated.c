/* A cluster is what a block of at most four squares holds, with nothing near. So from each node and
 * leaf a group is grown: take in the nearest point outside, then all in the block that now covers
 * the group. A group inside a 2c-cluster stays inside it, until it is that cluster. Growth stops at
 * the level of the parent's square, from where the parent carries on. */
#include "quadtree/paper/isolated.h"

#include "base/memory.h"
#include "base/steps.h"
#include "cluster/cluster_tree.h"
#include "exact/squares.h"
#include "quadtree/surroundings.h"

#include <math.h>

/* Under a node that is smaller and lower, climbing is cheaper than handing down surroundings. */
enum { ANCHOR_SIZE = SIZED(1024, 8), ANCHOR_HEIGHT = SIZED(12, 2) };

typedef struct {
    Ref pieces[4];
    Index piece_count, size, first; /* first: its least place in the order */
    Box box;
} GrowingCluster;

typedef struct {
    const Cells *cells;
    double c;
    Surroundings near; /* each list nearest first */
    uint8_t *heights;  /* of each Ref, up to ANCHOR_HEIGHT */
    Ref anchor;        /* the lowest node above the group's seed whose surroundings are known */
    size_t start;      /* of those surroundings */
    GrowingCluster group;
    Index nearest; /* leaf outside the group */
    LengthKey gap;
    LengthKey diagonal; /* of the group */
    GrowingCluster *found;
    Index found_count;
} Growth;

static void add_piece(Growth *growth, Ref ref) {
    GrowingCluster *group = &growth->group;
    const Cell *cell = &growth->cells->cells[ref];
    const Index first = tree_span(growth->cells->tree, ref).lo;
    group->box = group->piece_count ? box_union(group->box, cell->box) : cell->box;
    group->first = group->piece_count ? MIN(group->first, first) : first;
    group->size += cell->size;
    group->pieces[group->piece_count++] = ref;
}

static bool is_in_group(const Growth *growth, Index leaf) {
    for (Index i = 0; i < growth->group.piece_count; i++) {
        const Node span = tree_span(growth->cells->tree, growth->group.pieces[i]);
        if (span.lo <= leaf && leaf < span.hi)
            return true;
    }
    return false;
}

/* A point within the group's diagonal is in every cluster that the group is in, so it serves as
 * well as the nearest, which may be a thousand levels further down. */
static bool has_near_enough(const Growth *growth) {
    return surely_shorter(MIN(growth->gap, growth->diagonal), growth->diagonal);
}

static void offer_leaf(Growth *growth, Index leaf) {
    const LengthKey gap = gap_key(&growth->cells->cells[leaf].box, &growth->group.box);
    if (gap < growth->gap && !is_in_group(growth, leaf)) {
        growth->gap = gap;
        growth->nearest = leaf;
    }
}

static void search_outside(Growth *growth, Ref ref) {
    const Cell *cell = &growth->cells->cells[ref];
    count_steps(1);
    for (Index i = 0; i < growth->group.piece_count; i++)
        if (growth->group.pieces[i] == ref)
            return;
    if (has_near_enough(growth) || gap_key(&cell->box, &growth->group.box) >= growth->gap)
        return;
    offer_leaf(growth, tree_span(growth->cells->tree, ref).lo);
    if (cell->size == 1)
        return;
    NearRef children[4];
    const Index count = children_by_gap(growth->cells, ref, &growth->group.box, children);
    for (Index i = 0; i < count; i++)
        search_outside(growth, children[i].ref);
}

/* Whether the surroundings have an entry, and it may be within twice a length of the anchor. */
static bool is_close(const Growth *growth, size_t entry, LengthKey length) {
    const Cell *cells = growth->cells->cells;
    if (entry == growth->near.count)
        return false;
    const LengthKey gap = gap_key(&cells[growth->near.refs[entry]].box, &cells[growth->anchor].box);
    return gap <= length || gap - length <= power_key(1) - power_key(0) + 4 * KEY_ERROR;
}

/* Climbs until the square holds all that could be nearer. */
static void find_nearest_outside(Growth *growth, Ref seed) {
    const Cells *cells = growth->cells;
    growth->gap = UINT64_MAX;
    growth->nearest = NO_INDEX;
    growth->diagonal = length_key(growth->group.box.low, growth->group.box.high);
    for (Ref done = seed; done != growth->anchor; done = cells->parent[done]) {
        const Cell *parent = &cells->cells[cells->parent[done]];
        for (Index k = 0; k < child_count(parent); k++)
            if (children_of(cells, parent)[k] != done)
                search_outside(growth, children_of(cells, parent)[k]);
        if (has_near_enough(growth) || (growth->nearest != NO_INDEX &&
                                        cell_encloses(cells, cells->parent[done],
                                                      box_around(&growth->group.box, growth->gap))))
            return;
    }
    /* The group has a point of the anchor, so what is nearer is within its diagonal and gap. */
    for (size_t i = growth->start;
         !has_near_enough(growth) && is_close(growth, i, MAX(growth->diagonal, growth->gap)); i++)
        search_outside(growth, growth->near.refs[i]);
}

/* Makes pieces of the largest Refs in the squares of a level that a box's corners are in. */
static void collect_block(Growth *growth, Ref ref, const Box *box, Level level) {
    const Cell *cell = &growth->cells->cells[ref];
    const Level own = square_level(cell->box.low, cell->box.high), shared = MAX(own, level);
    const Point p = cell->box.low;
    count_steps(1);
    if (MIN(meeting_level(p.x, box->low.x), meeting_level(p.x, box->high.x)) > shared ||
        MIN(meeting_level(p.y, box->low.y), meeting_level(p.y, box->high.y)) > shared)
        return;
    if (own <= level)
        add_piece(growth, ref);
    else
        for (Index k = 0; k < child_count(cell); k++)
            collect_block(growth, children_of(growth->cells, cell)[k], box, level);
}

/* The gap to the box is less than the true distance by at most one diagonal, and the nearest point
 * is found up to rounding: asking for 5c/4 admits only c-clusters, and every 2c-cluster. */
static bool is_isolated(const Growth *growth) {
    if (growth->nearest == NO_INDEX)
        return true;
    const Gap gap = gap_between(&growth->group.box, &growth->cells->cells[growth->nearest].box);
    return clears_box(gap.from, gap.to, 1.25 * growth->c, &growth->group.box);
}

static Level level_of(const Cells *cells, Ref node) {
    return square_level(cells->cells[node].box.low, cells->cells[node].box.high);
}

static void regroup(Growth *growth, Ref around, const Box *box, Level level) {
    for (; around != growth->anchor && !cell_encloses(growth->cells, around, *box); count_steps(1))
        around = growth->cells->parent[around];
    growth->group = (GrowingCluster){0};
    collect_block(growth, around, box, level);
    if (!cell_encloses(growth->cells, around, *box))
        for (size_t i = growth->start; is_close(growth, i, power_key(level + 1)); i++)
            collect_block(growth, growth->near.refs[i], box, level);
}

static void grow_from(Growth *growth, Ref seed) {
    const Cells *cells = growth->cells;
    growth->group = (GrowingCluster){0};
    collect_block(growth, seed, &cells->cells[seed].box, block_level(&cells->cells[seed].box));
    for (;;) {
        find_nearest_outside(growth, seed);
        if (growth->group.size > 1 && is_isolated(growth))
            PUSH(growth->found, growth->found_count, growth->group);
        if (growth->nearest == NO_INDEX)
            return;
        const Box wider = box_union(growth->group.box, cells->cells[growth->nearest].box);
        const Level level = block_level(&wider);
        if (level >= level_of(cells, cells->parent[seed]))
            return;
        regroup(growth, cells->parent[seed], &wider, level);
    }
}

static void sort_surroundings(Growth *growth, size_t start, Ref anchor) {
    const Cell *cells = growth->cells->cells;
    Ref *refs = growth->near.refs;
    const size_t count = growth->near.count - start;
    NearRef *items = NEW(NearRef, count);
    for (size_t i = 0; i < count; i++)
        items[i] = (NearRef){.gap = gap_key(&cells[refs[start + i]].box, &cells[anchor].box),
                             .ref = refs[start + i]};
    sort_keyed(AS_KEYED(items), count);
    for (size_t i = 0; i < count; i++)
        refs[start + i] = items[i].ref;
    release(items);
}

static uint8_t *capped_heights(const Cells *cells) {
    const Ref root = cells->tree->leaf_count, refs = root + cells->tree->node_count;
    uint8_t *heights = NEW_ZEROED(uint8_t, refs);
    for (Ref node = refs; node-- > root + 1;) {
        uint8_t *above = &heights[cells->parent[node]];
        *above = (uint8_t)MAX(*above, MIN(heights[node] + 1, ANCHOR_HEIGHT));
    }
    return heights;
}

/* A group under a node fits in a square of the node's size, so nothing that is over 4c sides away
 * bears on it. */
static void grow_under(Growth *growth, Ref node, Ref anchor, size_t start) {
    const Cells *cells = growth->cells;
    const size_t end = growth->near.count;
    for (Index k = 0; k < child_count(&cells->cells[node]); k++) {
        const Ref child = children_of(cells, &cells->cells[node])[k];
        growth->anchor = anchor;
        growth->start = start;
        grow_from(growth, child);
        if (cells->cells[child].size >= ANCHOR_SIZE || growth->heights[child] == ANCHOR_HEIGHT) {
            const Level level = level_of(cells, child);
            surround_child(&growth->near, start, node, child,
                           (Scope){power_key(level + ilogb(growth->c) + 3), power_key(level)});
            sort_surroundings(growth, end, child);
            grow_under(growth, child, child, end);
            growth->near.count = end;
        } else if (cells->cells[child].size > 1) {
            grow_under(growth, child, anchor, start);
        }
    }
}

/* From the smallest cluster up, each adopts what is uppermost in its pieces. Those are cut at the
 * level of its block, so a larger cluster never has finer ones. */
static Tree nest_groups(const Sites *sites, const Tree *quadtree, const GrowingCluster *groups,
                        Index count) {
    Keyed *by_size = NEW(Keyed, count);
    for (Index i = 0; i < count; i++)
        by_size[i] = (Keyed){.key = pair_key(groups[i].size, groups[i].first), .a = i};
    sort_keyed(by_size, count);
    Index *parent = new_unset_indices((size_t)sites->count + count), clusters = 0;
    Edge *uppermost = NEW(Edge, quadtree->leaf_count); /* from each place: who, and up to where */
    for (Index i = 0; i < quadtree->leaf_count; i++)
        uppermost[i] = (Edge){quadtree->order[i], i + 1};
    for (size_t i = 0; i < count; i = end_of_equal_keys(by_size, i, count), clusters++)
        for (Index k = 0; k < groups[by_size[i].a].piece_count; k++) {
            const Node span = tree_span(quadtree, groups[by_size[i].a].pieces[k]);
            for (Index place = span.lo; place < span.hi; place = uppermost[place].b)
                parent[uppermost[place].a] = clusters;
            uppermost[span.lo] = (Edge){sites->count + clusters, span.hi};
        }
    const Tree tree = tree_of_parents(sites, parent, clusters);
    release(by_size);
    release(parent);
    release(uppermost);
    return tree;
}

Tree isolated_clusters(const Sites *sites, const Cells *cells, double c) {
    const Tree *quadtree = cells->tree;
    const Ref root = quadtree->leaf_count;
    Growth growth = {.cells = cells,
                     .c = c,
                     .near = {.cells = cells, .refs = NEW(Ref, 0)},
                     .heights = capped_heights(cells)};
    if (quadtree->node_count) {
        PUSH(growth.found, growth.found_count,
             (GrowingCluster){.pieces = {root}, .piece_count = 1, .size = root});
        grow_under(&growth, root, root, 0);
    }
    const Tree tree = nest_groups(sites, quadtree, growth.found, growth.found_count);
    release(growth.found);
    release(growth.heights);
    release(growth.near.refs);
    return tree;
}
