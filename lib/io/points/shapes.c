#include "io/points/shapes.h"

#include "base/memory.h"
#include "base/word_map.h"

enum { MOST_GROUP_GUESSES = 32 };

static void add_sides(Constraints *all, const PointSet *set, Index first, ShapeUse use) {
    if (set->markers && !all->markers)
        all->markers = NEW_ZEROED(double, all->count);
    for (size_t i = 0; i < set->sides.count; i++)
        add_constraint(
            all,
            (Constraint){first + set->sides.edges[i].a, first + set->sides.edges[i].b, NO_INDEX},
            set->markers ? set->markers[i] : 0);
    if (!set->is_poly || use == ALL_ARE_LINES || !set->sides.count)
        return;
    all->enclosed = true;
    for (Index i = 0; i < set->hole_count; i++)
        PUSH(all->holes, all->hole_count, set->holes[i]);
    for (Index i = 0; i < set->material_count; i++)
        PUSH(all->material_seeds, all->material_count, set->material_seeds[i]);
}

static void add_run(Constraints *all, Index start, Index end, bool closed, Index polygon) {
    RESERVE(all->segments, (size_t)all->count + end - start);
    for (Index row = start; row + 1 < end; row++)
        add_constraint(all, (Constraint){row, row + 1, polygon}, 0);
    if (closed)
        add_constraint(all, (Constraint){end - 1, start, polygon}, 0);
}

bool add_constraints(Constraints *all, const PointSet *set, Index first, ShapeUse use) {
    add_sides(all, set, first, use);
    if (set->is_poly || set->sides.count)
        return true;
    const bool tables_close = use == TABLES_ARE_RINGS || use == ALL_ARE_RINGS;
    Run before = {.type = PATH_POINTS}; /* the last that was a ring */
    for (size_t i = 0; i <= set->run_count; i++) {
        const Run run = i ? set->runs[i - 1] : (Run){.type = PATH_OTHER};
        const Index end = i < set->run_count ? set->runs[i].start : set->sites.count;
        if (run.start == end || run.type == PATH_POINTS)
            continue;
        const bool ends_meet = same_point(set->sites.at[run.start], set->sites.at[end - 1]);
        if (run.type == PATH_LINE && use == ALL_ARE_RINGS && !ends_meet)
            return false;
        const bool closed = run.type == PATH_OTHER
                                ? tables_close
                                : run.type != PATH_LINE || use == ALL_ARE_RINGS ||
                                      (tables_close && ends_meet && end > run.start + 3);
        const bool bounds = closed && use != ALL_ARE_LINES;
        const bool continues =
            run.type == PATH_RING || (run.type == before.type && run.type == PATH_OTHER) ||
            (run.type == before.type && run.type == PATH_LINE && run.feature == before.feature);
        if (bounds && (!continues || !all->polygon_count))
            PUSH(all->polygon_rows, all->polygon_count, first + run.start);
        add_run(all, first + run.start, first + end, closed,
                bounds ? all->polygon_count - 1 : NO_INDEX);
        before = bounds ? run : before;
    }
    return true;
}

/* A hash of each row's text in a column. Two texts would share one by a chance of 2^-64. */
static uint64_t *column_hashes(const Rows *rows, Column column) {
    uint64_t *hashes = NEW(uint64_t, rows->count), *next = hashes;
    for (size_t i = 0; i < rows->block_count; i++)
        for (Text rest = buffer_text(&rows->blocks[i].text); rest.size;)
            *next++ = text_hash(row_field(text_cut(&rest, '\n'), column));
    return hashes;
}

void add_groups(Constraints *all, const PointSet *set, Index first, Column column, bool as_rings) {
    uint64_t *hashes = column_hashes(&set->rows, column);
    WordMap numbers = {0};   /* of the groups, from 1 */
    Constraint *ends = NULL; /* of each: from its last row so far to its first */
    Index count = 0;
    for (Index row = first; row < first + set->rows.count; row++) {
        const uint64_t number = word_map_get(&numbers, hashes[row - first]);
        if (number) {
            add_constraint(all, (Constraint){ends[number - 1].from, row, ends[number - 1].polygon},
                           0);
            ends[number - 1].from = row;
            continue;
        }
        const Index polygon =
            as_rings ? PUSH(all->polygon_rows, all->polygon_count, row) : NO_INDEX;
        PUSH(ends, count, (Constraint){row, row, polygon});
        word_map_put(&numbers, hashes[row - first], count);
    }
    for (Index i = 0; as_rings && i < count; i++)
        add_constraint(all, ends[i], 0);
    word_map_release(&numbers);
    RELEASE_ALL(hashes, ends);
}

/* Its texts come in several runs of two or more rows, and none comes back. */
static bool has_groups(const Rows *rows, Column column) {
    uint64_t *hashes = column_hashes(rows, column);
    WordMap seen = {0};
    bool fits = true;
    for (Index row = 0; fits && row < rows->count; row++) {
        if (row && hashes[row] == hashes[row - 1])
            continue;
        fits = row + 1 < rows->count && hashes[row] == hashes[row + 1] &&
               !word_map_get(&seen, hashes[row]);
        word_map_put(&seen, hashes[row], 1);
    }
    fits &= seen.count > 1;
    word_map_release(&seen);
    release(hashes);
    return fits;
}

Column likely_group_column(const PointSet *set, Column heights) {
    const Column end =
        FIRST_ATTRIBUTE + MIN(attribute_count(&set->rows.columns), MOST_GROUP_GUESSES);
    for (Column column = FIRST_ATTRIBUTE; column < end && !set->run_count; column++)
        if (column != heights && has_groups(&set->rows, column))
            return column;
    return NO_INDEX;
}
