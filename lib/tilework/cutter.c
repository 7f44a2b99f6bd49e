/* Each round deals every overfull region out to parts that a sample says will be a little under the
 * limit. A row's number alone decides whether it is sampled, so the tiles do not depend on how the
 * rows are shared among files. */
#include "tilework/cutter.h"

#include "base/random.h"
#include "cli/input/point_input.h"
#include "tilework/pieces.h"
#include "tiling/cuts.h"

#include <float.h>

enum { FIRST_SAMPLES = 1 << 20, LATER_SAMPLES = 1 << 14, RANKS = 64 };

/* The sampled rows of one region. */
typedef struct {
    SampledRow *rows;
    size_t count;
} RegionSample;

static bool is_overfull(const Cutter *cutter, const CutRegion *region) {
    return region->extent.count > cutter->cutting->most_rows &&
           !same_point(region->extent.least, region->extent.greatest);
}

static size_t most_samples(Index round) {
    return round == 1 ? FIRST_SAMPLES : LATER_SAMPLES;
}

static Buffer load_answer(const Cutter *cutter, Step step) {
    return load_file(step_path(&cutter->cutting->folder, step, ""));
}

/* Gives each block of an answer to its region. Returns how many rows they have. */
static uint64_t take_blocks(Cutter *cutter, Text *answer) {
    size_t count;
    uint64_t rows = 0;
    SpoolBlock *blocks = TAKE(SpoolBlock, answer, &count);
    for (SpoolBlock *block = blocks; block < blocks + count; block++) {
        CutRegion *region = &cutter->regions[block->region];
        block->first_of_file = cutter->first_rows[block->file];
        extend(&region->extent, &block->extent);
        PUSH(region->blocks, region->block_count, *block);
        rows += block->extent.count;
    }
    release(blocks);
    return rows;
}

static void read_files(Cutter *cutter) {
    const Cutting *cutting = cutter->cutting;
    const Stage stage = whole_stage(STEP_READ, cutting->file_count);
    cutter->run(cutting, stage);
    uint64_t all_dropped = 0;

    for (Index file = 0; file < stage.count; file++) {
        Buffer bytes = load_answer(cutter, stage.steps[file]);
        Text answer = buffer_text(&bytes);
        const uint64_t dropped = *TAKE(uint64_t, &answer, NULL);
        Columns columns = take_columns(&answer);
        cutter->first_rows[file] = cutter->total;
        const uint64_t kept = take_blocks(cutter, &answer);
        columns.source = cutting->paths[file];
        if (!cutter->total && !all_dropped)
            cutter->columns = columns;
        else if (kept || dropped)
            unite_columns(&cutter->columns, &columns);
        cutter->total += kept;
        all_dropped += dropped;
        buffer_release(&bytes);
    }
    review_selection(cutter->total, all_dropped);
}

/* Adds to the order of each file that has rows in a region: its blocks there, and the `details`. */
static void order_region(Buffer *orders, const CutRegion *region, Buffer *details) {
    for (size_t start = 0, end = 0; start < region->block_count; start = end) {
        const Index file = region->blocks[start].file;
        while (end < region->block_count && region->blocks[end].file == file)
            end++;
        NOTE(&orders[file], region->blocks + start, end - start);
        buffer_add(&orders[file], buffer_text(details));
    }
    buffer_release(details);
}

/* Runs a step for each file that has an order, and releases the orders. */
static Stage run_orders(const Cutter *cutter, StepKind kind, Index round, Buffer *orders) {
    const Folder *folder = &cutter->cutting->folder;
    Stage stage = {0};
    for (Index file = 0; file < cutter->cutting->file_count; file++) {
        const Step step = {kind, round, file};
        if (!orders[file].size)
            continue;
        save_file(folder, step_path(folder, step, ".order"), buffer_text(&orders[file]));
        buffer_release(&orders[file]);
        PUSH(stage.steps, stage.count, step);
    }
    release(orders);
    cutter->run(cutter->cutting, stage);
    return stage;
}

/* Each sample has from one to two times the rows that are wanted. The first round also yields the
 * fingerprint, so it runs even if there is nothing to cut. */
static RegionSample *sample_regions(Cutter *cutter, Index round) {
    Buffer *orders = NEW_ZEROED(Buffer, cutter->cutting->file_count);
    for (const CutRegion *region = cutter->regions; region < cutter->regions + cutter->region_count;
         region++) {
        const Index least_rank =
            is_overfull(cutter, region)
                ? (Index)bit_length(region->extent.count / most_samples(round) / 2)
                : RANKS;
        if (least_rank == RANKS && round > 1)
            continue;
        Buffer details = {0};
        NOTE(&details, &least_rank, 1);
        order_region(orders, region, &details);
    }
    const Stage stage = run_orders(cutter, STEP_SAMPLE, round, orders);
    RegionSample *samples = NEW_ZEROED(RegionSample, cutter->region_count);
    for (Index i = 0; i < stage.count; i++) {
        Buffer bytes = load_answer(cutter, stage.steps[i]);
        Text answer = buffer_text(&bytes);
        const uint64_t hashes = *TAKE(uint64_t, &answer, NULL);
        cutter->fingerprint += round == 1 ? hashes : 0;
        size_t count;
        SampledRow *rows = TAKE(SampledRow, &answer, &count);
        for (const SampledRow *row = rows; row < rows + count; row++)
            PUSH(samples[row->region].rows, samples[row->region].count, *row);
        release(rows);
        buffer_release(&bytes);
    }
    return samples;
}

/* The least rank from which at most `most` rows are left. */
static Index rank_that_fits(const RegionSample *sample, size_t most) {
    size_t counts[RANKS] = {0}, left = sample->count;
    for (size_t i = 0; i < sample->count; i++)
        counts[sample->rows[i].rank]++;
    Index rank = 0;
    while (left > most)
        left -= counts[rank++];
    return rank;
}

/* The two extremes join the sample, so that there is always a cut. */
static Cuts cut_region(const Cutter *cutter, const CutRegion *region, const RegionSample *sample,
                       Index round) {
    const Index least_rank = rank_that_fits(sample, most_samples(round));
    Point *at = NEW(Point, sample->count + 2);
    size_t count = 0;
    for (size_t i = 0; i < sample->count; i++)
        if (sample->rows[i].rank >= least_rank)
            at[count++] = sample->rows[i].at;
    at[count++] = region->extent.least;
    at[count++] = region->extent.greatest;
    const uint64_t rows = region->extent.count,
                   wanted = (rows + rows / 16) / cutter->cutting->most_rows + 1;
    const Cuts cuts = cut_rectangle(region->box, at, count, (Index)MIN(wanted, MOST_PARTS));
    release(at);
    return cuts;
}

/* Puts the parts of each overfull region in its place, as yet without rows, and orders the dealing.
 */
static void divide_regions(Cutter *cutter, RegionSample *samples, Index round, Buffer *orders) {
    CutRegion *regions = NULL;
    Index count = 0;
    for (Index i = 0; i < cutter->region_count; i++) {
        CutRegion *region = &cutter->regions[i];
        if (!is_overfull(cutter, region)) {
            for (size_t k = 0; k < region->block_count; k++)
                region->blocks[k].region = count;
            PUSH(regions, count, *region);
            continue;
        }
        Cuts cuts = cut_region(cutter, region, &samples[i], round);
        Buffer details = {0};
        NOTE(&details, cuts.forks, cuts.fork_count);
        NOTE(&details, &count, 1);
        order_region(orders, region, &details);
        for (Index part = 0; part < cuts.part_count; part++)
            PUSH(regions, count, (CutRegion){.box = cuts.parts[part]});
        cuts_release(&cuts);
        RELEASE_ALL(region->blocks, samples[i].rows);
    }
    RELEASE_ALL(cutter->regions, samples);
    cutter->regions = regions;
    cutter->region_count = count;
}

/* Returns whether a region is still overfull. */
static bool cut_once(Cutter *cutter, Index round) {
    Buffer *orders = NEW_ZEROED(Buffer, cutter->cutting->file_count);
    divide_regions(cutter, sample_regions(cutter, round), round, orders);
    const Stage stage = run_orders(cutter, STEP_DEAL, round, orders);
    for (Index i = 0; i < stage.count; i++) {
        Buffer bytes = load_answer(cutter, stage.steps[i]);
        take_blocks(cutter, (Text[]){buffer_text(&bytes)});
        buffer_release(&bytes);
    }
    for (Index i = 0; i < cutter->region_count; i++)
        if (is_overfull(cutter, &cutter->regions[i]))
            return true;
    return false;
}

Cutter plan_tiles(const Cutting *cutting, StageRunner *run) {
    Cutter cutter = {.cutting = cutting,
                     .run = run,
                     .first_rows = NEW(RowNumber, cutting->file_count),
                     .fingerprint = cutting->most_rows,
                     .regions =
                         COPY(CutRegion, {.box = {{-DBL_MAX, -DBL_MAX}, {DBL_MAX, DBL_MAX}}}),
                     .region_count = 1};
    read_files(&cutter);
    for (Index round = 1; cut_once(&cutter, round); round++)
        continue;
    cutter.fingerprint = scramble(cutter.fingerprint + cutter.columns.crs) & FINGERPRINT_MASK;
    return cutter;
}

void write_tiles(const Cutter *cutter) {
    const Folder *folder = &cutter->cutting->folder;
    const Stage stage = whole_stage(STEP_TILE, cutter->region_count);
    TileSet job = {{.tiles = NEW(Box, stage.count), .tile_count = stage.count},
                   {.job = (double)cutter->fingerprint, .total = (double)cutter->total}};
    Index crowded = 0;
    for (Index i = 0; i < stage.count; i++) {
        const CutRegion *region = &cutter->regions[i];
        Buffer order = {0};
        NOTE(&order, region->blocks, region->block_count);
        NOTE(&order, &cutter->fingerprint, 1);
        NOTE(&order, &region->box, 1);
        note_columns(&order, &cutter->columns);
        save_file(folder, step_path(folder, stage.steps[i], ".order"), buffer_text(&order));
        buffer_release(&order);
        job.plan.tiles[i] = region->box;
        crowded += region->extent.count > cutter->cutting->most_rows;
    }
    cutter->run(cutter->cutting, stage);
    Draft plan = start_draft(folder, work_path(folder->work, "plan"));
    write_job(&plan.output, &job);
    publish_draft(folder, &plan);
    report_count("tiles", stage.count);
    if (crowded)
        warn("%u %s more than %u rows, all in one place", crowded,
             crowded == 1 ? "tile has" : "tiles have", cutter->cutting->most_rows);
}
