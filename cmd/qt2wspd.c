#include "cli/cli.h"
#include "io/kinds/wspd.h"

static const char *epsilon;

static const Option options[] = {
    {'e', "epsilon", "E", "sides are under E times their distance (default 1)", &epsilon}, {0}};

static const Tool tool = {
    .name = "qt2wspd",
    .summary = "Compute a well-separated pair decomposition from a compressed quadtree.",
    .example = "qdgen uniform 1000 | pts2qt | qt2wspd -e 0.5",
    .options = options,
    .most_dimensions = 3,
    .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const Params params = {.epsilon = epsilon ? number_argument("--epsilon", epsilon) : 1};
    if (params.epsilon <= 0 || params.epsilon > 1)
        usage_error("--epsilon must be above 0 and at most 1");
    Reader reader = cli_reader(KINDS(&qt_kind));
    const Sites sites = cli_relay(&reader, &wspd_kind, params);
    const Tree quadtree = read_quadtree(&reader, &sites);
    reader_finish(&reader);
    write_quadtree(cli_output(), &quadtree);

    phase("measuring");
    const Cells cells = checked_cells(&reader, &sites, &quadtree, params.epsilon);

    phase("pairing");
    /* The pairs are too many to hold, so each block is written as it is found. */
    PairWriter writer = pair_writer_new(cli_output(), &quadtree);
    IN_SPACE(sites.space, decompose)(&cells, write_pair_block, &writer);
    report_count("pairs", writer.count);
    pair_writer_release(&writer);
    report_steps();
    require_stream_name(cli_output_path());
    write_end(cli_output());
    cli_finish();
}
