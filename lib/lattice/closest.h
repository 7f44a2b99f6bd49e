/* A set of grid points with its exact closest pair (Section 2.3 of Amir et al.). */
#ifndef LATTICE_CLOSEST_H
#define LATTICE_CLOSEST_H

#include "lattice/lattice_set.h"

/* `first` is lexicographically before `second`. Of equally close pairs the least counts. */
typedef struct {
    Point first, second;
    bool exists;
} ClosestPair;

/* Starts as {set}. */
typedef struct {
    LatticeSet *set;
    ClosestPair pair;
    bool pair_is_known;
    uint64_t recomputations;
} Tracker;

/* Each returns whether the set has changed. */
bool tracker_add(Tracker *tracker, LatticePoint p);
bool tracker_remove(Tracker *tracker, LatticePoint p);

/* Goes through all points the first time, and after an end of the pair has been removed. */
ClosestPair tracker_closest(Tracker *tracker);

#endif
