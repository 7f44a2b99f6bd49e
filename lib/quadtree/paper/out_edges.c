/* Off-line least common ancestors, as by Tarjan. A sweep meets each edge at its later end. Finished
 * subtrees are joined into sets, so the earlier end's set is the child of the common ancestor that
 * holds it; the other child is on the open path, at the same depth. */
#include "quadtree/paper/out_edges.h"

#include "base/memory.h"
#include "base/union_find.h"
#include "exact/lengths.h"

/* An edge between two places in the order of the leaves. */
typedef union {
    struct {
        uint64_t later;
        Index earlier;
    };
    Keyed keyed;
} SweptEdge;

/* The same edge between the two children of one cluster that hold its ends. */
typedef struct {
    Ref a, b;
    Level level; /* of its length */
} SiblingEdge;

static SweptEdge *edges_by_later_end(const Sites *sites, const Tree *tree, const Graph *graph) {
    Index *place = leaf_places(sites, tree);
    SweptEdge *edges = NEW(SweptEdge, graph->count);
    for (size_t i = 0; i < graph->count; i++) {
        const Index a = place[graph->edges[i].a], b = place[graph->edges[i].b];
        edges[i] = (SweptEdge){.later = MAX(a, b), .earlier = MIN(a, b)};
    }
    release(place);
    sort_keyed(AS_KEYED(edges), graph->count);
    return edges;
}

static SiblingEdge *lift_to_siblings(const Sites *sites, const Tree *tree, const SweptEdge *edges,
                                     size_t count) {
    SiblingEdge *lifted = NEW(SiblingEdge, count);
    size_t i = 0;
    const Index leaves = tree->leaf_count;
    Ancestry ancestry = tree_ancestry(tree);
    Children children = tree_children(tree);
    SetLink *sets = sets_new(leaves);
    Ref *top = new_identity(leaves), *path = NEW(Ref, tree->node_count + 1); /* top: of each set */
    for (Index leaf = 0, node = 0; leaf < leaves; leaf++) {
        for (; node < tree->node_count && tree->nodes[node].lo == leaf; node++)
            path[ancestry.depth[leaves + node]] = leaves + node;
        path[ancestry.depth[leaf]] = leaf;
        for (; i < count && edges[i].later == leaf; i++) {
            const Ref earlier = top[sets_find(sets, edges[i].earlier)];
            const Level level = length_level(sites->at[tree->order[edges[i].earlier]],
                                             sites->at[tree->order[leaf]]);
            lifted[i] = (SiblingEdge){earlier, path[ancestry.depth[earlier]], level};
        }
        for (Index done = ancestry.parent[leaf];
             done != NO_INDEX && tree->nodes[done].hi == leaf + 1;
             done = ancestry.parent[leaves + done]) {
            for (Index k = children.start[done]; k < children.start[done + 1]; k++)
                sets_join(sets, leaf, tree_span(tree, children.refs[k]).lo);
            top[sets_find(sets, leaf)] = leaves + done;
        }
    }
    release(top);
    release(path);
    release(sets);
    children_release(&children);
    ancestry_release(&ancestry);
    return lifted;
}

OutSets find_out_sets(const Sites *sites, const Tree *clusters, const Triangulation *dt) {
    const size_t refs = (size_t)clusters->leaf_count + clusters->node_count;
    const Graph graph = triangulation_edges(dt);
    SweptEdge *swept = edges_by_later_end(sites, clusters, &graph);
    release(graph.edges);
    SiblingEdge *edges = lift_to_siblings(sites, clusters, swept, graph.count);
    release(swept);
    const OutSets out = {NEW_ZEROED(size_t, refs + 1), NEW(OutEdge, 2 * graph.count)};
    for (size_t i = 0; i < graph.count; i++) {
        out.start[edges[i].a + 1]++;
        out.start[edges[i].b + 1]++;
    }
    counts_to_starts(out.start + 1, refs);
    for (size_t i = 0; i < graph.count; i++) {
        const Level level = edges[i].level;
        out.edges[out.start[edges[i].a + 1]++] = (OutEdge){edges[i].b, level};
        out.edges[out.start[edges[i].b + 1]++] = (OutEdge){edges[i].a, level};
    }
    release(edges);
    return out;
}
