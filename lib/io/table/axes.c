#include "io/table/axes.h"

#include "io/table/names.h"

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
    if (column == NO_INDEX && !chosen->count && options->dimensions == 3)
        column = height_of(columns);
    const bool is_used = column < FIRST_ATTRIBUTE || is_chosen(chosen, column);
    if (is_used && options->columns[axis].size)
        fail("%s: --columns names a column twice", columns->source);
    return is_used ? NO_INDEX : column;
}

/* The columns of numbers other than ids and errors, in their order; or only the heights among them.
 * Returns how many there are, of which the first are added. */
static Index add_likely_axes(FurtherAxes *chosen, const Columns *columns, const int *votes,
                             Index wanted, bool only_heights) {
    Index count = chosen->count;
    for (Column column = FIRST_ATTRIBUTE; column < columns->count; column++) {
        const Text name = column_name(columns, column);
        if (is_chosen(chosen, column) || votes[column] <= 0 ||
            (only_heights && !height_name(name)) ||
            (name.size ? is_never_coordinate(name) : columns->are_named))
            continue;
        if (count++ < wanted)
            chosen->columns[chosen->count++] = column;
    }
    return count;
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

static _Noreturn void refuse_too_many(const FurtherAxes *chosen, const Columns *columns) {
    Buffer list = {0};
    for (Index i = 0; i < FIRST_ATTRIBUTE + chosen->count; i++)
        buffer_format(
            &list, "%s%s", i ? "," : "",
            own_column_name(columns, i < FIRST_ATTRIBUTE ? i : chosen->columns[i - FIRST_ATTRIBUTE])
                .bytes);
    fail("%s: more columns could be coordinates than are needed; name them all, as with --columns "
         "%s",
         columns->source, quoted(buffer_text(&list)).string);
}

FurtherAxes choose_further_axes(const Columns *columns, const int *votes,
                                const PointOptions *options) {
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
    FurtherAxes height = chosen;
    if (wanted == 1 && add_likely_axes(&height, columns, votes, wanted, true) == 1)
        return height;
    const Index likely = add_likely_axes(&chosen, columns, votes, wanted, false);
    if (likely < wanted)
        refuse_too_few(&chosen, options, columns->source);
    if (likely > wanted && columns->are_named && !columns->file.bare_width)
        refuse_too_many(&chosen, columns);
    return chosen;
}
