#include "cli/jobs/meshing.h"

#include "base/memory.h"
#include "base/sites.h"
#include "cli/input/systems.h"
#include "cli/jobs/heights.h"
#include "delaunay/constrained/draping.h"
#include "delaunay/constrained/patches.h"
#include "delaunay/constrained/snapping.h"
#include "exact/constructions.h"
#include "io/stream/earth.h"
#include "io/stream/height_values.h"
#include "io/text/decimal.h"

enum { FREE_CROSSINGS = 1000000, POINTS_A_ROW = 20 };

Index most_new_points(const char *max_points, Index number, Index rows) {
    return (Index)(max_points ? whole_argument("--max-points", max_points, 0, MAX_POINTS)
                              : MIN(number + (uint64_t)POINTS_A_ROW * rows, MAX_POINTS));
}

void check_shape_choice(const ShapeChoice *choice) {
    most_new_points(choice->max_points, 0, 0);
    if (choice->snap)
        positive_argument("--snap", choice->snap);
}

Column group_column(const ShapeChoice *choice, const PointSet *shapes) {
    return choice->group && is_plain_table(shapes) &&
                   (has_attribute(&shapes->rows.columns, text_of(choice->group)) ||
                    is_digit(*choice->group))
               ? find_column(&shapes->rows.columns, text_of(choice->group))
               : NO_INDEX;
}

static void refuse_ungrouped(const PointSet *shapes, const char *name, Column heights) {
    const Column column = is_plain_table(shapes) ? likely_group_column(shapes, heights) : NO_INDEX;
    if (column == NO_INDEX)
        return;
    Buffer word = {0};
    add_column_word(&word, &shapes->rows.columns, column);
    fail("%s: it is ambiguous whether its rows are one line or several; if a column tells them "
         "apart, say so, as with --group %s; for one line, use --group none",
         name, word.bytes);
}

void add_shape_file(Meshing *meshing, const PointSet *shapes, const char *name, Index first,
                    ShapeUse use, Column heights) {
    const Column group = group_column(&meshing->choice, shapes);
    if (group != NO_INDEX)
        add_groups(&meshing->given, shapes, first, group,
                   use == TABLES_ARE_RINGS || use == ALL_ARE_RINGS);
    else if (!add_constraints(&meshing->given, shapes, first, use))
        fail("%s: a line is not closed, so it has no inside; breaklines go in --lines", name);
    else if (!meshing->choice.group || names_group(&meshing->choice))
        refuse_ungrouped(shapes, name, heights);
    for (Index i = 0; use != ALL_ARE_LINES && meshing->given.enclosed && i < shapes->material_count;
         i++)
        PUSH(meshing->cdt.materials, meshing->cdt.material_count, shapes->materials[i]);
    PUSH(meshing->files, meshing->file_count,
         (ShapeFile){name, first, shapes->runs, shapes->run_count});
}

typedef struct {
    const Point *before, *after;
    Column given[2]; /* the coordinates before a projection, or NO_INDEX */
} Moves;

/* A moved row loses the degrees that it came as, and gets new ones when it is exported. */
static void print_moved_row(const void *context, Index row, Text line, Buffer *out) {
    const Moves *moves = context;
    const char *start = line.bytes;
    if (!same_point(moves->before[row], moves->after[row])) {
        buffer_add_point(out, moves->after[row]);
        start = text_end(row_field(line, 1));
        for (int axis = 0; axis < 2 && moves->given[0] < moves->given[1]; axis++) {
            buffer_add(out, text_between(start, row_field(line, moves->given[axis]).bytes));
            start = text_end(row_field(line, moves->given[axis]));
        }
    }
    buffer_add(out, text_between(start, text_end(line)));
    buffer_add_char(out, '\n');
}

void snap_shapes(Meshing *meshing) {
    Sites *sites = &meshing->sites;
    if (!meshing->choice.snap)
        return;
    phase("snapping");
    Point *before = memcpy(NEW(Point, sites->count), sites->at, sites->count * sizeof(Point));
    const Snapped snapped =
        snap_segments(sites, &meshing->given, positive_argument("--snap", meshing->choice.snap));
    inform("--snap moved %u %s and bent %u segment%s", snapped.moved,
           snapped.moved == 1 ? "vertex" : "vertices", snapped.bent, plural(snapped.bent));
    const Columns *columns = &meshing->rows->columns;
    Moves moves = {before, sites->at, {NO_INDEX, NO_INDEX}};
    for (Index axis = 0; axis < 2 && columns->projection.kind; axis++)
        moves.given[axis] = axis_column(columns, axis);
    rewrite_rows(meshing->rows, copied_columns(columns), print_moved_row, &moves);
    release(before);
}

/* Names a row as its file has it. With --snap, a segment may start at a point of the stream. */
static void describe_vertex(Buffer *out, const Meshing *meshing, Index row) {
    const ShapeFile *file = &meshing->files[meshing->file_count - 1];
    while (file > meshing->files && row < file->first)
        file--;
    size_t after = file->run_count;
    while (after && file->first + file->runs[after - 1].start > row)
        after--;
    const Run *run = after ? &file->runs[after - 1] : NULL;
    if (row < file->first)
        buffer_format(out, "point %u of the stream", row);
    else if (run && run->type != PATH_OTHER)
        buffer_format(out, "feature %u (%s:%llu)", run->feature, file->name,
                      (unsigned long long)run->line);
    else
        buffer_format(out, "vertex %u of %s", row - file->first + 1, file->name);
}

const char *place_text(Point p) {
    Buffer text = {0};
    buffer_add_char(&text, '(');
    buffer_add_point(&text, p);
    buffer_format(&text, ")");
    return text.bytes;
}

static _Noreturn void refuse_crossing(const Meshing *meshing, Constraint one, Constraint other) {
    const Point *at = meshing->sites.at;
    Buffer message = {0};
    for (int i = 0; i < 2; i++) {
        const Constraint segment = i ? other : one;
        buffer_format(&message, "%sthe segment of ", i ? ", crosses " : "");
        describe_vertex(&message, meshing, segment.from);
        buffer_format(&message, ", from %s to %s", place_text(at[segment.from]),
                      place_text(at[segment.to]));
    }
    Point crossing;
    rounded_crossing(at[one.from], at[one.to], at[other.from], at[other.to], &crossing);
    fail("%s, at %s; to add a point there, use --split-crossings", message.bytes,
         place_text(crossing));
}

Placement place_shapes(Meshing *meshing) {
    phase("constraining");
    const Constraints *given = &meshing->given;
    const Index most = meshing->choice.split ? most_new_points(meshing->choice.max_points,
                                                               FREE_CROSSINGS, meshing->sites.count)
                                             : 0;
    Placement placement;
    if (!place_segments(&meshing->mesh, given, most, &placement) && !placement.exhausted)
        refuse_crossing(meshing, given->segments[placement.conflict[0]],
                        given->segments[placement.conflict[1]]);
    if (placement.exhausted)
        fail("the segments cross in more than %u places; if the rows are in the order of their "
             "lines and that is right, raise --max-points",
             most);
    if (meshing->choice.split)
        inform("added %u point%s where segments cross", placement.crossing_count,
               plural(placement.crossing_count));
    const Clashes clashes =
        meshing->heights.numbers
            ? spread_heights(&meshing->mesh, given, &placement, &meshing->heights.numbers)
            : (Clashes){0};
    if (clashes.count)
        warn("lines meet at different heights in %u place%s, as at %s with %.10g and %.10g; the "
             "earlier height is used",
             clashes.count, plural(clashes.count), place_text(clashes.place), clashes.low,
             clashes.high);
    return placement;
}

static void refuse_hidden_polygons(const Meshing *meshing) {
    Index count;
    const Index first = first_hidden_polygon(&meshing->mesh, &meshing->given, &count);
    if (!count)
        return;
    Buffer name = {0};
    describe_vertex(&name, meshing, meshing->given.polygon_rows[first]);
    fail("%u polygon%s no triangle, as that of %s: it has no area, or lies within earlier ones; "
         "put it before those, or make it a hole in the one around it",
         count, count == 1 ? " would get" : "s would get", name.bytes);
}

void enclose_region(Meshing *meshing, Placement *placement) {
    label_region(&meshing->mesh, &meshing->given, placement);
    if (meshing->keeps_polygons && meshing->given.polygon_count)
        refuse_hidden_polygons(meshing);
    read_segments(&meshing->given, placement, &meshing->cdt);
    report_steps();
    placement_release(placement);
    constraints_release(&meshing->given);
}

void append_new_rows(Meshing *meshing, double *markers) {
    Rows *rows = meshing->rows;
    const Index first = rows->count, count = meshing->mesh.row_count - first;
    Point *at = gather_points(meshing->mesh.mesh.at, meshing->mesh.vertex + first, count);
    NumberColumn columns[2] = {meshing->heights, {0}};
    if (columns[0].numbers)
        columns[0].numbers += first;
    const Column marker = attribute_named(&rows->columns, text_of("marker"));
    if (marker != NO_INDEX)
        columns[1] = (NumberColumn){.column = marker,
                                    .numbers = markers ? markers : NEW_ZEROED(double, count)};
    append_rows(rows, at, count, columns, COUNT_OF(columns));
    release(at);
}

void finish_meshing(Meshing *meshing, bool with_owners, double *markers) {
    phase("listing");
    append_new_rows(meshing, markers);
    write_rows(cli_output(), &cdt_kind.schema, (Params){0}, meshing->rows);
    write_duplicates(cli_output(), &meshing->sites);
    report_count("points", meshing->rows->count);
    rows_release(meshing->rows);
    list_region_triangles(&meshing->mesh, with_owners, &meshing->cdt);
    report_count("segments", meshing->cdt.segments.count);
    report_count("triangles", meshing->cdt.dt.triangle_count);
    if (!meshing->cdt.dt.triangle_count)
        warn("the region is empty, so there are no triangles");
    cli_finish_stream(&cdt_kind, &meshing->cdt);
}

Stream read_stream_or_shapes(Input *input, const Placed *map, bool is_drawn, bool *has_shapes) {
    *has_shapes = false;
    if (!may_have_shapes(input))
        return read_any_input(input, true, true);
    PointOptions options = chosen_options();
    options.with_shapes = options.tables_are_points = true;
    PointSet shapes = cli_points_as(input, options);
    if (map)
        bring_to_system(*map, &shapes);
    Meshing meshing = {.rows = COPY(Rows, shapes.rows), .sites = shapes.sites};
    if (shapes.is_poly ? is_drawn : shapes.run_count > 0)
        add_constraints(&meshing.given, &shapes, 0, TABLES_ARE_RINGS);
    *has_shapes = meshing.given.count > 0;
    if (!*has_shapes)
        return stream_of_points(shapes);
    densify_segments(&shapes, 0, 0, &meshing.given, &meshing.sites, NULL);
    Placement placement;
    meshing.mesh = mesh_of_sites(&meshing.sites);
    meshing.given.material_count = 0;
    if (!place_segments(&meshing.mesh, &meshing.given,
                        most_new_points(NULL, FREE_CROSSINGS, shapes.sites.count), &placement))
        fail("%s: its lines cross in too many places", input->name);
    if (meshing.given.polygon_count || meshing.given.enclosed)
        label_region(&meshing.mesh, &meshing.given, &placement);
    read_segments(&meshing.given, &placement, &meshing.cdt);
    list_region_triangles(&meshing.mesh, true, &meshing.cdt);
    append_new_rows(&meshing, NULL);
    meshing.sites.at =
        gather_points(meshing.mesh.mesh.at, meshing.mesh.vertex, meshing.mesh.row_count);
    meshing.sites.count = meshing.mesh.row_count;
    return (Stream){.schema = &cdt_kind.schema,
                    .rows = meshing.rows,
                    .sites = meshing.sites,
                    .body = COPY(Cdt, meshing.cdt)};
}

void require_group_column(const ShapeChoice *choice, const PointSet *shapes) {
    if (names_group(choice) && group_column(choice, shapes) == NO_INDEX)
        fail("%s: --group needs a plain table with the column %s", shapes->rows.columns.source,
             choice->group);
}
