/* NumPy's .npy: a header in the form of a Python dictionary, and then the numbers of one array. */
#include "io/points/binary.h"
#include "io/points/formats.h"
#include "io/table/axes.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

#include <math.h>

#define NPY_MAGIC "\x93NUMPY"
#define RESAVE "; save it again with: numpy.save('points.npy', %s)"

typedef struct {
    char type; /* f, i or u */
    bool big_endian, by_columns;
    uint64_t item_size, rows, columns;
    Column x, y;
} NumberArray;

bool is_npy(Input *input) {
    return text_starts_with(input_peek(input, sizeof NPY_MAGIC), NPY_MAGIC);
}

static double real_value(uint64_t word, uint64_t size) {
    if (size == 2) {
        const int exponent = (int)(word >> 10 & 31);
        const double magnitude =
            exponent == 31
                ? NAN
                : ldexp((double)(word % 1024 + (exponent ? 1024 : 0)), MAX(exponent, 1) - 25);
        return word >> 15 ? -magnitude : magnitude;
    }
    float single;
    memcpy(&single, &(uint32_t){(uint32_t)word}, sizeof single);
    return size == sizeof single ? single : double_of(word);
}

/* Adds its text, unless it is not finite. Integers keep all their digits. */
static double add_item(Buffer *out, const NumberArray *array, const char *record, Column column) {
    const size_t size = (size_t)array->item_size;
    const uint64_t word = unsigned_at(
        record + column * size * (array->by_columns ? array->rows : 1), size, array->big_endian);
    if (array->type == 'f') {
        const double value = real_value(word, size) + 0.0;
        if (isfinite(value))
            buffer_add_double(out, value);
        return value;
    }
    const uint64_t sign = (uint64_t)1 << (8 * size - 1);
    const bool is_negative = array->type == 'i' && word & sign;
    const uint64_t magnitude = is_negative ? 2 * sign - word : word;
    buffer_add_string(out, is_negative ? "-" : "");
    buffer_add_unsigned(out, magnitude);
    return is_negative ? -(double)magnitude : (double)magnitude;
}

static bool print_array_row(const void *format, const char *record, Point *point, Buffer *out) {
    const NumberArray *array = format;
    const size_t start = out->size;
    point->x = add_item(out, array, record, array->x);
    buffer_add_char(out, ' ');
    point->y = add_item(out, array, record, array->y);
    if (!isfinite(point->x) || !isfinite(point->y)) {
        out->size = start;
        return false;
    }
    for (Column column = 0; column < array->columns; column++)
        if (column != array->x && column != array->y) {
            buffer_add_char(out, '\t');
            add_item(out, array, record, column);
        }
    buffer_add_char(out, '\n');
    return true;
}

/* What follows a key and its colon; empty if the key is missing. */
static Text entry_of(Text header, const char *key) {
    while (header.size && !text_starts_with(header, key))
        header = text_after(header, 1);
    text_cut(&header, ':');
    return text_trimmed(header);
}

static void read_type(NumberArray *array, Text entry, const char *name) {
    text_cut(&entry, '\'');
    const Text type = text_cut(&entry, '\'');
    if (type.size != 3 || !strchr("<>|", type.bytes[0]) ||
        !is_among(text_after(type, 1), "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8") || type.bytes[1] < 'a')
        fail("%s: the array must hold plain floats or integers" RESAVE, name,
             "numpy.array(array.tolist(), dtype=float)");
    array->big_endian = type.bytes[0] == '>';
    array->type = type.bytes[1];
    array->item_size = (uint64_t)(type.bytes[2] - '0');
}

static void read_shape(NumberArray *array, Text entry, const char *name) {
    text_cut(&entry, '(');
    Text shape = text_cut(&entry, ')');
    if (!parse_unsigned(text_trimmed(text_cut(&shape, ',')), &array->rows) ||
        !parse_unsigned(text_trimmed(text_cut(&shape, ',')), &array->columns) ||
        text_trimmed(shape).size || array->columns < 2)
        fail("%s: the array must have a row for each point, and two or more columns" RESAVE, name,
             "array.reshape(-1, DIMENSIONS)");
    if (array->columns > MAX_COLUMNS || array->rows > MAX_POINTS)
        fail("%s: the array is beyond the limits of %u rows and %d columns; if its points are "
             "columns" RESAVE,
             name, MAX_POINTS, MAX_COLUMNS, "array.T");
}

static Column place_by_option(const NumberArray *array, const Source *source, Text wanted) {
    uint64_t number;
    if (!parse_unsigned(wanted, &number) || number < 1 || number > array->columns)
        fail("%s: there is no column %s; the array's are 1 to %u", source->name,
             quoted(wanted).string, (unsigned)array->columns);
    return (Column)(number - 1);
}

/* Sets the places of the coordinates, and returns how many are known. */
static Index choose_places(const NumberArray *array, const Source *source, Column *places) {
    const Text *wanted = source->options.columns;
    const Columns *first = source->options.first, *own = &source->set.rows.columns;
    Index count = 0;
    for (; count < MOST_DIMENSIONS && wanted[count].size; count++) {
        places[count] = place_by_option(array, source, wanted[count]);
        for (Index earlier = 0; earlier < count; earlier++)
            if (places[earlier] == places[count])
                fail("%s: --columns names column %u twice", source->name, places[count] + 1);
    }
    if (count)
        return count;
    places[0] = first ? column_like_axis(first, 0, own) : NO_INDEX;
    places[1] = first ? column_like_axis(first, 1, own) : NO_INDEX;
    if (places[0] == NO_INDEX || places[1] == NO_INDEX || places[0] == places[1]) {
        places[0] = 0;
        places[1] = 1;
    }
    return 2;
}

static void choose_columns(NumberArray *array, Source *source) {
    Columns *columns = &source->set.rows.columns;
    Column places[MOST_DIMENSIONS] = {0};
    extend_columns(columns, (Index)array->columns);
    columns->file.bare_width = columns->count;
    const Index count = choose_places(array, source, places);
    array->x = places[0];
    array->y = places[1];
    place_columns(columns, array->x, array->y);
    for (Index axis = 2; axis < count; axis++)
        mark_axis(columns, column_in_rows(places[axis], array->x, array->y), axis);
    source->set.is_table = source->set.is_array = true;
    const bool is_told = source->options.columns[0].size || source->options.first ||
                         source->options.dimensions == array->columns;
    if (!is_told && array->rows >= 2 && array->rows <= MOST_DIMENSIONS &&
        array->columns > MAX(array->rows, 3))
        fail("%s: the array has %u rows and %u columns; if each row is a point, use --columns 1,2; "
             "if each column is" RESAVE,
             source->name, (unsigned)array->rows, (unsigned)array->columns, "array.T");
}

void read_npy(Input *input, Source *source) {
    Buffer bytes = input_rest(input);
    const Text file = buffer_text(&bytes);
    const size_t start = file.size > 6 && file.bytes[6] > 1 ? 12 : 10;
    const uint64_t end =
        file.size < start ? UINT64_MAX : start + unsigned_at(file.bytes + 8, start - 8, false);
    if (!text_starts_with(file, NPY_MAGIC) || end > file.size)
        fail("%s: this is no .npy file, or it stops within its header", source->name);
    const Text header = {file.bytes + start, (size_t)end - start};
    NumberArray array = {.by_columns = text_starts_with(entry_of(header, "fortran_order"), "True")};
    read_type(&array, entry_of(header, "descr"), source->name);
    read_shape(&array, entry_of(header, "shape"), source->name);
    choose_columns(&array, source);
    const uint64_t size = array.rows * array.columns * array.item_size;
    if (file.size - end != size)
        fail("%s: the array needs %llu bytes, but the file has %llu after its header; it is cut "
             "short, or holds several arrays",
             source->name, (unsigned long long)size, (unsigned long long)(file.size - end));
    const size_t step = (size_t)(array.item_size * (array.by_columns ? 1 : array.columns));

    add_records(source, (Text){file.bytes + end, (size_t)array.rows * step}, step, end,
                print_array_row, &array);
    buffer_release(&bytes);
}
