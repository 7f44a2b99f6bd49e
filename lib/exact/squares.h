/* Aligned squares [i 2^L, (i + 1) 2^L) x [j 2^L, (j + 1) 2^L), exactly for all finite doubles.
 *
 * Think of a coordinate as a fixed-point number in two's complement: its digits from place L up
 * are i. A far corner need not be a double, so a square is named by a level and a point in it.
 * Beyond the plane, a "square" is a cube. */
#ifndef EXACT_SQUARES_H
#define EXACT_SQUARES_H

#include "base/platform.h"
#include "base/tree.h"

#include <math.h>

enum {
    FINEST_LEVEL = -1076, /* the least that a threaded quadtree can have */
    LOWEST_LEVEL = -1074, /* a square this small holds one point */
    HIGHEST_LEVEL = 1024, /* a square this large holds a quadrant of the plane */
    ACROSS_AXIS = 1025    /* stands for the level at which opposite signs would meet */
};

/* A square's quadrants in Z order are SW, SE, NW, NE: these flags add up to the number. */
enum { EAST = 1, NORTH = 2 };

/* The bits of a double whose digits are those of x or, below 0, their complements. */
static inline uint64_t folded_bits(double x) {
    const uint64_t bits = bits_of(x), negative = bits >> 63;
    return (bits ^ negative << 63) - negative;
}

/* The least level at which two folded coordinates of one sign share an interval. */
static inline Level folded_meeting_level(uint64_t a, uint64_t b) {
    const Level biased = (Level)(MAX(a, b) >> 52), differing = bit_length(a ^ b);
    return differing ? MAX(biased, 1) - 1075 + MIN(differing, 53) : LOWEST_LEVEL;
}

/* The least level at which a and b share an interval. */
static inline Level meeting_level(double a, double b) {
    if ((bits_of(a) ^ bits_of(b)) >> 63)
        return ACROSS_AXIS;
    return folded_meeting_level(folded_bits(a), folded_bits(b));
}

/* The least level at which p and q share a square. */
static inline Level square_level(Point p, Point q) {
    Level highest = LOWEST_LEVEL;
    EACH_AXIS (k) {
        const Level level = meeting_level(AXIS(p, k), AXIS(q, k));
        highest = k ? MAX(highest, level) : level;
    }
    return highest;
}

/* floor(x / 2^level) modulo 2^32. */
static inline uint32_t interval_number(double x, Level level) {
    const uint64_t bits = bits_of(x), hidden = (uint64_t)1 << 52;
    const uint64_t flip = 0 - (bits >> 63);
    const Level biased = (Level)(bits >> 52 & 0x7ff), shift = level - (MAX(biased, 1) - 1075);
    const uint64_t folded = ((bits & (hidden - 1)) | (biased ? hidden : 0)) + flip;
    if (shift >= 0)
        return (uint32_t)((folded >> MIN(shift, 63)) ^ flip);
    return (uint32_t)((folded ^ flip) << MIN(-shift, 63));
}

/* How many intervals b is after a, or plus or minus FAR_OFFSET if that is very many. */
int32_t interval_offset(double a, double b, Level level);
enum { FAR_OFFSET = 1 << 24 };

/* Which half p is in, of its interval of a level; or of the axis for ACROSS_AXIS. */
static inline unsigned half_of(double x, Level level) {
    return level == ACROSS_AXIS ? x >= 0 : interval_number(x, level - 1) & 1;
}

/* A cube is halved along two axes at a time, the last ones first, so that no node of a quadtree has
 * more than four children. A rank counts those steps upward from the lowest level. */
typedef int32_t SplitRank;
enum { AXIS_PAIRS = (WIDTH + 1) / 2, SPLIT_RANKS = (ACROSS_AXIS - LOWEST_LEVEL + 1) * AXIS_PAIRS };

/* The step that parts two different points. */
static HOT_INLINE SplitRank split_rank(Point p, Point q) {
    SplitRank highest = 0;
    EACH_AXIS (k) {
        const SplitRank rank =
            (meeting_level(AXIS(p, k), AXIS(q, k)) - LOWEST_LEVEL) * AXIS_PAIRS + k / 2;
        highest = k ? MAX(highest, rank) : rank;
    }
    return highest;
}

static inline Level level_of_rank(SplitRank rank) {
    return rank / AXIS_PAIRS + LOWEST_LEVEL;
}

/* Of points [lo, hi) in Z order: the first that a step above some rank parts from at[lo], or hi. */
static inline Index end_of_square(const Point *at, Index lo, Index hi, SplitRank rank) {
    for (Index inside = lo; hi - inside > 1;) {
        const Index probe = inside + (hi - inside) / 2;
        if (split_rank(at[lo], at[probe]) <= rank)
            inside = probe;
        else
            hi = probe;
    }
    return hi;
}

/* The quadrant into which such a step puts a point. */
static inline unsigned quadrant_at(Point p, SplitRank rank) {
    const int axis = rank % AXIS_PAIRS * 2;
    const Level level = level_of_rank(rank);
    return half_of(AXIS(p, axis), level) |
           (axis + 1 < WIDTH ? half_of(AXIS(p, axis + 1), level) << 1 : 0);
}

/* The highest grid line between two points: WIDTH times its level above the lowest, plus the axis
 * that it cuts. Z order decides by that line. */
typedef int32_t Cut;

static inline Cut cut_between(Point p, Point q) {
    Cut highest = 0;
    EACH_AXIS (k) {
        const Cut cut = (meeting_level(AXIS(p, k), AXIS(q, k)) - LOWEST_LEVEL) * WIDTH + k;
        highest = k ? MAX(highest, cut) : cut;
    }
    return highest;
}

/* Negative, 0 or positive as p comes before q in Z order, equals it or comes after. */
static inline int compare_z(Point p, Point q) {
    int by_axis[WIDTH];
    EACH_AXIS (k)
        by_axis[k] = SIGN_OF_DIFFERENCE(AXIS(p, k), AXIS(q, k));
    return by_axis[(unsigned)cut_between(p, q) % WIDTH]; /* an even bet, so not a branch */
}

/* The level of the smallest square that holds a box. If the box meets both sides of an axis, it is
 * that of the smallest square centred on the origin. */
static inline Level enclosing_level(const Box *box) {
    const Level level = square_level(box->low, box->high);
    if (level != ACROSS_AXIS)
        return level;
    uint64_t magnitude = 0;
    EACH_AXIS (k) {
        const uint64_t low = folded_bits(AXIS(box->low, k)), high = folded_bits(AXIS(box->high, k));
        magnitude = MAX(magnitude, MAX(low, high));
    }
    return folded_meeting_level(magnitude, 0) + 1;
}

#if WIDTH == 2
static inline bool is_horizontal(Cut cut) {
    return cut % 2 != 0;
}

/* The quadrant of p in its square of the given level, or in the plane for ACROSS_AXIS. */
static inline unsigned quadrant_of(Point p, Level level) {
    return half_of(p.x, level) | half_of(p.y, level) << 1;
}

/* The centre of p's square of a level. False at extreme levels, and where it might be no double. */
static inline bool square_centre(Point p, Level level, Point *centre) {
    if (level < -900 || level > 900)
        return false;
    const double side = double_of((uint64_t)(1023 + level) << 52),
                 per_side = double_of((uint64_t)(1023 - level) << 52);
    const Point place = {p.x * per_side, p.y * per_side};
    if (!(fabs(place.x) + fabs(place.y) < 0x1p50))
        return false;
    const Point cut = {(double)(int64_t)place.x, (double)(int64_t)place.y}; /* toward 0 */
    *centre = (Point){(cut.x + 0.5 - (cut.x * side > p.x)) * side,
                      (cut.y + 0.5 - (cut.y * side > p.y)) * side};
    return true;
}

/* The least level at which a 2 x 2 block of squares covers a box. */
Level block_level(const Box *box);

/* The quadrant of a point of the box in such a block, whose SW square holds the box's low corner.
 */
static inline unsigned block_quadrant(const Box *box, Level level, Point p) {
    return (meeting_level(box->low.x, p.x) > level ? EAST : 0U) |
           (meeting_level(box->low.y, p.y) > level ? NORTH : 0U);
}
#endif

#endif
