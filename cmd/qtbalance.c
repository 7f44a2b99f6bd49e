#include "base/sites.h"
#include "cli/cli.h"
#include "io/kinds/bq.h"
#include "io/kinds/qt.h"
#include "quadtree/paper/shift.h"

static const char *square;

static const Option options[] = {
    {0, "square", "X,Y,SIDE",
     "shift to the base square with this low corner (default: the aligned one)", &square},
    {0}};

static const Tool tool = {
    .name = "qtbalance",
    .summary = "Balance a compressed quadtree, on its own base square or on another.",
    .example = "qdgen uniform 1000 | pts2qt | qtbalance --square -0.1,-0.2,1.5",
    .options = options,
    .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    double base[3] = {0, 0, 1};
    if (square)
        numbers_argument("--square", square, "X,Y,SIDE", base);
    if (base[2] <= 0)
        usage_error("the SIDE of --square must be above 0");
    Reader reader = cli_reader(KINDS(&qt_kind));
    const Sites sites = cli_relay(&reader, &bq_kind, (Params){0});
    const Cells cells = read_cells(&reader, &sites);
    const Box box = sites.count ? bounding_box(sites.at, sites.count) : (Box){0};
    const Grid grid =
        square ? shifted_grid((Point){base[0], base[1]}, base[2]) : aligned_grid(&box);
    for (Index row = 0; row < sites.count; row++)
        if (!grid_holds(&grid, sites.at[row]))
            REFUSE_ROW(&reader, "points", row,
                       "point %u is outside --square, which includes only its low sides", row);

    phase("balancing");
    Tree parts = square ? shift_quadtree(&cells, &grid) : *cells.tree;
    const ClusterSquares squares = balance_quadtree(&sites, &parts, &grid);
    report_count("parts", parts.node_count);
    report_count("splits", squares.split_count);
    report_steps();
    cli_finish_stream(&bq_kind, &(BqBody){grid, {parts, squares}});
}
