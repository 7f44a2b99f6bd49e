#include "tilework/cut_steps.h"

#include "base/random.h"
#include "cli/input/point_input.h"
#include "cli/input/point_parts.h"
#include "tilework/pieces.h"
#include "tilework/shell.h"
#include "tiling/cuts.h"

#include <stdatomic.h>
#include <unistd.h>

enum {
    DEFAULT_TILE_ROWS = 2000000,
    TASK_BYTES = 1 << 20,
    LEAST_BLOCK_BYTES = 128 << 10,
    MOST_WRITERS = 3 /* each holds a tile in memory */
};

Cutting cutting_of_arguments(const char *tile_points, const char *read_command) {
    Cutting cutting = {
        .most_rows = tile_points
                         ? (Index)whole_argument("--tile-points", tile_points, 1, MAX_POINTS / 2)
                         : DEFAULT_TILE_ROWS,
        .read_command = read_command};
    check_point_options();
    for (size_t i = 0; !i || cli_operand(i); i++)
        PUSH(cutting.paths, cutting.file_count, cli_operand(i) ? cli_operand(i) : "-");
    return cutting;
}

typedef struct {
    Spool spool;
    Columns columns;
    uint64_t kept, dropped;
    const PointSet *part;
    Turn turn;
} Spooling;

static void spool_row_block(void *context, size_t index) {
    Spooling *job = context;
    const RowBlock *block = &job->part->rows.blocks[index];
    Records records = {0};
    buffer_room(&records.bytes, block->text.size + 2 * (size_t)block->count);
    Text rest = buffer_text(&block->text);
    for (Index row = block->first; rest.size; row++)
        add_record(&records, text_cut(&rest, '\n'), job->part->sites.at[row], job->kept + row);
    turn_await(&job->turn, index);
    spool_add(&job->spool, &records, 0);
    turn_end(&job->turn);
}

static void spool_part(void *context, PointSet *part) {
    Spooling *job = context;
    require_flat(
        &part->rows.columns,
        "project all files to one zone, as with --read 'ptsproject --zone 32N', or add --planar");
    if (!job->kept && !job->dropped)
        job->columns = copied_columns(&part->rows.columns);
    else if (knows_columns(part) || part->rows.columns.las)
        unite_columns(&job->columns, &part->rows.columns);
    job->part = part;
    job->turn = (Turn){0};
    parallel_for(part->rows.block_count, spool_row_block, job);
    job->kept += part->rows.count;
    job->dropped += part->dropped;
}

static Input input_through(const char *command, const char *path) {
    const char *start =
        strcmp(path, "-") ? shell_line("exec < %s; export FILE=%s; ", path, path) : "";
    return input_of_descriptor(path, start_piped_shell(formatted("%s" USER_SHELL " -c %s", start,
                                                                 shell_line("%s", command))));
}

static void read_file(const Cutting *cutting, Step step, Buffer *answer) {
    const char *path = cutting->paths[step.index], *command = cutting->read_command;
    Spooling job = {.spool = start_spool(&cutting->folder, step)};
    Input input = command ? input_through(command, path) : input_open(path);
    const bool is_silent = command && !input_peek(&input, 1).size;
    if (!is_silent)
        cli_points_in_parts(&input, spool_part, &job);
    input_close(&input);
    if (command && !await_shell())
        fail("%s: the command of --read failed", path);
    if (is_silent)
        fail("%s: the command of --read printed nothing; it gets the file on standard input, and "
             "its name in $FILE",
             path);
    publish_draft(&cutting->folder, &job.spool.draft);
    NOTE(answer, &job.dropped, 1);
    note_columns(answer, &job.columns);
    NOTE(answer, job.spool.blocks, job.spool.block_count);
}

/* The blocks of one region, as tasks of a parallel loop. */
typedef struct {
    const Folder *folder;
    SpoolBlock *blocks;
    size_t block_count, task_blocks, task_count;
} BlockTasks;

static BlockTasks take_block_tasks(const Folder *folder, Text *order) {
    BlockTasks tasks = {.folder = folder};
    tasks.blocks = TAKE(SpoolBlock, order, &tasks.block_count);
    uint64_t size = 1;
    for (size_t i = 0; i < tasks.block_count; i++)
        size += tasks.blocks[i].size;
    tasks.task_blocks = (size_t)((uint64_t)TASK_BYTES * tasks.block_count / size) + 1;
    tasks.task_count = (tasks.block_count + tasks.task_blocks - 1) / tasks.task_blocks;
    return tasks;
}

static void read_task(const BlockTasks *tasks, size_t task, BatchTaker *take, void *context) {
    const size_t first = task * tasks->task_blocks;
    read_blocks(tasks->folder, tasks->blocks + first,
                MIN(tasks->task_blocks, tasks->block_count - first), take, context);
}

typedef struct {
    Index region, least_rank;
    uint64_t hashes;
    SampledRow *rows;
    size_t count;
} RowSample;

typedef struct {
    BlockTasks tasks;
    Index least_rank;
    RowSample all;
    Turn turn;
} RowSampling;

static void sample_batch(void *context, const RowBatch *rows) {
    RowSample *sample = context;
    for (size_t i = 0; i < rows->count; i++) {
        SampledRow row = {
            .region = sample->region,
            .rank = (Index)lowest_bit(scramble(rows->numbers[i] + 1) | (uint64_t)1 << 63)};
        sample->hashes += scramble(row_hash(rows->lines[i], rows->numbers[i]));
        if (row.rank < sample->least_rank)
            continue;
        points_of_lines(&rows->lines[i], 1, &row.at);
        PUSH(sample->rows, sample->count, row);
    }
}

static void sample_task(void *context, size_t task) {
    RowSampling *job = context;
    RowSample own = {.region = (Index)job->tasks.blocks->region, .least_rank = job->least_rank};
    read_task(&job->tasks, task, sample_batch, &own);
    turn_await(&job->turn, task);
    job->all.hashes += own.hashes;
    for (size_t i = 0; i < own.count; i++)
        PUSH(job->all.rows, job->all.count, own.rows[i]);
    turn_end(&job->turn);
    release(own.rows);
}

static void sample_file(const Folder *folder, Text order, Buffer *answer) {
    RowSampling job = {0};
    while (order.size) {
        job.tasks = take_block_tasks(folder, &order);
        job.least_rank = *TAKE(Index, &order, NULL);
        job.turn = (Turn){0};
        parallel_for(job.tasks.task_count, sample_task, &job);
        release(job.tasks.blocks);
    }
    NOTE(answer, &job.all.hashes, 1);
    NOTE(answer, job.all.rows, job.all.count);
    release(job.all.rows);
}

/* Rows of one file, sorted into the parts of one region. */
typedef struct {
    const Cuts *cuts;
    RowNumber first_of_file;
    Records parts[MOST_PARTS];
} Dealt;

typedef struct {
    BlockTasks tasks;
    Spool *spool;
    Index first_part;
    Dealt waiting; /* until they fill a block */
    Turn turn;
} Dealing;

static void deal_batch(void *context, const RowBatch *rows) {
    Dealt *dealt = context;
    Point at[SCAN_BATCH];
    Index parts[SCAN_BATCH];
    points_of_lines(rows->lines, rows->count, at);
    find_parts(dealt->cuts, at, rows->count, parts);
    for (size_t i = 0; i < rows->count; i++)
        add_record(&dealt->parts[parts[i]], rows->lines[i], at[i],
                   rows->numbers[i] - dealt->first_of_file);
}

static void deal_task(void *context, size_t task) {
    Dealing *job = context;
    Dealt own = {.cuts = job->waiting.cuts, .first_of_file = job->tasks.blocks->first_of_file};
    read_task(&job->tasks, task, deal_batch, &own);
    turn_await(&job->turn, task);
    for (Index i = 0; i < MOST_PARTS; i++) {
        Records *waiting = &job->waiting.parts[i];
        append_records(waiting, &own.parts[i]);
        if (waiting->bytes.size >= LEAST_BLOCK_BYTES || task + 1 == job->tasks.task_count)
            spool_add(job->spool, waiting, job->first_part + i);
    }
    turn_end(&job->turn);
}

static void deal_file(const Folder *folder, Step step, Text order, Buffer *answer) {
    Spool spool = start_spool(folder, step);
    while (order.size) {
        Dealing job = {.tasks = take_block_tasks(folder, &order), .spool = &spool};
        Cuts cuts = {.forks = TAKE(Fork, &order, NULL)};
        job.waiting.cuts = &cuts;
        job.first_part = *TAKE(Index, &order, NULL);
        parallel_for(job.tasks.task_count, deal_task, &job);
        RELEASE_ALL(job.tasks.blocks, cuts.forks);
    }
    publish_draft(folder, &spool.draft);
    NOTE(answer, spool.blocks, spool.block_count);
}

static void list_batch(void *list, const RowBatch *rows) {
    Point at[SCAN_BATCH];
    points_of_lines(rows->lines, rows->count, at);
    for (size_t i = 0; i < rows->count; i++)
        list_row(list, rows->lines[i], at[i], rows->numbers[i]);
}

static void write_tile(const Folder *folder, Index index, Text order) {
    size_t block_count, count = 0, size = 0;
    SpoolBlock *blocks = TAKE(SpoolBlock, &order, &block_count);
    TileMark mark = {.job = *TAKE(uint64_t, &order, NULL), .index = index};
    mark.box = *TAKE(Box, &order, NULL);
    Columns columns = take_columns(&order);
    for (size_t i = 0; i < block_count; i++) {
        count += blocks[i].extent.count;
        size += blocks[i].size;
    }
    RowList list = {.at = NEW(Point, count), .numbers = NEW(RowNumber, count)};
    buffer_room(&list.text, size);
    read_blocks(folder, blocks, block_count, list_batch, &list);
    TileRows tile = tile_of_list(&list, &columns, mark);
    Draft draft = start_draft(folder, tile_path(folder->work, index, "pts"));
    write_tile_rows(&draft.output, &tile);
    require_free_or_tile(draft.output.name);
    publish_draft(folder, &draft);
    columns_release(&columns);
    release(blocks);
}

void run_cut_step(const Cutting *cutting, Step step) {
    const Folder *folder = &cutting->folder;
    Buffer order =
               step.kind == STEP_READ ? (Buffer){0} : load_file(step_path(folder, step, ".order")),
           answer = {0};
    if (step.kind == STEP_READ)
        read_file(cutting, step, &answer);
    else if (step.kind == STEP_SAMPLE)
        sample_file(folder, buffer_text(&order), &answer);
    else if (step.kind == STEP_DEAL)
        deal_file(folder, step, buffer_text(&order), &answer);
    else
        write_tile(folder, step.index, buffer_text(&order));
    save_file(folder, step_path(folder, step, ""), buffer_text(&answer));
    if (step.kind == STEP_DEAL && step.round == 1) /* the first round deals every row */
        unlink(spool_path(folder, 0, step.index));
    buffer_release(&order);
    buffer_release(&answer);
}

typedef struct {
    const Cutting *cutting;
    Stage stage;
    atomic_size_t next;
} StepQueue;

static void work_off(void *context, size_t worker) {
    StepQueue *queue = context;
    (void)worker;
    for (size_t i; (i = queue->next++) < queue->stage.count;)
        run_cut_step(queue->cutting, queue->stage.steps[i]);
}

/* The other steps have parallel loops of their own. */
void run_cut_stage(const Cutting *cutting, Stage stage) {
    parallel_for(stage.count && stage.steps->kind == STEP_TILE ? MOST_WRITERS : 1, work_off,
                 &(StepQueue){cutting, stage, 0});
}
