/* The way from code that serves every dimension to the algorithms of the right width. Each entry is
 * the function of that name, and is described in its own header. */
#ifndef SPACE_ALGORITHMS_H
#define SPACE_ALGORITHMS_H

#include "check/check_space.h"
#include "cluster/linkage.h"
#include "density/clustering.h"
#include "emst/boruvka.h"
#include "emst/quadtree/spanning.h"
#include "exact/morton_order.h"
#include "linkage/agglomeration.h"
#include "proximity/graph_measures.h"
#include "proximity/nearest.h"
#include "proximity/spacing.h"
#include "proximity/stretch_factor.h"
#include "proximity/tour.h"
#include "quadtree/compressed.h"
#if WIDTH <= 3
#include "emst/from_pairs.h"
#include "lattice/closest.h"
#include "wspd/coverage.h"
#endif

// clang-format off
#define IN_EVERY_DIMENSION(X)                                                                      \
    X(Sequence, z_sort_sites, Sites *)                                                             \
    X(void, find_duplicates, Sites *)                                                              \
    X(Tree, quadtree_of_sorted, Sequence *)                                                        \
    X(bool, cells_of_quadtree, const Sites *, const Tree *, double, Cells *, Fault *)              \
    X(void, cells_find_parents, Cells *)                                                           \
    X(Nearest, nearest_entries, const Sites *, const Cells *, Index)                               \
    X(Nearest, find_nearest, const Sites *, const Cells *, Index)                                  \
    X(Nearest, nearest_to, const Sites *, const Cells *, const Sites *, Index)                     \
    X(size_t, find_within, const Cells *, const Nearest *, const Sites *, Index, double,           \
      FoundEntry **)                                                                               \
    X(uint64_t, count_within, const Cells *, double, Index)                                       \
    X(size_t, measure_neighbours, const Sites *, const Nearest *, double, Neighbour *, size_t)     \
    X(Graph, quadtree_spanning_tree, const Cells *)                                                \
    X(Clustering, dbscan, const Sites *, const Cells *, double, Index)                             \
    X(Clustering, hdbscan, const Sites *, Cells *, Selection)                                      \
    X(Dendrogram, agglomerate, const Sites *, const Cells *, LinkRule)                             \
    X(bool *, thin_rows, const Sites *, const Cells *, double)                                     \
    X(Graph, spanning_forest, const Sites *, const Graph *)                                        \
    X(KeyedGraph, tree_of_rows, const Sites *, const Graph *)                                      \
    X(Merge *, linkage_matrix, const Sites *, const Dendrogram *)                                  \
    X(size_t, merges_within, const Sites *, const Dendrogram *, double)                            \
    X(Scaled, tour_length, const Sites *, const Index *)                                           \
    X(Scaled, edge_length, const Sites *, Edge)                                                    \
    X(GraphMeasures, measure_graph, const Sites *, const Graph *)                                  \
    X(StretchFactor, measure_stretch_factor, const Sites *, const Graph *, Index)                  \
    X(Edge, closest_pair_in, const Sites *, const Graph *, double)                                 \
    X(bool, certify_sites, const Sites *, Fault *)                                                 \
    X(bool, certify_quadtree, const Sites *, const Tree *, Fault *)                                \
    X(bool, certify_by_cuts, const Sites *, const Graph *, Fault *)

#define UP_TO_THREE_DIMENSIONS(X)                                                                  \
    X(void, decompose, const Cells *, PairSink *, void *)                                          \
    X(Scaled *, pair_distances, const Sites *, const Tree *, const Graph *)                        \
    X(bool, check_coverage, const Cells *, const Graph *, Fault *)                                 \
    X(bool, certify_pairs, const Sites *, const Tree *, double, const Graph *, Fault *)            \
    X(PairFile *, pair_file_new, const Cells *)                                                    \
    X(void, pair_file_add, PairFile *, const Pair *, size_t, size_t)                               \
    X(bool, pair_file_check, const PairFile *, Fault *)                                            \
    X(bool, tree_from_pairs, PairFile *, Graph *, Fault *)                                         \
    X(Nearest, nearest_from_pairs, const Sites *, const Cells *, const Graph *, Index)             \
    X(LatticeSet *, lattice_set_new, uint64_t)                                                     \
    X(void, tracker_release, Tracker *)                                                            \
    X(Answer, tracker_obey, Tracker *, const Command *, double)
// clang-format on

/* The function of that name for a space. Each has pointers of its own, and no table holds them all,
 * so that a tool links only those that it calls. */
#define IN_SPACE(space, name) name##_for(space)

// NOLINTBEGIN(bugprone-macro-parentheses): these are parts of declarations
#define DECLARE_WIDE(Result, name, ...)                                                            \
    extern Result (*const name##_3)(__VA_ARGS__);                                                  \
    extern Result (*const name##_5)(__VA_ARGS__);                                                  \
    extern Result (*const name##_8)(__VA_ARGS__);

#define CHOOSE_AMONG_ALL(Result, name, ...)                                                        \
    static inline Result (*name##_for(Space space))(__VA_ARGS__) {                                 \
        const Index width = width_of(space);                                                       \
        return width == 2 ? name : width == 3 ? name##_3 : width == 5 ? name##_5 : name##_8;       \
    }

#define CHOOSE_AMONG_LOW(Result, name, ...)                                                        \
    extern Result (*const name##_3)(__VA_ARGS__);                                                  \
    static inline Result (*name##_for(Space space))(__VA_ARGS__) {                                 \
        INVARIANT(space.further < 2);                                                              \
        return space.further ? name##_3 : name;                                                    \
    }

/* In a wide build: defines its pointer. */
#define WITH_WIDTH(name, width) name##_##width
#define AT_WIDTH(name, width) WITH_WIDTH(name, width)
#define OFFER_WIDE(Result, name, ...)                                                              \
    extern Result (*const AT_WIDTH(name, WIDTH))(__VA_ARGS__);                                     \
    Result (*const AT_WIDTH(name, WIDTH))(__VA_ARGS__) = name;
// NOLINTEND(bugprone-macro-parentheses)

#if WIDTH == 2
IN_EVERY_DIMENSION(DECLARE_WIDE)
IN_EVERY_DIMENSION(CHOOSE_AMONG_ALL)
UP_TO_THREE_DIMENSIONS(CHOOSE_AMONG_LOW)
#endif

#endif
