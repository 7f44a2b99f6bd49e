#include "io/export/groups.h"

#include "base/memory.h"
#include "base/moments.h"
#include "base/sites.h"
#include "geodesy/sphere.h"
#include "geodesy/utm.h"
#include "io/stream/earth.h"
#include "io/text/figures.h"
#include "space/algorithms.h"

/* A coordinate of the groups' rows, or one of the user's that a projection has kept. */
typedef struct {
    Column column;  /* in the given rows */
    double *values; /* for each group */
} PlaceColumn;

typedef struct {
    Rows *rows;
    const Sites *sites;
    Index *group_of; /* each row */
    Text *values;    /* of each group, in the column that makes them */
    Index count;
    PlaceColumn places[2 * MOST_DIMENSIONS];
    Index place_count;
} Groups;

/* Each text is hashed until it finds its own slot, or a free one. */
static Index group_of_value(Groups *groups, WordMap *known, Text value) {
    for (uint64_t key = text_hash(value);; key++) {
        const uint64_t found = word_map_get(known, key);
        if (found && texts_equal(groups->values[found - 1], value))
            return (Index)(found - 1);
        if (!found) {
            word_map_put(known, key, groups->count + 1U);
            return PUSH(groups->values, groups->count, value);
        }
    }
}

static void find_groups(Groups *groups, Column by) {
    const Rows *rows = groups->rows;
    WordMap known = {0};
    Index row = 0;
    groups->group_of = NEW(Index, rows->count);
    for (size_t i = 0; i < rows->block_count; i++)
        for (Text rest = buffer_text(&rows->blocks[i].text); rest.size; row++) {
            const Text line = text_cut(&rest, '\n');
            groups->group_of[row] =
                group_of_value(groups, &known, by == NO_INDEX ? text_of("") : row_field(line, by));
        }
    word_map_release(&known);
}

/* NaN for a group without numbers. */
static double *means_of(const Groups *groups, Series series) {
    Moments *moments = moments_of_groups(series, groups->group_of, groups->count);
    double *means = NEW(double, groups->count);
    for (Index group = 0; group < groups->count; group++)
        means[group] = moments[group].count ? moments[group].mean : NAN;
    release(moments);
    return means;
}

static double *values_of(Groups *groups, Column column) {
    for (Index i = 0; i < groups->place_count; i++)
        if (groups->places[i].column == column)
            return groups->places[i].values;
    return NULL;
}

/* Degrees are averaged as directions, so that the 180th meridian does not part a group. */
static void average_degrees(Groups *groups, Column longitude, Column latitude) {
    const Index count = groups->rows->count;
    double *east = column_numbers(groups->rows, longitude),
           *north = column_numbers(groups->rows, latitude);
    double *directions = NEW(double, 3 * (size_t)count), *means[3];
    for (size_t row = 0; row < count; row++) {
        const Point degrees = {east[row], north[row]};
        double *direction = directions + 3 * row;
        if (could_be_degrees(box_of_point(degrees)))
            place_on_sphere(degrees, 1, direction);
        else
            direction[0] = direction[1] = direction[2] = NAN;
    }
    for (size_t axis = 0; axis < 3; axis++)
        means[axis] = means_of(groups, (Series){directions + axis, 3, count});
    for (Index group = 0; group < groups->count; group++) {
        const Point mean =
            degrees_of_direction((double[]){means[0][group], means[1][group], means[2][group]});
        values_of(groups, longitude)[group] = mean.x;
        values_of(groups, latitude)[group] = mean.y;
    }
    RELEASE_ALL(east, north, directions, means[0], means[1], means[2]);
}

/* The mean of places on a sphere is inside it, and is brought back to the surface. */
static void return_to_sphere(Groups *groups) {
    const PlaceColumn *places = groups->places;
    for (Index group = 0; group < groups->count; group++) {
        double place[3], *longitude = &places[SPHERE_LONGITUDE].values[group],
                         *latitude = &places[SPHERE_LATITUDE].values[group];
        if (isnan(*longitude))
            *longitude = *latitude = 0;
        place_on_sphere((Point){*longitude, *latitude}, groups->sites->space.radius, place);
        for (Index axis = 0; axis < 3; axis++)
            places[axis].values[group] = place[axis];
    }
}

static void add_place_column(Groups *groups, Column column) {
    const bool is_coordinate = column < dimensions_of(groups->sites->space);
    double *numbers = is_coordinate ? NULL : column_numbers(groups->rows, column);
    const Series series = is_coordinate ? axis_series(groups->sites, column)
                                        : (Series){numbers, 1, groups->rows->count};
    groups->places[groups->place_count++] = (PlaceColumn){column, means_of(groups, series)};
    release(numbers);
}

static void find_places(Groups *groups) {
    const Columns *columns = &groups->rows->columns;
    const Index fixed = FIRST_ATTRIBUTE + place_attributes(columns->space);
    for (Column column = 0; column < fixed; column++)
        add_place_column(groups, column);
    for (Index axis = 0; axis < MOST_DIMENSIONS; axis++) {
        const Column column = axis_column(columns, axis);
        if (column != NO_INDEX && column >= fixed)
            add_place_column(groups, column);
    }
    const Column x = degree_column(columns, 0), y = degree_column(columns, 1);
    if (columns->space.radius > 0) {
        average_degrees(groups, SPHERE_LONGITUDE, SPHERE_LATITUDE);
        return_to_sphere(groups);
    } else if (MAX(x, y) != NO_INDEX) {
        average_degrees(groups, x, y);
    }
}

/* For each group, the distance from its mean position to its farthest row. */
static Scaled *radii_of(const Groups *groups) {
    const Sites *sites = groups->sites;
    const size_t width = width_of(sites->space);
    double *ends = NEW_ZEROED(double, 2 * width);
    const Sites pair = {
        .at = (Point *)ends, .coordinates = ends, .count = 2, .space = sites->space};
    Scaled *radii = NEW_ZEROED(Scaled, groups->count);
    for (Index row = 0; row < sites->count; row++) {
        const Index group = groups->group_of[row];
        for (Index axis = 0; axis < dimensions_of(sites->space); axis++) {
            ends[axis] = groups->places[axis].values[group];
            ends[width + axis] = coordinates_of(sites, row)[axis];
        }
        const Scaled distance = IN_SPACE(sites->space, edge_length)(&pair, (Edge){0, 1});
        if (radii[group].mantissa == 0 || scaled_ratio(distance, radii[group]) > 1)
            radii[group] = distance;
    }
    release(ends);
    return radii;
}

static Columns columns_of_groups(const Groups *groups, const Grouping *grouping) {
    static const char *const figures[] = {"min", "max", "mean", "sd", "sum"};
    const Columns *given = &groups->rows->columns;
    Column picks[COUNT_OF(groups->places) + 1];
    Index count = 0;
    for (; count < groups->place_count; count++)
        picks[count] = groups->places[count].column;
    const bool by_place =
        grouping->by != NO_INDEX && grouping->by < given->count &&
        (given->of[grouping->by].role == ROLE_AXIS || given->of[grouping->by].role == ROLE_DERIVED);
    const bool by_attribute = grouping->by < given->count && !by_place;
    if (by_attribute)
        picks[count++] = grouping->by;
    Columns columns = picked_columns(given, picks, count);
    columns.is_open = false;
    if (grouping->by != NO_INDEX && !by_attribute)
        add_tool_column(&columns, grouping->namer(&columns, "group"));
    add_tool_column(&columns, grouping->namer(&columns, "count"));
    add_tool_column(&columns, grouping->namer(&columns, "radius"));
    for (size_t i = 0; i < grouping->measured_count; i++) {
        const Column column = grouping->measured[i].column;
        const Text own = own_column_name(given, column);
        char *unnamed = default_column_name(column);
        for (size_t k = 0; k < COUNT_OF(figures); k++) {
            char *name = formatted("%s_%s", figures[k], own.size ? own.bytes : unnamed);
            add_tool_column(&columns, grouping->namer(&columns, name));
            release(name);
        }
        release(unnamed);
    }
    return columns;
}

static void add_figure_field(Buffer *out, Scaled value, bool is_known) {
    buffer_add_char(out, '\t');
    if (is_known)
        buffer_add_scaled(out, value);
}

static void add_moments(Buffer *out, const Moments *moments) {
    add_figure_field(out, plain(moments->least), moments->count);
    add_figure_field(out, plain(moments->most), moments->count);
    add_figure_field(out, plain(moments->mean), moments->count);
    add_figure_field(out, deviation_of(moments, MAX(moments->count, 2) - 1), moments->count > 1);
    add_figure_field(out, moments->sum, true);
}

static void add_place(Buffer *out, const Groups *groups, Index group) {
    for (Index i = 0; i < groups->place_count; i++) {
        if (i)
            buffer_add_char(out, i == 1 ? ' ' : '\t');
        add_field_number(out, groups->places[i].values[group], '.');
    }
}

Rows grouped_rows(Rows *rows, const Sites *sites, const Grouping *grouping) {
    Groups groups = {.rows = rows, .sites = sites};
    find_groups(&groups, grouping->by);
    find_places(&groups);
    Scaled *radii = radii_of(&groups);
    Index *sizes = NEW_ZEROED(Index, groups.count);
    for (Index row = 0; row < rows->count; row++)
        sizes[groups.group_of[row]]++;
    Moments **moments = NEW(Moments *, grouping->measured_count);
    for (size_t i = 0; i < grouping->measured_count; i++)
        moments[i] = moments_of_groups((Series){grouping->measured[i].numbers, 1, rows->count},
                                       groups.group_of, groups.count);

    Buffer text = {0};
    for (Index group = 0; group < groups.count; group++) {
        add_place(&text, &groups, group);
        if (grouping->by != NO_INDEX) {
            buffer_add_char(&text, '\t');
            buffer_add(&text, groups.values[group]);
        }
        add_figure_field(&text, plain(sizes[group]), true);
        add_figure_field(&text, radii[group], true);
        for (size_t i = 0; i < grouping->measured_count; i++)
            add_moments(&text, &moments[i][group]);
        buffer_add_char(&text, '\n');
    }
    Rows made = {.columns = columns_of_groups(&groups, grouping)};
    rows_add(&made, text, groups.count);
    for (size_t i = 0; i < grouping->measured_count; i++)
        release(moments[i]);
    for (Index i = 0; i < groups.place_count; i++)
        release(groups.places[i].values);
    RELEASE_ALL(groups.group_of, groups.values, radii, sizes, moments);
    return made;
}
