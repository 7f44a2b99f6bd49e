/* Of any two points, the one that looked last has a claim no longer than their distance. So the
 * shortest claim bounds every distance from below, and is the closest pair if both its points are
 * there. If not, its owner looks again, four times as far. No search reaches much beyond that
 * bound, so each has O(1) points in reach. */
#include "lattice/closest.h"

#include "base/heap.h"
#include "base/steps.h"

#include <math.h>

enum { REACH_LEVELS = 2, WHOLE_GRID_LEVEL = 33 };

static ClosestPair pair_of(const Claim *claim) {
    const Point a = as_point(claim->owner), b = as_point(claim->partner);
    if (!claim->has_partner)
        return (ClosestPair){along_x(0), along_x((double)((uint64_t)1 << claim->level)), false};
    return point_precedes(a, b) ? (ClosestPair){a, b, true} : (ClosestPair){b, a, true};
}

/* A bound excludes its own length, so at a tie it comes after a pair. */
static bool claim_precedes(const void *unused, const void *left, const void *right) {
    (void)unused;
    const ClosestPair a = pair_of(left), b = pair_of(right);
    const int order = compare_lengths(a.first, a.second, b.first, b.second);
    count_steps(1);
    if (order || !a.exists || !b.exists)
        return order ? order < 0 : a.exists;
    return same_point(a.first, b.first) ? point_precedes(a.second, b.second)
                                        : point_precedes(a.first, b.first);
}

static void push_claim(Tracker *tracker, Claim claim) {
    HEAP_PUSH(tracker->claims, tracker->claim_count, &claim, claim_precedes, NULL);
}

static void pop_claim(Tracker *tracker) {
    HEAP_POP(tracker->claims, tracker->claim_count, claim_precedes, NULL);
}

/* The level of a search that reaches beyond the shortest claim. */
static int next_level(const Tracker *tracker) {
    if (!tracker->claim_count)
        return WHOLE_GRID_LEVEL;
    const ClosestPair shortest = pair_of(tracker->claims);
    return MIN(length_level(shortest.first, shortest.second) + REACH_LEVELS, WHOLE_GRID_LEVEL);
}

static void look(Tracker *tracker, LatticePoint p, int level) {
    Seeker seeker = seeker_new(p, 0, ldexp(1, 2 * level));
    seeker.skips_itself = true;
    lattice_set_search(tracker->set, &seeker);
    count_steps(1);
    tracker->last_stamp += 1U + (tracker->last_stamp == UINT32_MAX);
    word_map_put(&tracker->stamps, key_of(p), tracker->last_stamp);
    const bool found = seeker.found && compare_lengths(seeker.from, seeker.best, along_x(0),
                                                       along_x(ldexp(1, level))) <= 0;
    if (found || level < WHOLE_GRID_LEVEL)
        push_claim(tracker,
                   (Claim){p, on_lattice(seeker.best), tracker->last_stamp, (int8_t)level, found});
}

static void look_around(void *context, LatticePoint p) {
    look(context, p, next_level(context));
}

static bool is_void(const Tracker *tracker, const Claim *claim) {
    return word_map_get(&tracker->stamps, key_of(claim->owner)) != claim->stamp;
}

/* Keeps the heap no larger than a multiple of the set. */
static void drop_void_claims(Tracker *tracker) {
    const size_t count = tracker->claim_count;
    if (count < 2 * tracker->stamps.count + 16)
        return;
    tracker->claim_count = 0;
    for (size_t i = 0; i < count; i++)
        if (!is_void(tracker, &tracker->claims[i]))
            push_claim(tracker, tracker->claims[i]);
}

bool tracker_add(Tracker *tracker, LatticePoint p) {
    const bool added = lattice_set_add(tracker->set, p);
    if (added && tracker->tracking)
        look_around(tracker, p);
    return added;
}

bool tracker_remove(Tracker *tracker, LatticePoint p) {
    if (tracker->tracking) {
        word_map_put(&tracker->stamps, key_of(p), 0);
        drop_void_claims(tracker);
    }
    return lattice_set_remove(tracker->set, p);
}

ClosestPair tracker_closest(Tracker *tracker) {
    if (!tracker->tracking)
        lattice_set_each(tracker->set, look_around, tracker);
    tracker->tracking = true;
    while (tracker->claim_count) {
        const Claim shortest = tracker->claims[0];
        const bool stands = !is_void(tracker, &shortest);
        if (stands && shortest.has_partner &&
            word_map_get(&tracker->stamps, key_of(shortest.partner)))
            return pair_of(&shortest);
        const int level = next_level(tracker);
        pop_claim(tracker);
        if (stands)
            look(tracker, shortest.owner, level);
        tracker->recomputations += stands;
    }
    return (ClosestPair){.exists = false};
}

void tracker_release(Tracker *tracker) {
    lattice_set_release(tracker->set);
    release(tracker->claims);
    word_map_release(&tracker->stamps);
}

Answer tracker_obey(Tracker *tracker, const Command *command, double epsilon) {
    LatticePoint p;
    memcpy(&p, command->coordinates, sizeof p);
    if (command->verb == COMMAND_ADD || command->verb == COMMAND_DEL)
        return (Answer){
            .count = (command->verb == COMMAND_ADD ? tracker_add : tracker_remove)(tracker, p)};
    ClosestPair pair = {0};
    Answer answer = {0};
    if (command->verb == COMMAND_NEAR) {
        Seeker seeker = seeker_new(p, epsilon, INFINITY);
        lattice_set_search(tracker->set, &seeker);
        pair.first = seeker.best;
        answer.count = seeker.found;
    } else {
        pair = tracker_closest(tracker);
        answer.count = pair.exists ? 2 : 0;
    }
    const LatticePoint ends[] = {on_lattice(pair.first),
                                 on_lattice(pair.exists ? pair.second : pair.first)};
    memcpy(answer.coordinates, ends, sizeof ends);
    return answer;
}
