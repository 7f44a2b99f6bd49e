/* What happens as the height rises: leaves appear in their basins, and basins meet. */
#ifndef DENSITY_TIMELINE_H
#define DENSITY_TIMELINE_H

#include "quadtree/cells.h"

typedef struct {
    double density;  /* 1 over the height */
    union {          /* condensing replaces the first by the second */
        Edge basins; /* that meet; the same one twice if a leaf appears */
        struct {
            Index set, cluster; /* the root of the set that they are in then, and its cluster */
        } outcome;
    };
    Index leaf;                        /* NO_INDEX if none does */
    unsigned rows : 31, is_higher : 1; /* the leaf's; than the event before */
} Event;

/* From the lowest. */
typedef struct {
    Event *events;
    size_t count;
    Index basin_count;
    size_t low_count; /* the first so many are no higher than the limit */
} Timeline;

/* There must be min_samples rows. Only the leaves of the cells are left afterwards. */
PER_WIDTH Timeline reachability_timeline(const Sites *sites, Cells *cells, Index min_samples,
                                         double limit);

#endif
