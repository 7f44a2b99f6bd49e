#include "cli/cli.h"
#include "generate/families.h"
#include "io/text/decimal.h"

static const char *seed, *dimensions_text;
static Index dimensions = 2;

static const Option options[] = {
    {0, "seed", "S", "the same seed gives the same points (default 1)", &seed},
    {0, "dimensions", "D", "give each point D coordinates, from 2 to 8 (default 2)",
     &dimensions_text},
    {0}};

static const Tool tool = {
    .name = "qdgen",
    .summary = "Write N seeded points. FAMILY is uniform, survey, clustered, grid, tilted,\n"
               "circle, rings, rails, parabola, spiral, nested, line, repeats, extreme,\n"
               "fan, arches, far, twins or coast.",
    .example = "qdgen clustered 1000 --seed 7 | pts2dt",
    .operands = "FAMILY N",
    .most_operands = 2,
    .options = options};

static void print_points(const void *recipe, Slice slice, Buffer *buffer) {
    char *out = buffer_room(buffer, (slice.hi - slice.lo) * dimensions * DOUBLE_SIZE);
    for (size_t i = slice.lo; i < slice.hi; i++) {
        double place[MOST_DIMENSIONS];
        generate_place(recipe, i, dimensions, place);
        for (Index k = 0; k < dimensions; k++) {
            out = put_double(out, place[k]);
            *out++ = k + 1 < dimensions ? ' ' : '\n';
        }
    }
    buffer_end_at(buffer, out);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!cli_operand(1))
        usage_error("give a FAMILY and the number of points");
    const Recipe recipe = {choice_argument("FAMILY", cli_operand(0), FAMILY_NAMES),
                           whole_argument("N", cli_operand(1), 0, MAX_POINTS),
                           seed ? whole_argument("--seed", seed, 0, INT64_MAX) : 1};
    if (dimensions_text)
        dimensions = (Index)whole_argument("--dimensions", dimensions_text, 2, MOST_DIMENSIONS);
    phase("generating");
    output_slices(cli_output(), (size_t)recipe.count, print_points, &recipe);
    cli_finish();
}
