#include "io/stream/schema.h"

#include "io/text/decimal.h"

static bool lists(const char *words, Text name) {
    for (Text rest = text_of(words); rest.size;)
        if (texts_equal(text_cut(&rest, ' '), name))
            return true;
    return false;
}

bool schema_has_section(const Schema *schema, Text name) {
    return lists(schema->has_points ? "params " COLUMN_SECTIONS " points duplicates" : "params",
                 name) ||
           lists(schema->sections, name);
}

void add_params(Buffer *out, const Schema *schema, Params params) {
    for (size_t i = 0; schema->params[i].name; i++)
        if (schema->params[i].flags & PARAM_REQUIRED || params.of[i] != 0) {
            buffer_format(out, "%s ", schema->params[i].name);
            buffer_add_plain_double(out, params.of[i]);
            buffer_add_char(out, '\n');
        }
}

int stream_version(const Schema *schema, Params params) {
    for (size_t i = 0; schema->params[i].name; i++)
        if (schema->params[i].flags & PARAM_OF_VERSION_2 && params.of[i] != 0)
            return 2;
    return 1;
}
