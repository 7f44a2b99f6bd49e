#include "cli/jobs/heights.h"

#include "base/memory.h"
#include "delaunay/constrained/patches.h"
#include "io/stream/column_values.h"
#include "io/text/decimal.h"

#include <math.h>

typedef enum { TAKE_FIRST, TAKE_MIN, TAKE_MAX, TAKE_MEAN } DuplicateRule;

static DuplicateRule duplicate_rule(const HeightChoice *choice) {
    return choice->duplicates ? (DuplicateRule)choice_argument("--duplicates", choice->duplicates,
                                                               "first, min, max, mean")
                              : TAKE_FIRST;
}

static Interpolation interpolation_of(const HeightChoice *choice) {
    return choice->interpolate ? (Interpolation)choice_argument(
                                     "--interpolate", choice->interpolate, INTERPOLATION_NAMES)
                               : BY_LINEAR;
}

static double longest_edge(const HeightChoice *choice) {
    return choice->max_edge ? positive_argument("--max-edge", choice->max_edge) : 0;
}

void check_height_choice(const HeightChoice *choice) {
    duplicate_rule(choice);
    interpolation_of(choice);
    longest_edge(choice);
}

static bool is_mark_of_no_data(double height) {
    static const double marks[] = {-999,     -999.25, -999.9, -999.99, -9999,   -9999.9,
                                   -9999.99, -32767,  -32768, -99999,  -999999, -9999999,
                                   9999,     32767,   65535,  99999,   999999};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (height == marks[i] || height == (float)marks[i])
            return true;
    return isfinite(height) && fabs(height) >= 1e30;
}

/* A true depth of -999 has other heights near it, so a mark must stand well apart. */
bool review_heights(NumberColumn z, Index count, const char *name) {
    bool warned = false;
    double low = INFINITY, high = -INFINITY;
    for (Index row = 0; row < count; row++) {
        low = z.numbers[row] < low ? z.numbers[row] : low;
        high = z.numbers[row] > high ? z.numbers[row] : high;
    }
    for (int end = 0; end < 2 - (low == high); end++) {
        const double mark = end ? high : low;
        if (!is_mark_of_no_data(mark))
            continue;
        Index equal = 0, near = 0;
        for (Index row = 0; row < count; row++) {
            equal += z.numbers[row] == mark;
            near += fabs(z.numbers[row] - mark) < fabs(mark) / 10;
        }
        Buffer test = {0};
        add_column_word(&test, name, z.column);
        buffer_add_char(&test, mark < 0 ? '>' : '<');
        buffer_add_double(&test, mark);
        warned |= near == equal;
        if (near == equal)
            warn("%u row%s the height %g, which often stands for no data; to drop such rows, give "
                 "pts2dt --where '%.*s'",
                 equal, equal == 1 ? " has" : "s have", mark, (int)test.size, test.bytes);
        buffer_release(&test);
    }
    return warned;
}

static bool is_unknown(const void *heights, size_t row) {
    return !isfinite(((const double *)heights)[row]);
}

/* Points outside the region need no height. */
static void require_heights(Ground *ground, Stream *stream, const char *name, Column column) {
    const Sites *sites = &ground->sites;
    bool *needed = NEW_ZEROED(bool, sites->count);
    for (Index i = 0; i < ground->cdt.dt.triangle_count; i++) {
        const Triangle t = ground->cdt.dt.triangles[i];
        needed[t.a] = needed[t.b] = needed[t.c] = true;
    }
    for (Index i = 0; i < sites->duplicate_count; i++)
        needed[sites->duplicates[i].row] = needed[sites->duplicates[i].first];
    for (Index row = 0; row < sites->count; row++)
        if (needed[row] && is_unknown(ground->heights, row))
            refuse_height(stream, name, column, row);
    release(needed);
}

static void merge_duplicates(const Sites *sites, double *heights, DuplicateRule rule) {
    Index *merged = NEW_ZEROED(Index, sites->count);
    for (Index i = 0; i < sites->duplicate_count; i++) {
        const Duplicate entry = sites->duplicates[i];
        const double old = heights[entry.first], more = heights[entry.row];
        const double count = ++merged[entry.first] + 1.0;
        heights[entry.first] = rule == TAKE_MIN   ? MIN(old, more)
                               : rule == TAKE_MAX ? MAX(old, more)
                                                  : old + (more / count - old / count);
    }
    release(merged);
}

NumberColumn heights_in(Rows *rows, const char *name) {
    const Column column = first_column(&rows->columns, text_of(name));
    return (NumberColumn){column, column_numbers(rows, column)};
}

static void warn_of_differences(const Sites *sites, const double *heights) {
    Buffer warnings = {0};
    review_duplicate_heights(sites, heights, "; see --duplicates", &warnings);
    warn_of_each(buffer_text(&warnings));
}

/* The rows' text serves only messages, so it goes as soon as none can need it. */
Ground read_ground(Input *input, const HeightChoice *choice) {
    Ground ground = {.reader = open_stream(input, KINDS(&dt_kind, &cdt_kind)),
                     .interpolation = interpolation_of(choice)};
    Reader *reader = &ground.reader;
    const Sites sites = read_sites(reader, true);
    ground.sites = sites;
    if (!choice->z && !has_attribute(&reader->rows.columns, text_of("z")))
        usage_error("name the column of the heights with --z");
    ground.z = choice->z ? choice->z : "z";
    const NumberColumn z = heights_in(&reader->rows, ground.z);
    if (z.column >= FIRST_ATTRIBUTE)
        review_heights(z, sites.count, ground.z);
    const bool has_gaps = parallel_find(sites.count, is_unknown, z.numbers) < sites.count,
               may_differ = !choice->duplicates && sites.duplicate_count;
    if (!has_gaps)
        rows_drop_text(&reader->rows);
    ground.heights = z.numbers;
    ground.vertical = vertical_of_column(&reader->rows.columns, z.column);
    ground.cdt = read_any_triangles(reader, &ground.sites);
    if (choice->max_edge)
        drop_long_triangles(sites.at, longest_edge(choice), &ground.cdt);
    Stream stream = stream_so_far(reader, sites);
    if (has_gaps)
        require_heights(&ground, &stream, ground.z, z.column);
    if (may_differ)
        warn_of_differences(&sites, z.numbers);
    if (duplicate_rule(choice) != TAKE_FIRST)
        merge_duplicates(&sites, ground.heights, duplicate_rule(choice));
    if (!ground.cdt.dt.triangle_count)
        warn("there are no triangles, so there are no heights");
    rows_drop_text(&reader->rows);
    return ground;
}

Terrain terrain_of_ground(Ground *ground) {
    phase("linking");
    const Stream stream = stream_so_far(&ground->reader, ground->sites);
    SiteMesh mesh = checked_mesh(&stream, &ground->cdt);
    triangulation_release(&ground->cdt.dt);
    return terrain_of(&mesh, ground->heights, ground->interpolation);
}

Column own_height_column(const Rows *rows, const char *name, Column taken, bool guesses) {
    const Text named = text_of(name && has_attribute(&rows->columns, text_of(name)) ? name : "z");
    const Column end = FIRST_ATTRIBUTE + attribute_count(&rows->columns);
    if (has_attribute(&rows->columns, named))
        return find_column(&rows->columns, named);
    for (Column column = FIRST_ATTRIBUTE; guesses && column < end; column++) {
        const Text whole = column_name(&rows->columns, column),
                   word = {whole.bytes, MIN(strcspn(whole.bytes, " ([\n"), whole.size)};
        if (is_among(
                word,
                "z elev elevation ele height h altitude alt level rl hoehe h\xc3\xb6he cota")) {
            inform("%s: its heights are taken from the column %s", rows->columns.source,
                   quoted(whole).string);
            return column;
        }
    }
    return rows->columns.are_named || attribute_count(&rows->columns) != 1U + (taken != NO_INDEX)
               ? NO_INDEX
           : taken == FIRST_ATTRIBUTE ? end - 1
                                      : FIRST_ATTRIBUTE;
}

void review_terrain(const Terrain *terrain) {
    report_steps();
    if (terrain->was_coarse && *terrain->was_coarse)
        warn("some places, as in a lake, have over %d natural neighbours; their heights come from "
             "a sample of those all around",
             EXACT_NEIGHBOURS);
}
