#include "io/stream/row_scan.h"

#include "base/memory.h"
#include "base/threads.h"
#include "io/text/decimal.h"

/* Skips printable ASCII other than the backslash. */
static HOT_INLINE const char *skip_plain_bytes(const char *text) {
    const uint64_t ones = 0x0101010101010101U;
    for (;; text += 8) {
        const uint64_t word = load_word(text),
                       stops = (word | (word - ones * ' ') | ((word ^ ones * '\\') - ones)) &
                               ones * 0x80;
        if (stops)
            return text + lowest_bit(stops) / 8;
    }
}

/* What follows the coordinates, up to the line's end. */
static HOT_INLINE bool are_attributes(const char *text, const char *end, Index count) {
    const char *next = text;
    Index seen = 0;
    for (; *next == '\t'; seen++)
        next = skip_plain_bytes(next + 1);
    if (next == end)
        return seen == count;
    const Text attributes = text_between(text, end);
    return seen && text_count(attributes, '\t') == count && !escaped_text_fault(attributes);
}

void reserve_points(Sites *sites, size_t count) {
    RESERVE(sites->at, count);
    if (sites->space.further)
        RESERVE(sites->coordinates, count * width_of(sites->space));
}

/* Reads one more field of each row, and moves their ends. Returns how many have a number there. */
static size_t scan_field(const char **ends, size_t count, double values[SCAN_BATCH]) {
    const char *starts[SCAN_BATCH];
    size_t fields = 0, good = 0;
    for (; fields < count && *ends[fields] == '\t'; fields++)
        starts[fields] = ends[fields] + 1;
    scan_doubles(starts, fields, values, ends);
    while (good < fields && ends[good])
        good++;
    return good;
}

static size_t scan_further(const Sites *sites, size_t first, const char **ends, size_t count) {
    const size_t width = width_of(sites->space), dimensions = dimensions_of(sites->space);
    double *coordinates = sites->coordinates + first * width, values[SCAN_BATCH];
    Point *at = sites->at + first;
    memset(coordinates, 0, count * width * sizeof *coordinates);
    for (size_t i = 0; i < count; i++)
        memcpy(coordinates + i * width, &at[i], sizeof *at);
    for (Column column = 2; column < 2 + place_attributes(sites->space); column++) {
        count = scan_field(ends, count, values);
        for (size_t i = 0; i < count; i++)
            if (column < dimensions)
                coordinates[i * width + column] = values[i];
            else
                AXIS(at[i], column == SPHERE_LATITUDE) = values[i];
    }
    return count;
}

size_t scan_rows(Text rest, Index attribute_count, const Sites *sites, size_t first) {
    const char *starts[SCAN_BATCH + 1], *ends[SCAN_BATCH];
    const Index others = attribute_count - place_attributes(sites->space);
    for (size_t row = 0;; row += SCAN_BATCH) {
        size_t good = 0, count = scan_points(starts, text_line_starts(rest, SCAN_BATCH, starts),
                                             ' ', sites->at + first + row, ends);
        if (sites->space.further)
            count = scan_further(sites, first + row, ends, count);
        while (good < count && are_attributes(ends[good], starts[good + 1] - 1, others))
            good++;
        if (good < SCAN_BATCH)
            return row + good;
        rest = text_between(starts[good], text_end(rest));
    }
}

typedef struct {
    const Rows *rows;
    const Sites *sites;
    bool *is_sound; /* for each block */
} RowScanning;

static void scan_block(void *context, size_t index) {
    const RowScanning *job = context;
    const RowBlock *block = &job->rows->blocks[index];
    job->is_sound[index] =
        !block->count || scan_rows(buffer_text(&block->text), attribute_count(&job->rows->columns),
                                   job->sites, block->first) == block->count;
}

bool scan_all_rows(const Rows *rows, Sites *sites) {
    release(sites->duplicates);
    *sites = (Sites){.at = sites->at,
                     .coordinates = sites->coordinates,
                     .count = rows->count,
                     .space = rows->columns.space};
    reserve_points(sites, rows->count);
    RowScanning job = {rows, sites, NEW(bool, rows->block_count)};
    parallel_for(rows->block_count, scan_block, &job);
    const bool is_sound = !memchr(job.is_sound, false, rows->block_count);
    release(job.is_sound);
    return is_sound;
}
