/* Putting segments into a Delaunay mesh, however they overlap, touch or cross. */
#ifndef DELAUNAY_CONSTRAINED_SEGMENTS_H
#define DELAUNAY_CONSTRAINED_SEGMENTS_H

#include "base/sort.h"
#include "delaunay/constrained/site_mesh.h"

/* Between two rows, which may be in one place. */
typedef struct {
    Index from, to;
    Index polygon; /* whose ring it is part of, or NO_INDEX */
} Constraint;

/* The region is the union of the polygons. If `enclosed`, it is instead all that the segments shut
 * off from the outside and from the holes. With neither it is the hull. */
typedef struct {
    Constraint *segments;
    Index count;
    double *markers;     /* for each segment, or NULL */
    Index *polygon_rows; /* the first row of each polygon */
    Index polygon_count;
    bool enclosed;
    Point *holes;
    Index hole_count;
    Point *material_seeds; /* if `enclosed`: a point in the part that has each material */
    Index material_count;
} Constraints;

static inline double constraint_marker(const Constraints *all, Index i) {
    return all->markers ? all->markers[i] : 0;
}

void add_constraint(Constraints *all, Constraint segment, double marker);

/* Replaces a set's segments by other ones. */
void replace_segments(Constraints *all, Constraints others);

/* No segments, ready for such others. */
Constraints no_segments_like(const Constraints *all);

/* An edge of the mesh, and a segment that runs along it. */
typedef union {
    struct {
        uint64_t ends; /* the pair_key of its rows, the lesser first */
        Index segment;
        Index earlier; /* while placing: 1 + the piece before on this edge, or 0 */
    };
    Keyed keyed;
} SegmentPiece;

/* What has become of the segments. */
typedef struct {
    SegmentPiece *pieces; /* sorted by their ends */
    size_t count;
    Index *crossed; /* for each row that was added, a segment that it splits */
    Index crossing_count;
    Index conflict[2]; /* two segments that cross, after a failure */
    bool exhausted;    /* or else the crossings were too many */
} Placement;

/* Where two segments cross, that point, rounded, becomes a new row. Fails if there would be more
 * than `most_crossings`, and with 0 says which two cross. Segments go in random order, which bounds
 * the expected changes by O(n log^2 n) (Agarwal, Arge and Yi, 2005). */
bool place_segments(SiteMesh *sites, const Constraints *given, Index most_crossings,
                    Placement *placement);

/* Sets the segments of `cdt`, and their markers. */
void read_segments(const Constraints *given, const Placement *placement, Cdt *cdt);

void placement_release(Placement *placement);
void constraints_release(Constraints *given);

#endif
