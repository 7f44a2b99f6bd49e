#include "emst/paper/gamma.h"

#include "base/memory.h"
#include "base/steps.h"
#include "emst/staircase.h"

/* The extended cone reaches 67.5 degrees to each side; supergraph.h says why. */
enum { CONE_SECTORS = 6 };

/* Vertex 2r is start(r), and 2r + 1 is end(r). Only the wspd-edges are stored. */
typedef struct {
    size_t *first; /* for each Ref, its place in `targets` */
    Ref *targets;
    Index *waiting; /* for each vertex, the edges into it that have not been followed */
    Index *ready, ready_count;
} Gamma;

/* The pair from left to right, or with a = NO_INDEX if it gives no edge. */
static Pair wspd_edge(Pair pair, unsigned sector, unsigned rightward) {
    const unsigned from_cone = (sector + SECTORS + CONE_SECTORS - rightward) % SECTORS;
    if (from_cone % (SECTORS / 2) >= 2 * CONE_SECTORS)
        return (Pair){NO_INDEX, NO_INDEX};
    return from_cone < SECTORS / 2 ? pair : (Pair){pair.b, pair.a};
}

static void add_wspd_edges(Gamma *gamma, size_t refs, const Graph *pairs, const uint8_t *sectors,
                           unsigned rightward) {
    gamma->first = NEW_ZEROED(size_t, refs + 1);
    for (size_t i = 0; i < pairs->count; i++) {
        const Pair edge = wspd_edge(pairs->edges[i], sectors[i], rightward);
        if (edge.a != NO_INDEX) {
            gamma->first[edge.a + 1]++;
            gamma->waiting[2 * edge.b]++;
        }
    }
    gamma->targets = NEW(Ref, counts_to_starts(gamma->first + 1, refs));
    for (size_t i = 0; i < pairs->count; i++) {
        const Pair edge = wspd_edge(pairs->edges[i], sectors[i], rightward);
        if (edge.a != NO_INDEX)
            gamma->targets[gamma->first[edge.a + 1]++] = edge.b;
    }
}

static void follow(Gamma *gamma, Index vertex) {
    if (--gamma->waiting[vertex] == 0)
        gamma->ready[gamma->ready_count++] = vertex;
}

Index *gamma_order(const Cells *cells, const Graph *pairs, const uint8_t *sectors,
                   unsigned rightward) {
    const Index leaves = cells->tree->leaf_count, refs = leaves + cells->tree->node_count;
    Gamma gamma = {.waiting = NEW(Index, 2 * (size_t)refs), .ready = NEW(Index, 2 * (size_t)refs)};
    for (Ref ref = 0; ref < refs; ref++) {
        gamma.waiting[2 * ref] = 1;
        gamma.waiting[2 * ref + 1] = ref < leaves ? 1 : child_count(&cells->cells[ref]);
    }
    add_wspd_edges(&gamma, refs, pairs, sectors, rightward);
    Index *order = NEW(Index, leaves), count = 0;
    for (follow(&gamma, 2 * leaves); gamma.ready_count;) {
        const Index vertex = gamma.ready[--gamma.ready_count];
        const Ref ref = vertex / 2;
        if (vertex % 2 == 0 && ref < leaves) {
            order[count++] = ref;
            follow(&gamma, vertex + 1);
        } else if (vertex % 2 == 0) {
            for (Index k = 0; k < child_count(&cells->cells[ref]); k++)
                follow(&gamma, 2 * children_of(cells, &cells->cells[ref])[k]);
        } else if (ref != leaves) {
            follow(&gamma, 2 * cells->parent[ref] + 1);
            for (size_t k = gamma.first[ref]; k < gamma.first[ref + 1]; k++)
                follow(&gamma, 2 * gamma.targets[k]);
        }
    }
    count_steps(2 * (uint64_t)refs + pairs->count + gamma.first[refs]);
    release(gamma.first);
    release(gamma.targets);
    release(gamma.waiting);
    release(gamma.ready);
    return order;
}
