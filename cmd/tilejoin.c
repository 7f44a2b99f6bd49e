#include "tilework/joiner.h"

static const char *work, *to;

static const Option options[] = {
    WORK_OPTION(work), {0, "to", "KIND", "dt, emst (required)", &to}, {0}};

static const Tool tool = {
    .name = "tilejoin",
    .summary = "Merge the shares of all tiles into the whole triangulation or tree.",
    .example = "qdgen uniform 1000 > p; qdtiles -q --work tiles --tile-points 300 --to dt p > "
               "a.dt; tilejoin --work tiles --to dt",
    .operands = "",
    .options = options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!to)
        usage_error("choose with --to dt or --to emst");
    const Kind *kind = choice_argument("--to", to, "dt, emst") ? &emst_kind : &dt_kind;
    join_shares(cli_output(), work, kind);
    write_end(cli_output());
    cli_finish();
}
