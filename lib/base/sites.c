#include "base/sites.h"

#include "base/memory.h"

Index *first_rows(const Sites *sites) {
    Index *first = new_identity(sites->count);
    for (Index i = 0; i < sites->duplicate_count; i++)
        first[sites->duplicates[i].row] = sites->duplicates[i].first;
    return first;
}

Index *vertex_rows(const Sites *sites) {
    Index *rows = NEW(Index, vertex_count(sites));
    for (Index row = 0, skipped = 0; row < sites->count; row++)
        if (skipped < sites->duplicate_count && sites->duplicates[skipped].row == row)
            skipped++;
        else
            rows[row - skipped] = row;
    return rows;
}

void fault_unlisted_duplicate(Fault *fault, Index row) {
    fault_describe(fault, "points", row,
                   "point %u coincides with another, but the duplicates section does not say so",
                   row);
}

void sites_drop_points(Sites *sites) {
    RELEASE_ALL(sites->at, sites->coordinates);
    sites->at = NULL;
    sites->coordinates = NULL;
}

void sites_release(Sites *sites) {
    sites_drop_points(sites);
    release(sites->duplicates);
    *sites = (Sites){0};
}

void append_sites(Sites *sites, const Sites *more) {
    if (more->count > MAX_POINTS - sites->count)
        fail("there are more points than the limit of %u", MAX_POINTS);
    RESERVE(sites->at, (size_t)sites->count + more->count);
    if (more->count > 0) /* an empty part may have no array at all */
        memcpy(sites->at + sites->count, more->at, more->count * sizeof(Point));
    if (more->coordinates) {
        const size_t width = width_of(more->space);
        RESERVE(sites->coordinates, width * ((size_t)sites->count + more->count));
        memcpy(sites->coordinates + width * sites->count, more->coordinates,
               width * more->count * sizeof(double));
    }
    sites->count += more->count;
}
