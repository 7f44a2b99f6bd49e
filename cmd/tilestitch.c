#include "base/memory.h"
#include "delaunay/divide.h"
#include "tilework/folder.h"
#include "tilework/pieces.h"
#include "tiling/seams.h"

/* Measured on rows of two numbers. */
enum { BYTES_A_POINT = 200, NOTABLE_POINTS = 10000 };
#define NOTABLE_SHARE 0.1
#define NOTABLE_BYTES 2e9

static const char *work;

static const Option options[] = {WORK_OPTION(work), {0}};

static const Tool tool = {.name = "tilestitch",
                          .summary =
                              "Triangulate the borders of all tiles, and give each tile its halo.",
                          .example = "qdgen uniform 1000 > p; qdtiles -q --work tiles "
                                     "--tile-points 300 p; tilestitch --work tiles",
                          .operands = "",
                          .options = options};

/* The need is known before the memory is taken. */
static void review_size(const TileSet *job) {
    const uint64_t count = border_rows(work, job);
    const double total = job->params.total, bytes = (double)count * (double)BYTES_A_POINT;
    const bool along_lines = count >= NOTABLE_POINTS && (double)count > NOTABLE_SHARE * total;
    report_count("border", count);
    if (along_lines || bytes > NOTABLE_BYTES)
        warn("%llu of the %.0f points are on borders, or %.3g%%, and stitching needs them all in "
             "memory, about %.0f MB; %s",
             (unsigned long long)count, total, 100 * (double)count / total, bytes / 1e6,
             along_lines ? "larger tiles shrink the borders, but not where points lie along lines"
                         : "larger tiles shrink the borders");
}

static void review_names(const TileSet *job) {
    require_free_or_stream(work_path(work, "stitched"), "plan");
    for (Index i = 0; i < job->plan.tile_count; i++)
        require_free_or_tile(tile_path(work, i, "halo"));
}

static TileRows read_borders(const TileSet *job) {
    TileRows *borders = NEW(TileRows, job->plan.tile_count);
    for (Index i = 0; i < job->plan.tile_count; i++) {
        Input input = input_open(tile_path(work, i, "border"));
        borders[i] = read_tile_rows(&input);
        require_tile(input.name, borders[i].mark.job, borders[i].mark.index,
                     (uint64_t)job->params.job, i);
        input_close(&input);
    }
    return merged_tiles(borders, job->plan.tile_count);
}

static void write_halos(const TilePlan *plan, const TileRows *all, const Triangulation *dt) {
    size_t count;
    const HaloRow *item = find_halos(&all->sites, dt, plan->tiles, plan->tile_count, &count),
                  *end = item + count;
    const Text *lines = row_texts(&all->rows);
    for (Index i = 0; i < plan->tile_count; i++) {
        RowList list = {0};
        for (; item < end && item->tile == i; item++) {
            const Index row = item->row;
            list_row(&list, lines[row], all->sites.at[row], all->mark.numbers[row]);
        }
        TileRows halo =
            tile_of_list(&list, &all->rows.columns,
                         (TileMark){.job = all->mark.job, .index = i, .box = plan->tiles[i]});
        write_tile_rows(open_output(tile_path(work, i, "halo")), &halo);
        commit_last_output();
    }
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    sync_all_outputs();
    TileSet job = read_job(work, "plan");
    review_names(&job);
    review_size(&job);
    TileRows all = read_borders(&job);

    phase("triangulating");
    Sequence vertices = z_sort_sites(&all.sites);
    const Triangulation dt = delaunay_of_sorted(&vertices);

    phase("writing");
    write_halos(&job.plan, &all, &dt);
    job.plan.hull_count = dt.hull_count;
    job.plan.hull = NEW(RowNumber, dt.hull_count);
    for (Index i = 0; i < dt.hull_count; i++)
        job.plan.hull[i] = all.mark.numbers[dt.hull[i]];
    job.params.collinear = !dt.triangle_count;
    write_job(open_output(work_path(work, "stitched")), &job);
    commit_last_output();
    cli_finish();
}
