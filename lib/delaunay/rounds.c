#include "delaunay/rounds.h"

#include "base/memory.h"
#include "base/random.h"
#include "exact/predicates.h"

static size_t round_of(Index vertex, int growth_bits, uint64_t seed) {
    const uint64_t last_stop = (uint64_t)1 << 30;
    return (size_t)(MOST_ROUNDS - 1 -
                    lowest_bit(scramble(seed + vertex) | last_stop) / growth_bits);
}

Rounds draw_rounds(const Point *at, Index lo, Index hi, int growth_bits, uint64_t seed) {
    Rounds rounds = {.order = NEW(Index, hi - lo)};
    Index *order = rounds.order;
    for (Index vertex = lo; vertex < hi; vertex++)
        rounds.end[round_of(vertex, growth_bits, seed)]++;
    counts_to_starts(rounds.end, MOST_ROUNDS);
    for (Index vertex = lo; vertex < hi; vertex++)
        order[rounds.end[round_of(vertex, growth_bits, seed)]++] = vertex;
    const Index third = first_off_line(at, order, hi - lo);
    if (third < hi - lo)
        SWAP(Index, order[2], order[third]);
    return rounds;
}
