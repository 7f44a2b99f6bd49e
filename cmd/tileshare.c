#include "io/kinds/cdt.h"
#include "io/kinds/share.h"
#include "tilework/pieces.h"

static const char *to;

static const Option options[] = {{0, "to", "KIND", "dt, emst (required)", &to}, {0}};

static const Tool tool = {.name = "tileshare",
                          .summary =
                              "List a finished tile's own part of the whole triangulation or tree.",
                          .example = "qdgen uniform 1000 > p; qdtiles -q --work tiles "
                                     "--tile-points 300 p; tileshare --to dt tiles/00000.cdt",
                          .options = options};

static Buffer *start_section(Share *share, ShareSection section) {
    buffer_room(&share->text[section], 0);
    return &share->text[section];
}

static void share_rows(Share *share, const TileRows *tile) {
    const RowNumber *numbers = tile->mark.numbers;
    const Text *lines = row_texts(&tile->rows);
    Buffer *rows = start_section(share, SHARE_ROWS), *repeats = start_section(share, SHARE_REPEATS);
    for (Index row = 0; row < tile->sites.count; row++)
        if (box_holds(tile->mark.box, tile->sites.at[row])) {
            add_numbers_line(rows, &numbers[row], 1);
            rows->bytes[rows->size - 1] = ' ';
            buffer_add(rows, (Text){lines[row].bytes, lines[row].size + 1});
        }
    for (Index i = 0; i < tile->sites.duplicate_count; i++) {
        const Duplicate entry = tile->sites.duplicates[i];
        if (box_holds(tile->mark.box, tile->sites.at[entry.row]))
            add_numbers_line(repeats, (RowNumber[]){numbers[entry.row], numbers[entry.first]}, 2);
    }
}

static void share_triangles(Share *share, const Sites *sites, const Cdt *cdt) {
    const RowNumber *numbers = cdt->tile.numbers;
    Buffer *out = start_section(share, SHARE_TRIANGLES);
    for (const Triangle *t = cdt->dt.triangles; t < cdt->dt.triangles + cdt->dt.triangle_count; t++)
        if (box_holds(cdt->tile.box, sites->at[t->a]))
            add_numbers_line(out, (RowNumber[]){numbers[t->a], numbers[t->b], numbers[t->c]}, 3);
}

static void share_tree(Share *share, const Sites *sites, const Cdt *cdt) {
    const TileTree tree = tree_of_tile(sites, cdt);
    Buffer *links = start_section(share, SHARE_LINKS), *edges = start_section(share, SHARE_EDGES);
    for (size_t i = 0; i < tree.link_count; i++)
        add_link_line(links, &tree.links[i]);
    for (size_t i = 0; i < tree.edge_count; i++)
        add_numbers_line(edges, (RowNumber[]){tree.edges[i].a, tree.edges[i].b}, 2);
    report_count("links", tree.link_count);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!to)
        usage_error("choose with --to dt or --to emst");
    const bool for_tree = choice_argument("--to", to, "dt, emst") == 1;
    sync_all_outputs();
    Output *output = cli_output();
    Reader reader = cli_reader(KINDS(&cdt_kind));
    const Sites sites = read_sites(&reader, true);
    const Cdt cdt = read_any_triangles(&reader, &sites);
    const TileRows tile = {reader.rows, sites, cdt.tile};
    verify_tile_rows(&tile, reader.input->name);

    phase("listing");
    Share share = {0};
    (for_tree ? share_tree : share_triangles)(&share, &sites, &cdt);
    share_rows(&share, &tile);
    write_first_lines(output, &share_kind.schema,
                      (Params){.job = (double)cdt.tile.job, .tile = cdt.tile.index});
    cli_finish_stream(&share_kind, &share);
}
