#include "cli/cli.h"
#include "io/kinds/wspd.h"
#include "proximity/spanner.h"

static const char *stretch;

static const Option options[] = {
    {0, "stretch", "T", "refuse pairs that do not guarantee a stretch of T (default: any)",
     &stretch},
    {0}};

static const Tool tool = {.name = "wspd2spanner",
                          .summary =
                              "Compute a spanner, with one edge for each well-separated pair.",
                          .example = "qdgen uniform 1000 | pts2qt | qt2wspd -e 0.25 | wspd2spanner",
                          .options = options,
                          .most_dimensions = 3,
                          .shared_options = stream_options};

static void check_epsilon(const Reader *reader, double wanted) {
    const double epsilon = reader->params.epsilon;
    if (epsilon >= 0.5)
        REFUSE_ROW(reader, "params", WHOLE_SECTION,
                   "an epsilon of 0.5 or more guarantees no stretch; for %.12g, use qt2wspd -e %g",
                   wanted, epsilon_for_stretch(wanted));
    if (stretch && spanner_stretch(epsilon) > wanted)
        REFUSE_ROW(reader, "params", WHOLE_SECTION,
                   "these pairs guarantee only a stretch of %.12g; for %.12g, use qt2wspd -e %g",
                   spanner_stretch(epsilon), wanted, epsilon_for_stretch(wanted));
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const double wanted = stretch ? number_argument("--stretch", stretch) : 3;
    if (wanted <= 1)
        usage_error("--stretch must be above 1");
    Reader reader = cli_reader(KINDS(&wspd_kind));
    check_epsilon(&reader, wanted);
    const Sites sites = cli_relay(&reader, &graph_kind, (Params){0});
    const Tree quadtree = read_quadtree(&reader, &sites);
    const Cells cells = checked_cells(&reader, &sites, &quadtree, reader.params.epsilon);
    const Graph pairs = read_covering_pairs(&reader, &cells);

    phase("sorting");
    const Graph spanner = spanner_of_pairs(&quadtree, pairs);
    report_count("edges", spanner.count);
    inform("the stretch is at most %.12g", spanner_stretch(reader.params.epsilon));
    cli_finish_stream(&graph_kind, &spanner);
}
