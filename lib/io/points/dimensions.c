#include "io/points/dimensions.h"

#include "base/memory.h"
#include "io/stream/column_values.h"
#include "io/stream/row_scan.h"
#include "io/table/axes.h"
#include "io/table/names.h"

static Text first_rows_of(const Rows *rows) {
    const RowBlock *block = rows->blocks;
    while (!block->count)
        block++;
    return buffer_text(&block->text);
}

static bool varies(const Rows *rows, Column column) {
    Text rest = first_rows_of(rows);
    const Text first = row_field(text_cut(&rest, '\n'), column);
    for (const RowBlock *block = rows->blocks; block < rows->blocks + rows->block_count; block++)
        for (rest = buffer_text(&block->text); rest.size;)
            if (!texts_equal(row_field(text_cut(&rest, '\n'), column), first))
                return true;
    return false;
}

/* Without rows nothing speaks against any column. */
static int *votes_of_columns(const Rows *rows) {
    int *votes = NEW(int, rows->columns.count);
    for (Column column = 0; column < rows->columns.count; column++)
        votes[column] = !rows->count;
    Text rest = rows->count ? first_rows_of(rows) : text_of("");
    for (int i = 0; i < VOTING_ROWS && rest.size; i++) {
        FieldCursor cursor = {.row = text_cut(&rest, '\n')};
        for (Column column = 0; column < rows->columns.count; column++)
            votes[column] += vote_for_numbers(seek_field(&cursor, column));
    }
    return votes;
}

Index list_height_candidates(const Columns *columns, Column candidates[2]) {
    Index count = 0;
    for (HeightName least = NAMES_Z; !count && least;
         least = least == NAMES_Z ? NAMES_DEPTH : NO_HEIGHT)
        for (Column column = FIRST_ATTRIBUTE; column < columns->count && count < 2; column++)
            if (height_name(column_name(columns, column)) >= least)
                candidates[count++] = column;
    return count;
}

/* Of two that are both just z, the first is a geometry's own, or the user's before a tool's. */
void choose_height(Rows *rows, bool only_z) {
    Columns *columns = &rows->columns;
    Column candidates[2] = {attribute_among(columns, "z")};
    if (height_of(columns) != NO_INDEX)
        return;
    if (candidates[0] != NO_INDEX || only_z) {
        set_height(columns, candidates[0]);
        return;
    }
    int *votes = votes_of_columns(rows);
    Index numeric = 0;
    for (Column column = FIRST_ATTRIBUTE; column < columns->count; column++)
        numeric += votes[column] > 0;
    if (!columns->are_named && numeric == 1 && votes[FIRST_ATTRIBUTE] > 0 &&
        columns->of[FIRST_ATTRIBUTE].place > columns->of[1].place)
        set_height(columns, FIRST_ATTRIBUTE);
    if (list_height_candidates(columns, candidates) == 1 && votes[*candidates] >= 0) {
        set_height(columns, *candidates);
        columns->vertical.is_depth = height_name(column_name(columns, *candidates)) == NAMES_DEPTH;
    }
    release(votes);
}

/* An embedding's axes count beside its first two, also if an export has named those x and y. */
static Index further_embedding_axes(const Columns *columns, Column *first) {
    const Index second = embedding_axis(own_column_name(columns, 1));
    Index last = second                                                       ? second
                 : embedding_axis(column_name(columns, FIRST_ATTRIBUTE)) == 3 ? 2
                                                                              : 0,
          count = 0;
    for (Column column = FIRST_ATTRIBUTE; last && column < columns->count; column++)
        if (embedding_axis(column_name(columns, column)) == last + 1) {
            *first = count++ ? *first : column;
            last++;
            column = FIRST_ATTRIBUTE - 1;
        }
    return count;
}

Index natural_dimensions(const PointSet *set) {
    const Rows *rows = &set->rows;
    const Columns *columns = &rows->columns;
    if (!rows->count || !attribute_count(columns) || columns->space.further ||
        columns->file.is_plane || columns->scaling.rule)
        return dimensions_of(columns->space);
    int *votes = votes_of_columns(rows);
    Column third = FIRST_ATTRIBUTE;
    Index further = further_embedding_axes(columns, &third);
    if (columns->file.bare_width) {
        for (Column column = FIRST_ATTRIBUTE; column < columns->count; column++)
            further += columns->of[column].role == ROLE_ATTRIBUTE && votes[column] > 0;
    } else if (!further) {
        third = height_of(columns);
        further = third != NO_INDEX && height_name(column_name(columns, third)) == NAMES_Z;
    }
    const bool counts = further && votes[third] > 0 && (further > 1 || varies(rows, third));
    release(votes);
    if (counts && further > 1 &&
        (further > MOST_FURTHER || (columns->file.bare_width && !set->is_array)))
        fail("%s: %u columns could be coordinates; say how many are with --dimensions, from 2 to "
             "8: 3 takes x, y and z",
             columns->source, FIRST_ATTRIBUTE + further);
    return FIRST_ATTRIBUTE + (counts ? further : 0);
}

typedef struct {
    const PointSet *set;
    const char *name;
    Index dimensions;
    Column *picks; /* the columns in their new order */
    char decimals[MOST_DIMENSIONS];
    bool *is_valid, *is_grouped; /* for each row */
} AxisReading;

static Column *order_with_axes_first(const Columns *columns, const FurtherAxes *chosen) {
    Column *picks = new_identity(columns->count);
    bool *is_axis = NEW_ZEROED(bool, columns->count);
    Index count = FIRST_ATTRIBUTE;
    for (Index i = 0; i < chosen->count; i++) {
        picks[count++] = chosen->columns[i];
        is_axis[chosen->columns[i]] = true;
    }
    for (Column column = FIRST_ATTRIBUTE; column < columns->count; column++)
        if (!is_axis[column])
            picks[count++] = column;
    release(is_axis);
    return picks;
}

/* A new string for a message: the file, and the line if it is known. */
static char *place_of_row(const AxisReading *job, Index row) {
    const RowPlaces *places = &job->set->places;
    if (!places->of_row)
        return formatted("%s: row %u of the points", job->name, row + 1);
    const uint64_t above = text_count(text_between(places->text.bytes, places->of_row[row]), '\n');
    return formatted("%s:%llu", job->name, (unsigned long long)above + places->lines_before + 1);
}

static _Noreturn void refuse_row(const AxisReading *job, Index row) {
    const Rows *rows = &job->set->rows;
    const RowBlock *block = rows->blocks;
    while (row >= block->first + block->count)
        block++;
    const Text line = text_line(buffer_text(&block->text), row - block->first);
    for (Index axis = FIRST_ATTRIBUTE;; axis++) {
        const Column column = job->picks[axis];
        const Text field = row_field(line, column);
        const char *cause =
            add_coordinate(&(Buffer){0}, field, job->decimals[axis], &(double){0}, &(bool){false});
        if (cause)
            fail("%s: %s%s", place_of_row(job, row),
                 describe_bad_field(rows->columns.of[column].place,
                                    column_name(&rows->columns, column), field, cause)
                     .string,
                 lacks_number(field) ? SKIP_HINT "; for x and y alone, add --dimensions 2" : "");
    }
}

static void print_row_with_axes(const void *context, Index row, Text line, Buffer *out) {
    const AxisReading *job = context;
    FieldCursor cursor = {.row = line};
    buffer_add(out, text_between(line.bytes, text_end(seek_field(&cursor, 1))));
    job->is_valid[row] = true;
    for (Index i = FIRST_ATTRIBUTE; i < job->set->rows.columns.count; i++) {
        const Text field = seek_field(&cursor, job->picks[i]);
        buffer_add_char(out, '\t');
        if (i >= job->dimensions)
            buffer_add(out, field);
        else if (add_coordinate(out, field, job->decimals[i], &(double){0}, &job->is_grouped[row]))
            job->is_valid[row] = false;
    }
    buffer_add_char(out, '\n');
}

/* A table has one mark for all coordinates. Elsewhere a column must show its own. */
static char mark_of_axis(PointSet *set, Column column) {
    Rows *rows = &set->rows;
    if (rows->columns.file.decimal && set->is_table)
        return rows->columns.file.decimal;
    release(column_numbers(rows, column));
    return decimal_of(&rows->columns, column);
}

/* Spells the further coordinates as streams do, and puts them after x and y. */
static void respell_axes(PointSet *set, AxisReading *job, const PointOptions *options) {
    const Index count = set->rows.count;
    for (Index axis = FIRST_ATTRIBUTE; axis < job->dimensions; axis++)
        job->decimals[axis] = mark_of_axis(set, job->picks[axis]);
    job->is_valid = NEW(bool, count);
    job->is_grouped = NEW_ZEROED(bool, count);
    const Rows moved = rewritten_rows(
        &set->rows, picked_columns(&set->rows.columns, job->picks, set->rows.columns.count),
        print_row_with_axes, job);
    const bool *invalid = memchr(job->is_valid, false, count),
               *grouped = memchr(job->is_grouped, true, count);
    if (invalid && !options->skip_invalid)
        refuse_row(job, (Index)(invalid - job->is_valid));
    if (grouped && !options->decimal)
        buffer_format(&set->warnings, "%s: " GROUPED_WARNING "\n",
                      place_of_row(job, (Index)(grouped - job->is_grouped)));
    rows_release(&set->rows);
    set->rows = moved;
    if (invalid) {
        const char *place = place_of_row(job, (Index)(invalid - job->is_valid));
        const Index skipped = keep_points(set, job->is_valid);
        set->dropped -= skipped;
        if (!set->rows.count)
            fail("%s: every row is invalid", job->name);
        buffer_format(&set->warnings, "%s: skipped %u row%s for lack of a further coordinate\n",
                      place, skipped, skipped == 1 ? "" : "s, the first here,");
    }
    RELEASE_ALL(job->is_valid, job->is_grouped);
}

/* Those that were further coordinates are attributes again. Their numbers have points. */
static void unmark_axes(Columns *columns, Index from) {
    for (ColumnFacts *facts = columns->of; facts < columns->of + columns->count; facts++)
        if (facts->role == ROLE_AXIS && facts->axis >= from) {
            facts->role = ROLE_ATTRIBUTE;
            facts->axis = 0;
            facts->decimal = columns->file.decimal == ',' ? '.' : 0;
        }
}

/* Degrees that a projection has kept stay the user's first two coordinates. */
static void settle_axes(Columns *columns, Index dimensions) {
    for (Column column = FIRST_ATTRIBUTE; column < dimensions; column++) {
        if (columns->of[column].role == ROLE_ATTRIBUTE)
            mark_axis(columns, column, column);
        columns->of[column].decimal = '.';
        columns->of[column].type = TYPE_AUTO;
    }
}

void set_dimensions(PointSet *set, const PointOptions *options) {
    Columns *columns = &set->rows.columns;
    const char *name = columns->source;
    const Space space = {options->dimensions - 2, 0};
    if (columns->space.further == space.further && !options->columns[2].size)
        return;
    if (columns->space.radius > 0 && !space.further)
        return;
    if (columns->space.radius > 0)
        fail("%s: these points are on a sphere; qdexport --to csv gives their degrees back", name);
    if (columns->scaling.rule)
        fail("%s: these points were scaled in %u dimensions; choose the coordinates in ptsproject",
             name, dimensions_of(columns->space));
    if (columns->space.further) /* of a stream */
        unmark_axes(columns, options->columns[2].size ? FIRST_ATTRIBUTE : options->dimensions);
    int *votes = votes_of_columns(&set->rows);
    const FurtherAxes chosen = choose_further_axes(columns, votes, options);
    AxisReading job = {.set = set,
                       .name = name,
                       .dimensions = options->dimensions,
                       .picks = order_with_axes_first(columns, &chosen)};
    bool is_ready = true; /* the rows are as a stream in this space has them */
    for (Column column = FIRST_ATTRIBUTE; column < options->dimensions; column++)
        is_ready &= job.picks[column] == column && columns->of[column].decimal != ',';
    release(set->sites.coordinates);
    set->sites.coordinates = NULL;
    columns->space = space;
    if (!is_ready || !scan_all_rows(&set->rows, &set->sites)) {
        respell_axes(set, &job, options);
        if (!scan_all_rows(&set->rows, &set->sites))
            fail("%s: internal error: a coordinate was not read back", name);
    }
    settle_axes(&set->rows.columns, options->dimensions);
    RELEASE_ALL(votes, job.picks);
}
