#include "cli/added_columns.h"

#include "cli/messages.h"
#include "io/stream/rows.h"

const char *column_prefix;

char *added_name(const Columns *columns, const char *name) {
    const Text prefix = text_of(column_prefix ? column_prefix : "");
    if (utf8_valid_prefix(prefix) < prefix.size)
        usage_error("--prefix must be UTF-8");
    Buffer wanted = {0};
    buffer_add_escaped(&wanted, prefix);
    buffer_format(&wanted, "%s", name);
    char *fresh = fresh_name(columns, wanted.bytes);
    if (strcmp(fresh, wanted.bytes) != 0)
        warn("there is a column %s already, and it stays; the new one is %s; to name it otherwise, "
             "use --prefix",
             quoted(buffer_text(&wanted)).string, quoted(text_of(fresh)).string);
    buffer_release(&wanted);
    return fresh;
}
