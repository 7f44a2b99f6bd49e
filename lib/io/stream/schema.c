#include "io/stream/schema.h"

#include "io/text/decimal.h"

const ParamRule space_rules[] = {
    {"dimensions", offsetof(SpaceParams, dimensions), PARAM_WHOLE, 3, MOST_DIMENSIONS,
     "from 3 to 8"},
    {"sphere", offsetof(SpaceParams, sphere), 0, 1e-100, 1e100, "from 1e-100 to 1e100"},
    {0}};

static bool lists(const char *words, Text name) {
    for (Text rest = text_of(words); rest.size;)
        if (texts_equal(text_cut(&rest, ' '), name))
            return true;
    return false;
}

bool schema_has_section(const Schema *schema, Text name) {
    return lists(has_points(schema) ? "params " COLUMN_SECTIONS " points duplicates" : "params",
                 name) ||
           lists(schema->sections, name);
}

static void add_by_rules(Buffer *out, const ParamRule *rules, void *record) {
    for (const ParamRule *rule = rules; rule->name; rule++)
        if (rule->flags & PARAM_REQUIRED || *param_in(record, rule) != 0) {
            buffer_format(out, "%s ", rule->name);
            buffer_add_plain_double(out, *param_in(record, rule));
            buffer_add_char(out, '\n');
        }
}

void add_params(Buffer *out, const Schema *schema, Params params, Space space) {
    if (space.further)
        add_by_rules(out, space_rules, &(SpaceParams){dimensions_of(space), space.radius});
    add_by_rules(out, schema->params, &params);
}

/* A reader that dropped one of these would misread the stream. */
int stream_version(Params params, const Columns *columns) {
    if (columns->projection.kind == BY_STEREOGRAPHIC)
        return 3;
    return columns->space.further || params.parts != 0 ? 2 : 1;
}
