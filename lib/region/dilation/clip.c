#include "region/dilation/clip.h"

#include "base/memory.h"
#include "exact/lengths.h"

Spot turned_spot(Spot spot, Bearing turn) {
    const Spot half = turn & 1 ? (Spot){negated_ordinate(spot.y), spot.x} : spot;
    return turn & 2 ? (Spot){negated_ordinate(half.x), negated_ordinate(half.y)} : half;
}

static Point rounded_spot(const Spot *spot, Bearing turn, double radius) {
    return turned((Point){rounded_ordinate(&spot->x, radius), rounded_ordinate(&spot->y, radius)},
                  turn);
}

Piece rounded_fragment(const Fragment *fragment, double radius) {
    const Side *side = fragment->side;
    return (Piece){rounded_spot(&fragment->from, side->turn, radius),
                   rounded_spot(&fragment->to, side->turn, radius),
                   fragment->is_arc ? side_corner(side) : (Point){0, 0}, fragment->is_arc};
}

static int compare(const Clip *clip, const Ordinate *a, const Ordinate *b) {
    return compare_ordinates(a, b, clip->radius);
}

/* The sign of base + radii * R - other - other_radii * R. */
static int compare_plain(const Clip *clip, const Ordinate *o, double other, int other_radii) {
    return SIGN_OF_DIFFERENCE(o->base - other, (other_radii - o->radii) * clip->radius);
}

/* Of a part of a side's offset, from rounded ends in its frame. */
static Box box_between(const Side *side, Point from, Point to, double radius) {
    const double slack = 4 * ordinate_error((double)MOST_PIXELS_ACROSS + radius, radius);
    return turned_box((Box){{to.x - slack, from.y - slack}, {from.x + slack, to.y + slack}},
                      side->turn);
}

static void update_box(Clip *clip) {
    const Fragment *s = &clip->fragment;
    clip->box = box_between(s->side, (Point){s->from.x.value, s->from.y.value},
                            (Point){s->to.x.value, s->to.y.value}, clip->radius);
}

/* The margin is for the rounding of the fragments' ends. */
Box offset_box(const Side *side, double radius) {
    return box_between(side, (Point){side->x + radius + 0.25, side->low - 0.25},
                       (Point){side->x - 0.25, side->high + radius + 0.25}, radius);
}

/* Takes off what lies from one spot of the offset to another. NULL stands for the offset's end. */
static void cut(Clip *clip, const Spot *enter, const Spot *leave) {
    Fragment *s = &clip->fragment;
    if ((enter && compare(clip, &enter->y, &s->to.y) >= 0) ||
        (leave && compare(clip, &leave->y, &s->from.y) <= 0))
        return;
    const bool keeps_head = enter && compare(clip, &enter->y, &s->from.y) > 0,
               keeps_tail = leave && compare(clip, &leave->y, &s->to.y) < 0;
    if (keeps_head && keeps_tail)
        PUSH(clip->waiting.fragments, clip->waiting.count,
             (Fragment){s->side, s->is_arc, *leave, s->to});
    if (keeps_head)
        s->to = *enter;
    else if (keeps_tail)
        s->from = *leave;
    else
        clip->alive = false;
    update_box(clip);
}

/* A disc on the side itself only touches the line from within. */
static void clip_line_by_disc(Clip *clip, Point centre) {
    const Ordinate line = plain_ordinate(clip->fragment.side->x, 1, clip->radius);
    if (centre.x > clip->fragment.side->x && compare_plain(clip, &line, centre.x, -1) >= 0)
        cut(clip, &(Spot){line, chord_end(centre.x, centre.y, &line, -1, clip->radius)},
            &(Spot){line, chord_end(centre.x, centre.y, &line, 1, clip->radius)});
}

/* A disc covers less than half of another's circle, centred on the direction towards it. */
static void clip_arc_by_disc(Clip *clip, Point centre) {
    const double radius = clip->radius;
    const Point own = {clip->fragment.side->x, clip->fragment.side->high}, origin = {0, 0},
                d = {centre.x - own.x, centre.y - own.y}, start = {radius, 0}, end = {0, radius};
    if ((d.x <= 0 && d.y <= 0) || compare_lengths(origin, d, origin, (Point){2 * radius, 0}) > 0)
        return;
    const bool has_start = compare_lengths(start, d, start, origin) <= 0,
               has_end = compare_lengths(end, d, end, origin) <= 0;
    if (!has_start && !has_end && (d.x <= 0 || d.y <= 0))
        return;
    Spot enter, leave;
    if (!has_start)
        enter = lens_tip(own, centre, -1, radius);
    if (!has_end)
        leave = lens_tip(own, centre, 1, radius);
    cut(clip, has_start ? NULL : &enter, has_end ? NULL : &leave);
}

void clip_by_corner(Clip *clip, Point corner) {
    if (clip->alive)
        (clip->fragment.is_arc ? clip_arc_by_disc : clip_line_by_disc)(
            clip, turned(corner, turn_back(clip->fragment.side->turn)));
}

/* A rectangle that ends on the line only because it is grown from the same side does not cover it.
 */
static void clip_line_by_rectangle(Clip *clip, const Spot *low, const Spot *high) {
    const Side *side = clip->fragment.side;
    const Ordinate line = plain_ordinate(side->x, 1, clip->radius);
    if (compare_plain(clip, &low->x, side->x, 1) <= 0 &&
        compare_plain(clip, &high->x, side->x, 1) >= 0 &&
        !(high->x.radii && high->x.base == side->x))
        cut(clip, &(Spot){line, low->y}, &(Spot){line, high->y});
}

/* The spot of the arc at a plain x, and at a plain y. */
static Spot arc_at_x(const Clip *clip, const Ordinate *x) {
    return (Spot){*x,
                  chord_end(clip->fragment.side->x, clip->fragment.side->high, x, 1, clip->radius)};
}

static Spot arc_at_y(const Clip *clip, const Ordinate *y) {
    return (Spot){chord_end(clip->fragment.side->high, clip->fragment.side->x, y, 1, clip->radius),
                  *y};
}

/* Moves a spot to another, if that is further in a direction. */
static void advance(const Clip *clip, Spot *spot, Spot other, int direction) {
    if (compare(clip, &other.y, &spot->y) == direction)
        *spot = other;
}

static void clip_arc_by_rectangle(Clip *clip, const Spot *low, const Spot *high) {
    const double x = clip->fragment.side->x, y = clip->fragment.side->high;
    if (compare_plain(clip, &high->x, x, 0) <= 0 || compare_plain(clip, &low->x, x, 1) >= 0 ||
        compare_plain(clip, &high->y, y, 0) <= 0 || compare_plain(clip, &low->y, y, 1) >= 0)
        return;
    Spot enter = clip->fragment.from, leave = clip->fragment.to;
    if (compare_plain(clip, &high->x, x, 1) < 0)
        advance(clip, &enter, arc_at_x(clip, &high->x), 1);
    if (compare_plain(clip, &low->y, y, 0) > 0)
        advance(clip, &enter, arc_at_y(clip, &low->y), 1);
    if (compare_plain(clip, &low->x, x, 0) > 0)
        advance(clip, &leave, arc_at_x(clip, &low->x), -1);
    if (compare_plain(clip, &high->y, y, 1) < 0)
        advance(clip, &leave, arc_at_y(clip, &high->y), -1);
    if (compare(clip, &enter.y, &leave.y) <= 0)
        cut(clip, &enter, &leave);
}

void clip_by_square(Clip *clip, Box square) {
    const Box box = turned_box(square, turn_back(clip->fragment.side->turn));
    const double radius = clip->radius;
    for (int along_y = 0; along_y < 2 && clip->alive; along_y++)
        (clip->fragment.is_arc ? clip_arc_by_rectangle : clip_line_by_rectangle)(
            clip,
            &(Spot){plain_ordinate(box.low.x, along_y - 1, radius),
                    plain_ordinate(box.low.y, -along_y, radius)},
            &(Spot){plain_ordinate(box.high.x, 1 - along_y, radius),
                    plain_ordinate(box.high.y, along_y, radius)});
}

/* At radius 0 the outline is the boundary. */
void clip_side(Clip *clip, const Side *side, CoverSearch *search, const void *context,
               Fragments *uncovered) {
    const double radius = clip->radius;
    const Ordinate line = plain_ordinate(side->x, 1, radius);
    const Spot start = {line, plain_ordinate(side->low, 0, radius)},
               joint = {line, plain_ordinate(side->high, 0, radius)},
               end = {plain_ordinate(side->x, 0, radius), plain_ordinate(side->high, 1, radius)};
    if (side->ends_convex && radius > 0)
        PUSH(clip->waiting.fragments, clip->waiting.count, (Fragment){side, true, joint, end});
    PUSH(clip->waiting.fragments, clip->waiting.count, (Fragment){side, false, start, joint});
    while (clip->waiting.count) {
        clip->fragment = clip->waiting.fragments[--clip->waiting.count];
        clip->alive = true;
        update_box(clip);
        if (radius > 0)
            search(context, clip);
        if (clip->alive)
            PUSH(uncovered->fragments, uncovered->count, clip->fragment);
    }
}
