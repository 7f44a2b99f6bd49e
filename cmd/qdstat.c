#include "cli/jobs/meshing.h"
#include "io/export/listings.h"
#include "io/export/summary.h"
#include "io/kinds/graph.h"

#define MEASURE_NAMES "summary, dilation, closest-pair"
typedef enum { SUMMARY, DILATION, CLOSEST_PAIR } Measure;

static const char *measure_name, *sample, *dilation;

static const Option options[] = {
    {0, "measure", "NAME", MEASURE_NAMES " (default summary)", &measure_name},
    {0, "sample", "N", "measure dilation from only N of the vertices (default: all)", &sample},
    DILATION_OPTION(dilation),
    {0}};

static const Tool tool = {
    .name = "qdstat",
    .summary = "Summarize a stream, or a file of points or polygons, in lines of 'name value'.",
    .example = "qdgen uniform 1000 | pts2dt | qdstat",
    .options = options,
    MANY_FILES,
    .shared_options = point_options,
    .most_dimensions = MOST_DIMENSIONS};

static void summarize(void) {
    const Stream stream = cli_operand(1)
                              ? read_any_input(cli_input(), false, true)
                              : read_stream_or_shapes(cli_input(), NULL, false, &(bool){false});

    phase("measuring");
    summarize_stream(&cli_output()->pending, &stream);
    summarize_scan(&cli_output()->pending, stream.rows);
}

static void measure_paths(Measure measure) {
    const Index sources =
        sample ? (Index)whole_argument("--sample", sample, 1, MAX_POINTS) : MAX_POINTS;
    const double bound = dilation ? dilation_argument(dilation) : 1;
    refuse_where("points");
    Reader reader = cli_reader(GRAPH_KINDS);
    if (measure == CLOSEST_PAIR && kind_of(reader.schema) == &graph_kind && !dilation)
        usage_error("the closest pair need not be an edge of a graph, so give its --dilation");
    const Sites sites = read_sites(&reader, false);
    const Graph graph = read_any_graph(&reader, &sites);
    if (measure == CLOSEST_PAIR && !graph.count)
        fail("%s: there is no edge, so no pair to start from", reader.input->name);

    phase("measuring");
    Buffer *out = &cli_output()->pending;
    if (measure == DILATION)
        add_stretch_factor(out,
                           IN_SPACE(sites.space, measure_stretch_factor)(&sites, &graph, sources),
                           sources < vertex_count(&sites));
    else
        add_closest_pair(out, &sites,
                         IN_SPACE(sites.space, closest_pair_in)(&sites, &graph, bound));
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const Measure measure =
        measure_name ? (Measure)choice_argument("--measure", measure_name, MEASURE_NAMES) : SUMMARY;
    if (sample && measure != DILATION)
        usage_error("--sample needs --measure dilation");
    if (dilation && measure != CLOSEST_PAIR)
        usage_error("--dilation needs --measure closest-pair");
    if (cli_operand(1) && measure != SUMMARY)
        usage_error("--measure %s takes one stream", measure_name);
    if (measure == SUMMARY)
        summarize();
    else
        measure_paths(measure);
    cli_finish();
}
