#include "cli/catalogue.h"
#include "cli/cli.h"

#include <errno.h>
#include <unistd.h>

static const char *all;

static const Option options[] = {
    {0, "all", NULL, "also list the tools of the papers, and the steps on tiles", &all}, {0}};

static const Tool tool = {.name = "quadrel",
                          .summary = "List the tools by job, or run one.",
                          .example = "quadrel qdgen grid 9 | quadrel pts2dt",
                          .operands = "[TOOL [ARGUMENT]...]",
                          .options = options};

/* The tool beside this program comes before one on the PATH. It returns only if there is neither.
 */
static void run_tool(char **argv) {
    const char *slash = strrchr(argv[0], '/');
    if (slash) {
        argv[1] = formatted("%.*s/%s", (int)(slash - argv[0]), argv[0], argv[1]);
        execv(argv[1], argv + 1);
        argv[1] = strrchr(argv[1], '/') + 1;
    }
    execvp(argv[1], argv + 1);
}

int main(int argc, char **argv) {
    const bool names_tool = argc > 1 && find_tool(argv[1])->tool;
    if (names_tool)
        run_tool(argv);
    const int error = errno;
    cli_start(&tool, argc > 1 && *argv[1] != '-' ? 2 : argc, argv);
    if (names_tool)
        fail("cannot run %s: %s", argv[1], strerror(error));
    if (cli_operand(0))
        usage_error("there is no tool %s; quadrel --all lists them",
                    quoted(text_of(cli_operand(0))).string);
    list_tools(&cli_output()->pending, all != NULL);
    cli_finish();
}
