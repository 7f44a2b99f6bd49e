#include "tilework/engines.h"

#include "base/fail.h"
#include "base/memory.h"
#include "io/text/digits.h"
#include "tilework/shell.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_TASKS = 1000 };

/* The last job that was submitted, and the logs of all that are under way. */
static const char *last_job, *cluster_option = "";
static char **logs;
static size_t log_count;

/* The shell adds each job's number to a file, so one that is submitted during a signal is known. */
static _Atomic(char *) cancel_command;

void require_engine(const Engine *engine) {
    static const char *const names[][2] = {
        {"make", "make"}, {"parallel", "parallel"}, {"slurm", "sbatch"}};
    const char *const *name = names[engine->kind];
    if (!run_shell(shell_line("command -v %s > /dev/null", name[1]), STDERR_FILENO))
        fail("the engine %s needs %s, which is not installed", name[0], name[1]);
}

/* Saves the steps' names, each between two texts, and returns the file's path. */
static char *save_list(const Folder *folder, Stage stage, const char *before, const char *after) {
    Buffer list = {0};
    for (Index i = 0; i < stage.count; i++)
        buffer_format(&list, "%s%s%s", before, step_name(stage.steps[i]), after);
    char *path = step_path(folder, stage.steps[0], ".list");
    save_file(folder, path, buffer_text(&list));
    buffer_release(&list);
    return path;
}

/* The user's own settings for Make, such as -i or -n, are not meant for this one. */
static bool run_with_make(const Engine *engine, const Folder *folder, Stage stage) {
    save_file(folder, formatted("%s/Makefile", folder->scratch),
              text_of(".DEFAULT: ; @sh ./step $@\n"));
    return run_shell(shell_line("cd %s && unset MAKEFLAGS GNUMAKEFLAGS MAKEFILES MAKELEVEL && exec "
                                "make -r -s -j %s -f %s -f Makefile",
                                folder->scratch, formatted("%u", engine->jobs),
                                save_list(folder, stage, "all: ", "\n")),
                     STDERR_FILENO);
}

/* The script's path goes in as data, in which GNU Parallel replaces nothing. */
static bool run_with_parallel(const Engine *engine, const Folder *folder, Stage stage) {
    Buffer words = {0};
    for (Index i = 0; i < stage.count; i++)
        buffer_format(&words, "%s/step%c%s%c", folder->scratch, 0, step_name(stage.steps[i]), 0);
    const char *path = step_path(folder, stage.steps[0], ".list");
    save_file(folder, path, buffer_text(&words));
    buffer_release(&words);
    return run_shell(formatted("exec parallel --halt soon,fail=1 --null -N 2 %s %s sh < %s",
                               engine->jobs ? formatted("--jobs %u", engine->jobs) : "",
                               engine->hosts ? shell_line("--sshlogin %s", engine->hosts) : "",
                               shell_line("%s", path)),
                     STDERR_FILENO);
}

static uint64_t number_after(const char *text, const char *name, uint64_t otherwise) {
    const char *place = strstr(text, name);
    uint64_t number;
    return place &&
                   scan_unsigned(place + strlen(name) + strspn(place + strlen(name), " ="), &number)
               ? number
               : otherwise;
}

/* How many tasks an array may have. */
static Index array_limit(void) {
    static Index limit;
    if (limit)
        return limit;
    Buffer config = {0};
    /* sbatch prefers its own variable to the one that scontrol obeys. */
    capture_shell("[ -z \"${SBATCH_CLUSTERS:-}\" ] || export SLURM_CLUSTERS=\"$SBATCH_CLUSTERS\"; "
                  "exec scontrol show config 2> /dev/null",
                  &config);
    const uint64_t size = number_after(config.bytes, "MaxArraySize", MOST_TASKS),
                   tasks = number_after(config.bytes, "max_array_tasks", MOST_TASKS);
    buffer_release(&config);
    limit = (Index)MAX(MIN(MIN(size, tasks), MOST_TASKS), 1);
    return limit;
}

/* One place in the queue is for the job that waits for the others. */
static Index task_count(const Engine *engine, Stage stage) {
    return MIN(MIN(stage.count, array_limit()), engine->queue - 1);
}

bool fits_queue(const Engine *engine, Stage stage) {
    return engine->kind != ENGINE_SLURM || log_count + task_count(engine, stage) < engine->queue;
}

/* Slurm answers NUMBER or NUMBER;CLUSTER. Numbers mean something only on their own cluster, so all
 * later jobs go there too. */
static bool submit(const Folder *folder, const char *options, const char *script) {
    const char *jobs = formatted("%s/jobs", folder->scratch);
    cancel_command =
        shell_line("[ ! -s %s ] || { cluster=$(sed -n '1s/.*;//p' %s); scancel "
                   "${cluster:+--clusters \"$cluster\"} $(cut -d ';' -f 1 %s); } > /dev/null 2>&1",
                   jobs, jobs, jobs);
    if (!run_shell(formatted("%s && exec sbatch --parsable%s %s %s",
                             shell_line("cd %s", folder->work), cluster_option, options,
                             shell_line("--wrap %s >> %s", script, jobs)),
                   STDERR_FILENO))
        return false;
    const Buffer numbers = load_file(jobs);
    for (Text rest = buffer_text(&numbers); rest.size;) {
        Text line = text_cut(&rest, '\n');
        const Text number = text_cut(&line, ';');
        last_job = formatted("%.*s", (int)number.size, number.bytes);
        if (line.size)
            cluster_option =
                shell_line(" --clusters %s", formatted("%.*s", (int)line.size, line.bytes));
    }
    return last_job != NULL;
}

/* Task i of n takes every nth step. Slurm reads % and \ in the name of a log, so a task opens its
 * own, and Slurm adds its remarks there only if the name is plain. */
static bool submit_to_slurm(const Engine *engine, const Folder *folder, Stage stage) {
    const Index tasks = task_count(engine, stage);
    const char *log = step_path(folder, stage.steps[0], ".log-");
    Buffer options = {0};
    buffer_format(&options, "--job-name qdtiles-%s --open-mode append --output %s",
                  step_kind_name(stage.steps->kind),
                  strpbrk(log, "%\\")
                      ? "/dev/null"
                      : shell_line("%s", formatted("%s%s", log, tasks > 1 ? "%a" : "0")));
    if (tasks > 1)
        buffer_format(&options, " --array 0-%u%s", tasks - 1,
                      engine->jobs ? formatted("%%%u", engine->jobs) : "");
    if (last_job)
        buffer_format(&options, " --dependency %s --kill-on-invalid-dep yes",
                      shell_line("afterok:%s", last_job));
    for (Index task = 0; task < tasks; task++)
        PUSH(logs, log_count, formatted("%s%u", log, task));
    return submit(
        folder, options.bytes,
        formatted(
            "task=%s; %s", tasks > 1 ? "$SLURM_ARRAY_TASK_ID" : "0",
            shell_line(
                "exec >> %s$task 2>&1; cd %s && awk -v task=$task %s %s | xargs -n 1 sh ./step",
                log, folder->scratch, formatted("(NR - 1) %% %u == task", tasks),
                save_list(folder, stage, "", "\n"))));
}

bool start_stage(const Engine *engine, const Folder *folder, Stage stage) {
    return (engine->kind == ENGINE_MAKE       ? run_with_make
            : engine->kind == ENGINE_PARALLEL ? run_with_parallel
                                              : submit_to_slurm)(engine, folder, stage);
}

bool await_stages(const Folder *folder) {
    if (!last_job)
        return true;
    const bool waited = submit(
        folder,
        shell_line("--wait --job-name qdtiles-end --output /dev/null --dependency afterany:%s",
                   last_job),
        "true");
    for (size_t i = 0; i < log_count; i++) {
        Buffer log = is_taken_name(logs[i]) ? load_file(logs[i]) : (Buffer){0};
        fwrite(buffer_text(&log).bytes, 1, log.size, stderr);
        buffer_release(&log);
    }
    log_count = 0;
    last_job = NULL;
    if (waited) {
        cancel_command = NULL;
        unlink(formatted("%s/jobs", folder->scratch));
    }
    return waited;
}

void cancel_stages(void) {
    const char *command = atomic_exchange(&cancel_command, NULL);
    if (command && system(command) != 0)
        fputs("qdtiles: could not cancel its jobs; squeue lists them\n", stderr);
}
