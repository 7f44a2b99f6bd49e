#include "base/memory.h"
#include "cli/added_columns.h"
#include "cli/input/point_input.h"
#include "cli/input/systems.h"
#include "io/export/neighbours.h"
#include "io/kinds/wspd.h"

static const char *count, *at, *distance, *labels[MOST_REPEATS + 1], *to, *append, *method;

#define LISTING_FORMATS "list, csv, graph"
typedef enum { AS_LIST, AS_CSV, AS_GRAPH } ListingFormat;

static const Option options[] = {
    {'k', "count", "K", "list K neighbours of each row (default 1)", &count},
    {0, "at", "FILE",
     "list the neighbours of the points in FILE instead (default: the stream's own)", &at},
    {0, "distance", "D", "list only those within D; without -k, all of those (default: no limit)",
     &distance},
    {0, "label", "COLUMN...",
     "name the points by this column; again for more of the neighbour's (default: by number)",
     labels},
    {0, "to", "FORMAT", LISTING_FORMATS " (default list, or by -o FILE.csv)", &to},
    {0, "append", NULL, "write the rows, with their Kth and mean distance, as a pts stream",
     &append},
    PREFIX_OPTION,
    METHOD_OPTION(method),
    {0}};

static const Tool tool = {.name = "qt2knn",
                          .summary =
                              "List the nearest neighbours of every row: point neighbour distance.",
                          .example = "qdgen uniform 1000 | pts2qt | qt2knn -k 8",
                          .options = options,
                          .shared_options = point_options,
                          .most_dimensions = MOST_DIMENSIONS};

/* By the labels from `first` up to `end`; one that is given again counts once. */
static Naming naming_of(Rows *rows, size_t first, size_t end) {
    Column *columns = NEW(Column, end);
    Index taken = 0;
    for (size_t i = first; i < end && labels[i]; i++) {
        columns[taken] = find_column(&rows->columns, text_of(labels[i]));
        Index earliest = 0;
        while (columns[earliest] != columns[taken])
            earliest++;
        taken += earliest == taken;
    }
    if (taken)
        index_rows(rows);
    return (Naming){taken ? rows : NULL, columns, taken};
}

static PointSet *read_queries(NeighbourListing *listing, const Reader *reader, const Sites *sites) {
    Input input = input_open(at);
    PointSet *queries = COPY(PointSet, cli_second_points(&input, reader, sites));
    require_true_lengths((Placed){&reader->rows.columns, sites}, queries);
    listing->queries = &queries->sites;
    listing->query_names = *labels && has_column(&queries->rows.columns, text_of(*labels))
                               ? naming_of(&queries->rows, 0, 1)
                               : (Naming){0};
    return queries;
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const Index k = count ? (Index)whole_argument("-k", count, 1, MAX_POINTS) : 1;
    const double limit = distance ? distance_argument("--distance", distance) : INFINITY;
    const bool unlimited = distance && !count;
    const bool paper = is_paper_method(method) && !(unlimited && append && !at);
    if (paper && (at || unlimited))
        usage_error("--method paper lists K neighbours of the stream's own rows");
    const char *suffix = strrchr(cli_output_path(), '.');
    const ListingFormat format = to ? (ListingFormat)choice_argument("--to", to, LISTING_FORMATS)
                                 : suffix && is_among(text_of(suffix), ".csv") && !append ? AS_CSV
                                                                                          : AS_LIST;
    if (format == AS_GRAPH && (at || *labels))
        usage_error("--to graph joins the stream's own rows, with all their columns");
    if (append && to)
        usage_error("--append writes a stream; pipe it through qdexport for other formats");
    if (column_prefix && !append)
        usage_error("--prefix needs --append");
    if (!append && !to && format == AS_LIST)
        require_listing_name("name it .csv, or add --append and pipe that through qdexport");
    if (!at)
        refuse_where("the --at file");
    require_one_stdin(at, "the points");
    if (paper)
        limit_dimensions(3);
    Reader reader = cli_reader(paper ? KINDS(&wspd_kind) : KINDS(&qt_kind, &wspd_kind));
    const Sites *sites =
        COPY(Sites, read_sites(&reader, *labels || format == AS_GRAPH || (append && !at)));
    const Tree quadtree = read_quadtree(&reader, sites);
    Cells cells = checked_cells(&reader, sites, &quadtree, paper ? reader.params.epsilon : 1);
    const Graph pairs = paper ? read_covering_pairs(&reader, &cells) : (Graph){0};
    if (!paper)
        (kind_of(reader.schema) == &qt_kind ? reader_finish : reader_skip_to_end)(&reader);
    if (sites->count && k > sites->count - !at && !distance)
        warn("each row has only %u neighbours", sites->count - !at);
    NeighbourListing listing = {.queries = sites,
                                .are_own = !at,
                                .sites = sites,
                                .cells = &cells,
                                .distance = chord_of_arc(sites->space, limit),
                                .as_csv = format == AS_CSV};
    PointSet *queries = at ? read_queries(&listing, &reader, sites) : NULL;
    const bool first_is_theirs =
        listing.query_names.rows && !has_column(&reader.rows.columns, text_of(*labels));
    listing.names = naming_of(&reader.rows, first_is_theirs, MOST_REPEATS);
    if (!at)
        listing.query_names = listing.names;
    const bool in_batches =
        append && !unlimited && !paper &&
        (uint64_t)listing.queries->count * MIN(k, sites->count) > MOST_LIST_ENTRIES;
    if (at || in_batches)
        IN_SPACE(sites->space, cells_find_parents)(&cells);

    phase("searching");
    const Nearest nearest =
        in_batches  ? (Nearest){0}
        : unlimited ? IN_SPACE(sites->space, nearest_entries)(sites, &cells, sites->count)
        : at        ? IN_SPACE(sites->space, nearest_to)(sites, &cells, listing.queries, k)
        : paper     ? IN_SPACE(sites->space, nearest_from_pairs)(sites, &cells, &pairs, k)
                    : IN_SPACE(sites->space, find_nearest)(sites, &cells, k);
    report_steps();

    phase("writing");
    listing.nearest = in_batches ? NULL : &nearest;
    if (append) {
        const Rows rows =
            rows_with_neighbours(queries ? &queries->rows : &reader.rows, &listing, k, added_name);
        if (queries)
            IN_SPACE(queries->sites.space, find_duplicates)(&queries->sites);
        cli_finish_rows(&rows, listing.queries);
    }
    if (format == AS_GRAPH)
        cli_finish_graph(&reader.rows, sites, neighbour_graph(&listing));
    write_neighbours(cli_output(), &listing);
    cli_finish();
}
