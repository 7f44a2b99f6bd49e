#include "cli/cli.h"
#include "io/export/listings.h"
#include "io/kinds/graph.h"
#include "io/text/figures.h"
#include "proximity/tour.h"

#define TOUR_FORMATS "numbers, tsplib, graph"
typedef enum { AS_NUMBERS, AS_TSPLIB, AS_GRAPH } TourFormat;

static const char *to;

static const Option options[] = {{0, "to", "FORMAT", TOUR_FORMATS " (default numbers)", &to}, {0}};

static const Tool tool = {.name = "emst2tour",
                          .summary = "List a closed tour of all rows, at most twice the shortest.",
                          .example =
                              "qdgen uniform 1000 | pts2dt | dt2emst | emst2tour --to tsplib",
                          .options = options,
                          .most_dimensions = MOST_DIMENSIONS,
                          .shared_options = stream_options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const TourFormat format =
        to ? (TourFormat)choice_argument("--to", to, TOUR_FORMATS) : AS_NUMBERS;
    Reader reader = cli_reader(KINDS(&emst_kind));
    const Sites sites = read_sites(&reader, format != AS_NUMBERS);
    const Graph tree = read_any_graph(&reader, &sites);

    phase("touring");
    const Index *tour = tour_of_tree(&sites, &tree);
    const Scaled length = IN_SPACE(sites.space, tour_length)(&sites, tour);
    Buffer figure = {0};
    buffer_add_scaled(&figure, length);
    inform("the length is %.*s", (int)figure.size, figure.bytes);

    phase("writing");
    if (format == AS_GRAPH)
        cli_finish_graph(&reader.rows, &sites, tour_edges(&sites, tour));
    require_listing_name("add --to graph, and pipe that through qdexport");
    if (format == AS_TSPLIB)
        write_tsplib_tour(cli_output(), &reader.rows, tour, length);
    else
        write_numbers(cli_output(), tour, sites.count);
    cli_finish();
}
