#include "cli/jobs/cropping.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/sort.h"
#include "cli/added_columns.h"
#include "cli/cli.h"
#include "cli/input/point_input.h"
#include "cli/input/point_parts.h"
#include "cli/jobs/meshing.h"
#include "geodesy/sphere.h"
#include "io/stream/column_values.h"
#include "io/stream/earth.h"

#include <float.h>

/* The polygons of one feature of a file share its first row. Those of a table stand alone. */
static Index *first_rows_of_features(const PointSet *shapes, const Constraints *given) {
    Index *rows = NEW(Index, given->polygon_count), feature = 0;
    size_t after = 0;
    for (Index i = 0; i < given->polygon_count; i++) {
        while (after < shapes->run_count && shapes->runs[after].start <= given->polygon_rows[i])
            after++;
        const Run run = after ? shapes->runs[after - 1] : (Run){.type = PATH_OTHER};
        const bool continues = i && run.type != PATH_OTHER && run.feature == feature;
        rows[i] = continues ? rows[i - 1] : given->polygon_rows[i];
        feature = run.feature;
    }
    return rows;
}

static PolygonSet polygons_of(const PointSet *shapes, const Constraints *given) {
    PolygonSet polygons = {NEW(PolygonSide, given->count), 0,
                           first_rows_of_features(shapes, given)};
    Keyed *order = NEW(Keyed, given->count);
    for (Index i = 0; i < given->count; i++)
        order[i] =
            (Keyed){given->segments[i].polygon, given->segments[i].from, given->segments[i].to};
    sort_keyed(order, given->count);
    const Point *at = shapes->sites.at;
    for (const Keyed *side = order; side < order + given->count && side->key != NO_INDEX; side++)
        polygons.sides[polygons.side_count++] =
            (PolygonSide){at[side->a], at[side->b], (Index)side->key};
    release(order);
    return polygons;
}

Districts read_districts(const char *path, const char *group) {
    Input input = input_open(path);
    Districts districts = {.shapes = cli_bare_shapes(&input)};
    const PointSet *shapes = &districts.shapes;
    Meshing meshing = {.choice.group = group};
    require_group_column(&meshing.choice, shapes);
    add_shape_file(&meshing, shapes, input.name, 0, ALL_ARE_RINGS,
                   height_of(&shapes->rows.columns));
    districts.polygons = polygons_of(shapes, &meshing.given);
    if (!districts.polygons.side_count)
        fail("%s: there are no polygons in it", input.name);
    districts.bounds = bounding_box(shapes->sites.at, shapes->sites.count);
    constraints_release(&meshing.given);
    return districts;
}

typedef struct {
    const Districts *districts;
    Keeping keeping;
    Crop crop;
    Box window;    /* beyond which a LAS file has no point to keep */
    Point seen[2]; /* the bounds of all points, as the districts have them */
    uint64_t read, dropped, inside;
} Cropping;

static Containment locate_part(Cropping *job, PointSet *part) {
    const Districts *districts = job->districts;
    const Index count = part->sites.count;
    bool are_degrees;
    Point *at = points_in_system_of(
        (Placed){&districts->shapes.rows.columns, &districts->shapes.sites}, part, &are_degrees);
    /* The file of a district may run on past 180 degrees, or from 0 to 360. */
    if (are_degrees)
        wrap_longitudes(at, count, districts->bounds.low.x);
    const Containment members = locate_in_polygons(&districts->polygons, at, count);
    if (count) {
        const Box own = bounding_box(at, count),
                  all = job->read ? box_union(own, (Box){job->seen[0], job->seen[1]}) : own;
        job->seen[0] = all.low;
        job->seen[1] = all.high;
    }
    release(at);
    return members;
}

/* Files agree in their system. So once a part has shown its zone, degrees can pass over later ones.
 */
static void narrow_window(Cropping *job, const Columns *own) {
    const Districts *districts = job->districts;
    Projection map = {.kind = BY_UTM};
    Box window;
    if (districts->shapes.rows.columns.in_degrees && find_utm_zone(own->crs, &map.zone) &&
        project_box(&map, districts->bounds,
                    &window)) { /* a side can bulge between the places that gave the box */
        const double margin =
            1 + (window.high.x - window.low.x + window.high.y - window.low.y) / 100;
        job->window = (Box){{window.low.x - margin, window.low.y - margin},
                            {window.high.x + margin, window.high.y + margin}};
    }
}

static void crop_part(void *context, PointSet *part) {
    Cropping *job = context;
    if (!knows_columns(part))
        return;
    const Containment found = locate_part(job, part);
    Containment *members = &job->crop.members;
    Index kept = job->crop.points.sites.count;
    bool *keep = NEW(bool, part->sites.count);
    RESERVE(members->first, (size_t)kept + part->sites.count);
    for (Index row = 0, next = 0; row < part->sites.count; kept += keep[row++]) {
        const bool is_inside = found.first[row] != NO_INDEX;
        job->inside += is_inside;
        keep[row] = job->keeping == KEEP_ALL || is_inside == (job->keeping == KEEP_INSIDE);
        members->first[kept] = found.first[row];
        for (; next < found.further.count && found.further.edges[next].a == row; next++)
            if (keep[row])
                PUSH(members->further.edges, members->further.count,
                     (Edge){kept, found.further.edges[next].b});
    }
    job->read += part->sites.count;
    job->dropped += part->dropped;
    narrow_window(job, &part->rows.columns);
    keep_points(part, keep);
    RELEASE_ALL(keep, found.first, found.further.edges);
    append_point_set(&job->crop.points, part);
    *part = (PointSet){0};
}

/* Points that all miss the districts may be in another system. */
static void review_misses(const Cropping *job) {
    const PointSet *shapes = &job->districts->shapes;
    const Columns *own = &job->crop.points.rows.columns;
    Point seen[] = {job->seen[0], job->seen[1]};
    if (job->read)
        review_places((Placed){&shapes->rows.columns, &shapes->sites},
                      (Placed){own, &(Sites){.at = seen, .count = 2}});
    warn("no point lies in a polygon of %s", shapes->rows.columns.source);
}

Crop crop_operands(const Districts *districts, Keeping keeping) {
    const bool may_be_projected =
        could_be_degrees(districts->bounds) || is_web_mercator(districts->shapes.rows.columns.crs);
    Cropping job = {districts, keeping,
                    .crop.points.rows.columns = plain_columns(cli_input()->name),
                    .window = may_be_projected ? (Box){{-DBL_MAX, -DBL_MAX}, {DBL_MAX, DBL_MAX}}
                                               : districts->bounds};
    cli_operands_in_parts(crop_part, &job, &job.crop.points.rows.columns,
                          keeping == KEEP_INSIDE ? &job.window : NULL);
    review_selection(job.read, has_where() ? job.dropped : 0);
    report_count("points read", job.read);
    report_count("points inside", job.inside);
    if (!job.inside)
        review_misses(&job);
    return job.crop;
}

typedef struct {
    const Containment *members;
    const Rows *districts;
    const Column *labels;
    size_t count;
} Labelling;

static void add_labelled_row(const Labelling *job, Text line, Index feature, Buffer *out) {
    buffer_add(out, line);
    for (size_t i = 0; i < job->count; i++) {
        buffer_add_char(out, '\t');
        if (feature != NO_INDEX)
            buffer_add(out, row_field(row_text(job->districts, feature), job->labels[i]));
    }
    buffer_add_char(out, '\n');
}

static void print_labelled(const void *context, Index row, Text line, Buffer *out) {
    const Labelling *job = context;
    const Graph *further = &job->members->further;
    add_labelled_row(job, line, job->members->first[row], out);
    size_t next = 0;
    for (size_t left = further->count; left > 1; left -= left / 2)
        next += further->edges[next + left / 2 - 1].a < row ? left / 2 : 0;
    for (; next < further->count && further->edges[next].a == row; next++)
        add_labelled_row(job, line, further->edges[next].b, out);
}

static void add_label_column(Columns *columns, const Columns *districts, Column label) {
    const Text own = column_name(districts, label);
    char *name =
        own.size ? formatted("inside_%s", own.bytes) : formatted("inside_column%u", label + 1);
    ColumnFacts *facts = add_tool_column(columns, added_name(columns, name));
    facts->type =
        districts->of[label].type == TYPE_TEXT ? TYPE_TEXT_OR_NULL : districts->of[label].type;
    facts->decimal = districts->of[label].decimal;
    release(name);
}

void label_crop(Crop *crop, Districts *districts, const Column *labels, size_t count) {
    Rows *rows = &crop->points.rows;
    if (crop->members.further.count > MAX_POINTS - rows->count)
        fail("with a row for each polygon there are more points than the limit of %u", MAX_POINTS);
    Columns columns = copied_columns(&rows->columns);
    for (size_t i = 0; i < count; i++)
        add_label_column(&columns, &districts->shapes.rows.columns, labels[i]);
    index_rows(&districts->shapes.rows);
    rewrite_rows(rows, columns, print_labelled,
                 &(Labelling){&crop->members, &districts->shapes.rows, labels, count});
    if (crop->members.further.count)
        rescan_points(&crop->points);
}
