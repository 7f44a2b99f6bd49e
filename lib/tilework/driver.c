#include "tilework/driver.h"

#include "base/random.h"
#include "tilework/cutter.h"
#include "tilework/pieces.h"
#include "tilework/receipts.h"
#include "tilework/shell.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* The file whose presence shows that a step is done. */
static char *product_of(const TiledJob *job, Step step) {
    const Folder *folder = &job->cutting.folder;
    switch (step.kind) {
    case STEP_BORDER:
        return tile_path(folder->work, step.index, "border");
    case STEP_STITCH:
        return work_path(folder->work, "stitched");
    case STEP_FINISH:
        return tile_path(folder->work, step.index, "cdt");
    case STEP_EACH:
        return tile_path(folder->work, step.index, job->results.suffix);
    case STEP_SHARE:
        return tile_path(folder->work, step.index, formatted("%s-share", job->to));
    default:
        return step_path(folder, step, "");
    }
}

/* It prints the step's product. The user's command is run from its file, inside the folder. */
static char *command_of(const TiledJob *job, Step step) {
    const char *work = job->cutting.folder.work, *pts = tile_path(work, step.index, "pts"),
               *cdt = tile_path(work, step.index, "cdt");
    switch (step.kind) {
    case STEP_BORDER:
        return shell_line("exec tileborder -j1 %s", pts);
    case STEP_FINISH:
        return shell_line("exec tilefinish -j1 --halo %s %s", tile_path(work, step.index, "halo"),
                          pts);
    case STEP_SHARE:
        return shell_line("exec tileshare -j1 --to %s %s", job->to, cdt);
    default:
        return shell_line("cd %s && export TILE=%s && " USER_SHELL " each-%s < %s", work,
                          formatted("%05u", step.index), job->results.suffix, cdt);
    }
}

static bool stitch(const Folder *folder) {
    if (!run_shell(formatted("%s -j %u%s", shell_line("exec tilestitch --work %s", folder->work),
                             threads_count(), is_quiet() ? " -q" : ""),
                   STDERR_FILENO))
        return false;
    const Index tiles = read_job(folder->work, "stitched").plan.tile_count;
    for (Index i = 0; i <= tiles; i++) {
        const char *path =
            i < tiles ? tile_path(folder->work, i, "halo") : work_path(folder->work, "stitched");
        save_receipt(folder, path, path);
    }
    return true;
}

/* A tile's rows get their receipt with its border, which is the first step to have read them. */
static bool make_by_command(const TiledJob *job, Step step) {
    const Folder *folder = &job->cutting.folder;
    if (step.kind == STEP_STITCH)
        return stitch(folder);
    const char *rows = tile_path(folder->work, step.index, "pts");
    if (step.kind == STEP_BORDER || step.kind == STEP_FINISH)
        require_unchanged(folder, rows, "plan");
    if (step.kind == STEP_FINISH)
        require_unchanged(folder, tile_path(folder->work, step.index, "halo"), "stitched");
    Draft draft = start_draft(folder, product_of(job, step));
    if (!run_shell(command_of(job, step), draft.output.descriptor))
        return false;
    if (step.kind == STEP_BORDER)
        save_receipt(folder, rows, rows);
    publish_with_receipt(folder, &draft);
    return true;
}

static void run_step(const TiledJob *job, Step step) {
    const char *product = product_of(job, step);
    if (step.kind == STEP_SUM)
        save_file(&job->cutting.folder, product,
                  text_of(checksum_of(job->cutting.paths[step.index])));
    else if (step.kind <= STEP_TILE)
        run_cut_step(&job->cutting, step);
    else if (!make_by_command(job, step))
        fail("could not make %s", product);
}

/* Tells an input file from another of its name, and from itself after a change. 0 if it is none. */
static uint64_t stamp_of(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode)
               ? scramble(scramble((uint64_t)status.st_size) + (uint64_t)status.st_mtime) | 1
               : 0;
}

static bool sees_input(const TiledJob *job, Index file) {
    Buffer note = load_file(formatted("%s/stamps", job->cutting.folder.scratch));
    uint64_t *stamps = TAKE(uint64_t, (Text[]){buffer_text(&note)}, NULL);
    const bool sees = stamps[file] == stamp_of(job->cutting.paths[file]);
    release(stamps);
    buffer_release(&note);
    return sees;
}

static void ignore(void) {
}

void run_named_step(TiledJob *job, const char *path) {
    const char *slash = strrchr(path, '/');
    Step step;
    if (!slash || !parse_step(text_of(slash + 1), &step) ||
        (step.kind < STEP_TILE && step.index >= job->cutting.file_count))
        usage_error("--step is for engines, and %s names no step", quoted(text_of(path)).string);
    guard_commands("qdtiles", ignore);
    const Folder *folder = &job->cutting.folder;
    job->cutting.folder = folder_of_scratch(formatted("%.*s", (int)(slash - path), path));
    threads_set(step.kind == STEP_STITCH ? threads_count() : 1);
    if (step.kind <= STEP_READ && !sees_input(job, step.index))
        save_file(folder, step_path(folder, step, ".unseen"), text_of(""));
    else if (!is_taken_name(product_of(job, step)))
        run_step(job, step);
    if (!is_quiet() && step.kind > STEP_TILE && isatty(STDERR_FILENO))
        fprintf(stderr, "%s\033[K\r", strrchr(product_of(job, step), '/') + 1);
}

/* Each step is this program again, with the same arguments, beside the tools that came with it. */
static void save_step_script(const TiledJob *job) {
    const Folder *folder = &job->cutting.folder;
    char program[PATH_MAX], here[PATH_MAX];
    Buffer found = {0};
    if (capture_shell(shell_line("command -v -- %s", job->program), &found) && found.size)
        found.bytes[found.size - 1] = '\0';
    if (!realpath(found.bytes, program) || !getcwd(here, sizeof here))
        fail("cannot find out where %s is, or the current folder", job->program);
    const char *tools = formatted("%.*s", (int)(strrchr(program, '/') - program), program),
               *search = getenv("PATH");
    const char *start =
        shell_line("export PATH=%s:%s\ncd %s 2> /dev/null\nexec %s --step %s/\"$1\"", tools,
                   search ? search : "/usr/bin:/bin", here, program, folder->scratch);
    save_file(folder, formatted("%s/step", folder->scratch),
              text_of(formatted("%s%s < /dev/null\n", start, job->arguments)));
    buffer_release(&found);
}

static void save_stamps(const Cutting *cutting) {
    uint64_t *stamps = NEW(uint64_t, cutting->file_count);
    for (Index i = 0; i < cutting->file_count; i++)
        stamps[i] = stamp_of(cutting->paths[i]);
    Buffer note = {0};
    NOTE(&note, stamps, cutting->file_count);
    save_file(&cutting->folder, formatted("%s/stamps", cutting->folder.scratch),
              buffer_text(&note));
}

/* Opening a folder makes a network file system forget that a file was missing. */
static void look_again(const char *path) {
    DIR *entries = opendir(path);
    if (entries)
        closedir(entries);
}

static _Noreturn void refuse_failed_step(void) {
    fail("a step failed, or the engine refused it; after mending the cause, run the same command "
         "again");
}

/* A step whose host did not see its input file is made up for here. */
static void await_products(const TiledJob *job, const Stage *stages, size_t count) {
    const Folder *folder = &job->cutting.folder;
    if (!await_stages(folder))
        refuse_failed_step();
    look_again(folder->work);
    look_again(folder->scratch);
    for (const Stage *stage = stages; stage < stages + count; stage++)
        for (const Step *step = stage->steps; step < stage->steps + stage->count; step++)
            if (is_taken_name(step_path(folder, *step, ".unseen")))
                run_step(job, *step);
            else if (!is_taken_name(product_of(job, *step)))
                fail("a step failed, and %s is missing; after mending the cause, run the same "
                     "command again",
                     step->kind > STEP_TILE ? product_of(job, *step) : step_name(*step));
}

static void hand_to_engine(const TiledJob *job, Stage stage) {
    phase(step_kind_name(stage.steps->kind));
    if (!start_stage(&job->engine, &job->cutting.folder, stage))
        refuse_failed_step();
}

/* A few files are cut sooner by the threads of one process. The cutting is a job's first member. */
static void run_cutting_stage(const Cutting *cutting, Stage stage) {
    const TiledJob *job = (const TiledJob *)cutting;
    const bool is_local = job->engine.kind != ENGINE_SLURM && !job->engine.hosts;
    if (!stage.count)
        return;
    if (cutting->file_count > 1 && !(is_local && cutting->file_count < job->engine.jobs)) {
        hand_to_engine(job, stage);
        await_products(job, &stage, 1);
    } else {
        phase(step_kind_name(stage.steps->kind));
        for (Index i = 0; i < stage.count && stage.steps->kind == STEP_SUM; i++)
            run_step(job, stage.steps[i]);
        if (stage.steps->kind != STEP_SUM)
            run_cut_stage(cutting, stage);
    }
    phase("planning");
}

static void take_checksums(TiledJob *job) {
    const Stage stage = whole_stage(STEP_SUM, job->cutting.file_count);
    run_cutting_stage(&job->cutting, stage);
    for (Index i = 0; i < stage.count; i++) {
        Buffer sum = load_file(product_of(job, stage.steps[i]));
        buffer_add(&job->settings.checksums, buffer_text(&sum));
        buffer_release(&sum);
    }
}

static void require_room(const TiledJob *job, Index count, bool is_new) {
    require_room_for_steps(&job->cutting.folder, count, job->to, is_new);
    if (job->results.command)
        require_room_for_results(&job->cutting.folder, job->results, count, is_new);
}

static void cut(const TiledJob *job, bool is_new) {
    const Cutting *cutting = &job->cutting;
    inform("cutting");
    const Cutter cutter = plan_tiles(cutting, run_cutting_stage);
    for (Index i = 0; i < cutting->file_count; i++)
        if (!sees_input(job, i))
            fail("%s: it changed while it was read; run the same command again", cutting->paths[i]);
    require_room(job, cutter.region_count, is_new);
    require_room_for_tiles(cutting, cutter.region_count);
    if (is_new)
        save_settings(&cutting->folder, &job->settings);
    write_tiles(&cutter);
    const char *plan = work_path(cutting->folder.work, "plan");
    save_receipt(&cutting->folder, plan, plan);
    for (Index i = 0; is_new && i < cutter.region_count; i++) /* those of an earlier job */
        unlink(receipt_path(&cutting->folder, tile_path(cutting->folder.work, i, "pts")));
}

/* A file without a receipt is from an earlier release, or was made by hand. A tile is certified,
 * and a share is made again and compared. */
static void adopt_product(const TiledJob *job, Step step) {
    const char *path = product_of(job, step);
    const char *test = step.kind == STEP_FINISH ? shell_line("exec qdcheck -q %s", path)
                                                : formatted("(%s) | %s", command_of(job, step),
                                                            shell_line("cmp -s - %s", path));
    if (!run_shell(test, STDERR_FILENO))
        fail("%s: it is damaged, or from another job; delete it, and run qdtiles again", path);
    save_receipt(&job->cutting.folder, path, path);
}

/* What an earlier run has left. The join checks the shares, and a user may change a result. */
static void check_product(const TiledJob *job, Step step) {
    const Folder *folder = &job->cutting.folder;
    const char *path = product_of(job, step);
    if (step.kind == STEP_EACH && has_changed(folder, path))
        warn("%s: it has changed since it was made, and stays; to make it again, delete it", path);
    else if (step.kind < STEP_EACH)
        require_unchanged(folder, path, step.kind == STEP_BORDER ? "stitched" : NULL);
}

static Stage missing_steps(const TiledJob *job, StepKind kind, Index count) {
    Stage missing = {NEW(Step, 0), 0};
    for (Step step = {kind, 0, 0}; step.index < count; step.index++) {
        const char *path = product_of(job, step);
        if (!is_taken_name(path))
            PUSH(missing.steps, missing.count, step);
        else if (has_receipt(&job->cutting.folder, path))
            check_product(job, step);
        else if (kind == STEP_FINISH ||
                 (kind == STEP_SHARE &&
                  is_taken_name(tile_path(job->cutting.folder.work, step.index, "cdt"))))
            adopt_product(job, step);
    }
    return missing;
}

static void finish_tiles(const TiledJob *job, const TileSet *whole) {
    const Index tiles = whole->plan.tile_count;
    const Index counts[] = {tiles, 1, tiles, job->results.command ? tiles : 0, job->to ? tiles : 0};
    Stage stages[COUNT_OF(counts)];
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        stages[i] = missing_steps(job, (StepKind)(STEP_BORDER + i), counts[i]);
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        const Stage stage = stages[i];
        if (!stage.count)
            continue;
        if (!fits_queue(&job->engine, stage))
            await_products(job, stages, i);
        inform("%s: %u to make, for %u tile%s", step_kind_name(stage.steps->kind), stage.count,
               tiles, tiles == 1 ? "" : "s");
        hand_to_engine(job, stage);
    }
    await_products(job, stages, COUNT_OF(stages));
    phase("checking");
    const char *work = job->cutting.folder.work;
    if (read_job(work, "stitched").params.job != whole->params.job)
        fail("%s: plan and stitched are from different cuts; choose another folder", work);
    if (!stages[STEP_STITCH - STEP_BORDER].count)
        return;
    const double borders = (double)border_rows(work, whole), total = whole->params.total;
    inform("%.0f of the %.0f points were on borders, or %.3g%%", borders, total,
           100 * borders / MAX(total, 1));
}

static void abandon_run(void) {
    cancel_stages();
    leave_folder();
}

void run_tiled_job(TiledJob *job, const char *work) {
    Cutting *cutting = &job->cutting;
    guard_commands("qdtiles", abandon_run);
    require_engine(&job->engine);
    for (Index i = 0; i < cutting->file_count; i++)
        if (!stamp_of(cutting->paths[i]))
            fail("%s: not a regular file, which a second run could read again", cutting->paths[i]);
    const Folder *folder = &cutting->folder;
    cutting->folder = enter_folder(work);
    track_output_draft(folder, cli_output());
    const bool is_new = is_new_job(folder);
    require_room(job, 1, is_new);
    save_step_script(job);
    save_stamps(cutting);
    take_checksums(job);
    (is_new ? require_room_for_settings : require_settings)(folder, &job->settings);
    if (!is_taken_name(work_path(work, "plan")))
        cut(job, is_new);
    require_unchanged(folder, work_path(work, "plan"), NULL);
    const TileSet whole = read_job(work, "plan");
    require_room(job, whole.plan.tile_count, false);
    if (job->results.command)
        renew_results(folder, job->results, whole.plan.tile_count);
    finish_tiles(job, &whole);
    leave_folder();
    guard_outputs(); /* a closed pipe must end the join at once */
}
