#include "cli/routes.h"

#include "cli/catalogue.h"

enum { LONGEST_ROUTE = 6 };

typedef struct {
    Buffer *message;
    const Kind *const *goals;
    const char *last_options;
} RouteSearch;

static bool is_goal(const RouteSearch *search, const char *name) {
    for (const Kind *const *goal = search->goals; *goal; goal++)
        if (!strcmp((*goal)->schema.name, name))
            return true;
    return false;
}

/* Adds a pipeline of exactly `length` tools, if there is one. `has` lists what there is to take.
 * A step that needs a choice of the user's can only be the last. */
static bool add_route(const RouteSearch *search, const char *has, int length) {
    const size_t size = search->message->size;
    for (const ToolEntry *step = catalogue; step->tool; step++) {
        if (!step->is_on_routes || (*step->options && length > 1) ||
            !is_among(text_of(step->takes), has))
            continue;
        buffer_format(search->message, "%s%s%s", step->tool, step->options,
                      length > 1 ? " | " : search->last_options);
        if (length > 1 ? add_route(search, step->makes, length - 1) : is_goal(search, step->makes))
            return true;
        search->message->size = size;
    }
    return false;
}

/* Adds the lead and a shortest route, or nothing. */
static bool advise_route(const RouteSearch *search, const char *lead, const char *has) {
    const size_t size = search->message->size;
    buffer_format(search->message, "; %spipe it through ", lead);
    for (int length = 1; length <= LONGEST_ROUTE; length++)
        if (add_route(search, has, length)) {
            buffer_add_string(search->message, " first");
            return true;
        }
    search->message->size = size;
    return false;
}

/* Names the tool that does this one's job for the kind that came: dt2ct and graph2ct are such. */
static bool advise_sibling(Buffer *message, const ToolEntry *own, const Kind *got) {
    for (const ToolEntry *step = catalogue; step->tool; step++)
        if (own->is_on_routes && step->is_on_routes && !strcmp(step->makes, own->makes) &&
            !strcmp(step->takes, got->schema.name)) {
            buffer_format(message, "; use %s%s instead", step->tool, step->options);
            return true;
        }
    return false;
}

/* A route by way of the bare points is offered only with what it would lose. */
static void advise(const RouteSearch *search, const ToolEntry *own, const Kind *got) {
    const bool loses = *got->own_facts != '\0';
    Buffer text = {0};
    buffer_format(&text, "%s%s", got->schema.name,
                  has_points(&got->schema) && !loses ? " points" : "");
    if (!advise_route(search, "", text.bytes) && !advise_sibling(search->message, own, got) &&
        has_points(&got->schema)) {
        text.size = 0;
        buffer_format(&text, "to drop its %s and use just its points, ", got->own_facts);
        advise_route(search, text.bytes, "points");
    }
    buffer_release(&text);
}

static void add_kind_list(Buffer *message, const Kind *const *kinds) {
    if (kinds == all_kinds) {
        buffer_add_string(message, "a Quadrel");
        return;
    }
    buffer_add_string(message, kinds[0]->schema.article);
    for (; *kinds; kinds++)
        buffer_format(message, " %s%s", kinds[0]->schema.name,
                      !kinds[1]  ? ""
                      : kinds[2] ? ","
                                 : " or");
}

void describe_wrong_kind(Buffer *message, const char *tool, const Kind *got,
                         const Kind *const *expected) {
    const ToolEntry *own = find_tool(tool);
    const RouteSearch search = {message, expected, own->needs};
    buffer_add_string(message, "expected ");
    add_kind_list(message, expected);
    buffer_format(message, " stream but got %s", got ? got->schema.name : "other text");
    if (got)
        advise(&search, own, got);
    else if (!advise_route(&search, "if it holds points, ", "points"))
        advise_route(&search, "if it is a PBM image, ", "image");
}
