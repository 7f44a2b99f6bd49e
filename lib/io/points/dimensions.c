#include "io/points/dimensions.h"

#include "base/memory.h"
#include "io/source/source.h"
#include "io/stream/column_values.h"
#include "io/stream/row_scan.h"
#include "io/table/names.h"
#include "io/text/numerals.h"

#include <math.h>

#define HEIGHT_NAMES "elevation elev ele height altitude alt depth"
enum { SAMPLED_ROWS = 100 };

typedef struct {
    Column columns[MOST_FURTHER];
    char decimals[MOST_FURTHER];
    Index count;
} FurtherColumns;

void add_column_title(Buffer *out, const Rows *rows, Column column) {
    const Text name = column_name(rows, column);
    if (name.size)
        buffer_add_string(out, quoted(name).string);
    else
        buffer_format(out, "column %u", column + 1);
}

static Text first_rows_of(const Rows *rows) {
    const RowBlock *block = rows->blocks;
    while (!block->count)
        block++;
    return buffer_text(&block->text);
}

/* There must be rows. */
static bool holds_numbers(const Rows *rows, Column column) {
    Text rest = first_rows_of(rows);
    int balance = 0;
    for (int i = 0; i < SAMPLED_ROWS && rest.size; i++) {
        const Text field = row_field(text_cut(&rest, '\n'), column);
        balance += is_numeral(field) ? 1 : is_missing_value(field) ? 0 : -1;
    }
    return balance > 0;
}

/* The first attribute with one of some names, or 0. */
static Column named_column(const Rows *rows, const char *names) {
    Column column = FIRST_ATTRIBUTE;
    for (Text rest = buffer_text(&rows->names); rest.size; column++)
        if (is_among(text_cut(&rest, '\n'), names))
            return column;
    return 0;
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

Column unused_coordinate(const PointSet *set) {
    const Rows *rows = &set->rows;
    if (!rows->count || !rows->attribute_count || rows->space.further)
        return 0;
    const Column column = *set->further      ? *set->further
                          : rows->names.size ? named_column(rows, "z")
                                             : FIRST_ATTRIBUTE;
    return column && holds_numbers(rows, column) && varies(rows, column) ? column : 0;
}

static bool is_chosen(const FurtherColumns *chosen, Column column) {
    for (Index i = 0; i < chosen->count; i++)
        if (chosen->columns[i] == column)
            return true;
    return false;
}

/* A height first, and then columns of numbers in their order, other than ids and errors. */
static void add_likely_columns(FurtherColumns *chosen, const Rows *rows, Index wanted) {
    const Column height = chosen->count || !rows->count ? 0 : named_column(rows, HEIGHT_NAMES);
    if (height && holds_numbers(rows, height))
        chosen->columns[chosen->count++] = height;
    Text names = buffer_text(&rows->names);
    for (Index i = 0; i < rows->attribute_count && chosen->count < wanted; i++) {
        const Text name = text_cut(&names, '\n');
        const Column column = FIRST_ATTRIBUTE + i;
        if (!is_chosen(chosen, column) &&
            (name.size ? !is_never_coordinate(name) : !rows->names.size) &&
            (!rows->count || holds_numbers(rows, column)))
            chosen->columns[chosen->count++] = column;
    }
}

/* Those that the reader, the option, a stream or the name z settle. */
static FurtherColumns known_columns(const PointSet *set, const PointOptions *options,
                                    const char *name) {
    FurtherColumns chosen = {0};
    for (Index i = 0; i + 2 < options->dimensions; i++) {
        const Text wanted = options->columns[i + 2];
        const Column column = set->further[i] ? set->further[i]
                              : wanted.size   ? rows_find_column(&set->rows, wanted, name)
                              : i < set->rows.space.further ? FIRST_ATTRIBUTE + i
                              : i                           ? 0
                                                            : named_column(&set->rows, "z");
        if (wanted.size && (column < FIRST_ATTRIBUTE || is_chosen(&chosen, column)))
            fail("%s: --columns names a column twice", name);
        if (!column)
            break;
        chosen.columns[chosen.count++] = column;
    }
    return chosen;
}

static FurtherColumns choose_further(const PointSet *set, const PointOptions *options,
                                     const char *name, Buffer *notes) {
    const Rows *rows = &set->rows;
    const Index wanted = options->dimensions - 2;
    FurtherColumns chosen = known_columns(set, options, name);
    if (chosen.count == wanted)
        return chosen;
    add_likely_columns(&chosen, rows, wanted);
    if (chosen.count < wanted)
        fail("%s: it has %u columns that could be coordinates, not %u; lower --dimensions, or name "
             "them all with --columns",
             name, chosen.count + 2, wanted + 2);
    if (!rows->names.size && rows->attribute_count == wanted)
        return chosen;
    buffer_format(notes, "%s: after x and y the coordinates are ", name);
    for (Index i = 0; i < wanted; i++) {
        add_column_title(notes, rows, chosen.columns[i]);
        buffer_add_string(notes, ", ");
    }
    buffer_add_string(notes, "unless --columns names them all\n");
    return chosen;
}

/* Also learns the decimal mark of each column. */
static void drop_invalid_rows(PointSet *set, FurtherColumns *chosen, bool may_skip,
                              const char *name) {
    const Index count = set->rows.count;
    bool *keep = memset(NEW(bool, count), true, count);
    for (Index i = 0; i < chosen->count; i++) {
        const NumberColumn read = read_number_column(&set->rows, chosen->columns[i], name);
        chosen->decimals[i] = read.decimal;
        for (Index row = 0; row < count; row++)
            if (!(keep[row] &= !isnan(read.numbers[row])) && !may_skip) {
                Buffer title = {0};
                add_column_title(&title, &set->rows, read.column);
                fail("%s: row %u of the points has no finite number in %.*s" SKIP_HINT, name,
                     row + 1, (int)title.size, title.bytes);
            }
        release(read.numbers);
    }
    if (memchr(keep, false, count)) {
        keep_points(set, keep);
        set->dropped -= count - set->rows.count;
        if (!set->rows.count)
            fail("%s: every row is invalid", name);
        buffer_format(&set->warnings, "%s: rows skipped for lack of a further coordinate: %u\n",
                      name, count - set->rows.count);
    }
    release(keep);
}

static void print_moved_row(const void *context, Index row, Text line, Buffer *out) {
    const FurtherColumns *chosen = context;
    Text rest = line;
    (void)row;
    buffer_add(out, text_cut(&rest, '\t'));
    for (Index i = 0; i < chosen->count; i++) {
        buffer_add_char(out, '\t');
        add_coordinate(out, row_field(line, chosen->columns[i]), chosen->decimals[i], &(double){0},
                       &(bool){false});
    }
    const size_t attributes = text_count(line, '\t');
    for (Column column = FIRST_ATTRIBUTE; column < FIRST_ATTRIBUTE + attributes; column++) {
        const Text field = text_cut(&rest, '\t');
        if (!is_chosen(chosen, column)) {
            buffer_add_char(out, '\t');
            buffer_add(out, field);
        }
    }
    buffer_add_char(out, '\n');
}

static void move_columns(Rows *rows, const FurtherColumns *chosen) {
    Rows moved = rewritten_rows(rows, "", print_moved_row, chosen);
    Text names = buffer_text(&rows->names);
    moved.names.size = 0;
    for (Index i = 0, place = 0; names.size && i < chosen->count + rows->attribute_count; i++) {
        const bool is_coordinate = i < chosen->count;
        const Column column =
            is_coordinate ? chosen->columns[i] : FIRST_ATTRIBUTE + i - chosen->count;
        const Text name = is_coordinate ? column_name(rows, column) : text_cut(&names, '\n');
        if (!is_coordinate && is_chosen(chosen, column))
            continue;
        buffer_add(&moved.names, name);
        buffer_add_char(&moved.names, '\n');
        if (moved.types)
            moved.types[place++] = is_coordinate ? TYPE_AUTO : (uint8_t)column_type(rows, column);
    }
    rows_release(rows);
    *rows = moved;
}

void set_dimensions(PointSet *set, const PointOptions *options, const char *name, Buffer *notes) {
    Rows *rows = &set->rows;
    const Space space = {options->dimensions - 2, 0};
    if (rows->space.further == space.further && !options->columns[2].size)
        return;
    if (rows->space.radius > 0)
        fail("%s: these points are on a sphere; qdexport --to geojson gives their degrees back",
             name);
    FurtherColumns chosen = choose_further(set, options, name, notes);
    bool are_first = true;
    for (Index i = 0; i < chosen.count; i++)
        are_first &= chosen.columns[i] == FIRST_ATTRIBUTE + i;
    release(set->sites.coordinates);
    set->sites.coordinates = NULL;
    rows->space = space;
    if (are_first && scan_all_rows(rows, &set->sites))
        return;
    drop_invalid_rows(set, &chosen, options->skip_invalid, name);
    move_columns(rows, &chosen);
    if (!scan_all_rows(rows, &set->sites))
        fail("%s: internal error: a coordinate was not read back", name);
}
