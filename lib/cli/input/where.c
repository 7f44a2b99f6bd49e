#include "cli/input/where.h"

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

void review_axis_name(const Columns *columns, Text name) {
    const Column other = is_among(name, "x");
    if (is_among(name, "x y") && attribute_named(columns, name) == NO_INDEX &&
        equal_but_for_case(own_column_name(columns, other), name))
        warn("%s is the %s coordinate here, though the file has that name for the other; for the "
             "file's, write %u",
             quoted(name).string, other ? "first" : "second", other + 1);
}

void select_by_tests(const char *const *tests, Rows *rows, bool *keep) {
    for (; *tests; tests++) {
        const Condition condition = condition_argument(*tests, rows);
        review_axis_name(&rows->columns, condition.column);
        select_where(rows, condition, keep);
    }
}

void add_tested_names(Buffer *out, const char *const *tests) {
    for (; *tests; tests++) {
        buffer_add_char(out, ',');
        buffer_add(out, condition_argument(*tests, NULL).column);
    }
}
