/* The names of the columns that a tool adds, and the option --prefix. */
#ifndef CLI_ADDED_COLUMNS_H
#define CLI_ADDED_COLUMNS_H

#include "io/stream/columns.h"

extern const char *column_prefix;

#define PREFIX_OPTION                                                                              \
    {                                                                                              \
        0, "prefix", "P", "start the name of each added column with P (default: none)",            \
            &column_prefix                                                                         \
    }

/* The name with that prefix. If it is taken, it gets a number, with a warning. */
Namer added_name;

#endif
