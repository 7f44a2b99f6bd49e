#include "io/export/corners.h"

#include "io/export/spelling.h"
#include "io/stream/earth.h"
#include "io/text/decimal.h"

/* A place has the user's own digits, unless it is to be a whole turn from where they put it. */
static void add_degrees(Buffer *out, const Part *part, Index row, Point degrees, char separator) {
    for (Index axis = 0; axis < 2; axis++) {
        const Column column =
            row == NO_INDEX ? NO_INDEX : degree_column(&part->stream->rows->columns, axis);
        if (axis)
            buffer_add_char(out, separator);
        if (column != NO_INDEX && AXIS(part->degrees[row], axis) == AXIS(degrees, axis))
            add_plain_field(out, row_field(row_text(part->stream->rows, row), column), '.');
        else
            buffer_add_double(out, AXIS(degrees, axis));
    }
}

/* Its corners are one end, the cut twice, and the other end. */
static void add_height_of_cut_edge(Buffer *out, const Part *part, const Item *item, size_t corner) {
    if (corner == 0 || corner == 3) {
        add_plain_field(out,
                        row_field(row_text(part->stream->rows, item->rows[corner / 2]), part->z),
                        decimal_of(&part->stream->rows->columns, part->z));
        return;
    }
    const double from = part->heights[item->rows[0]], to = part->heights[item->rows[1]];
    buffer_add_double(out, from == to ? from : from * (1 - item->cut_share) + to * item->cut_share);
}

static bool has_row_corners(const Item *item) {
    return !item->corners && item->shape != SHAPE_LINES;
}

static Point computed_corner(const Item *item, size_t place) {
    return item->corners[item->rows ? item->rows[place] : place];
}

/* The halves of an edge that was cut are in degrees already. */
static Point corner_of(const Part *part, const Item *item, size_t place) {
    if (has_row_corners(item))
        return part->degrees[item->rows[place]];
    if (!item->corners)
        return item->own_corners[place];
    const Point p = computed_corner(item, place);
    return part->in_degrees ? degrees_at(&part->stream->rows->columns, p) : p;
}

/* `p` is where the corner is to be; a row that is not in degrees knows that itself. */
static void add_corner(Buffer *out, const Part *part, const Item *item, size_t place, Point p,
                       CornerStyle style) {
    const char between = style.between_ordinates;
    buffer_add_string(out, style.before_corner);
    if (has_row_corners(item) && !part->in_degrees) {
        add_position(out, part, item->rows[place], between);
    } else if (has_row_corners(item)) {
        add_degrees(out, part, item->rows[place], p, between);
        add_height(out, part, item->rows[place], between);
    } else {
        add_degrees(out, part, NO_INDEX, p, between);
    }
    if (item->shape == SHAPE_LINES && item->rows && part->z != NO_INDEX) {
        buffer_add_char(out, between);
        add_height_of_cut_edge(out, part, item, place);
    }
    if (part->are_level) {
        buffer_add_char(out, between);
        buffer_add_double(out, item->figures[0].mantissa);
    }
    buffer_add_string(out, style.after_corner);
}

/* Near a pole, a side that is straight on the map crosses many meridians. This adds corners a
 * degree of longitude apart, and returns the longitude of the last. */
static double add_waypoints(Buffer *out, const Part *part, const Item *item, Box side,
                            double longitude, int depth, CornerStyle style) {
    const Columns *columns = &part->stream->rows->columns;
    if (!depth ||
        fabs(wrapped_longitude(degrees_at(columns, side.high).x, longitude - 180) - longitude) <= 1)
        return longitude;
    const Point middle = box_centre(side);
    longitude =
        add_waypoints(out, part, item, (Box){side.low, middle}, longitude, depth - 1, style);
    Point p = degrees_at(columns, middle);
    p.x = wrapped_longitude(p.x, longitude - 180);
    buffer_add_char(out, ',');
    add_corner(out, part, item, 0, p, style);
    return add_waypoints(out, part, item, (Box){middle, side.high}, p.x, depth - 1, style);
}

/* In degrees a ring or line does not jump at the 180th meridian, but runs on beyond it. A ring
 * around a pole then ends a whole turn from its start, and is closed by way of the pole. `middle`
 * is a longitude to start near. */
static void add_path(Buffer *out, const Part *part, const Item *item, Slice corners, double middle,
                     CornerStyle style) {
    enum { MOST_HALVINGS = 20 };
    const bool unwraps = part->in_degrees && item->shape != SHAPE_LINES;
    Point first = {0, 0}, p = {middle, 0};
    for (size_t i = corners.lo; i < corners.hi + (item->shape >= SHAPE_POLYGON); i++) {
        const size_t place = i < corners.hi ? i : corners.lo;
        double before = p.x;
        if (part->in_degrees || !has_row_corners(item))
            p = corner_of(part, item, place);
        if (unwraps && item->corners && i > corners.lo &&
            fabs(wrapped_longitude(p.x, before - 180) - before) > 1)
            before = add_waypoints(
                out, part, item, (Box){computed_corner(item, i - 1), computed_corner(item, place)},
                before, MOST_HALVINGS, style);
        p.x = unwraps ? wrapped_longitude(p.x, before - 180) : p.x;
        first = i == corners.lo ? p : first;
        if (i > corners.lo)
            buffer_add_char(out, ',');
        add_corner(out, part, item, place, p, style);
    }
    if (!unwraps || item->shape < SHAPE_POLYGON || p.x == first.x)
        return;
    const Point detour[] = {{p.x, copysign(90, first.y)}, {first.x, copysign(90, first.y)}, first};
    for (size_t i = 0; i < COUNT_OF(detour); i++) {
        buffer_add_char(out, ',');
        add_corner(out, part, item, corners.lo, detour[i], style);
    }
}

void add_corners(Buffer *out, const Part *part, const Item *item, CornerStyle style) {
    const size_t whole[] = {0, item->corner_count},
                 *starts = item->ring_count ? item->ring_starts : whole;
    const double middle =
        part->in_degrees ? wrapped_longitude(corner_of(part, item, *starts).x, USUAL_WEST) : 0;
    for (size_t ring = 0, next_part = 1; ring < MAX(item->ring_count, 1); ring++) {

        const bool starts_part = next_part < item->part_count &&
                                 item->part_starts[next_part] - *item->part_starts == ring;
        buffer_add_string(out, starts_part ? style.between_parts : ring ? style.between_rings : "");
        next_part += starts_part;
        add_path(out, part, item, (Slice){.lo = starts[ring], .hi = starts[ring + 1]}, middle,
                 style);
    }
}

void fetch_corner_rows(const Part *part, size_t index, Slice slice) {
    enum { BATCH = 64, MOST_CORNERS = 3 };
    const Rows *rows = part->stream->rows;
    if ((index - slice.lo) % BATCH || part->are_rows || !rows || !rows->starts)
        return;
    Index wanted[MOST_CORNERS * BATCH];
    size_t count = 0;
    for (size_t i = index; i < MIN(index + BATCH, slice.hi); i++) {
        Item item = {0};
        part->describe(part, i, &item);
        if (!item.rows || item.corners || item.shape == SHAPE_LINES)
            return;
        for (size_t k = 0; k < MIN(item.corner_count, MOST_CORNERS); k++) {
            PREFETCH(&rows->starts[item.rows[k]]);
            wanted[count++] = item.rows[k];
        }
    }
    for (size_t k = 0; k < count; k++) {
        PREFETCH(rows->starts[wanted[k]]);
        PREFETCH(rows->starts[wanted[k]] + 63);
    }
}
