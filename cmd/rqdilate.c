#include "cli/cli.h"
#include "io/kinds/sq.h"
#include "region/dilation/pixels.h"

static const char *radius_text, *grid, *quadtree, *method;

static const Option options[] = {
    {'r', "radius", "R", "grow the shape by R pixels (required)", &radius_text},
    {0, "grid", NULL, "write the rq of the pixels within R instead", &grid},
    {0, "quadtree", NULL, "also store the boundary in a segment quadtree", &quadtree},
    METHOD_OPTION(method),
    {0}};

static const Tool tool = {
    .name = "rqdilate",
    .summary = "Grow the shape of a region quadtree by a disc, and write its boundary.",
    .example = "echo P1 3 2  0 1 1  0 0 1 | pbm2rq | rqdilate -r 1.5",
    .options = options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!radius_text)
        usage_error("give the radius with -r");
    if (grid && quadtree)
        usage_error("--grid and --quadtree exclude each other");
    const double radius = radius_argument(radius_text);
    const bool paper = is_paper_method(method);
    Reader reader = cli_reader(KINDS(&rq_kind));
    Region region = read_region(&reader);
    reader_finish(&reader);

    phase("dilating");
    const Boundary boundary = dilate(&region, radius, paper);
    report_count("curves", boundary.curve_count);
    report_count("pieces", boundary.piece_count);
    report_count("split blocks", region.count);
    report_steps();
    if (grid || quadtree)
        phase("subdividing");
    if (grid)
        region = enclosed_pixels(&boundary, region.width, region.height);
    const SegmentTree tree =
        quadtree ? segment_tree(&boundary, segment_root(&region, radius)) : (SegmentTree){0};
    const Kind *kind = grid ? &rq_kind : quadtree ? &sq_kind : &curves_kind;
    write_first_lines(cli_output(), &kind->schema, image_params(&region, radius));
    /* The body of each of these kinds starts with that of the one before. */
    cli_finish_stream(kind, &(SqBody){{region, boundary}, tree});
}
