#include "wspd/coverage.h"

bool check_coverage(const Cells *cells, const Graph *pairs, Fault *fault) {
    Coverage coverage = coverage_new(cells->tree);
    for (size_t i = 0; i < pairs->count; i++)
        if (!cover_pair(&coverage, cells, pairs->edges[i], pair_gap(cells, pairs->edges[i]), fault))
            return false;
    return !coverage.uncovered ||
           FAULT(fault, "pairs", WHOLE_SECTION, "the pairs do not cover all points");
}
