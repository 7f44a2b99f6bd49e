#include "io/lattice/commands.h"

#include "io/source/source.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

#define GRID_HINT                                                                                  \
    "coordinates here are whole numbers from 0 to 4294967295; shift, scale and round yours "       \
    "first, as in round(1000 * (x - least x))"

static bool is_on_lattice(double value) {
    return value >= 0 && value < LATTICE_SIDE && value == (double)(uint32_t)value;
}

static bool is_off_lattice(const void *context, size_t row) {
    const Sites *sites = context;
    return !is_on_lattice(sites->at[row].x) || !is_on_lattice(sites->at[row].y) ||
           (sites->space.further && !is_on_lattice(sites->coordinates[3 * row + 2]));
}

void require_lattice_points(const PointSet *points, const char *input_name) {
    const size_t row = parallel_find(points->sites.count, is_off_lattice, &points->sites);
    if (row == points->sites.count)
        return;
    const RowBlock *block = points->rows.blocks;
    while (block->first + block->count <= row)
        block++;
    Text line = text_line(buffer_text(&block->text), row - block->first);
    fail(
        "%s: row %zu of the points is %s, but " GRID_HINT, input_name, row + 1,
        quoted(text_between(line.bytes, text_end(row_field(line, 1 + points->sites.space.further))))
            .string);
}

#define REFUSE(input, answers, ...)                                                                \
    (output_flush(answers), fail_at((input)->name, (input)->line, __VA_ARGS__))

static uint32_t coordinate_of(const Input *input, Output *answers, Text word) {
    double value;
    if (scan_double(word.bytes, &value) != text_end(word) || !is_on_lattice(value))
        REFUSE(input, answers, "got %s, but " GRID_HINT, quoted(word).string);
    return (uint32_t)value;
}

static Command parse_command(const Input *input, Output *answers, Index dimensions, Text line) {
    static const char *const verbs[] = {"add", "del", "near", "closest"};
    Text rest = line;
    const Text verb = text_next_word(&rest);
    const char *form = dimensions == 2 ? " X Y" : " X Y Z";
    Command command = {0};
    while (command.verb < COMMAND_CLOSEST && !text_is(verb, verbs[command.verb]))
        command.verb++;
    if (!text_is(verb, verbs[command.verb]))
        REFUSE(input, answers, "expected 'add%s', 'del%s', 'near%s' or 'closest' but got %s", form,
               form, form, quoted(line).string);
    const bool has_point = command.verb != COMMAND_CLOSEST;
    if (count_words(rest) != (has_point ? dimensions : 0))
        REFUSE(input, answers, "expected '%s%s' but got %s", verbs[command.verb],
               has_point ? form : "", quoted(line).string);
    for (Index k = 0; has_point && k < dimensions; k++)
        command.coordinates[k] = coordinate_of(input, answers, text_next_word(&rest));
    return command;
}

bool read_command(Input *input, Output *answers, Index dimensions, Command *command) {
    for (Text line;;) {
        if (!input_has_line(input))
            output_flush(answers);
        if (!input_line(input, &line))
            return false;
        if (input->line == 1)
            refuse_utf16(input->name, line);
        line = text_trimmed(input->line == 1 ? without_byte_order_mark(line) : line);
        if (line.size && *line.bytes != '#') {
            *command = parse_command(input, answers, dimensions, line);
            return true;
        }
    }
}

void add_answer(Buffer *out, Answer answer, Index dimensions) {
    for (Index i = 0; i < answer.count * dimensions; i++) {
        buffer_add_unsigned(out, answer.coordinates[i]);
        buffer_add_char(out, i + 1 < answer.count * dimensions ? ' ' : '\n');
    }
    if (!answer.count)
        buffer_add_string(out, "none\n");
}
