/* What the property tests share: seeded point sets, and slow but plain exact geometry. */
#ifndef PROPERTY_SUPPORT_H
#define PROPERTY_SUPPORT_H

#include "base/memory.h"
#include "base/random.h"
#include "base/sites.h"
#include "delaunay/triangulation.h"
#include "exact/morton_order.h"
#include "space/algorithms.h"

#define CHECK(condition) ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition))
_Noreturn void check_failed(const char *file, int line, const char *condition);

/* Runs a property on seeds 0 to count - 1, with 1 to 3 threads. A failure names its seed. */
typedef void Property(uint64_t seed, Random *random);
void for_seeds(const char *name, uint64_t count, Property *property);

/* From 0 to `most` rows, with their duplicates found. The seed picks the family: those of qdgen,
 * small lattices, and clusters astride the lines of the grid. */
Sites random_sites(uint64_t seed, Random *random, Index most);
Sites family_sites(size_t family, Index count, uint64_t seed);

Sequence sorted_vertices(const Sites *sites);
Triangulation triangulate(const Sites *sites);
Tree clusters_of(const Sites *sites, double c);
Graph pairs_in(Space space, const Cells *cells);
Graph all_pairs(const Cells *cells);

/* Random sites with their quadtree, ready for searches. */
typedef struct {
    Sites sites;
    Tree quadtree;
    Cells cells;
} Scene;

Scene *random_scene(uint64_t seed, Random *random, Index most, double epsilon);
/* Room for so many rows in any dimension, and the coordinates of one, to read or to set. */
Sites new_sites(Index dimensions, Index count);
double *place_of_row(const Sites *sites, Index row);

/* In 2, 3, 4, 5 or 8 dimensions, from the same families as random_sites. */
Sites random_places(uint64_t seed, Random *random, Index most);

/* Takes over sites of any dimension. */
Scene *scene_of(Sites sites, double epsilon);

/* For any two rows, how many different lengths are below theirs, exactly: [a * count + b]. */
Index *plain_length_ranks(const Sites *sites);

void scene_release(Scene *scene);

/* Signs from determinants in dyadic numbers, with no filter. */
int plain_orientation(Point a, Point b, Point c);
int plain_circle_side(Point a, Point b, Point c, Point d);
int plain_compare(Point a, Point b, double factor, Point c, Point d); /* |ab| - factor |cd| */

/* The minimum spanning tree by Prim's algorithm on all pairs, sorted as in a stream. */
Graph plain_spanning_tree(const Sites *sites);

bool same_graph(Graph a, Graph b);
bool same_triangulation(const Triangulation *a, const Triangulation *b);

#endif
