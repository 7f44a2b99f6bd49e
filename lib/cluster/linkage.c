#include "cluster/linkage.h"

#include "base/union_find.h"

Edge *merged_halves(Index rows, const KeyedGraph *tree) {
    INVARIANT(!tree->count || tree->count < rows);
    Edge *halves = NEW(Edge, tree->count);
    SetLink *sets = sets_new(rows);
    Component *component = new_identity(rows); /* of each root */
    for (Index i = 0; i < tree->count; i++) {
        if (i + PREFETCH_DISTANCE < tree->count) {
            const KeyedEdge soon = tree->edges[i + PREFETCH_DISTANCE];
            PREFETCH(&sets[soon.a]);
            PREFETCH(&sets[soon.b]);
            PREFETCH(&component[soon.a]);
            PREFETCH(&component[soon.b]);
        }
        const Index a = sets_find(sets, tree->edges[i].a), b = sets_find(sets, tree->edges[i].b);
        halves[i] = (Edge){component[a], component[b]};
        component[sets_link(sets, a, b)] = rows + i;
    }
    release(component);
    release(sets);
    return halves;
}

KeyedGraph tree_of_rows(const Sites *sites, const Graph *spanning) {
    const size_t count = spanning->count + sites->duplicate_count;
    const Graph all = {NEW(Edge, count), count};
    memcpy(all.edges, spanning->edges, spanning->count * sizeof(Edge));
    for (Index i = 0; i < sites->duplicate_count; i++)
        all.edges[spanning->count + i] =
            (Edge){sites->duplicates[i].first, sites->duplicates[i].row};
    const KeyedGraph sorted = sorted_by_length(sites, &all);
    release(all.edges);
    return sorted;
}

Merge *linkage_matrix(const Sites *sites, const Dendrogram *dendrogram) {
    const KeyedGraph *tree = &dendrogram->tree;
    const Index rows = sites->count;
    Edge *halves = merged_halves(rows, tree);
    Merge *merges = NEW(Merge, tree->count);
    for (size_t i = 0; i < tree->count; i++) {
        const Component low = MIN(halves[i].a, halves[i].b), high = MAX(halves[i].a, halves[i].b);
        merges[i] =
            (Merge){low, high,
                    (low < rows ? 1 : merges[low - rows].size) +
                        (high < rows ? 1 : merges[high - rows].size),
                    dendrogram->heights ? dendrogram->heights[i]
                                        : distance_in(sites->space, sites->at[tree->edges[i].a],
                                                      sites->at[tree->edges[i].b])};
    }
    for (size_t i = 1; i < tree->count; i++)
        if (scaled_ratio(merges[i].height, merges[i - 1].height) < 1)
            merges[i].height = merges[i - 1].height;
    release(halves);
    return merges;
}

size_t merges_within(const Sites *sites, const Dendrogram *dendrogram, double distance) {
    const KeyedGraph *tree = &dendrogram->tree;
    const Scaled *heights = dendrogram->heights;
    const Point limit = along_x(chord_of_arc(sites->space, distance));
    size_t count = 0;
    while (count < tree->count &&
           (heights ? ldexp(heights[count].mantissa, heights[count].exponent) <= distance
                    : compare_lengths(sites->at[tree->edges[count].a],
                                      sites->at[tree->edges[count].b], along_x(0), limit) <= 0))
        count++;
    return count;
}

#if WIDTH == 2 /* this serves every width */
Index *flat_labels(Index rows, const KeyedGraph *tree, size_t merges) {
    INVARIANT(merges <= tree->count);
    SetLink *sets = sets_new(rows);
    for (size_t i = 0; i < merges; i++)
        sets_join(sets, tree->edges[i].a, tree->edges[i].b);
    Index *labels = NEW_ZEROED(Index, rows), used = 0;
    for (Index row = 0; row < rows; row++) {
        Index *label = &labels[sets_find(sets, row)];
        *label = *label ? *label : ++used;
        labels[row] = *label;
    }
    release(sets);
    return labels;
}
#endif
