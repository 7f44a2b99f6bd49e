#include "cli/input/where.h"

#include "cli/messages.h"

#include <math.h>

static Condition condition_argument(const char *text, const Rows *rows) {
    Condition condition;
    if (!parse_condition(text, rows, &condition) ||
        (rows && needs_number(condition) && isnan(condition.number) &&
         !has_column(&rows->columns, condition.value) && !is_among(condition.value, "x y")))
        usage_error("--where must be COLUMN=VALUE, COLUMN!=VALUE, or COLUMN, one of < <= > >= and "
                    "a number or a column, not %s",
                    quoted(text_of(text)).string);
    return condition;
}

void check_tests(const char *const *tests) {
    for (; *tests; tests++)
        condition_argument(*tests, NULL);
}

void select_by_tests(const char *const *tests, Rows *rows, bool *keep) {
    for (; *tests; tests++) {
        const Condition condition = condition_argument(*tests, rows);
        select_where(rows, condition, keep);
    }
}

void add_tested_names(Buffer *out, const char *const *tests) {
    for (; *tests; tests++) {
        const Condition condition = condition_argument(*tests, NULL);
        buffer_format(out, ",%.*s,%s", (int)condition.column.size, condition.column.bytes,
                      condition.value.bytes);
    }
}
