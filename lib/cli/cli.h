/* What every tool does the same way: options, files, messages, exit codes. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "cli/files.h"
#include "cli/messages.h"
#include "cli/options.h"
#include "io/kinds/kind.h"
#include "io/stream/column_values.h"

/* Parses the command line, answers --help and --version, and sets up threads, signals and messages.
 */
void cli_start(const Tool *tool, int argc, char **argv);

/* The operands, counted from 0; NULL past the last. */
const char *cli_operand(size_t index);

/* The first operand or standard input, and -o or standard output. Each is opened on first use. */
Input *cli_input(void);
Output *cli_output(void);
const char *cli_output_path(void);

extern const char *planar_option;
#define PLANAR_OPTION                                                                              \
    {                                                                                              \
        0, "planar", NULL, "take the coordinates as they are, also degrees, for those of a plane", \
            &planar_option                                                                         \
    }

/* The shared options of a tool that reads only streams of points. */
extern const Option stream_options[];

/* Opens a file, or the input, as a stream of one of these kinds. An OFF mesh counts as a graph. */
Reader open_stream(Input *input, const Kind *const *expected);
Reader cli_reader(const Kind *const *expected);

/* Those two refuse points whose lengths are distorted. This is for a tool that is right on them
 * too. */
Reader open_any_stream(Input *input, const Kind *const *expected);

/* Reads the points, and starts the output as a stream of another kind with them. */
Sites cli_relay(Reader *reader, const Kind *kind, Params params);

/* A usage error if both this file, which may be NULL, and the input are standard input. */
void require_one_stdin(const char *path, const char *what);

#define METHOD_OPTION(value)                                                                       \
    { 0, "method", "METHOD", "fast, paper (default fast)", &(value) }

/* Takes the value of that option. */
bool is_paper_method(const char *method);

#define DILATION_OPTION(value)                                                                     \
    { 0, "dilation", "D", "the graph's dilation is at most D (no default)", &(value) }
#define MOST_DILATION 1e9

double dilation_argument(const char *text);

/* The value of an option such as --distance. Warns if it has the digits of a printed distance. */
double distance_argument(const char *name, const char *text);

double radius_argument(const char *text);

/* A usage error if a stream would go to a file that is named like another format. */
void require_stream_name(const char *path);
/* The same for a list of numbers. */
void require_listing_name(const char *remedy);

/* Puts the output files in place and exits with status 0. */
_Noreturn void cli_finish(void);

/* The same, after writing the body of the stream that has been started, and its end. */
_Noreturn void cli_finish_stream(const Kind *kind, const void *body);

/* The same, after writing some rows and edges between their vertices as a graph stream. */
_Noreturn void cli_finish_graph(const Rows *rows, const Sites *sites, Graph graph);

/* The same, after writing some rows and their duplicates as a pts stream. */
_Noreturn void cli_finish_rows(const Rows *rows, const Sites *sites);

/* The same with more attributes. */
_Noreturn void cli_finish_points(const Rows *rows, const Sites *sites, const AddedColumn *columns,
                                 size_t count);

#endif
