#include "cli/jobs/heights.h"

#include "base/memory.h"
#include "delaunay/constrained/patches.h"
#include "io/points/dimensions.h"
#include "io/stream/column_values.h"
#include "io/stream/height_values.h"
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

static bool is_unknown(const void *heights, size_t row) {
    return !isfinite(((const double *)heights)[row]);
}

/* Points outside the region need no height. */
static void require_heights(Ground *ground, Stream *stream, Column column) {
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
            refuse_height(stream, column, row);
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

Column chosen_height(const Columns *columns, const char *name, bool is_needed) {
    if (name)
        return first_column(columns, text_of(name));
    Column candidates[2];
    if (height_of(columns) != NO_INDEX)
        return height_of(columns);
    const Index count = list_height_candidates(columns, candidates);
    if (is_needed && count == 2)
        usage_error("%s and %s could both be the heights; choose with --z",
                    column_title(columns, candidates[0]).string,
                    column_title(columns, candidates[1]).string);
    if (is_needed && !count)
        usage_error("name the column of the heights with --z");
    return is_needed ? *candidates : NO_INDEX;
}

NumberColumn heights_in(Rows *rows, const char *name, bool is_needed) {
    const Column column = chosen_height(&rows->columns, name, is_needed);
    if (column == NO_INDEX)
        return (NumberColumn){0};
    const NumberColumn heights = {column, height_numbers(rows, column)};
    set_height(&rows->columns, column);
    return heights;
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
    const NumberColumn z = heights_in(&reader->rows, choice->z, true);
    ground.z = z.column;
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
        require_heights(&ground, &stream, z.column);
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

Column own_height_column(const Columns *own, const Columns *first, Column taken) {
    const Text name = column_name(first, height_of(first));
    if (name.size && has_attribute(own, name))
        return first_column(own, name);
    if (own->are_named || taken == NO_INDEX)
        return height_of(own);
    return attribute_count(own) != 2  ? NO_INDEX
           : taken == FIRST_ATTRIBUTE ? FIRST_ATTRIBUTE + 1
                                      : FIRST_ATTRIBUTE;
}

void convert_to_unit(double *heights, Index count, Vertical own, Vertical wanted) {
    for (Index row = 0; own.has_unit && wanted.has_unit && own.unit != wanted.unit && row < count;
         row++)
        heights[row] *= unit_in_metres(own.unit) / unit_in_metres(wanted.unit);
}

void review_terrain(const Terrain *terrain) {
    report_steps();
    if (terrain->was_coarse && *terrain->was_coarse)
        warn("some places, as in a lake, have over %d natural neighbours; their heights come from "
             "a sample of those all around",
             EXACT_NEIGHBOURS);
}
