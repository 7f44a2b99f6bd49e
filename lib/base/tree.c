#include "base/tree.h"

#include "base/memory.h"
#include "base/threads.h"

#include <string.h>

static const char *misfit(Node node, Node previous, Node parent) {
    if (node.lo < previous.lo)
        return "is out of preorder";
    if (node.hi > parent.hi)
        return "overlaps an earlier node without lying inside it";
    if (node.lo == parent.lo && node.hi == parent.hi)
        return "repeats its parent";
    return NULL;
}

static bool check_spans(const Tree *tree, Fault *fault) {
    const Index leaves = tree->leaf_count;
    for (Index i = 0; i < tree->node_count; i++) {
        const Node node = tree->nodes[i];
        if (node.hi > leaves || node.lo >= node.hi || node.hi - node.lo < 2)
            return FAULT(fault, "nodes", i, "node %u %u must hold two or more of the %u leaves",
                         node.lo, node.hi, leaves);
    }
    if (leaves > 1 && !tree->node_count)
        return FAULT(fault, "nodes", WHOLE_SECTION, "the root, 0 %u, is missing", leaves);
    if (leaves > 1 && (tree->nodes[0].lo != 0 || tree->nodes[0].hi != leaves))
        return FAULT(fault, "nodes", 0, "the first node must be the root, 0 %u", leaves);
    return true;
}

bool tree_check_nesting(const Tree *tree, Fault *fault) {
    if (!check_spans(tree, fault))
        return false;
    Index *path = NEW(Index, tree->node_count + 1), depth = 0, i = 1;
    const char *cause = NULL;
    path[0] = 0;
    for (; i < tree->node_count && !cause; i++) {
        while (tree->nodes[path[depth]].hi <= tree->nodes[i].lo)
            depth--;
        cause = misfit(tree->nodes[i], tree->nodes[i - 1], tree->nodes[path[depth]]);
        path[++depth] = i;
    }
    release(path);
    return !cause || FAULT(fault, "nodes", i - 1, "node %u %u %s", tree->nodes[i - 1].lo,
                           tree->nodes[i - 1].hi, cause);
}

Children tree_children(const Tree *tree) {
    const Index leaves = tree->leaf_count, nodes = tree->node_count;
    Children children = {NEW(Index, nodes + 1), NEW(Ref, leaves + nodes)};
    /* Backwards through the preorder, `ending[i]` is the largest subtree seen that ends at leaf i.
     */
    Ref *ending = new_identity(leaves);
    Index place = nodes ? leaves + nodes - 1 : 0;
    children.start[nodes] = place;
    for (Index i = nodes; i-- > 0;) {
        const Node node = tree->nodes[i];
        for (Index end = node.hi; end > node.lo; end = tree_span(tree, ending[end - 1]).lo)
            children.refs[--place] = ending[end - 1];
        children.start[i] = place;
        ending[node.hi - 1] = leaves + i;
    }
    release(ending);
    return children;
}

typedef struct {
    Index *nodes;
    size_t count;
} Postponed;

typedef struct {
    const Tree *tree;
    NodeTask *task;
    void *context;
    Postponed *postponed; /* for each slice */
} Climb;

/* A slice of the preorder holds whole subtrees, but for the ancestors of the next slice. */
static void climb_slice(void *context, Slice slice) {
    const Climb job = *(const Climb *)context;
    const Node *nodes = job.tree->nodes;
    const Index end = slice.hi < job.tree->node_count ? nodes[slice.hi].lo : NO_INDEX;
    Postponed *later = &job.postponed[slice.index];
    for (Index node = (Index)slice.hi; node-- > slice.lo;)
        if (nodes[node].hi > end)
            PUSH(later->nodes, later->count, node);
        else
            job.task(job.context, node);
}

void tree_upward(const Tree *tree, NodeTask *task, void *context) {
    INVARIANT(!tree->node_count || (!tree->nodes->lo && tree->nodes->hi == tree->leaf_count));
    Climb job = {tree, task, context, NEW_ZEROED(Postponed, slice_count(tree->node_count))};
    parallel_slices(tree->node_count, climb_slice, &job);
    for (size_t slice = slice_count(tree->node_count); slice-- > 0;) {
        for (size_t i = 0; i < job.postponed[slice].count; i++)
            task(context, job.postponed[slice].nodes[i]);
        release(job.postponed[slice].nodes);
    }
    release(job.postponed);
}

Ancestry tree_ancestry(const Tree *tree) {
    const size_t refs = (size_t)tree->leaf_count + tree->node_count;
    const Ancestry ancestry = {new_unset_indices(refs), NEW_ZEROED(Index, refs)};
    Children children = tree_children(tree);
    for (Index node = 0; node < tree->node_count; node++)
        for (Index k = children.start[node]; k < children.start[node + 1]; k++) {
            ancestry.parent[children.refs[k]] = node;
            ancestry.depth[children.refs[k]] = ancestry.depth[tree->leaf_count + node] + 1;
        }
    children_release(&children);
    return ancestry;
}

void ancestry_release(Ancestry *ancestry) {
    release(ancestry->parent);
    release(ancestry->depth);
}

Index *leaf_places(const Sites *sites, const Tree *tree) {
    Index *place = NEW(Index, sites->count);
    for (Index i = 0; i < tree->leaf_count; i++)
        place[tree->order[i]] = i;
    for (Index i = 0; i < sites->duplicate_count; i++)
        place[sites->duplicates[i].row] = place[sites->duplicates[i].first];
    return place;
}

Index *first_leaves(const Tree *tree) {
    Index *first = new_identity((size_t)tree->leaf_count + tree->node_count);
    for (Index i = 0; i < tree->node_count; i++)
        first[tree->leaf_count + i] = tree->nodes[i].lo;
    return first;
}

void children_release(Children *children) {
    release(children->start);
    release(children->refs);
    *children = (Children){0};
}

void tree_release(Tree *tree) {
    release(tree->order);
    release(tree->nodes);
    *tree = (Tree){0};
}
