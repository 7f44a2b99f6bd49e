#include "cli/input/point_input.h"
#include "tilework/driver.h"
#include "tilework/joiner.h"
#include "tilework/shell.h"

#include <stdlib.h>

static const char *work, *tile_points, *read_command, *engine, *jobs, *hosts, *to, *each, *suffix,
    *step, *queue;

static const Option options[] = {
    WORK_OPTION(work),
    TILE_POINTS_OPTION(tile_points),
    READ_OPTION(read_command),
    {0, "engine", "ENGINE", ENGINE_NAMES " (default make)", &engine},
    {0, "jobs", "N", "run N steps at a time (default: as -j, or as other hosts allow)", &jobs},
    {0, "sshlogin", "HOSTS",
     "for parallel: the hosts, which must see DIR and the tools (default: this one)", &hosts},
    {0, "queue", "N",
     "for slurm: have at most N tasks submitted at a time (default 250, or enough for --jobs)",
     &queue},
    {0, "to", "KIND", "dt, emst (default: join nothing)", &to},
    {0, "each", "COMMAND", "pipe each finished tile through COMMAND, into a file (default: none)",
     &each},
    {0, "suffix", "SUFFIX", "the end of those files' names (default out)", &suffix},
    {0, "step", "PATH", "for engines: run one step of a job that is under way (default: all)",
     &step},
    {0}};

static const Tool tool = {
    .name = "qdtiles",
    .summary = "Triangulate more points than fit in memory, tile by tile, with the same result.",
    .example = "qdgen uniform 1000 > points; qdtiles --work tiles --tile-points 300 --to dt points",
    .options = options,
    .operands = "FILE...",
    .most_operands = SIZE_MAX,
    .shared_options = point_options};

enum { USUAL_QUEUE = 250 };

static Engine chosen_engine(void) {
    Engine chosen = {engine ? (EngineKind)choice_argument("--engine", engine, ENGINE_NAMES)
                            : ENGINE_MAKE,
                     jobs ? (unsigned)whole_argument("--jobs", jobs, 1, UINT32_MAX) : 0,
                     hosts && *hosts ? hosts : NULL, 0};
    chosen.queue = queue ? (unsigned)whole_argument("--queue", queue, 2, UINT32_MAX)
                         : MAX(chosen.jobs + 1, USUAL_QUEUE);
    if (queue && chosen.kind != ENGINE_SLURM)
        usage_error("--queue is for --engine slurm");
    if (chosen.hosts && chosen.kind != ENGINE_PARALLEL)
        usage_error("--sshlogin is for --engine parallel");
    if (!jobs && !chosen.hosts && chosen.kind != ENGINE_SLURM)
        chosen.jobs = threads_count();
    return chosen;
}

static Results chosen_results(void) {
    const Results results = {each && *each ? each : NULL, suffix ? suffix : "out"};
    const char *name = results.suffix, *end = name;
    while (is_letter(*end) || is_digit(*end))
        end++;
    if (*end || end == name || strstr(" pts border halo cdt ", formatted(" %s ", name)))
        usage_error("--suffix must be letters and digits, and not that of a tile");
    return results;
}

static void check_usage(void) {
    require_work(work);
    if (!cli_operand(0))
        usage_error("name the files of points");
    if (to && strcmp(to, "dt") != 0 && strcmp(to, "emst") != 0)
        usage_error("--to must be dt or emst");
    if (!to && strcmp(cli_output_path(), "-") != 0)
        usage_error("-o is for the joined stream; choose it with --to dt or --to emst");
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    check_usage();
    Buffer arguments = {0};
    for (int i = 1; i < argc; i++)
        buffer_format(&arguments, "%s", shell_line(" %s", argv[i]));
    TiledJob job = {.cutting = cutting_of_arguments(tile_points, read_command),
                    .engine = chosen_engine(),
                    .results = chosen_results(),
                    .to = to,
                    .program = argv[0],
                    .arguments = arguments.bytes};
    if (step) {
        run_named_step(&job, step);
        _Exit(EXIT_SUCCESS);
    }
    add_given_options(&job.settings, (Option[]){options[1], options[2], {0}});
    add_given_options(&job.settings, point_options);
    run_tiled_job(&job, work);
    if (to) {
        require_stream_name(cli_output_path());
        phase("joining");
        join_shares(cli_output(), work, strcmp(to, "dt") ? &emst_kind : &dt_kind);
        write_end(cli_output());
    }
    cli_finish();
}
