#include "base/memory.h"
#include "cli/added_columns.h"
#include "cli/cli.h"
#include "cli/input/systems.h"
#include "cli/input/where.h"
#include "cli/way_back.h"
#include "delaunay/paper/hereditary.h"
#include "delaunay/split.h"
#include "io/kinds/dt.h"
#include "io/stream/earth.h"

/* The input, and its quadtree once the paper's method has made it. */
typedef struct {
    Sites sites;
    Triangulation dt;
    Tree tree;
} Whole;

static const char *keep_path, *box, *where[MOST_REPEATS + 1], *invert, *rest_path, *ids, *method;

static const Option options[] = {
    {0, "keep", "FILE", "select the points whose numbers FILE lists (default: all)", &keep_path},
    {0, "box", "X0,Y0,X1,Y1", "select the points in or on this box (default: all)", &box},
    WHERE_OPTION(where),
    {0, "invert", NULL, "keep the points that are not selected", &invert},
    {0, "rest", "FILE", "also triangulate the other points, into FILE (default: none)", &rest_path},
    {0, "ids", NULL, "add each row's old number, as source_row", &ids},
    PREFIX_OPTION,
    WAY_BACK_OPTION(method),
    {0}};

static const Tool tool = {
    .name = "dtsplit",
    .summary = "Compute the Delaunay triangulation of a subset from that of the whole.",
    .example = "qdgen uniform 1000 | pts2dt | dtsplit --box 0,0,0.5,1 --rest east.dt > west.dt",
    .options = options,
    .shared_options = stream_options};

static void check_usage(void) {
    if (!keep_path && !box && !*where)
        usage_error("choose the points with --keep, --box or --where");
    if (box)
        box_argument("--box", box);
    check_tests(where);
    require_one_stdin(keep_path, "the list");
    way_back_argument(method);
}

static void select_by_box(Rows *rows, const Sites *sites, bool *keep) {
    const Box given = box_argument("--box", box);
    if (!is_box_of_degrees(&rows->columns, given)) {
        select_in_box(sites, box_on_map((Placed){&rows->columns, sites}, given), keep);
        return;
    }
    Point *degrees = degrees_of_rows(rows, sites);
    wrap_longitudes(degrees, sites->count, given.low.x);
    select_in_box(&(Sites){.at = degrees, .count = sites->count}, given, keep);
    release(degrees);
}

static bool *select_rows(Reader *reader, const Sites *sites) {
    bool *keep = memset(NEW(bool, sites->count), true, sites->count);
    if (keep_path) {
        Input list = input_open(keep_path);
        select_listed(&list, sites->count, keep);
    }
    if (box)
        select_by_box(&reader->rows, sites, keep);
    select_by_tests(where, &reader->rows, keep);
    if (sites->count && !memchr(keep, true, sites->count))
        warn("no row passes, of %u", sites->count);
    return keep;
}

static void complement(bool *keep, Index count) {
    for (Index row = 0; row < count; row++)
        keep[row] = !keep[row];
}

static Triangulation by_copying(const Reader *reader, const Whole *whole, const Subset *subset) {
    Triangulation dt;
    Index reused = 0;
    Fault fault;
    if (!delaunay_of_subset(&whole->dt, subset, &dt, &reused, &fault))
        reader_refuse(reader, &fault);
    report_count("triangles reused", reused);
    return dt;
}

static Triangulation by_quadtree(const Reader *reader, Whole *whole, Subset *subset, WayBack way) {
    Fault fault;
    if (!whole->tree.order &&
        !quadtree_of_triangulation(&whole->sites, &whole->dt, &whole->tree, &fault))
        reader_refuse(reader, &fault);
    Tree pruned = pruned_quadtree(&whole->tree, subset);
    const Triangulation dt = cli_triangulate_quadtree(reader, &subset->sites, &pruned, way);
    tree_release(&pruned);
    return dt;
}

static void write_subset(Output *output, const Reader *reader, Whole *whole, const bool *keep) {
    phase("splitting");
    Subset subset = subset_of(&whole->sites, keep);
    const WayBack way = way_back_argument(method);
    Triangulation dt = way == WAY_FAST ? by_copying(reader, whole, &subset)
                                       : by_quadtree(reader, whole, &subset, way);
    report_steps();
    report_count("points", subset.sites.count);
    report_count("triangles", dt.triangle_count);

    phase("writing");
    Rows rows = kept_rows(&reader->rows, keep,
                          ids ? added_name(&reader->rows.columns, "source_row") : NULL);
    write_rows(output, &dt_kind.schema, (Params){0}, &rows);
    write_duplicates(output, &subset.sites);
    write_triangulation(output, &dt);
    rows_release(&rows);
    subset_release(&subset);
    triangulation_release(&dt);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    check_usage();
    Output *output = cli_output(), *rest = rest_path ? open_output(rest_path) : NULL;
    Reader reader = open_any_stream(cli_input(), KINDS(&dt_kind));
    Whole whole = {.sites = read_sites(&reader, true)};
    whole.dt = read_triangulation(&reader, &whole.sites);
    reader_finish(&reader);
    bool *keep = select_rows(&reader, &whole.sites);
    if (invert)
        complement(keep, whole.sites.count);
    write_subset(output, &reader, &whole, keep);
    if (rest) {
        complement(keep, whole.sites.count);
        write_subset(rest, &reader, &whole, keep);
        write_end(rest);
    }
    write_end(output);
    cli_finish();
}
