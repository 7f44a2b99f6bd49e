#include "cli/where.h"

#include "cli/messages.h"

#include <math.h>

static Condition condition_argument(const char *text, const Rows *rows) {
    Condition condition;
    if (!parse_condition(text, rows, &condition) ||
        (rows && needs_number(condition) && isnan(condition.number)))
        usage_error("--where must be COLUMN=VALUE, COLUMN!=VALUE, or COLUMN, one of < <= > >= and "
                    "a number, not %s",
                    quoted(text_of(text)).string);
    return condition;
}

void check_tests(const char *const *tests) {
    for (; *tests; tests++)
        condition_argument(*tests, NULL);
}

void select_by_tests(const char *const *tests, const Rows *rows, const Sites *sites,
                     const char *input_name, bool *keep) {
    for (; *tests; tests++)
        select_where(rows, sites, condition_argument(*tests, rows), input_name, keep);
}
