#include "cli/meshing.h"

#include "base/memory.h"
#include "base/sites.h"
#include "cli/heights.h"
#include "delaunay/constrained/patches.h"
#include "delaunay/linear.h"
#include "exact/constructions.h"
#include "io/text/decimal.h"

NumberColumn height_column(const Rows *rows, const char *name, const char *input_name) {
    if (!name && !rows_have_column(rows, text_of("z")))
        return (NumberColumn){0};
    name = name ? name : "z";
    const NumberColumn z =
        read_number_column(rows, rows_find_column(rows, text_of(name), input_name), input_name);
    review_heights(z, rows->count, name);
    return z;
}

static void add_place(Buffer *out, const char *lead, Point p) {
    buffer_format(out, "%s(", lead);
    buffer_add_double(out, p.x);
    buffer_add_char(out, ' ');
    buffer_add_double(out, p.y);
    buffer_add_char(out, ')');
}

static _Noreturn void refuse_crossing(const Meshing *meshing, Constraint one, Constraint other) {
    const Point *at = meshing->sites.at;
    Buffer message = {0};
    for (int i = 0; i < 2; i++) {
        const Constraint segment = i ? other : one;
        const ShapeFile *file =
            &meshing->files[meshing->files[1].name && segment.from >= meshing->files[1].first];
        buffer_format(&message, "%sthe segment after vertex %u of %s", i ? ", crosses " : "",
                      segment.from - file->first + 1, file->name);
        add_place(&message, ", from ", at[segment.from]);
        add_place(&message, " to ", at[segment.to]);
    }
    Point crossing;
    rounded_crossing(at[one.from], at[one.to], at[other.from], at[other.to], &crossing);
    add_place(&message, ", at ", crossing);
    fail("%.*s; to add a point there, use --split-crossings", (int)message.size, message.bytes);
}

/* A crossing gets the height of the earlier of its segments. */
static void interpolate_crossings(Meshing *meshing, const Constraints *given,
                                  const Placement *placement) {
    double *heights = RESERVE(meshing->heights.numbers, meshing->mesh.row_count);
    const Point *at = meshing->sites.at;
    for (Index i = 0; i < placement->crossing_count; i++) {
        const Constraint segment = given->segments[placement->crossed[i]];
        const Index row = meshing->sites.count + i;
        const Point p = meshing->mesh.mesh.at[meshing->mesh.vertex[row]];
        heights[row] = blend(heights[segment.from], heights[segment.to],
                             share_along(at[segment.from], at[segment.to], p));
    }
}

void apply_constraints(Meshing *meshing, Constraints *given, bool split) {
    phase("constraining");
    Placement placement;
    if (!place_segments(&meshing->mesh, given, split, &placement))
        refuse_crossing(meshing, given->segments[placement.conflict[0]],
                        given->segments[placement.conflict[1]]);
    if (split)
        inform("added %u point%s where segments cross", placement.crossing_count,
               placement.crossing_count == 1 ? "" : "s");
    if (meshing->heights.numbers)
        interpolate_crossings(meshing, given, &placement);
    label_region(&meshing->mesh, given, &placement);
    read_segments(given, &placement, &meshing->cdt);
    report_steps();
    placement_release(&placement);
    constraints_release(given);
}

static void append_new_rows(Meshing *meshing, double *markers) {
    Rows *rows = meshing->rows;
    const Index first = rows->count, count = meshing->mesh.row_count - first;
    Point *at = gather_points(meshing->mesh.mesh.at, meshing->mesh.vertex + first, count);
    NumberColumn columns[2] = {meshing->heights, {0}};
    if (columns[0].numbers)
        columns[0].numbers += first;
    if (rows_have_exact_column(rows, text_of("marker")))
        columns[1] = (NumberColumn){rows_find_column(rows, text_of("marker"), ""), '.',
                                    markers ? markers : NEW_ZEROED(double, count)};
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
