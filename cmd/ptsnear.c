#include "base/sites.h"
#include "cli/input/point_input.h"
#include "io/lattice/commands.h"

static const char *epsilon_text, *seed;

static const Option options[] = {
    {'e', "epsilon", "E", "answer within 1 + E of the nearest (default 0: exactly)", &epsilon_text},
    {0, "seed", "S", "seed the tree's random translation (default 1)", &seed},
    {0}};

static const Tool tool = {
    .name = "ptsnear",
    .summary =
        "Keep a set of integer points, and answer 'add X Y', 'del X Y', 'near X Y' and 'closest'.",
    .example = "qdgen grid 100 > points.txt && echo near 20 3 | ptsnear -e 0.5 points.txt",
    .operands = "[POINTS] < COMMANDS",
    .options = options,
    .shared_options = point_options,
    .most_dimensions = MOST_LATTICE_DIMENSIONS};

static void load_points(Tracker *tracker, Sites *sites) {
    Index repeats = 0;
    phase("building");
    for (size_t row = 0; row < sites->count; row++) {
        const Command command = {
            COMMAND_ADD,
            {(uint32_t)sites->at[row].x, (uint32_t)sites->at[row].y,
             sites->space.further ? (uint32_t)sites->coordinates[3 * row + 2] : 0}};
        repeats += !IN_SPACE(sites->space, tracker_obey)(tracker, &command, 0).count;
    }
    if (repeats)
        warn("%u of the points repeat others; the set has each once", repeats);
    sites_release(sites);
}

static void obey(Tracker *tracker, Space space, Command command, double epsilon,
                 const Input *input) {
    const Answer answer = IN_SPACE(space, tracker_obey)(tracker, &command, epsilon);
    if (command.verb == COMMAND_NEAR || command.verb == COMMAND_CLOSEST) {
        add_answer(&cli_output()->pending, answer, dimensions_of(space));
    } else if (command.verb == COMMAND_DEL && !answer.count) {
        Buffer point = {0};
        Answer missing = {1, {0}};
        memcpy(missing.coordinates, command.coordinates, sizeof command.coordinates);
        add_answer(&point, missing, dimensions_of(space));
        warn("%s:%llu: there is no point %.*s to delete", input->name,
             (unsigned long long)input->line, (int)point.size - 1, point.bytes);
        buffer_release(&point);
    }
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const double epsilon = epsilon_text ? number_argument("-e", epsilon_text) : 0;
    if (epsilon < 0)
        usage_error("-e must be 0 or more");
    if (cli_operand(0) && !strcmp(cli_operand(0), "-"))
        usage_error("the points must come from a file, since standard input has the commands");
    const uint64_t chosen_seed = seed ? whole_argument("--seed", seed, 0, INT64_MAX) : 1;
    Output *output = cli_output();
    Sites sites = cli_operand(0) ? cli_lattice_points(cli_input()) : (Sites){0};
    const Space space = sites.count ? sites.space : (Space){MAX(dimensions_argument(), 2) - 2, 0};
    Tracker tracker = {.set = IN_SPACE(space, lattice_set_new)(chosen_seed)};
    load_points(&tracker, &sites);

    phase("answering");
    Input input = input_open(NULL);
    for (Command command; read_command(&input, output, dimensions_of(space), &command);)
        obey(&tracker, space, command, epsilon, &input);
    report_count("recomputations", tracker.recomputations);
    report_steps();
    cli_finish();
}
