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

static bool has_fit_span(Node node, Index leaves) {
    return node.hi <= leaves && node.lo < node.hi && node.hi - node.lo > 1;
}

static bool check_spans(const Tree *tree, Fault *fault) {
    const Index leaves = tree->leaf_count;
    for (Index i = 0; i < tree->node_count; i++) {
        const Node node = tree->nodes[i];
        if (!has_fit_span(node, leaves))
            return FAULT(fault, "nodes", i, "node %u %u must hold two or more of the %u leaves",
                         node.lo, node.hi, leaves);
    }
    if (leaves > 1 && !tree->node_count)
        return FAULT(fault, "nodes", WHOLE_SECTION, "the root, 0 %u, is missing", leaves);
    if (leaves > 1 && (tree->nodes[0].lo != 0 || tree->nodes[0].hi != leaves))
        return FAULT(fault, "nodes", 0, "the first node must be the root, 0 %u", leaves);
    return true;
}

static bool check_in_order(const Tree *tree, Fault *fault) {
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

/* The nodes of a slice that no other of it holds, or that reach into the next. */
typedef struct {
    const Tree *tree;
    Tree *rims; /* of each slice */
    atomic_bool has_misfit;
} Nesting;

/* Checks the nodes of a slice against each other, and leaves its rim for later. */
static void nest_slice(void *context, Slice slice) {
    Nesting *job = context;
    const Node *nodes = job->tree->nodes;
    const Index end = slice.hi < job->tree->node_count ? nodes[slice.hi].lo : NO_INDEX;
    Tree *rim = &job->rims[slice.index];
    Node *path = NEW(Node, SLICE_ITEMS + 1), *top = path;
    *top = (Node){0, NO_INDEX, 0};
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Node node = nodes[i];
        const bool spans = has_fit_span(node, job->tree->leaf_count);
        while (spans && top->hi <= node.lo)
            top--;
        if (!spans || misfit(node, nodes[i ? i - 1 : 0], *top)) {
            job->has_misfit = true;
            break;
        }
        if (top == path || node.hi > end)
            PUSH(rim->nodes, rim->node_count, node);
        *++top = node;
    }
    release(path);
}

/* If anything is amiss, the nodes are gone through in order to name one. */
bool tree_check_nesting(const Tree *tree, Fault *fault) {
    const size_t slices = slice_count(tree->node_count);
    Nesting job = {tree, NEW_ZEROED(Tree, slices), false};
    parallel_slices(tree->node_count, nest_slice, &job);
    Tree rims = {.leaf_count = tree->leaf_count};
    for (size_t slice = 0; slice < slices; slice++) {
        for (Index i = 0; i < job.rims[slice].node_count; i++)
            PUSH(rims.nodes, rims.node_count, job.rims[slice].nodes[i]);
        release(job.rims[slice].nodes);
    }
    const bool nests = !job.has_misfit && check_in_order(&rims, fault);
    RELEASE_ALL(job.rims, rims.nodes);
    return nests || check_in_order(tree, fault);
}

typedef struct {
    const Tree *tree;
    Children children;
    Ref *ending; /* for each leaf, the largest subtree so far that ends there */
    Ref *last;   /* child of each node */
    Ref *elder;  /* for each Ref, the sibling before it */
} ChildListing;

static void chain_children(void *context, Index i) {
    const ChildListing *job = context;
    const Node node = job->tree->nodes[i];
    Index count = 0;
    Ref *link = &job->last[i];
    for (Index end = node.hi; end > node.lo; count++) {
        *link = job->ending[end - 1];
        end = tree_span(job->tree, *link).lo;
        link = &job->elder[*link];
    }
    job->children.start[i + 1] = count;
    job->ending[node.hi - 1] = job->tree->leaf_count + i;
}

static void list_children(void *context, Slice slice) {
    const ChildListing job = *(const ChildListing *)context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        const Ref *child = &job.last[i];
        for (Index place = job.children.start[i + 1]; place > job.children.start[i];
             child = &job.elder[*child])
            job.children.refs[--place] = *child;
    }
}

Children tree_children(const Tree *tree) {
    const Index leaves = tree->leaf_count, nodes = tree->node_count;
    ChildListing job = {tree,
                        {NEW(Index, nodes + 1), NEW(Ref, leaves + nodes)},
                        new_identity(leaves),
                        NEW(Ref, nodes),
                        NEW(Ref, leaves + nodes)};
    tree_upward(tree, chain_children, &job);
    job.children.start[0] = 0;
    for (Index i = 0; i < nodes; i++)
        job.children.start[i + 1] += job.children.start[i];
    parallel_slices(nodes, list_children, &job);
    RELEASE_ALL(job.ending, job.last, job.elder);
    return job.children;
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
