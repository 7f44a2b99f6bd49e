/* The tree edges inside a cluster are shorter than all that leave it, so the cluster is a component
 * at some moment of Kruskal's algorithm, and the edge that then leaves it is its distance to the
 * rest. */
#include "cluster/cluster_tree.h"

#include "base/memory.h"
#include "base/union_find.h"

/* A component of two or more points. Its members, points or clusters, wait for their parent in a
 * circular list, of which `member` is one. */
typedef struct {
    Box box;
    Index member;
} Component;

typedef struct {
    const Point *at;
    double c;
    Index rows, cluster_count;
    SetLink *sets;
    Component *components; /* valid at roots of sets of two or more */
    Index *link; /* for each row and cluster: the next member, and in the end its parent */
} Kruskal;

static Index close_cluster(Kruskal *run, Index first) {
    Index member = first;
    do {
        const Index next = run->link[member];
        run->link[member] = run->cluster_count;
        member = next;
    } while (member != first);
    const Index cluster = run->rows + run->cluster_count++;
    run->link[cluster] = cluster;
    return cluster;
}

/* An edge that is plainly shorter than the box's diagonal spares the exact test. */
static bool is_cluster(const Kruskal *run, const Box *box, KeyedEdge edge) {
    return !surely_shorter(edge.key, length_key(box->low, box->high)) &&
           clears_box(run->at[edge.a], run->at[edge.b], run->c, box);
}

/* The component at a root, as the edge leaves it. */
static Component leave(Kruskal *run, Index root, KeyedEdge edge) {
    if (sets_size(run->sets, root) == 1)
        return (Component){box_of_point(run->at[root]), root};
    Component component = run->components[root];
    if (is_cluster(run, &component.box, edge))
        component.member = close_cluster(run, component.member);
    return component;
}

static void prefetch_vertex(const Kruskal *run, Index vertex) {
    const Index above = run->sets[vertex] < 0 ? vertex : (Index)run->sets[vertex];
    PREFETCH(&run->sets[above]);
    PREFETCH(&run->components[above]);
    PREFETCH(&run->link[above]);
    PREFETCH(&run->at[vertex]);
}

static void merge_along(Kruskal *run, const Forest *tree) {
    for (size_t i = 0; i < tree->count; i++) {
        if (i + 2 * PREFETCH_DISTANCE < tree->count) {
            const KeyedEdge *soon = &tree->edges[i + PREFETCH_DISTANCE],
                            *later = soon + PREFETCH_DISTANCE;
            PREFETCH(&run->sets[later->a]);
            PREFETCH(&run->sets[later->b]);
            prefetch_vertex(run, soon->a);
            prefetch_vertex(run, soon->b);
        }
        const KeyedEdge edge = tree->edges[i];
        const Index a = sets_find(run->sets, edge.a), b = sets_find(run->sets, edge.b);
        const Component left = leave(run, a, edge), right = leave(run, b, edge);
        SWAP(Index, run->link[left.member], run->link[right.member]);
        run->components[sets_link(run->sets, a, b)] =
            (Component){box_union(left.box, right.box), left.member};
    }
}

Tree cluster_tree(const Sites *sites, Forest *spanning, double c) {
    sort_edges(&(Metric){sites->at, NULL}, spanning->edges, spanning->count);
    Kruskal run = {sites->at,
                   c,
                   sites->count,
                   0,
                   sets_new(sites->count),
                   NEW(Component, sites->count),
                   new_identity(2 * (size_t)sites->count)};
    merge_along(&run, spanning);
    if (spanning->count)
        close_cluster(&run, run.components[sets_find(run.sets, 0)].member);
    release(run.sets);
    release(run.components);
    for (Index i = 0; i < sites->duplicate_count; i++)
        run.link[sites->duplicates[i].row] = NO_INDEX;
    const Tree tree = tree_of_parents(sites, run.link, run.cluster_count);
    release(run.link);
    return tree;
}
