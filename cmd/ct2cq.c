#include "cli/cli.h"
#include "io/kinds/cq.h"
#include "quadtree/paper/explore.h"

static const char *method;

static const Option options[] = {METHOD_OPTION(method), {0}};

static const Tool tool = {.name = "ct2cq",
                          .summary = "Give each cluster of a cluster tree a balanced quadtree.",
                          .example = "qdgen nested 1000 | pts2dt | dt2ct | ct2cq",
                          .options = options,
                          .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const bool paper = is_paper_method(method);
    Reader reader = cli_reader(KINDS(&ct_kind));
    Fault fault;
    if (!check_quadtree_c(reader.params.c, &fault))
        reader_refuse(&reader, &fault);
    const Sites sites = cli_relay(&reader, &cq_kind, reader.params);
    CtBody ct = read_ct_body(&reader, &sites);
    if (paper && !ct.dt.hull)
        fail_at(reader.input->name, reader.input->line,
                "the paper's method needs the triangulation; use dt2ct --with-dt");
    reader_finish(&reader);

    phase("building");
    ClusterSquares squares;
    const double c2 = complete_from(reader.params);
    if (!(paper ? explore_cluster_squares(&sites, &ct.clusters, &ct.dt, c2, &squares, &fault)
                : build_cluster_squares(&sites, &ct.clusters, c2, NULL, &squares, &fault)))
        reader_refuse(&reader, &fault);
    report_count("splits", squares.split_count);
    report_steps();
    cli_finish_stream(&cq_kind, &(CqBody){ct.clusters, squares});
}
