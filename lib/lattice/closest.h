/* A set of grid points with its exact closest pair (Section 2.3 of Amir et al.). */
#ifndef LATTICE_CLOSEST_H
#define LATTICE_CLOSEST_H

#include "base/word_map.h"
#include "lattice/lattice_set.h"

/* `first` is lexicographically before `second`. Of equally close pairs the least counts. */
typedef struct {
    Point first, second;
    bool exists;
} ClosestPair;

/* What one point knows of the points that were there when it last looked: which was nearest or, if
 * there is no `partner`, that none was within 2^level. */
typedef struct {
    LatticePoint owner, partner;
    uint32_t stamp; /* the claim is void unless its owner still has it */
    int8_t level;
    bool has_partner;
} Claim;

/* Starts as {set}. */
typedef struct {
    LatticeSet *set;
    bool tracking; /* the closest pair has been asked for */
    Claim *claims; /* a heap, with the shortest on top */
    size_t claim_count;
    WordMap stamps; /* of the points in the set */
    uint32_t last_stamp;
    uint64_t recomputations;
} Tracker;

/* Each returns whether the set has changed. */
PER_WIDTH bool tracker_add(Tracker *tracker, LatticePoint p);
PER_WIDTH bool tracker_remove(Tracker *tracker, LatticePoint p);

/* Goes through all points the first time. After that, O(log u) searches a change, amortized. */
PER_WIDTH ClosestPair tracker_closest(Tracker *tracker);

enum { MOST_LATTICE_DIMENSIONS = 3 };
typedef enum { COMMAND_ADD, COMMAND_DEL, COMMAND_NEAR, COMMAND_CLOSEST } Verb;

typedef struct {
    Verb verb;
    uint32_t coordinates[MOST_LATTICE_DIMENSIONS];
} Command;

/* The points found, one after the other. After a change, the count is 1 if it had an effect. */
typedef struct {
    Index count;
    uint32_t coordinates[2 * MOST_LATTICE_DIMENSIONS];
} Answer;

PER_WIDTH Answer tracker_obey(Tracker *tracker, const Command *command, double epsilon);

PER_WIDTH void tracker_release(Tracker *tracker);

#endif
