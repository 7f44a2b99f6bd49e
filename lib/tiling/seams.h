/* The triangulation of a set from those of its tiles, after Funke and Sanders (2017).
 *
 * A tile's triangle whose circle stays inside the tile is one of the whole set. A vertex with only
 * such triangles around it is done; the others are the border. Every other triangle of the whole
 * set has its corners on borders, and so is in their triangulation too, since the rule for ties
 * holds on subsets. The corners of those that meet a tile, as far as they are outside it, are its
 * halo. With its halo, a tile has the whole set's triangles wherever they meet it. */
#ifndef TILING_SEAMS_H
#define TILING_SEAMS_H

#include "delaunay/triangulation.h"

/* For each row, whether it is on the border. Duplicates go with their first rows. */
bool *find_border(const Sites *sites, Box box);

typedef struct {
    Index tile, row;
} HaloRow;

/* The rows of all halos, sorted by tile and row, each once. Duplicates are among them. */
HaloRow *find_halos(const Sites *sites, const Triangulation *dt, const Box *tiles, Index tile_count,
                    size_t *count);

/* Drops the triangles that have no point in a box, and the hull. */
void keep_triangles_at(const Point *at, Box box, Triangulation *dt);

#endif
