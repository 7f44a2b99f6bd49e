/* A search would chase pointers through random memory. Instead leaves are peeled off, which gives
 * parents and subtree sizes, and places are handed out in reverse: loads that can all overlap. */
#include "base/preorder.h"

#include "base/memory.h"
#include "base/platform.h"

typedef struct {
    Index degree;
    Index neighbours; /* their exclusive or: the parent, once only that is left */
    Index size;       /* of the subtree; later, the next free place inside it */
} Vertex;

static Vertex *link_vertices(const Graph *tree, Index rows) {
    Vertex *vertices = NEW_ZEROED(Vertex, rows);
    for (size_t i = 0; i < tree->count; i++) {
        const Edge edge = tree->edges[i];
        PREFETCH(&vertices[tree->edges[MIN(i + 2 * PREFETCH_DISTANCE, tree->count - 1)].b]);
        vertices[edge.a].degree++;
        vertices[edge.a].neighbours ^= edge.b;
        vertices[edge.b].degree++;
        vertices[edge.b].neighbours ^= edge.a;
    }
    return vertices;
}

/* All vertices but 0, children before parents. NULL if there is a cycle, which is never peeled. */
static Index *peel(Vertex *vertices, Index rows, size_t edge_count) {
    Index *peeled = NEW(Index, edge_count + 1), count = 0;
    for (Index row = 1; row < rows; row++) {
        peeled[count] = row;
        count += vertices[row].degree == 1;
    }
    for (Index i = 0; i < count; i++) {
        if (i + 2 * PREFETCH_DISTANCE < count) {
            PREFETCH(&vertices[peeled[i + 2 * PREFETCH_DISTANCE]]);
            PREFETCH(&vertices[vertices[peeled[i + PREFETCH_DISTANCE]].neighbours]);
        }
        Vertex *leaf = &vertices[peeled[i]], *parent = &vertices[leaf->neighbours];
        parent->neighbours ^= peeled[i];
        parent->size += ++leaf->size;
        peeled[count] = leaf->neighbours;
        count += (Index)(--parent->degree == 1) & (Index)(parent != vertices);
    }
    if (count == edge_count)
        return peeled;
    release(peeled);
    return NULL;
}

Index *tree_preorder(const Graph *tree, Index rows) {
    if (!tree->count)
        return NEW_ZEROED(Index, 1);
    Vertex *vertices = link_vertices(tree, rows);
    Index *peeled = peel(vertices, rows, tree->count);
    if (!peeled) {
        release(vertices);
        return NULL;
    }
    Index *order = NEW(Index, tree->count + 1);
    order[0] = 0;
    vertices[0].size = 1;
    for (size_t i = tree->count; i-- > 0;) {
        if (i >= 2 * PREFETCH_DISTANCE) {
            PREFETCH(&vertices[peeled[i - 2 * PREFETCH_DISTANCE]]);
            PREFETCH(&vertices[vertices[peeled[i - PREFETCH_DISTANCE]].neighbours]);
        }
        Vertex *child = &vertices[peeled[i]], *parent = &vertices[child->neighbours];
        const Index place = parent->size;
        parent->size += child->size;
        child->size = place + 1;
        order[place] = peeled[i];
    }
    release(peeled);
    release(vertices);
    return order;
}

Index *preorder_parents(const Graph *tree, const Index *order, Index rows) {
    Index *place = NEW(Index, rows), *parents = NEW_ZEROED(Index, tree->count + 1);
    for (Index i = 0; i <= tree->count; i++)
        place[order[i]] = i;
    for (size_t i = 0; i < tree->count; i++) {
        const Index a = place[tree->edges[i].a], b = place[tree->edges[i].b];
        parents[MAX(a, b)] = MIN(a, b);
    }
    release(place);
    return parents;
}

bool fault_no_spanning_tree(Fault *fault) {
    return FAULT(fault, "edges", WHOLE_SECTION, "the edges are not a spanning tree");
}
