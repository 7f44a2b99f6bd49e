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

Box *tree_boxes(const Tree *tree, const Children *children, const Point *leaves) {
    Box *boxes = NEW(Box, tree->node_count);
    for (Index i = tree->node_count; i-- > 0;) {
        Box box = box_of_point(leaves[tree->nodes[i].lo]);
        for (Index k = children->start[i]; k < children->start[i + 1]; k++) {
            const Ref child = children->refs[k];
            box = box_union(box, child < tree->leaf_count ? box_of_point(leaves[child])
                                                          : boxes[child - tree->leaf_count]);
        }
        boxes[i] = box;
    }
    return boxes;
}

Point *first_points(const Sites *sites, const Tree *tree) {
    Point *points = NEW(Point, (size_t)tree->leaf_count + tree->node_count);
    for (Ref ref = 0; ref < tree->leaf_count + tree->node_count; ref++)
        points[ref] = sites->at[tree->order[tree_span(tree, ref).lo]];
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
