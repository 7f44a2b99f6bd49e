#include "region/dilation/skyline.h"

#include "base/memory.h"
#include "exact/ordinate.h"

/* A split square, by the far edge of its pixels. */
typedef struct {
    Block block;
    double x;
} Front;

typedef struct {
    const Region *region;
    unsigned part[2]
                 [2]; /* in the image, of the lower or upper, and the far or near, in the frame */
    Front *fronts;    /* for each range of rows on the present path, from the far one on */
    size_t front_count;
    Skyline skyline;
} SkylineTracing;

static void add_ledge(Skyline *skyline, Ledge ledge) {
    Ledge *last = skyline->ledge_count ? &skyline->ledges[skyline->ledge_count - 1] : NULL;
    if (last && last->x == ledge.x && last->high == ledge.low)
        last->high = ledge.high;
    else
        PUSH(skyline->ledges, skyline->ledge_count, ledge);
}

/* The rows from `low` on, for `side`, have the fronts from `first` on, and black behind those at
 * `behind`. Each split square is opened once for each half of its rows. */
static void trace_rows(SkylineTracing *job, size_t first, double low, double side, double behind) {
    const size_t end = job->front_count;
    if (first == end && behind > -INFINITY)
        add_ledge(&job->skyline, (Ledge){behind, low, low + side});
    for (int half = 0; half < 2 && first < end; half++) {
        double black = -INFINITY;
        for (size_t i = 2 * first; i < 2 * end && black == -INFINITY; i++) {
            const Front front = job->fronts[i / 2];
            const Front part = {job->region->quads[front.block].parts[job->part[half][i % 2]],
                                front.x - (i % 2 ? side / 2 : 0)};
            black = part.block == BLACK_BLOCK ? part.x : black;
            if (part.block < BLACK_BLOCK)
                PUSH(job->fronts, job->front_count, part);
        }
        trace_rows(job, end, low + half * side / 2, side / 2, MAX(black, behind));
        job->front_count = end;
    }
}

static bool reaches_row(Point corner, double row, double radius) {
    return fabs(row - corner.y) <= radius;
}

/* Whether the disc around the later corner reaches further in a row. Translates of one arc cross
 * once at most, so this stays true in all rows after. */
static bool takes_over(Point early, Point late, double row, double radius) {
    if (!reaches_row(early, row, radius) || !reaches_row(late, row, radius))
        return row > early.y && !reaches_row(early, row, radius);
    const Ordinate line = plain_ordinate(row, 0, radius);
    const Ordinate held = chord_end(early.y, early.x, &line, 1, radius),
                   offered = chord_end(late.y, late.x, &line, 1, radius);
    return compare_ordinates(&offered, &held, radius) > 0;
}

/* The first such row. The circles cross near a guess in doubles; if not on this side, it is where
 * one of the two arcs ends. */
static double first_row_of(Point early, Point late, double radius) {
    const double distance = sqrt(rounded_squared_length(early, late));
    const double crossing =
        (early.y + late.y) / 2 +
        (early.x - late.x) / distance * sqrt(MAX(radius * radius - distance * distance / 4, 0));
    const double first = late.y + 0.5 - floor(radius + 0.5),
                 last = early.y + 0.5 + floor(radius + 0.5);
    if (takes_over(early, late, first, radius))
        return first;
    if (!takes_over(early, late, last - 1, radius))
        return last;
    double row = MAX(MIN(round(crossing), last), first);
    while (takes_over(early, late, row - 1, radius))
        row--;
    while (!takes_over(early, late, row, radius))
        row++;
    return row;
}

/* Corners come in rising rows. Of two in one row only the further counts. */
static void add_corner(Skyline *skyline, Point corner, double radius) {
    Bulge bulge = {corner, -INFINITY};
    for (; skyline->bulge_count; skyline->bulge_count--, bulge.first_row = -INFINITY) {
        const Bulge last = skyline->bulges[skyline->bulge_count - 1];
        if (last.corner.y == corner.y && last.corner.x >= corner.x)
            return;
        if (last.corner.y < corner.y) {
            bulge.first_row = first_row_of(last.corner, corner, radius);
            if (bulge.first_row > last.first_row)
                break;
        }
    }
    PUSH(skyline->bulges, skyline->bulge_count, bulge);
}

Skyline skyline_of(const Region *region, Block block, PixelSquare square, Bearing turn,
                   double radius) {
    SkylineTracing job = {.region = region};
    for (int i = 0; i < 4; i++) {
        const Point way = turned((Point){i % 2 ? -1 : 1, i / 2 ? 1 : -1}, turn);
        job.part[i / 2][i % 2] = (way.x > 0 ? 1U : 0U) | (way.y > 0 ? 2U : 0U);
    }
    const Box box = turned_box(square_box(square, 0.5), turn_back(turn));
    PUSH(job.fronts, job.front_count, (Front){block, box.high.x});
    trace_rows(&job, 0, box.low.y, box.high.y - box.low.y, -INFINITY);
    release(job.fronts);
    for (size_t i = 0; i < job.skyline.ledge_count; i++) {
        const Ledge ledge = job.skyline.ledges[i];
        add_corner(&job.skyline, (Point){ledge.x, ledge.low}, radius);
        add_corner(&job.skyline, (Point){ledge.x, ledge.high}, radius);
    }
    return job.skyline;
}

void skyline_release(Skyline *skyline) {
    release(skyline->ledges);
    release(skyline->bulges);
}

bool skyline_reaches(const Skyline *skyline, Point p, double radius) {
    const Ledge *ledge = skyline->ledges;
    const Bulge *bulge = skyline->bulges;
    for (size_t count = skyline->ledge_count; count > 1; count -= count / 2)
        ledge += ledge[count / 2].low <= p.y ? count / 2 : 0;
    for (size_t count = skyline->bulge_count; count > 1; count -= count / 2)
        bulge += bulge[count / 2].first_row <= p.y ? count / 2 : 0;
    return (ledge->low <= p.y && p.y <= ledge->high && p.x - ledge->x <= radius) ||
           is_within(bulge->corner, p, radius);
}
