#include "proximity/spanner.h"

#include "base/adjacency.h"
#include "base/memory.h"
#include "base/rounded.h"

Graph spanner_of_pairs(const Tree *tree, Graph pairs) {
    Index *first_row = first_leaves(tree);
    for (Ref ref = 0; ref < tree->leaf_count + tree->node_count; ref++)
        first_row[ref] = tree->order[first_row[ref]];
    renumber_graph(&pairs, first_row);
    release(first_row);
    sort_graph(&pairs);
    return pairs;
}

double spanner_stretch(double epsilon) {
    INVARIANT(epsilon < 0.5);
    return to_digits((1 + 2 * epsilon) / (1 - 2 * epsilon), PARAMETER_DIGITS);
}

double epsilon_for_stretch(double stretch) {
    const double most = MIN((stretch - 1) / (stretch + 1) / 2, 0.49);
    const double nearest = to_digits(most, 3);
    return spanner_stretch(nearest) <= stretch ? nearest : to_digits(most * 0.99, 3);
}
