/* The distance from a set to the other points is the length of the shortest tree edge that leaves
 * it, and a cluster is a component just before Kruskal's algorithm takes that edge. So one run of
 * it, on the true tree, meets every cluster. */
#include "base/memory.h"
#include "base/sites.h"
#include "base/union_find.h"
#include "check/check.h"

/* A component: its box, and the range of places in the order that it touches. */
typedef struct {
    Box box;
    Index lo, hi;
} KruskalComponent;

typedef struct {
    const Tree *tree;
    const Point *at;
    double c, c2;
    bool *confirmed;          /* for each node, that it is a c-cluster */
    KruskalComponent missing; /* a c2-cluster that is no node, if hi is not 0 */
} Audit;

/* Preorder sorts nodes by rising lo, then falling hi. */
static Index find_node(const Tree *tree, Index lo, Index hi) {
    Index first = 0, end = tree->node_count;
    while (first < end) {
        const Index middle = first + (end - first) / 2;
        const Node node = tree->nodes[middle];
        if (node.lo == lo && node.hi == hi)
            return middle;
        if (node.lo < lo || (node.lo == lo && node.hi > hi))
            first = middle + 1;
        else
            end = middle;
    }
    return NO_INDEX;
}

static void audit_component(Audit *audit, const KruskalComponent *group, Index size,
                            KeyedEdge leaving) {
    const Point a = audit->at[leaving.a], b = audit->at[leaving.b];
    if (size == 1 || !clears_box(a, b, audit->c, &group->box))
        return;
    const Index node =
        group->hi - group->lo == size ? find_node(audit->tree, group->lo, group->hi) : NO_INDEX;
    if (node != NO_INDEX)
        audit->confirmed[node] = true;
    else if (!audit->missing.hi && clears_box(a, b, audit->c2, &group->box))
        audit->missing = *group;
}

static void audit_all(Audit *audit, const Sites *sites) {
    const Tree *tree = audit->tree;
    KeyedEdge *edges = reference_tree(sites);
    SetLink *sets = sets_new(sites->count);
    KruskalComponent *groups = NEW(KruskalComponent, sites->count);
    for (Index i = 0; i < tree->leaf_count; i++)
        groups[tree->order[i]] =
            (KruskalComponent){box_of_point(sites->at[tree->order[i]]), i, i + 1};
    for (Index i = 0; i + 1 < tree->leaf_count; i++) {
        const Index a = sets_find(sets, edges[i].a), b = sets_find(sets, edges[i].b);
        audit_component(audit, &groups[a], sets_size(sets, a), edges[i]);
        audit_component(audit, &groups[b], sets_size(sets, b), edges[i]);
        const KruskalComponent joined = {box_union(groups[a].box, groups[b].box),
                                         MIN(groups[a].lo, groups[b].lo),
                                         MAX(groups[a].hi, groups[b].hi)};
        groups[sets_link(sets, a, b)] = joined;
    }
    release(groups);
    release(sets);
    release(edges);
}

/* If children are sorted at every node, each node's least point is its first. */
static bool check_child_order(const Tree *tree, Fault *fault) {
    Children children = tree_children(tree);
    Index first_wrong = NO_INDEX;
    for (Index node = 0; node < tree->node_count; node++)
        for (Index k = children.start[node] + 1; k < children.start[node + 1]; k++) {
            const Index place = tree_span(tree, children.refs[k]).lo;
            if (tree->order[place] < tree->order[tree_span(tree, children.refs[k - 1]).lo])
                first_wrong = MIN(first_wrong, place);
        }
    children_release(&children);
    return first_wrong == NO_INDEX ||
           FAULT(fault, "order", first_wrong,
                 "point %u comes too late: children must be sorted by their least point",
                 tree->order[first_wrong]);
}

bool certify_clusters(const Sites *sites, const Tree *tree, double c, double c2, Fault *fault) {
    if (!check_child_order(tree, fault))
        return false;
    Audit audit = {.tree = tree,
                   .at = sites->at,
                   .c = c,
                   .c2 = c2,
                   .confirmed = NEW_ZEROED(bool, tree->node_count)};
    audit_all(&audit, sites);
    Index node = 1;
    while (node < tree->node_count && audit.confirmed[node])
        node++;
    release(audit.confirmed);
    if (node < tree->node_count)
        return FAULT(fault, "nodes", node, "node %u %u is not a cluster", tree->nodes[node].lo,
                     tree->nodes[node].hi);
    return !audit.missing.hi ||
           FAULT(fault, "nodes", WHOLE_SECTION,
                 "no node holds exactly the cluster of points %u and %u",
                 tree->order[audit.missing.lo], tree->order[audit.missing.hi - 1]);
}
