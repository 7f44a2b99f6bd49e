#include "cli/cli.h"
#include "cluster/cluster_tree.h"

#include "io/kinds/ct.h"

static const char *separation, *with_dt;

static const Option options[] = {
    {'c', "separation", "C", "a cluster is C diagonals from the rest (default 8)", &separation},
    {0, "with-dt", NULL, "append the triangulation, for ct2cq --method paper", &with_dt},
    {0}};

static const Tool tool = {.name = "dt2ct",
                          .summary = "Compute the c-cluster tree from a Delaunay triangulation.",
                          .example = "qdgen nested 1000 | pts2dt | dt2ct -c 4",
                          .options = options,
                          .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const double c = separation ? number_argument("-c", separation) : 8;
    if (c <= 1)
        usage_error("-c must be above 1, or clusters could overlap");
    Reader reader = cli_reader(KINDS(&dt_kind));
    const Sites sites = cli_relay(&reader, &ct_kind, (Params){.c = c});
    Triangulation dt = read_triangulation(&reader, &sites);
    reader_finish(&reader);

    phase("measuring");
    RoughGraph sides = short_sides(&sites, &dt);
    if (!with_dt)
        triangulation_release(&dt);

    phase("clustering");
    Tree clusters;
    Fault fault;
    if (!cluster_tree(&sites, &sides, c, &clusters)) {
        fault_unconnected_triangles(&fault);
        reader_refuse(&reader, &fault);
    }
    report_count("clusters", clusters.node_count);
    report_steps();
    cli_finish_stream(&ct_kind, &(CtBody){clusters, dt});
}
