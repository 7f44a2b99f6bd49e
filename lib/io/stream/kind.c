#include "io/stream/kind.h"

static const struct {
    const char *name, *article, *sections;
} kinds[] = {
    [KIND_DT] = {"dt", "a", "triangles hull"},
    [KIND_CT] = {"ct", "a", "order nodes triangles hull"},
    [KIND_CQ] = {"cq", "a", "order nodes squares"},
    [KIND_QT] = {"qt", "a", "order nodes"},
    [KIND_WSPD] = {"wspd", "a", "order nodes pairs"},
    [KIND_EMST] = {"emst", "an", "edges"},
    [KIND_GRAPH] = {"graph", "a", "edges"},
    [KIND_BQ] = {"bq", "a", "base order nodes squares"},
    [KIND_GUIDE] = {"guide", "a", "order nodes radii starts"},
    [KIND_TQ] = {"tq", "a", "order nodes threads neighbors"},
    [KIND_RQ] = {"rq", "an", "blocks"},
    [KIND_CURVES] = {"curves", "a", "blocks pieces curves"},
    [KIND_SQ] = {"sq", "an", "blocks pieces curves cells members"},
};

/* The tools, as steps between kinds. KIND_NONE stands for points, which every stream also has. */
static const struct {
    Kind from, to;
    const char *tool;
} steps[] = {
    {KIND_DT, KIND_CT, "dt2ct"},
    {KIND_CT, KIND_CQ, "ct2cq"},
    {KIND_CQ, KIND_QT, "cq2qt"},
    {KIND_QT, KIND_WSPD, "qt2wspd"},
    {KIND_WSPD, KIND_EMST, "wspd2emst"},
    {KIND_EMST, KIND_DT, "emst2dt"},
    {KIND_DT, KIND_EMST, "dt2emst"},
    {KIND_QT, KIND_CQ, "qt2cq"},
    {KIND_NONE, KIND_GUIDE, "discs2guide"},
    {KIND_NONE, KIND_DT, "pts2dt"},
    {KIND_NONE, KIND_QT, "pts2qt"},
};

const char *kind_name(Kind kind) {
    return kinds[kind].name;
}

Kind kind_named(Text name) {
    Kind kind = 0;
    while (kind < KIND_NONE && !text_is(name, kinds[kind].name))
        kind++;
    return kind;
}

static bool lists(const char *words, Text name) {
    for (Text rest = text_of(words); rest.size;)
        if (texts_equal(text_cut(&rest, ' '), name))
            return true;
    return false;
}

bool kind_has_section(Kind kind, Text name) {
    return lists(KIND_BIT(kind) & POINT_KINDS ? "params columns points duplicates" : "params",
                 name) ||
           lists(kinds[kind].sections, name);
}

/* Adds a pipeline of exactly `length` tools, if there is one. */
static bool add_route(Buffer *message, Kind from, KindSet to, int length) {
    if (!length)
        return (KIND_BIT(from) & to) != 0;
    const size_t size = message->size;
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        if (steps[i].from != from &&
            (steps[i].from != KIND_NONE || !(KIND_BIT(from) & POINT_KINDS)))
            continue;
        buffer_format(message, "%s%s", steps[i].tool, length > 1 ? " | " : "");
        if (add_route(message, steps[i].to, to, length - 1))
            return true;
        message->size = size;
    }
    return false;
}

static void add_kind_list(Buffer *message, KindSet set) {
    if ((set & POINT_KINDS) == POINT_KINDS) {
        buffer_add_string(message, set == ALL_KINDS ? "a Quadrel" : "points, or a point-based");
        return;
    }
    buffer_add_string(message, kinds[lowest_bit(set)].article);
    while (set) {
        const char *name = kinds[lowest_bit(set)].name;
        set &= set - 1;
        buffer_format(message, " %s%s", name, !set ? "" : set & (set - 1) ? "," : " or");
    }
}

void describe_wrong_kind(Buffer *message, Kind got, KindSet expected) {
    buffer_add_string(message, "expected ");
    add_kind_list(message, expected);
    buffer_format(message, " stream but got %s", got == KIND_NONE ? "other text" : kind_name(got));
    if (got == KIND_NONE && !(expected & POINT_KINDS)) {
        buffer_add_string(message, "; if it is a PBM image, pipe it through pbm2rq first");
        return;
    }
    const size_t size = message->size;
    buffer_format(message, "; %spipe it through ", got == KIND_NONE ? "if it holds points, " : "");
    for (int length = 1; length < KIND_NONE; length++)
        if (add_route(message, got, expected, length)) {
            buffer_add_string(message, " first");
            return;
        }
    message->size = size;
}
