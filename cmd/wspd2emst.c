#include "base/memory.h"
#include "base/sites.h"
#include "cli/cli.h"
#include "emst/from_pairs.h"
#include "emst/paper/supergraph.h"
#include "io/kinds/wspd.h"

static const char *method, *supergraph, *direction;

static const Option options[] = {
    METHOD_OPTION(method),
    {0, "supergraph", NULL, "write the paper's graph H instead of the tree", &supergraph},
    {0, "direction", "K", "of that graph, just what cone K adds, from 0 to 15 (default: all)",
     &direction},
    {0}};

static const Tool tool = {
    .name = "wspd2emst",
    .summary = "Compute the Euclidean minimum spanning tree from well-separated pairs.",
    .example = "qdgen rings 1000 | pts2qt | qt2wspd | wspd2emst",
    .options = options,
    .most_dimensions = 3,
    .shared_options = stream_options};

typedef struct {
    Space space;
    PairFile *file;
} Filing;

static void file_pairs(void *context, const void *pairs, size_t count, size_t first) {
    const Filing *job = context;
    IN_SPACE(job->space, pair_file_add)(job->file, pairs, count, first);
}

static Graph by_buckets(Reader *reader, const Cells *cells) {
    phase("filing pairs");
    const Space space = reader->rows.columns.space;
    PairFile *file = IN_SPACE(space, pair_file_new)(cells);
    relay_pairs(reader, cells->tree, file_pairs, &(Filing){space, file});
    reader_finish(reader);

    phase("spanning");
    Graph tree;
    Fault fault;
    if (!IN_SPACE(space, pair_file_check)(file, &fault) ||
        !IN_SPACE(space, tree_from_pairs)(file, &tree, &fault))
        reader_refuse(reader, &fault);
    report_steps();
    return tree;
}

static Graph by_paper(Reader *reader, Cells *cells, unsigned cone) {
    const Graph pairs = read_covering_pairs(reader, cells);

    phase("building the supergraph");
    const Metric metric = {cells->leaves, cells->tree->order, cells->exact_below};
    SupergraphCounts counts = {0};
    cells_find_parents(cells);
    KeyedGraph graph = build_supergraph(cells, &pairs, cone, &counts);
    release(pairs.edges);
    report_count("pairs", pairs.count);
    report_count("pairs kept", counts.kept_pairs);
    report_count("k", counts.k);
    report_count("supergraph edges", graph.count);

    phase("spanning");
    if (!supergraph)
        graph = extract_tree(&metric, cells->tree->leaf_count, graph);
    if (!supergraph && graph.count + 1 < cells->tree->leaf_count)
        REFUSE_ROW(reader, "pairs", WHOLE_SECTION, "the pairs do not connect all vertices");
    report_steps();
    return numbered_graph(&metric, graph.edges, graph.count);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const bool paper = is_paper_method(method);
    if (supergraph && !paper)
        usage_error("--supergraph needs --method paper");
    if (direction && !supergraph)
        usage_error("--direction needs --method paper --supergraph");
    const unsigned cone =
        direction ? (unsigned)whole_argument("--direction", direction, 0, CONES - 1) : ALL_CONES;
    Reader reader = cli_reader(KINDS(&wspd_kind));
    if (paper && reader.rows.columns.space.further)
        REFUSE_ROW(&reader, "params", WHOLE_SECTION,
                   "the paper's method works in the plane; leave out --method");
    if (paper && reader.params.epsilon > PAPER_EPSILON)
        REFUSE_ROW(&reader, "params", WHOLE_SECTION,
                   "the paper's method needs an epsilon of at most 0.25; use qt2wspd -e 0.25");
    const Kind *kind = supergraph ? &graph_kind : &emst_kind;
    Sites sites = cli_relay(&reader, kind, (Params){0});
    const Tree quadtree = read_quadtree(&reader, &sites);
    Cells cells = checked_cells(&reader, &sites, &quadtree, reader.params.epsilon);
    sites_release(&sites);
    const Graph graph = paper ? by_paper(&reader, &cells, cone) : by_buckets(&reader, &cells);
    cli_finish_stream(kind, &graph);
}
