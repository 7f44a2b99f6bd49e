#include "io/stream/columns.h"

#include "base/fail.h"
#include "base/memory.h"
#include "geodesy/registry.h"
#include "io/stream/rows.h"
#include "io/text/digits.h"

#include <stdio.h>

static char *copied_name(const char *name) {
    return name ? formatted("%s", name) : NULL;
}

static char *name_of_text(Text name) {
    return formatted("%.*s", (int)name.size, name.bytes);
}

Columns plain_columns(const char *source) {
    Columns columns = {.source = source};
    for (Index axis = 0; axis < FIRST_ATTRIBUTE; axis++)
        PUSH(columns.of, columns.count,
             (ColumnFacts){.name = copied_name(axis ? "y" : "x"),
                           .role = ROLE_AXIS,
                           .axis = axis,
                           .place = axis,
                           .decimal = '.'});
    return columns;
}

Columns picked_columns(const Columns *columns, const Column *picks, Index count) {
    Columns picked = *columns;
    picked.of = NEW(ColumnFacts, count);
    picked.count = count;
    picked.las = copied_name(columns->las);
    picked.system = copied_name(columns->system);
    picked.are_named &= count > FIRST_ATTRIBUTE;
    for (Index i = 0; i < count; i++) {
        picked.of[i] = columns->of[picks[i]];
        picked.of[i].name = copied_name(picked.of[i].name);
        picked.of[i].own_name = copied_name(picked.of[i].own_name);
    }
    return picked;
}

Columns copied_columns(const Columns *columns) {
    Column *all = new_identity(columns->count);
    const Columns copy = picked_columns(columns, all, columns->count);
    release(all);
    return copy;
}

void columns_release(Columns *columns) {
    for (Column column = 0; column < columns->count; column++)
        RELEASE_ALL(columns->of[column].name, columns->of[column].own_name);
    RELEASE_ALL(columns->of, columns->las, columns->system);
    *columns = (Columns){0};
}

void extend_columns(Columns *columns, Index count) {
    for (Column column = columns->count; column < count; column++)
        PUSH(columns->of, columns->count, (ColumnFacts){.place = column});
}

void add_attribute_column(Columns *columns, Text name) {
    extend_columns(columns, columns->count + 1);
    columns->of[columns->count - 1].name = name_of_text(name);
    columns->are_named = true;
}

char *default_column_name(Column column) {
    return formatted("column%u", column + 1);
}

ColumnFacts *add_tool_column(Columns *columns, char *name) {
    for (Column column = FIRST_ATTRIBUTE; !columns->are_named && column < columns->count; column++)
        columns->of[column].name = default_column_name(column);
    columns->are_named = true;
    PUSH(columns->of, columns->count,
         (ColumnFacts){.name = name, .role = ROLE_ADDED, .decimal = '.'});
    return &columns->of[columns->count - 1];
}

void set_own_name(Columns *columns, Column column, Text name) {
    char *own_name = texts_equal(name, column_name(columns, column)) ? NULL : name_of_text(name);
    release(columns->of[column].own_name);
    columns->of[column].own_name = own_name;
}

void place_columns(Columns *columns, Index x, Index y) {
    columns->of[0].place = x;
    columns->of[1].place = y;
    Index place = 0;
    for (Column column = FIRST_ATTRIBUTE; column < columns->count; column++) {
        while (place == x || place == y)
            place++;
        columns->of[column].place = place++;
    }
}

void derive_coordinate(Columns *columns, Column column, char *name_of_original) {
    ColumnFacts *original = add_tool_column(columns, name_of_original),
                *derived = &columns->of[column];
    original->role = derived->role;
    original->axis = derived->axis;
    original->place = derived->place;
    original->is_height = derived->is_height;
    if (!columns->file.bare_width)
        set_own_name(columns, columns->count - 1, own_column_name(columns, column));
    release(derived->own_name);
    *derived = (ColumnFacts){.name = derived->name, .role = ROLE_DERIVED, .decimal = '.'};
}

void forget_system(Columns *columns) {
    release(columns->system);
    columns->system = NULL;
    columns->crs = columns->given_crs = 0;
    columns->in_degrees = columns->is_planar = false;
    columns->projection = (Projection){0};
}

Text column_name(const Columns *columns, Column column) {
    const char *name = column_facts(columns, column)->name;
    return text_of(name ? name : "");
}

Text own_column_name(const Columns *columns, Column column) {
    const char *own_name = column_facts(columns, column)->own_name;
    return own_name ? text_of(own_name) : column_name(columns, column);
}

Quoted column_title(const Columns *columns, Column column) {
    const ColumnFacts *facts = column_facts(columns, column);
    const bool is_the_users = facts->role == ROLE_ATTRIBUTE || facts->role == ROLE_AXIS;
    if (own_column_name(columns, column).size && !(is_the_users && columns->file.bare_width))
        return quoted(own_column_name(columns, column));
    Quoted title;
    snprintf(title.string, sizeof title.string, "column %u", facts->place + 1);
    return title;
}

Column axis_column(const Columns *columns, Index axis) {
    for (Column column = 0; column < columns->count; column++)
        if (columns->of[column].role == ROLE_AXIS && columns->of[column].axis == axis)
            return column;
    return NO_INDEX;
}

Column attribute_among(const Columns *columns, const char *names) {
    for (Column column = FIRST_ATTRIBUTE; column < columns->count; column++)
        if (is_among(column_name(columns, column), names))
            return column;
    return NO_INDEX;
}

/* One way of looking for a name. */
typedef struct {
    bool is_own;   /* among the user's names that the stream does not use */
    bool is_exact; /* in its letter case too */
} NameRule;

/* The first column from `from` on that has the name, or NO_INDEX. */
static Column next_named(const Columns *columns, Text name, NameRule rule, Column from) {
    Buffer scratch = {0};
    Column found = NO_INDEX;
    for (Column column = MAX(from, rule.is_own ? 0 : FIRST_ATTRIBUTE);
         column < columns->count && found == NO_INDEX; column++) {
        const char *escaped = rule.is_own ? columns->of[column].own_name : columns->of[column].name;
        if (escaped && (rule.is_exact ? texts_equal : equal_but_for_case)(
                           unescaped(text_of(escaped), &scratch), name))
            found = column;
    }
    buffer_release(&scratch);
    return found;
}

Column attribute_named(const Columns *columns, Text name) {
    return next_named(columns, name, (NameRule){.is_exact = true}, 0);
}

bool has_attribute(const Columns *columns, Text name) {
    return next_named(columns, name, (NameRule){.is_own = false}, 0) != NO_INDEX;
}

bool has_column(const Columns *columns, Text name) {
    return has_attribute(columns, name) ||
           next_named(columns, name, (NameRule){.is_own = true}, 0) != NO_INDEX;
}

static bool is_taken(const Columns *columns, const char *escaped_name) {
    for (Column column = FIRST_ATTRIBUTE; column < columns->count; column++)
        if (text_is(column_name(columns, column), escaped_name))
            return true;
    return false;
}

char *fresh_name(const Columns *columns, const char *name) {
    char *fresh = copied_name(name);
    for (unsigned number = 2; is_taken(columns, fresh); number++) {
        release(fresh);
        fresh = formatted("%s_%u", name, number);
    }
    return fresh;
}

static _Noreturn void refuse_column(const Columns *columns, Text name) {
    enum { MOST_SHOWN = 14 };
    Buffer list = {0};
    for (Column column = 0; column < MIN(columns->count, MOST_SHOWN); column++) {
        const bool is_plain = column < FIRST_ATTRIBUTE && !columns->of[column].own_name;
        if (is_plain)
            buffer_format(&list, "%s", column ? ", y" : "x");
        else if (column < FIRST_ATTRIBUTE || columns->are_named)
            buffer_format(&list, "%s%s", column ? ", " : "",
                          quoted(own_column_name(columns, column)).string);
    }
    fail("%s: there is no column %s; the columns are 1 to %u, or %s%s", columns->source,
         quoted(name).string, columns->count, buffer_text(&list).bytes,
         columns->are_named && columns->count > MOST_SHOWN ? ", ..." : "");
}

/* NO_INDEX if no column has the name. Fails if two have. */
static Column only_named(const Columns *columns, Text name, NameRule rule) {
    const Column found = next_named(columns, name, rule, 0);
    const Column second = found == NO_INDEX ? NO_INDEX : next_named(columns, name, rule, found + 1);
    if (second != NO_INDEX)
        fail("%s: columns %u and %u are both named %s; give the number", columns->source, found + 1,
             second + 1, quoted(name).string);
    return found;
}

Column first_column(const Columns *columns, Text name) {
    static const NameRule rules[] = {{.is_exact = true},
                                     {.is_own = true, .is_exact = true},
                                     {.is_own = false},
                                     {.is_own = true}};
    if (attribute_named(columns, name) == NO_INDEX && is_among(name, "x y"))
        return equal_but_for_case(own_column_name(columns, 0), name)
                   ? 0
                   : equal_but_for_case(own_column_name(columns, 1), name) || is_among(name, "y");
    Column found = NO_INDEX;
    for (size_t i = 0; i < COUNT_OF(rules) && found == NO_INDEX; i++)
        found = only_named(columns, name, rules[i]);
    uint64_t number;
    if (parse_unsigned(name, &number) && number >= 1 &&
        number <= (columns->is_open ? MAX_COLUMNS : columns->count))
        return (Column)(number - 1);
    if (found == NO_INDEX)
        refuse_column(columns, name);
    return found;
}

/* Whether fresh_name could have made the one name of the other. */
static bool is_renumbered(Text name, Text original) {
    return text_starts_with(name, original.bytes) && name.bytes[original.size] == '_' &&
           parse_unsigned(text_after(name, original.size + 1), &(uint64_t){0});
}

Column find_column(const Columns *columns, Text name) {
    const Column found = first_column(columns, name);
    if (found < FIRST_ATTRIBUTE || !equal_but_for_case(column_name(columns, found), name))
        return found;
    Column latest = found;
    for (Column column = found + 1; column < columns->count; column++)
        if (columns->of[column].role == ROLE_ADDED &&
            is_renumbered(column_name(columns, column), column_name(columns, found)))
            latest = column;
    if (latest != found && columns->of[found].role != ROLE_AXIS)
        fail("%s: after %s, a later step added %s; name that one, or the earlier by its number, %u",
             columns->source, quoted(name).string, column_title(columns, latest).string, found + 1);
    return found;
}

/* The parts follow "urn:ogc:def:crs," or "...crs-compound?1=", or have a plus between them. */
static Text first_system(Text text) {
    Text rest = text;
    const Text head = text_cut(&rest, ',');
    text = is_among(head, "urn:ogc:def:crs urn:x-ogc:def:crs") ? text_cut(&rest, ',') : text;
    text = text_cut(&text, '&');
    return text_trimmed(text_cut(&text, '+'));
}

bool parse_crs(Text text, Crs *crs) {
    text = first_system(text);
    Text code = {text_end(text), 0};
    while (code.bytes > text.bytes && !strchr(":/#", code.bytes[-1]))
        code = (Text){code.bytes - 1, code.size + 1};
    bool is_epsg = false;
    for (const char *word = text.bytes; word + 4 < code.bytes; word++)
        is_epsg |= is_among((Text){word, 4}, "EPSG");
    uint64_t number = is_among(code, "CRS83") ? CRS_NAD83 : CRS_WGS84;
    if (!is_among(code, "CRS84 CRS84h CRS83") &&
        !(is_epsg && parse_unsigned(code, &number) && number && number <= MOST_CRS))
        return false;
    *crs = (Crs)number;
    return true;
}

Column height_of(const Columns *columns) {
    for (Column column = FIRST_ATTRIBUTE; column < columns->count; column++)
        if (columns->of[column].is_height)
            return column;
    return NO_INDEX;
}

void set_height(Columns *columns, Column column) {
    const Column old = height_of(columns);
    if (column == old || column < FIRST_ATTRIBUTE || column >= columns->count)
        return;
    if (old != NO_INDEX) {
        columns->of[old].is_height = false;
        columns->vertical = (Vertical){0};
    }
    columns->of[column].is_height = true;
}

Vertical vertical_of_column(const Columns *columns, Column column) {
    return column_facts(columns, column)->is_height ? columns->vertical : (Vertical){0};
}
