#include "base/memory.h"
#include "base/sites.h"
#include "cli/cli.h"
#include "emst/from_pairs.h"
#include "io/stream/sections.h"

static const Tool tool = {
    .name = "wspd2emst",
    .summary = "Compute the Euclidean minimum spanning tree from well-separated pairs.",
    .example = "qdgen rings 1000 | pts2qt | qt2wspd | wspd2emst"};

static PairFile *file_pairs(Reader *reader, const Cells *cells) {
    PairFile *file = pair_file_new(cells);
    Pair *pairs;
    Fault fault;
    for (size_t count; read_pairs(reader, cells->tree, &pairs, &count); release(pairs))
        if (!pair_file_add(file, pairs, count, &fault))
            reader_refuse(reader, &fault);
    reader_finish(reader);
    if (pair_file_uncovered(file))
        warn("the pairs do not cover all points, so the tree may not be minimal");
    return file;
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Reader reader = cli_reader(KIND_BIT(KIND_WSPD));
    Sites sites = relay_sites(&reader, cli_output(), KIND_EMST, (Params){0});
    const Tree quadtree = read_tree(&reader, &sites);
    Cells cells;
    Fault fault;
    if (!cells_of_quadtree(&sites, &quadtree, reader.params.epsilon, &cells, &fault))
        reader_refuse(&reader, &fault);
    sites_release(&sites);

    phase("filing pairs");
    PairFile *file = file_pairs(&reader, &cells);

    phase("spanning");
    Graph tree;
    uint64_t solved;
    if (!tree_from_pairs(file, &tree, &solved, &fault))
        reader_refuse(&reader, &fault);
    report_count("closest-pair problems", solved);

    phase("writing");
    write_edges(cli_output(), &tree);
    write_end(cli_output());
    cli_finish();
}
