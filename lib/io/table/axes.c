#include "io/table/axes.h"

#include "io/table/names.h"

#define HEIGHT_NAMES "elevation elev ele height altitude alt depth"

/* NO_INDEX unless just one column has the name. */
static Column only_column_called(const Columns *columns, Text name, bool (*matches)(Text, Text)) {
    Column found = NO_INDEX;
    for (Column column = 0; column < columns->count; column++) {
        if (!matches(own_column_name(columns, column), name))
            continue;
        if (found != NO_INDEX)
            return NO_INDEX;
        found = column;
    }
    return found;
}

Column column_like_axis(const Columns *first, Index axis, const Columns *own) {
    const Column model = axis_column(first, axis);
    if (model == NO_INDEX || first->file.bare_width != own->file.bare_width)
        return NO_INDEX;
    if (!first->file.bare_width) {
        const Text name = own_column_name(first, model);
        const Column exact = only_column_called(own, name, texts_equal);
        return exact != NO_INDEX ? exact : only_column_called(own, name, equal_but_for_case);
    }
    for (Column column = 0; column < own->count; column++)
        if (own->of[column].place == first->of[model].place)
            return column;
    return NO_INDEX;
}

static bool is_chosen(const FurtherAxes *chosen, Column column) {
    for (Index i = 0; i < chosen->count; i++)
        if (chosen->columns[i] == column)
            return true;
    return false;
}

/* The next one, if the reader, the option, an earlier input or the name z settles it. */
static Column known_axis(const Columns *columns, const FurtherAxes *chosen,
                         const PointOptions *options) {
    const Index axis = FIRST_ATTRIBUTE + chosen->count;
    Column column = axis_column(columns, axis);
    if (column == NO_INDEX && options->columns[axis].size)
        column = find_column(columns, options->columns[axis]);
    if (column == NO_INDEX && options->first)
        column = column_like_axis(options->first, axis, columns);
    if (column == NO_INDEX && !chosen->count)
        column = attribute_among(columns, "z");
    const bool is_used = column < FIRST_ATTRIBUTE || is_chosen(chosen, column);
    if (is_used && options->columns[axis].size)
        fail("%s: --columns names a column twice", columns->source);
    return is_used ? NO_INDEX : column;
}

/* A height first, and then columns of numbers in their order, other than ids and errors. */
static void add_likely_axes(FurtherAxes *chosen, const Columns *columns, const int *votes,
                            Index wanted) {
    const Column height = chosen->count ? NO_INDEX : attribute_among(columns, HEIGHT_NAMES);
    if (height != NO_INDEX && votes[height] > 0)
        chosen->columns[chosen->count++] = height;
    for (Column column = FIRST_ATTRIBUTE; column < columns->count && chosen->count < wanted;
         column++) {
        const Text name = column_name(columns, column);
        if (!is_chosen(chosen, column) && votes[column] > 0 &&
            (name.size ? !is_never_coordinate(name) : !columns->are_named))
            chosen->columns[chosen->count++] = column;
    }
}

static _Noreturn void refuse_too_few(const FurtherAxes *chosen, const PointOptions *options,
                                     const char *name) {
    const Index found = FIRST_ATTRIBUTE + chosen->count;
    if (options->first && dimensions_of(options->first->space) == options->dimensions)
        fail("%s: it has %u columns that could be coordinates, but the first input has %u; give it "
             "the others, or read the first with --dimensions %u",
             name, found, options->dimensions, found);
    fail("%s: it has %u columns that could be coordinates, not %u; lower --dimensions, or name "
         "them all with --columns",
         name, found, options->dimensions);
}

FurtherAxes choose_further_axes(const Columns *columns, const int *votes,
                                const PointOptions *options, Buffer *notes) {
    const Index wanted = options->dimensions - FIRST_ATTRIBUTE;
    FurtherAxes chosen = {0};
    while (chosen.count < wanted) {
        const Column column = known_axis(columns, &chosen, options);
        if (column == NO_INDEX)
            break;
        chosen.columns[chosen.count++] = column;
    }
    if (chosen.count == wanted)
        return chosen;
    add_likely_axes(&chosen, columns, votes, wanted);
    if (chosen.count < wanted)
        refuse_too_few(&chosen, options, columns->source);
    if (!columns->are_named && attribute_count(columns) == wanted)
        return chosen;
    buffer_format(notes, "%s: after x and y the coordinates are ", columns->source);
    for (Index i = 0; i < wanted; i++)
        buffer_format(notes, "%s, ", column_title(columns, chosen.columns[i]).string);
    buffer_add_string(notes, "unless --columns names them all\n");
    return chosen;
}
