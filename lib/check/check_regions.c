/* A boundary is compared with the offsets of the outline, each clipped by every black square that a
 * plain descent finds near it. That needs no outer paths and no linking. */
#include "base/memory.h"
#include "base/random.h"
#include "check/check.h"

#include <math.h>

bool certify_region(const Region *region, Fault *fault) {
    for (size_t i = 1; i < region->count; i++) {
        const Block *parts = region->quads[i].parts;
        if (parts[0] == parts[1] && parts[0] == parts[2] && parts[0] == parts[3])
            return FAULT(fault, "blocks", i, "a square of one colour must not be split");
    }
    return true;
}

static double squared_distance(Box a, Box b) {
    const Gap gap = gap_between(&a, &b);
    return rounded_squared_length(gap.from, gap.to);
}

/* Parts nearest to the offset's own corner go first: they cut most off. */
static void clip_under(const Region *region, Block block, PixelSquare square, Clip *clip) {
    const Box box = square_box(square, 0.5);
    if (block == WHITE_BLOCK || !clip->alive ||
        squared_distance(box, clip->box) > clip->radius * clip->radius * (1 + 0x1p-40))
        return;
    if (block == BLACK_BLOCK)
        clip_by_square(clip, square_box(square, 0.5));
    const Point own = side_corner(clip->fragment.side),
                middle = {(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2};
    for (unsigned turn = 0; turn < 4; turn++) {
        const unsigned k =
            turn ^ ((unsigned)(own.x > middle.x) | (unsigned)(own.y > middle.y) << 1);
        if (block == BLACK_BLOCK)
            clip_by_corner(clip,
                           (Point){k & 1 ? box.high.x : box.low.x, k & 2 ? box.high.y : box.low.y});
        else
            clip_under(region, region->quads[block].parts[k], square_part(square, k), clip);
    }
}

static void descend(const void *context, Clip *clip) {
    clip_under(context, 0, region_root(context), clip);
}

/* Rounding keeps a point in its square of side 1/2, and on the lines between those. */
static uint64_t mix_in(uint64_t key, Point p) {
    key = scramble(key + (uint64_t)(int64_t)(floor(2 * p.x) + ceil(2 * p.x)));
    return scramble(key + (uint64_t)(int64_t)(floor(2 * p.y) + ceil(2 * p.y)));
}

/* A piece of the boundary that is being certified. */
typedef union {
    struct {
        uint64_t hash;
        Index number;
        bool is_ticked;
    };
    Keyed keyed;
} GivenPiece;

static uint64_t hash_of_piece(const Piece *piece) {
    return mix_in(mix_in(mix_in(piece->is_arc, piece->centre), piece->from), piece->to);
}

static bool is_rounding_of(double given, double own, double radius) {
    return fabs(given - own) <= 2 * ordinate_error(own, radius) &&
           floor(2 * given) == floor(2 * own) && ceil(2 * given) == ceil(2 * own);
}

static bool same_piece(const Piece *given, const Piece *own, double radius) {
    return given->is_arc == own->is_arc && same_point(given->centre, own->centre) &&
           is_rounding_of(given->from.x, own->from.x, radius) &&
           is_rounding_of(given->from.y, own->from.y, radius) &&
           is_rounding_of(given->to.x, own->to.x, radius) &&
           is_rounding_of(given->to.y, own->to.y, radius);
}

/* Ticks off the given piece that is this one. */
static bool tick_off(const Boundary *boundary, GivenPiece *given, const Piece *own) {
    const uint64_t hash = hash_of_piece(own);
    size_t lo = 0;
    for (size_t hi = boundary->piece_count; lo < hi;) {
        const size_t middle = (lo + hi) / 2;
        if (given[middle].hash < hash)
            lo = middle + 1;
        else
            hi = middle;
    }
    for (; lo < boundary->piece_count && given[lo].hash == hash; lo++)
        if (!given[lo].is_ticked &&
            same_piece(&boundary->pieces[given[lo].number], own, boundary->radius)) {
            given[lo].is_ticked = true;
            return true;
        }
    return false;
}

/* Ticks off all true pieces. Returns false if one is missing, and describes the first. */
static bool tick_off_all(const Region *region, const Boundary *boundary, GivenPiece *given,
                         Fault *fault) {
    const Outline outline = region_outline(region);
    Clip clip = {.radius = boundary->radius};
    Fragments own = {0};
    bool complete = true;
    for (size_t i = 0; i < outline.count; i++) {
        own.count = 0;
        clip_side(&clip, &outline.sides[i], descend, region, &own);
        for (size_t k = 0; k < own.count; k++) {
            const Piece piece = rounded_fragment(&own.fragments[k], boundary->radius);
            if (!tick_off(boundary, given, &piece) && complete)
                complete = FAULT(fault, "pieces", WHOLE_SECTION,
                                 "the piece from %.12g %.12g to %.12g %.12g is missing",
                                 piece.from.x, piece.from.y, piece.to.x, piece.to.y);
        }
    }
    release(own.fragments);
    release(clip.waiting.fragments);
    release(outline.sides);
    return complete;
}

bool certify_boundary(const Region *region, const Boundary *boundary, Fault *fault) {
    GivenPiece *given = NEW(GivenPiece, boundary->piece_count);
    for (size_t i = 0; i < boundary->piece_count; i++)
        given[i] = (GivenPiece){.hash = hash_of_piece(&boundary->pieces[i]), .number = (Index)i};
    sort_keyed(AS_KEYED(given), boundary->piece_count);
    const bool complete = tick_off_all(region, boundary, given, fault);
    Index wrong = NO_INDEX;
    for (size_t i = 0; i < boundary->piece_count; i++)
        wrong = given[i].is_ticked ? wrong : MIN(wrong, given[i].number);
    release(given);
    return wrong == NO_INDEX ? complete
                             : FAULT(fault, "pieces", wrong, "this is not a piece of the boundary");
}

typedef struct {
    const SegmentTree *tree;
    Sieve sieve;
    size_t next; /* the first cell that has not been met */
    Fault *fault;
} CellWalk;

static bool next_cell_is_in(const CellWalk *walk, PixelSquare square) {
    return walk->next < walk->tree->count &&
           square_holds(square, walk->tree->cells[walk->next].square);
}

static bool describes(const CellWalk *walk, const Patch *cell, const Patch *patch) {
    const size_t count = patch->end - patch->start;
    return cell->inside == patch->inside && cell->end - cell->start == count &&
           (count <= MOST_PIECES_IN_LEAF || !patch->square.level) &&
           (!count || !memcmp(walk->tree->members + cell->start, walk->sieve.stack + patch->start,
                              count * sizeof(PieceNumber)));
}

/* `decider` is the smallest cell around the patch. */
static bool walk_cells(CellWalk *walk, const Patch *patch, const Patch *decider) {
    if (next_cell_is_in(walk, patch->square) &&
        walk->tree->cells[walk->next].square.level == patch->square.level)
        decider = &walk->tree->cells[walk->next++];
    if (!next_cell_is_in(walk, patch->square))
        return describes(walk, decider, patch) ||
               FAULT(walk->fault, "cells", walk->next ? walk->next - 1 : WHOLE_SECTION,
                     "the square %u %u %d is given the wrong side, the wrong pieces or too many",
                     patch->square.x, patch->square.y, patch->square.level);
    for (unsigned k = 0; k < 4; k++) {
        walk->sieve.height = patch->end;
        const Patch part = sieve_part(&walk->sieve, patch, k);
        if (!walk_cells(walk, &part, decider))
            return false;
    }
    return true;
}

bool certify_segment_tree(const Boundary *boundary, const SegmentTree *tree, Fault *fault) {
    CellWalk walk = {tree, {.boundary = boundary, .margin = 0.5}, 0, fault};
    const Patch root = sieve_root(&walk.sieve, (PixelSquare){0, 0, IMAGE_LEVELS});
    const bool right = walk_cells(&walk, &root, &(Patch){0});
    release(walk.sieve.stack);
    return right;
}
