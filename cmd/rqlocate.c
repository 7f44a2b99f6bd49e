#include "cli/input/point_input.h"
#include "io/export/listings.h"
#include "io/kinds/sq.h"
#include "region/dilation/locate.h"
#include "region/dilation/vicinity.h"

static const char *radius_text;

static const Option options[] = {{'r', "radius", "R",
                                  "ask whether each point is within R of the shape (default: 0)",
                                  &radius_text},
                                 {0}};

static const Tool tool = {
    .name = "rqlocate",
    .summary = "For each point on standard input, write 1 if it is in a shape, and else 0.",
    .example = "echo P1 3 2  0 1 1  0 0 1 | pbm2rq > a.rq && qdgen grid 9 | rqlocate -r 1 a.rq",
    .operands = "SHAPE < POINTS",
    .options = options,
    .shared_options = point_options};

static bool *locate(const Stream *shape, double radius, const Sites *queries) {
    const Kind *kind = kind_of(shape->schema);
    const SqBody *sq = shape->body;
    const CurvesBody *curves = shape->body;
    if (kind == &sq_kind && radius == 0)
        return locate_in_segment_tree(&curves->boundary, &sq->tree, queries);
    if (kind == &curves_kind && radius == 0)
        return locate_in_boundary(&curves->region, &curves->boundary, queries);
    /* No two pixels are as far apart as the greatest radius. */
    radius = MIN(radius + shape->params.radius, MOST_RADIUS);
    return radius == 0 ? locate_in_region(shape->body, queries)
                       : locate_near_region(shape->body, radius, queries);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const double radius = radius_text ? radius_argument(radius_text) : 0;
    if (!cli_operand(0) || !strcmp(cli_operand(0), "-"))
        usage_error("name the shape's file, since standard input has the points");
    Reader reader = cli_reader(KINDS(&rq_kind, &curves_kind, &sq_kind));
    const Stream shape = read_stream(&reader, false);
    Input input = input_open(NULL);
    const Sites queries = cli_lattice_points(&input);
    report_count("queries", queries.count);

    phase("locating");
    const bool *answers = locate(&shape, radius, &queries);
    report_steps();

    phase("writing");
    write_answers(cli_output(), answers, queries.count);
    cli_finish();
}
