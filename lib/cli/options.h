/* The command line. Long options are never abbreviated, so a new one breaks no script. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "io/text/text.h"

enum { MOST_REPEATS = 32 };

/* If the option is given, `*value` is set: to its argument, or to its name if it takes none.
 * If `argument` ends in "..." it may be repeated, and fills an array of MOST_REPEATS + 1. */
typedef struct {
    char letter; /* or 0 */
    const char *name, *argument, *help;
    const char **value;
} Option;

typedef struct {
    const char *name, *summary, *example;
    const char *operands;                   /* as shown in the usage; NULL for "[FILE]" */
    size_t most_operands;                   /* 0 for 1 */
    const Option *options, *shared_options; /* each ends with {0}, or is NULL */
    Index most_dimensions;                  /* 0 for 2 */
    void (*prepare)(void);                  /* if set, completes the options before they are used */
} Tool;

typedef struct {
    char **words;
    size_t count;
} Operands;

/* Options may follow operands, up to "--". */
Operands parse_arguments(const Option *const *groups, size_t group_count, int argc, char **argv);

void describe_usage(Buffer *text, const Tool *tool, const Option *const *groups,
                    size_t group_count);

/* These read the argument of the option `name`, and treat a bad one as a usage error. */
uint64_t whole_argument(const char *name, const char *text, uint64_t least, uint64_t most);
double number_argument(const char *name, const char *text);
double positive_argument(const char *name, const char *text);

/* `form` has a name for each number, with commas between them. */
void numbers_argument(const char *name, const char *text, const char *form, double *numbers);
Box box_argument(const char *name, const char *text);

/* The place of the argument among `choices`, which have ", " between them. */
size_t choice_argument(const char *name, const char *text, const char *choices);

#endif
