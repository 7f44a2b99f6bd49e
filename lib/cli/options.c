#include "cli/options.h"

#include "base/memory.h"
#include "cli/catalogue.h"
#include "cli/messages.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

#include <math.h>

typedef struct {
    const Option *const *groups;
    size_t group_count;
    char **next, **end;
} Parser;

/* By letter, or by name if the letter is 0. */
static const Option *find_option(const Parser *parser, char letter, Text name) {
    for (size_t i = 0; i < parser->group_count; i++)
        for (const Option *option = parser->groups[i]; option && option->name; option++)
            if (letter ? option->letter == letter : text_is(name, option->name))
                return option;
    usage_error("unknown option '%s%.*s'", letter ? "-" : "--", (int)name.size, name.bytes);
}

static void set_option(Parser *parser, const Option *option, const char *attached) {
    if (!option->argument && attached)
        usage_error("--%s takes no argument", option->name);
    if (option->argument && !attached && parser->next == parser->end)
        usage_error("--%s needs an argument, %s", option->name, option->argument);
    const char *value = !option->argument ? option->name : attached ? attached : *parser->next++;
    size_t place = 0;
    while (option->argument && strstr(option->argument, "...") && option->value[place])
        if (++place == MOST_REPEATS)
            usage_error("--%s is given more than %d times", option->name, MOST_REPEATS);
    if (option->value[place] && strcmp(option->value[place], value) != 0)
        usage_error("--%s is given twice", option->name);
    option->value[place] = value;
}

static void parse_long(Parser *parser, const char *word) {
    const size_t size = strcspn(word, "=");
    set_option(parser, find_option(parser, 0, (Text){word, size}),
               word[size] ? word + size + 1 : NULL);
}

static void parse_letters(Parser *parser, const char *letters) {
    for (; *letters; letters++) {
        const Option *option = find_option(parser, *letters, (Text){letters, 1});
        set_option(parser, option, option->argument && letters[1] ? letters + 1 : NULL);
        if (option->argument)
            return;
    }
}

Operands parse_arguments(const Option *const *groups, size_t group_count, int argc, char **argv) {
    Parser parser = {groups, group_count, argv + 1, argv + argc};
    Operands operands = {NEW(char *, (size_t)argc), 0};
    for (bool options_ended = false; parser.next < parser.end;) {
        char *word = *parser.next++;
        if (options_ended || word[0] != '-' || !word[1])
            operands.words[operands.count++] = word;
        else if (!strcmp(word, "--"))
            options_ended = true;
        else if (word[1] == '-')
            parse_long(&parser, word + 2);
        else
            parse_letters(&parser, word + 1);
    }
    return operands;
}

static void describe_option(Buffer *text, const Option *option) {
    enum { HELP_COLUMN = 27 };
    const size_t start = text->size;
    if (option->letter)
        buffer_format(text, "  -%c, --%s", option->letter, option->name);
    else
        buffer_format(text, "      --%s", option->name);
    if (option->argument)
        buffer_format(text, " %s", option->argument);
    buffer_format(text, "%*s%s\n", MAX(HELP_COLUMN - (int)(text->size - start), 2), "",
                  option->help);
}

void describe_usage(Buffer *text, const Tool *tool, const Option *const *groups,
                    size_t group_count) {
    buffer_format(text, "Usage: %s [OPTION]... %s\n%s\n", tool->name,
                  tool->operands ? tool->operands : "[FILE]", tool->summary);
    describe_input_and_output(text, find_tool(tool->name));
    buffer_add_char(text, '\n');
    for (size_t i = 0; i < group_count; i++)
        for (const Option *option = groups[i]; option && option->name; option++)
            describe_option(text, option);
    buffer_format(text, "\nExample:\n  %s\n\nSee 'man %s' and 'man 7 quadrel'.\n", tool->example,
                  tool->name);
}

uint64_t whole_argument(const char *name, const char *text, uint64_t least, uint64_t most) {
    uint64_t value;
    if (!parse_unsigned(text_of(text), &value) || value < least || value > most)
        usage_error("%s must be a whole number from %llu to %llu, not %s", name,
                    (unsigned long long)least, (unsigned long long)most,
                    quoted(text_of(text)).string);
    return value;
}

void numbers_argument(const char *name, const char *text, const char *form, double *numbers) {
    const size_t commas = text_count(text_of(form), ',');
    Text rest = text_of(text);
    bool valid = text_count(rest, ',') == commas;
    for (size_t i = 0; i <= commas && valid; i++)
        valid =
            parse_double(text_trimmed(text_cut(&rest, ',')), &numbers[i]) && isfinite(numbers[i]);
    if (!valid)
        usage_error("%s must be %s, not %s", name, form, quoted(text_of(text)).string);
}

double number_argument(const char *name, const char *text) {
    double value = 0;
    numbers_argument(name, text, "a number", &value);
    return value;
}

Box box_argument(const char *name, const char *text) {
    double at[4] = {0};
    numbers_argument(name, text, "X0,Y0,X1,Y1", at);
    return box_union(box_of_point((Point){at[0], at[1]}), box_of_point((Point){at[2], at[3]}));
}

size_t choice_argument(const char *name, const char *text, const char *choices) {
    Text rest = text_of(choices);
    for (size_t place = 0; rest.size; place++)
        if (text_is(text_trimmed(text_cut(&rest, ',')), text))
            return place;
    usage_error("%s must be one of %s, not %s", name, choices, quoted(text_of(text)).string);
}

double positive_argument(const char *name, const char *text) {
    const double value = number_argument(name, text);
    if (value <= 0)
        usage_error("%s must be above 0, not %s", name, quoted(text_of(text)).string);
    return value;
}
