#include "io/stream/index_table.h"

#include "base/memory.h"
#include "exact/squares.h"
#include "io/stream/row_chunks.h"
#include "io/text/digits.h"
#include "io/text/vector_fields.h"
#include "io/text/vector_print.h"
#include "quadtree/cluster_quadtree.h"

enum { FIELD_SIZE = 12 };

_Static_assert(sizeof(Node) == 12 && sizeof(Split) == 16 && sizeof(Edge) == 8,
               "tables treat items as arrays of 32-bit fields");

typedef struct {
    const Table *table;
    Index bound;
    uint32_t *fields; /* of the first row to come */
} IndexParsing;

typedef struct {
    const Table *table;
    const uint32_t *fields;
} IndexPrinting;

static HOT_INLINE const char *scan_level(const char *text, uint32_t *field) {
    uint64_t magnitude;
    const bool negative = *text == '-';
    text = scan_unsigned(text + negative, &magnitude);
    if (!text || magnitude > (uint64_t)(negative ? -FINEST_LEVEL : ACROSS_AXIS))
        return NULL;
    *field = negative ? 0 - (uint32_t)magnitude : (uint32_t)magnitude;
    return text;
}

static HOT_INLINE const char *scan_field(const char *text, TableStyle style, bool last, Index bound,
                                         uint32_t *field) {
    if (style == TABLE_LEVEL_LAST && last)
        return scan_level(text, field);
    if (style == TABLE_QUADRANTS && (*text == '.' || *text == '+')) {
        *field = *text == '.' ? EMPTY_SQUARE : SPLIT_SQUARE;
        return text + 1;
    }
    uint64_t value;
    text = scan_unsigned(text, &value);
    if (!text || value >= bound)
        return NULL;
    *field = (uint32_t)value;
    return text;
}

/* Returns how many rows come before the first bad one. */
static size_t scan_rows(Chunk chunk, Table table, Index bound, uint32_t *fields) {
    const char *text = chunk.text.bytes;
    for (size_t row = 0; row < chunk.count; row++, fields += table.stride) {
        fields[table.stride - 1] = 0;
        for (size_t i = 0; i < table.width; i++) {
            const bool last = i + 1 == table.width;
            text = scan_field(text, table.style, last, bound, &fields[i]);
            if (!text || *text++ != (last ? '\n' : ' '))
                return row;
        }
    }
    return chunk.count;
}

#ifdef HAVE_AVX2
static WITH_AVX2 bool are_below(const uint32_t *fields, size_t count, Index bound) {
    enum { STEP = 64 }; /* a loop of fixed length becomes vector code */
    uint32_t greatest = 0;
    size_t i = 0;
    for (; i + STEP <= count; i += STEP)
        for (size_t k = 0; k < STEP; k++)
            greatest = MAX(greatest, fields[i + k]);
    for (; i < count; i++)
        greatest = MAX(greatest, fields[i]);
    return greatest < bound;
}

/* Gives the fields of a table with levels or marks their meaning. False if one has none. */
static bool interpret_fields(Table table, Index bound, uint32_t *fields, size_t count) {
    bool sound = true;
    for (size_t i = 0; table.style == TABLE_QUADRANTS && i < count; i++) {
        const uint32_t empty = fields[i] == (uint32_t)POINT_FIELD,
                       split = fields[i] == (uint32_t)PLUS_FIELD;
        sound &= (fields[i] < bound) | empty | split;
        fields[i] = (fields[i] | (0 - (empty | split))) - split;
    }
    for (size_t i = 0; table.style == TABLE_LEVEL_LAST && i < count; i += table.width) {
        for (size_t k = 0; k + 1 < table.width; k++)
            sound &= fields[i + k] < bound;
        sound &= fields[i + table.width - 1] - (uint32_t)FINEST_LEVEL <= ACROSS_AXIS - FINEST_LEVEL;
    }
    return sound;
}

/* False if the rows need a closer look. */
static bool scan_usual_rows(Chunk chunk, Table table, Index bound, uint32_t *fields) {
    const size_t count = chunk.count * table.width;
    return has_avx2() && table.width == table.stride && table.width <= WIDEST_VECTOR_ROW &&
           scan_fields_by_vectors(chunk.text, chunk.count, table.width, (int32_t *)fields) &&
           (table.style == TABLE_NUMBERS ? are_below(fields, count, bound)
                                         : interpret_fields(table, bound, fields, count));
}
#endif

static size_t parse_chunk(void *context, Chunk chunk, size_t first) {
    const IndexParsing *job = context;
    uint32_t *fields = job->fields + first * job->table->stride;
#ifdef HAVE_AVX2
    if (scan_usual_rows(chunk, *job->table, job->bound, fields))
        return chunk.count;
#endif
    return scan_rows(chunk, *job->table, job->bound, fields);
}

static _Noreturn void refuse(void *context, const Reader *reader, uint64_t row, Text line) {
    const IndexParsing *job = context;
    const Table *table = job->table;
    Text rest = line;
    for (size_t i = 0; i < table->width; i++) {
        const Text field = text_cut(&rest, ' ');
        uint32_t unused;
        uint64_t number;
        const bool is_level = table->style == TABLE_LEVEL_LAST && i + 1 == table->width;
        if (scan_field(field.bytes, table->style, is_level, job->bound, &unused) ||
            !parse_unsigned(text_after(field, field.size && *field.bytes == '-'), &number))
            continue;
        if (is_level)
            reader_refuse_row(reader, row, line, "the level %s is not from %d to %d",
                              quoted(field).string, FINEST_LEVEL, ACROSS_AXIS);
        reader_refuse_row(reader, row, line, "%s is out of range: a number in %s must be below %u",
                          quoted(field).string, table->name, job->bound);
    }
    reader_refuse_row(reader, row, line, "expected '%s' in %s but got %s", table->layout,
                      table->name, quoted(line).string);
}

static size_t parse_table(Reader *reader, IndexParsing job, size_t most, bool goes_on) {
    return parse_rows(reader, most, (RowParser){parse_chunk, refuse, NULL, &job, goes_on});
}

void *read_table(Reader *reader, const Table *table, Index bound) {
    uint32_t *fields = NEW(uint32_t, 0);
    for (size_t done = 0; reader->rows_left;) {
        const size_t more = plausible_rows(reader, reader->rows_left);
        fields = memory_resize(fields, done + more, table->stride * sizeof *fields);
        done += parse_table(reader, (IndexParsing){table, bound, fields + done * table->stride},
                            more, false);
    }
    return fields;
}

size_t read_repeated_table(Reader *reader, const Table *table, Index bound, void *items,
                           size_t room) {
    size_t done = 0;
    for (uint64_t rows;
         done < room && (reader->rows_left || reader_take(reader, table->name, &rows));)
        done += parse_table(reader,
                            (IndexParsing){table, bound, (uint32_t *)items + done * table->stride},
                            room - done, true);
    return done;
}

typedef struct {
    IndexParsing parsing; /* first, since `refuse` reads it */
    RowsTaker *take;
    void *context;
    size_t before; /* rows */
} IndexRelay;

static size_t relay_chunk(void *context, Chunk chunk, size_t first) {
    const IndexRelay *job = context;
    IndexParsing own = job->parsing;
    own.fields = NEW(uint32_t, chunk.count * own.table->stride);
    const size_t good = parse_chunk(&own, chunk, 0);
    if (good == chunk.count)
        job->take(job->context, own.fields, good, job->before + first);
    release(own.fields);
    return good;
}

void relay_repeated_table(Reader *reader, const Table *table, Index bound, RowsTaker *take,
                          void *context) {
    IndexRelay job = {{table, bound, NULL}, take, context, 0};
    for (uint64_t rows; reader->rows_left || reader_take(reader, table->name, &rows);)
        job.before += parse_rows(reader, plausible_rows(reader, SIZE_MAX),
                                 (RowParser){relay_chunk, refuse, NULL, &job, true});
}

static HOT_INLINE char *put_field(char *out, TableStyle style, bool last, uint32_t field) {
    if (style == TABLE_LEVEL_LAST && last)
        return put_signed(out, field > INT32_MAX ? -(int64_t)(0 - field) : field);
    /* Marks and numbers come in no order, so a mark overwrites a 0, without a branch. */
    const uint32_t is_mark = style == TABLE_QUADRANTS && field >= SPLIT_SQUARE;
    char *end = put_unsigned(out, field & (is_mark - 1));
    *(is_mark ? out : end) = (char)('+' + ('.' - '+') * (field == EMPTY_SQUARE));
    return end;
}

static HOT_INLINE char *put_rows(char *out, Table table, TableStyle style, const uint32_t *fields,
                                 size_t count) {
    for (size_t row = 0; row < count; row++, fields += table.stride) {
        for (size_t i = 0; i + 1 < table.width; i++) {
            out = put_field(out, style, false, fields[i]);
            *out++ = ' ';
        }
        out = put_field(out, style, true, fields[table.width - 1]);
        *out++ = '\n';
    }
    return out;
}

void print_table_rows(Buffer *buffer, const Table *table, const void *items, size_t count) {
    char *out = buffer_room(buffer, count * table->width * FIELD_SIZE), *end = NULL;
#ifdef HAVE_AVX2
    if (has_avx2() && table->style == TABLE_NUMBERS && table->width == table->stride &&
        table->width <= WIDEST_VECTOR_ROW)
        end = put_fields_by_vectors(out, count, table->width, items);
#endif
    if (!end && table->style == TABLE_QUADRANTS)
        end = put_rows(out, *table, TABLE_QUADRANTS, items, count);
    else if (!end)
        end = table->style == TABLE_NUMBERS ? put_rows(out, *table, TABLE_NUMBERS, items, count)
                                            : put_rows(out, *table, TABLE_LEVEL_LAST, items, count);
    buffer_end_at(buffer, end);
}

static void print_slice(const void *context, Slice slice, Buffer *buffer) {
    const IndexPrinting *job = context;
    print_table_rows(buffer, job->table, job->fields + slice.lo * job->table->stride,
                     slice.hi - slice.lo);
}

void write_table(Output *output, const Table *table, const void *items, size_t count) {
    buffer_format(&output->pending, "%s %zu\n", table->name, count);
    output_slices(output, count, print_slice, &(IndexPrinting){table, items});
}
