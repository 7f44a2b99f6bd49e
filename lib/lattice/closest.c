#include "lattice/closest.h"

#include <math.h>

static bool pair_precedes(ClosestPair a, ClosestPair b) {
    const int order = compare_lengths(a.first, a.second, b.first, b.second);
    if (order)
        return order < 0;
    return same_point(a.first, b.first) ? point_precedes(a.second, b.second)
                                        : point_precedes(a.first, b.first);
}

/* The search need only reach as far as the pair is long, and few points fit in that disc. */
static void consider(void *context, LatticePoint p) {
    Tracker *tracker = context;
    const ClosestPair old = tracker->pair;
    Seeker seeker =
        seeker_new(p, 0, old.exists ? rounded_squared_length(old.first, old.second) : INFINITY);
    seeker.skips_itself = true;
    lattice_set_search(tracker->set, &seeker);
    const bool leads = point_precedes(seeker.from, seeker.best);
    const ClosestPair pair = {leads ? seeker.from : seeker.best, leads ? seeker.best : seeker.from,
                              true};
    if (seeker.found && (!old.exists || pair_precedes(pair, old)))
        tracker->pair = pair;
}

bool tracker_add(Tracker *tracker, LatticePoint p) {
    const bool added = lattice_set_add(tracker->set, p);
    if (added && tracker->pair_is_known)
        consider(tracker, p);
    return added;
}

bool tracker_remove(Tracker *tracker, LatticePoint p) {
    if (tracker->pair.exists && (same_point(as_point(p), tracker->pair.first) ||
                                 same_point(as_point(p), tracker->pair.second)))
        tracker->pair_is_known = tracker->pair.exists = false;
    return lattice_set_remove(tracker->set, p);
}

ClosestPair tracker_closest(Tracker *tracker) {
    if (!tracker->pair_is_known) {
        lattice_set_each(tracker->set, consider, tracker);
        tracker->pair_is_known = true;
        tracker->recomputations++;
    }
    return tracker->pair;
}
