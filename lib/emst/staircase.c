/* Let the sets' diagonals be under a quarter of their distance. A point p with another, p', in its
 * cone toward the far set is in no closest pair: from p, any far q is within 45 + 22.5 + 14.5 = 82
 * degrees of p', and |pp'| < |pq| / 4 < 2 cos(82) |pq|, so p' is strictly closer to q.
 *
 * What remains of each set rises strictly in one of the cone's coordinates, s, and falls strictly
 * in the other, t. Any two steps then have a positive dot product, so the matrix of squared
 * distances is strictly Monge, and stays totally monotone however ties are broken. */
#include "emst/staircase.h"

#include "base/memory.h"
#include "base/steps.h"
#include "exact/predicates.h"

typedef struct {
    const Point *at;
    Heading s, t;
} Frame;

typedef struct {
    const Metric *metric;
    const Stair *rows;
    Index *nearest; /* for each row, its column's point */
} Matrix;

static Point centre_offset(const Box *from, const Box *to, double scale) {
    return (Point){
        (to->low.x * scale - from->low.x * scale) + (to->high.x * scale - from->high.x * scale),
        (to->low.y * scale - from->low.y * scale) + (to->high.y * scale - from->high.y * scale)};
}

unsigned sector_between(const Box *from, const Box *to) {
    static const double tangents[] = {0.198912367, 0.414213562, 0.668178638, 1,
                                      1.496605763, 2.414213562, 5.027339492};
    Point offset = centre_offset(from, to, 1);
    if (!isfinite(offset.x) || !isfinite(offset.y))
        offset = centre_offset(from, to, 0.125);
    if (fabs(offset.x) + fabs(offset.y) < 0x1p-900)
        offset = (Point){offset.x * 0x1p900, offset.y * 0x1p900};
    unsigned sector = 0;
    for (size_t i = 0; i < COUNT_OF(tangents); i++)
        sector += fabs(offset.y) > tangents[i] * fabs(offset.x);
    sector = offset.x < 0 ? SECTORS / 2 - 1 - sector : sector;
    return offset.y < 0 ? SECTORS - 1 - sector : sector;
}

Heading heading_of(unsigned octant) {
    static const int sines[8] = {0, 1, 1, 1, 0, -1, -1, -1};
    return (Heading){sines[(octant + 2) % 8], sines[octant]};
}

/* The cone's sides are the headings 45 degrees to the right and to the left. */
static Frame frame_of(const Point *at, Heading h) {
    return (Frame){at,
                   {SIGN_OF_DIFFERENCE(h.x, -h.y), SIGN_OF_DIFFERENCE(h.y, h.x)},
                   {SIGN_OF_DIFFERENCE(h.x, h.y), SIGN_OF_DIFFERENCE(h.y, -h.x)}};
}

/* The sign of (p - q) . heading. */
static int compare_along(Heading heading, Point p, Point q) {
    return compare_differences(heading.x * p.x, heading.x * q.x, heading.y * q.y, heading.y * p.y);
}

static int compare_in_frame(const void *context, const Keyed *left, const Keyed *right) {
    const Frame *frame = context;
    const Point p = frame->at[((const Stair *)left)->point],
                q = frame->at[((const Stair *)right)->point];
    const int by_s = compare_along(frame->s, p, q);
    return by_s ? by_s : compare_along(frame->t, p, q);
}

void sort_across(const Point *at, Heading heading, Stair *items, size_t count) {
    const Frame frame = frame_of(at, heading);
    /* Rounding keeps order, so only equal keys need the exact comparison. */
    for (size_t i = 0; i < count; i++)
        items[i].across =
            order_key(frame.s.x * at[items[i].point].x + frame.s.y * at[items[i].point].y + 0.0);
    sort_keyed(AS_KEYED(items), count);
    for (size_t lo = 0, hi; lo < count; lo = hi) {
        hi = end_of_equal_keys(AS_KEYED(items), lo, count);
        sort_compared(AS_KEYED(items + lo), hi - lo, compare_in_frame, &frame);
    }
}

/* Whether q is in the closed cone of p. */
static bool shadows(const Frame *frame, int side, Index q, Index p) {
    return side * compare_along(frame->t, frame->at[q], frame->at[p]) >= 0 &&
           side * compare_along(frame->s, frame->at[q], frame->at[p]) >= 0;
}

size_t keep_staircase(const Point *at, Heading heading, int side, Stair *items, size_t count) {
    const Frame frame = frame_of(at, heading);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        while (kept && shadows(&frame, side, items[i].point, items[kept - 1].point))
            kept--;
        if (!kept || !shadows(&frame, side, items[kept - 1].point, items[i].point))
            items[kept++] = items[i];
    }
    return kept;
}

static bool is_nearer(const Matrix *matrix, size_t row, Index column, Index other) {
    const Index from = matrix->rows[row].point;
    const KeyedEdge edge = keyed_edge(matrix->metric->at, from, column),
                    rival = keyed_edge(matrix->metric->at, from, other);
    count_steps(1);
    return edge_precedes(matrix->metric, &edge, &rival);
}

/* SMAWK (Aggarwal, Klawe, Moran, Shor and Wilber, 1987), on rows stride - 1, 2 stride - 1, ...
 * The columns that survive are written after the given ones. */
static void find_row_minima(const Matrix *matrix, size_t stride, size_t row_count, Index *columns,
                            size_t column_count) {
    Index *kept = columns + column_count;
    size_t kept_count = 0;
    for (size_t i = 0; i < column_count; i++) {
        while (kept_count &&
               is_nearer(matrix, kept_count * stride - 1, columns[i], kept[kept_count - 1]))
            kept_count--;
        if (kept_count < row_count)
            kept[kept_count++] = columns[i];
    }
    if (row_count > 1)
        find_row_minima(matrix, 2 * stride, row_count / 2, kept, kept_count);
    for (size_t i = 0, column = 0; i < row_count; i += 2) {
        const size_t row = (i + 1) * stride - 1;
        const Index last = i + 1 < row_count ? matrix->nearest[row + stride] : kept[kept_count - 1];
        matrix->nearest[row] = kept[column];
        while (kept[column] != last && column + 1 < kept_count)
            if (is_nearer(matrix, row, kept[++column], matrix->nearest[row]))
                matrix->nearest[row] = kept[column];
    }
}

KeyedEdge least_edge_between(const Metric *metric, const Stair *rows, size_t row_count,
                             const Stair *columns, size_t column_count) {
    const Matrix matrix = {metric, rows, NEW(Index, row_count)};
    Index *points = NEW(Index, column_count + 2 * row_count);
    for (size_t i = 0; i < column_count; i++)
        points[i] = columns[i].point;
    find_row_minima(&matrix, 1, row_count, points, column_count);
    KeyedEdge least = keyed_edge(metric->at, rows[0].point, matrix.nearest[0]);
    for (size_t i = 1; i < row_count; i++) {
        const KeyedEdge edge = keyed_edge(metric->at, rows[i].point, matrix.nearest[i]);
        least = edge_precedes(metric, &edge, &least) ? edge : least;
    }
    count_steps(row_count);
    release(points);
    release(matrix.nearest);
    return least;
}
