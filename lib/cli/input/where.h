/* The option --where, for streams and for point input. */
#ifndef CLI_INPUT_WHERE_H
#define CLI_INPUT_WHERE_H

#include "io/stream/columns.h"
#include "io/stream/selection.h"

#define WHERE_OPTION(tests)                                                                        \
    {                                                                                              \
        0, "where", "TEST...",                                                                     \
            "take only the rows that pass, as class=2,9; also != < <= > >= (default: all)", tests  \
    }

/* `tests` ends with NULL. A usage error if one cannot be a test. */
void check_tests(const char *const *tests);

/* Clears `keep[row]` for each row that fails one. */
void select_by_tests(const char *const *tests, Rows *rows, bool *keep);

/* Adds a comma and each side of each test, which may name a column. */
void add_tested_names(Buffer *out, const char *const *tests);

#endif
