#include "tiling/tile_trees.h"

#include "base/memory.h"
#include "base/union_find.h"
#include "emst/boruvka.h"
#include "exact/edge_order.h"

void sort_wide_edges(WideEdge *edges, size_t count) {
    Keyed *items = NEW(Keyed, count);
    WideEdge *old = NEW(WideEdge, count);
    for (size_t i = 0; i < count; i++) {
        old[i] = (WideEdge){MIN(edges[i].a, edges[i].b), MAX(edges[i].a, edges[i].b)};
        items[i] = (Keyed){old[i].b, (Index)i, 0};
    }
    sort_keyed(items, count);
    for (size_t i = 0; i < count; i++)
        items[i].key = old[items[i].a].a;
    sort_keyed(items, count);
    for (size_t i = 0; i < count; i++)
        edges[i] = old[items[i].a];
    release(items);
    release(old);
}

static void add_link(TileTree *tree, const Sites *sites, const RowNumber *numbers, Edge edge,
                     Edge gates) {
    PUSH(tree->links, tree->link_count,
         (TileLink){{numbers[edge.a], numbers[edge.b]},
                    {numbers[gates.a], numbers[gates.b]},
                    sites->at[edge.a],
                    sites->at[edge.b]});
}

TileTree tree_of_tile(const Sites *sites, const Cdt *tile) {
    const RowNumber *numbers = tile->tile.numbers;
    TileTree tree = {NEW(WideEdge, sites->count), 0, NEW(TileLink, 0), 0};
    Graph edges = cdt_edges(tile);
    Index *gate = new_unset_indices(sites->count);
    size_t inner = 0;
    for (size_t i = 0; i < edges.count; i++) {
        const Edge edge = edges.edges[i];
        const bool has_a = box_holds(tile->tile.box, sites->at[edge.a]),
                   has_b = box_holds(tile->tile.box, sites->at[edge.b]);
        if (has_a && has_b)
            edges.edges[inner++] = edge;
        else {
            gate[edge.a] = edge.a;
            gate[edge.b] = edge.b;
        }
        if (has_a && !has_b)
            add_link(&tree, sites, numbers, edge, edge);
    }
    edges.count = inner;
    const Graph forest = spanning_forest(sites, &edges);
    const KeyedGraph sorted = sorted_by_length(sites, &forest);
    SetLink *sets = sets_new(sites->count);
    for (const KeyedEdge *edge = sorted.edges; edge < sorted.edges + sorted.count; edge++) {
        const Index a = sets_find(sets, edge->a), b = sets_find(sets, edge->b);
        if (gate[a] != NO_INDEX && gate[b] != NO_INDEX)
            add_link(&tree, sites, numbers, (Edge){edge->a, edge->b}, (Edge){gate[a], gate[b]});
        else
            tree.edges[tree.edge_count++] = (WideEdge){numbers[edge->a], numbers[edge->b]};
        const Index either = MIN(gate[a], gate[b]);
        gate[sets_link(sets, a, b)] = either;
    }
    sort_wide_edges(tree.edges, tree.edge_count);
    RELEASE_ALL(edges.edges, gate, forest.edges, sorted.edges, sets);
    return tree;
}

/* For link i, places 2i and 2i + 1 get the ranks of its two ends or gates among all such. */
static Index *rank_ends(const TileLink *links, Index count, bool of_gates) {
    Keyed *items = NEW(Keyed, 2 * (size_t)count);
    for (Index i = 0; i < 2 * count; i++) {
        const WideEdge pair = of_gates ? links[i / 2].gates : links[i / 2].edge;
        items[i] = (Keyed){i % 2 ? pair.b : pair.a, i, 0};
    }
    sort_keyed(items, 2 * (size_t)count);
    Index *ranks = NEW(Index, 2 * (size_t)count);
    for (Index i = 0, rank = 0; i < 2 * count; i++)
        ranks[items[i].a] = rank += i && items[i].key != items[i - 1].key;
    release(items);
    return ranks;
}

WideEdge *settle_links(const TileLink *links, Index count, size_t *edge_count) {
    Index *ends = rank_ends(links, count, false), *gates = rank_ends(links, count, true);
    Point *at = NEW(Point, 2 * (size_t)count);
    KeyedEdge *sorted = NEW(KeyedEdge, count);
    for (Index i = 0, place = 0; i < count; i++, place += 2) {
        at[place] = links[i].from, at[place + 1] = links[i].to;
        sorted[i] = keyed_edge(at, place, place + 1);
    }
    sort_edges(&(Metric){at, ends, 0}, sorted, count);
    SetLink *sets = sets_new(2 * (size_t)count);
    WideEdge *edges = NEW(WideEdge, count);
    *edge_count = 0;
    for (const KeyedEdge *edge = sorted; edge < sorted + count; edge++)
        if (sets_join(sets, gates[edge->a], gates[edge->b]))
            edges[(*edge_count)++] = links[edge->a / 2].edge;
    sort_wide_edges(edges, *edge_count);
    RELEASE_ALL(ends, gates, at, sorted, sets);
    return edges;
}
