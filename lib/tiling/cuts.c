#include "tiling/cuts.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/sort.h"

#include <math.h>

static void sort_along(Point *sample, size_t count, bool on_y) {
    Keyed *items = NEW(Keyed, count);
    Point *old = memcpy(NEW(Point, count), sample, count * sizeof *sample);
    for (size_t i = 0; i < count; i++)
        items[i] = (Keyed){order_key(on_y ? sample[i].y : sample[i].x), (Index)i, 0};
    sort_keyed(items, count);
    for (size_t i = 0; i < count; i++)
        sample[i] = old[items[i].a];
    release(items);
    release(old);
}

/* The place nearest to `goal` at which the coordinate rises. There must be one. */
static size_t rise_near(const Point *sample, size_t count, size_t goal, bool on_y) {
    for (size_t step = 0;; step++) {
        const size_t i = step % 2 ? goal - step / 2 - 1 : goal + step / 2;
        if (i && i < count &&
            (on_y ? sample[i - 1].y < sample[i].y : sample[i - 1].x < sample[i].x))
            return i;
    }
}

static void add_forks(Cuts *cuts, Box box, Point *sample, size_t count, Index wanted) {
    const Box bounds = bounding_box(sample, count);
    const Index fork = PUSH(cuts->forks, cuts->fork_count, (Fork){.part = cuts->part_count});
    if (wanted < 2 || count < 2 || same_point(bounds.low, bounds.high)) {
        PUSH(cuts->parts, cuts->part_count, box);
        return;
    }
    const bool on_y = bounds.high.y - bounds.low.y > bounds.high.x - bounds.low.x;
    sort_along(sample, count, on_y);
    const size_t middle = rise_near(sample, count, count * (wanted / 2) / wanted, on_y);
    const double cut = on_y ? sample[middle].y : sample[middle].x;
    const Index share = (Index)((middle * wanted + count / 2) / count),
                low_parts = MIN(MAX(share, 1), wanted - 1);
    Box low = box, high = box;
    AXIS(low.high, on_y) = nextafter(cut, -INFINITY) + 0.0;
    AXIS(high.low, on_y) = cut;
    add_forks(cuts, low, sample, middle, low_parts);
    cuts->forks[fork] = (Fork){cut, on_y, cuts->fork_count, 0};
    add_forks(cuts, high, sample + middle, count - middle, wanted - low_parts);
}

Cuts cut_rectangle(Box box, Point *sample, size_t count, Index wanted) {
    Cuts cuts = {0};
    add_forks(&cuts, box, sample, count, wanted);
    return cuts;
}

/* All points go down a level together, so that none waits for its own last step. Each is an even
 * bet, and so not a branch. */
void find_parts(const Cuts *cuts, const Point *at, size_t count, Index *parts) {
    memset(parts, 0, count * sizeof *parts);
    for (Index any_high = 1; any_high;) {
        any_high = 0;
        for (size_t i = 0; i < count; i++) {
            const Fork *fork = &cuts->forks[parts[i]];
            const Index low = parts[i] + (fork->high != 0), sides[] = {low, MAX(low, fork->high)};
            const double coordinates[] = {at[i].x, at[i].y};
            parts[i] = sides[coordinates[fork->on_y] >= fork->cut];
            any_high |= cuts->forks[parts[i]].high;
        }
    }
    for (size_t i = 0; i < count; i++)
        parts[i] = cuts->forks[parts[i]].part;
}

void cuts_release(Cuts *cuts) {
    release(cuts->forks);
    release(cuts->parts);
}
