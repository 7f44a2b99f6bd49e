/* Arrays of points and boxes, by themselves and in a tree's order. */
#include "base/memory.h"
#include "base/random.h"
#include "base/sites.h"
#include "base/threads.h"
#include "base/tree.h"

#include <stdatomic.h>

typedef struct {
    const Point *at;
    const Index *which;
    Point *gathered;
} Gather;

static void gather_slice(void *context, Slice slice) {
    const Gather job = *(const Gather *)context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        PREFETCH(&job.at[job.which[MIN(i + 2 * PREFETCH_DISTANCE, slice.hi - 1)]]);
        job.gathered[i] = job.at[job.which[i]];
    }
}

Point *gather_points(const Point *at, const Index *which, size_t count) {
    Gather job = {at, which, NEW(Point, count)};
    parallel_slices(count, gather_slice, &job);
    return job.gathered;
}

Box bounding_box(const Point *at, size_t count) {
    INVARIANT(count > 0);
    Box box = box_of_point(at[0]);
    for (size_t i = 1; i < count; i++)
        box = box_union(box, box_of_point(at[i]));
    return box;
}

typedef struct {
    const Point *at;
    atomic_uint_least64_t sum;
} Hashing;

static void hash_slice(void *context, Slice slice) {
    Hashing *job = context;
    uint64_t sum = 0;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        uint64_t hash = scramble(bits_of(AXIS(job->at[i], 0)) + i);
        for (int k = 1; k < WIDTH; k++)
            hash = scramble(hash ^ bits_of(AXIS(job->at[i], k)));
        sum += hash;
    }
    job->sum += sum;
}

uint64_t seed_of_points(const Point *at, size_t count) {
    Hashing job = {at, 0};
    parallel_slices(count, hash_slice, &job);
    return job.sum;
}

typedef struct {
    const Tree *tree;
    const Children *children;
    const Point *leaves;
    Box *boxes;
} NodeBounding;

static void bound_node(void *context, Index node) {
    const NodeBounding *job = context;
    const Index leaves = job->tree->leaf_count;
    Box box = box_of_point(job->leaves[job->tree->nodes[node].lo]);
    for (Index k = job->children->start[node]; k < job->children->start[node + 1]; k++) {
        const Ref child = job->children->refs[k];
        box = box_union(box, child < leaves ? box_of_point(job->leaves[child])
                                            : job->boxes[child - leaves]);
    }
    job->boxes[node] = box;
}

Box *tree_boxes(const Tree *tree, const Children *children, const Point *leaves) {
    NodeBounding job = {tree, children, leaves, NEW(Box, tree->node_count)};
    tree_upward(tree, bound_node, &job);
    return job.boxes;
}

Point *first_points(const Sites *sites, const Tree *tree) {
    Point *points = memory_resize(gather_points(sites->at, tree->order, tree->leaf_count),
                                  (size_t)tree->leaf_count + tree->node_count, sizeof(Point));
    for (Index i = 0; i < tree->node_count; i++)
        points[tree->leaf_count + i] = points[tree->nodes[i].lo];
    return points;
}

Box *ref_boxes(const Sites *sites, const Tree *tree) {
    Point *leaves = gather_points(sites->at, tree->order, tree->leaf_count);
    Children children = tree_children(tree);
    Box *boxes = memory_resize(tree_boxes(tree, &children, leaves),
                               (size_t)tree->leaf_count + tree->node_count, sizeof(Box));
    memmove(boxes + tree->leaf_count, boxes, tree->node_count * sizeof *boxes);
    for (Index i = 0; i < tree->leaf_count; i++)
        boxes[i] = box_of_point(leaves[i]);
    children_release(&children);
    release(leaves);
    return boxes;
}
