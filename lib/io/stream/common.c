#include "io/stream/common.h"

#include "base/memory.h"
#include "io/stream/index_table.h"
#include "io/text/decimal.h"

#include <math.h>

static const Table duplicates_table = {"duplicates", "ROW FIRST", 2, 2, TABLE_NUMBERS};

typedef struct {
    LineBatch batch;
    Index attribute_count;
    Point *at;                 /* of the batch's first row */
    size_t parsed[MAX_CHUNKS]; /* rows before the first bad one */
} PointParsing;

/* Skips printable ASCII other than the backslash. */
static HOT_INLINE const char *skip_plain_bytes(const char *text) {
    const uint64_t ones = 0x0101010101010101U;
    for (;; text += 8) {
        const uint64_t word = load_word(text),
                       stops = (word | (word - ones * ' ') | ((word ^ ones * '\\') - ones)) &
                               ones * 0x80;
        if (stops)
            return text + lowest_bit(stops) / 8;
    }
}

/* What follows Y, up to the line's end. */
static HOT_INLINE bool are_attributes(const char *text, const char *end, Index count) {
    const char *next = text;
    Index seen = 0;
    for (; *next == '\t'; seen++)
        next = skip_plain_bytes(next + 1);
    if (next == end)
        return seen == count;
    const Text attributes = text_between(text, end);
    return seen && text_count(attributes, '\t') == count && !escaped_text_fault(attributes);
}

/* Returns how many rows come before the first bad one. */
static size_t scan_rows(Text rest, Index attribute_count, Point *at) {
    const char *starts[SCAN_BATCH + 1], *ends[SCAN_BATCH];
    for (size_t row = 0;; row += SCAN_BATCH) {
        const size_t count =
            scan_points(starts, text_line_starts(rest, SCAN_BATCH, starts), ' ', at + row, ends);
        size_t good = 0;
        while (good < count && are_attributes(ends[good], starts[good + 1] - 1, attribute_count))
            good++;
        if (good < SCAN_BATCH)
            return row + good;
        rest = text_between(starts[good], text_end(rest));
    }
}

static void parse_chunk(void *context, size_t index) {
    PointParsing *job = context;
    const Chunk chunk = job->batch.chunks[index];
    job->parsed[index] = scan_rows(chunk.text, job->attribute_count, job->at + chunk.first);
}

static _Noreturn void refuse_point(const Reader *reader, uint64_t row, Text line) {
    for (Column column = 0; column < FIRST_ATTRIBUTE; column++) {
        const Text field = row_field(line, column);
        double value;
        if (!parse_double(field, &value))
            reader_refuse_row(reader, row, line, "expected 'X Y' but %s is not a number",
                              quoted(field).string);
        if (!isfinite(value))
            reader_refuse_row(reader, row, line, "%s is too large for a double",
                              quoted(field).string);
    }
    const char *cause = escaped_text_fault(line);
    if (cause)
        reader_refuse_row(reader, row, line, "an attribute %s", cause);
    reader_refuse_row(reader, row, line, "expected %u attributes but got %zu",
                      reader->rows.attribute_count, text_count(line, '\t'));
}

static void parse_batch(Reader *reader, PointParsing *job, Index done) {
    if (!done && !reader->rows.names.size) {
        const size_t tabs = text_count(chunk_line(job->batch.chunks[0], 0), '\t');
        if (tabs > MAX_COLUMNS)
            reader_refuse_row(reader, 0, text_of(""), "there are more columns than the limit of %d",
                              MAX_COLUMNS);
        reader->rows.attribute_count = (Index)tabs;
    }
    job->attribute_count = reader->rows.attribute_count;
    parallel_for(job->batch.chunk_count, parse_chunk, job);
    for (size_t i = 0; i < job->batch.chunk_count; i++) {
        const Chunk chunk = job->batch.chunks[i];
        if (job->parsed[i] < chunk.count)
            refuse_point(reader, done + chunk.first + job->parsed[i],
                         chunk_line(chunk, job->parsed[i]));
    }
}

static void keep_batch(Rows *rows, const LineBatch *batch) {
    Buffer text = {0};
    buffer_room(&text, batch->size);
    for (size_t i = 0; i < batch->chunk_count; i++)
        buffer_add(&text, batch->chunks[i].text);
    rows_add(rows, text, (Index)batch->line_count);
}

static Point *read_points(Reader *reader, bool keep_rows, Output *relay) {
    Point *at = NEW(Point, 0);
    PointParsing job;
    for (Index done = 0; done < reader->row_count; done += (Index)job.batch.line_count) {
        reader_batch(reader, done, &job.batch);
        RESERVE(at, MIN(reader->row_count, reader->input->total));
        job.at = at + done;
        parse_batch(reader, &job, done);
        if (keep_rows)
            keep_batch(&reader->rows, &job.batch);
        for (size_t i = 0; relay && i < job.batch.chunk_count; i++)
            output_write(relay, job.batch.chunks[i].text);
    }
    return at;
}

static bool check_duplicates(const Sites *sites, bool *repeats, Fault *fault) {
    for (Index i = 0; i < sites->duplicate_count; i++) {
        const Duplicate entry = sites->duplicates[i];
        if (i && entry.row <= sites->duplicates[i - 1].row)
            return FAULT(fault, "duplicates", i, "the duplicates are not in ascending order");
        if (entry.first >= entry.row || repeats[entry.first] ||
            !same_point(sites->at[entry.row], sites->at[entry.first]))
            return FAULT(fault, "duplicates", i,
                         "point %u is not the first with the coordinates of point %u", entry.first,
                         entry.row);
        repeats[entry.row] = true;
    }
    return true;
}

static Sites read_duplicates(Reader *reader, Point *at) {
    const uint64_t count = reader_require(reader, "duplicates");
    const Sites sites = {at, reader->row_count,
                         read_table(reader, &duplicates_table, count, reader->row_count),
                         (Index)MIN(count, NO_INDEX)};
    Fault fault;
    reader->repeats = count ? NEW_ZEROED(bool, sites.count) : NULL;
    if (count && !check_duplicates(&sites, reader->repeats, &fault))
        reader_refuse(reader, &fault);
    return sites;
}

Sites read_sites(Reader *reader, bool keep_rows) {
    return read_duplicates(reader, read_points(reader, keep_rows, NULL));
}

void write_first_lines(Output *output, const Schema *schema, Params params) {
    Buffer rows = {0};
    add_params(&rows, schema, params);
    buffer_format(&output->pending, "quadrel %s %d\n", schema->name,
                  stream_version(schema, params));
    if (rows.size)
        buffer_format(&output->pending, "params %zu\n", text_count(buffer_text(&rows), '\n'));
    buffer_add(&output->pending, buffer_text(&rows));
    buffer_release(&rows);
}

static void add_types(Buffer *out, const Rows *rows) {
    buffer_format(out, "types %u\n", rows->attribute_count);
    for (Index i = 0; i < rows->attribute_count; i++) {
        Text names = text_of(TYPE_NAMES);
        for (uint8_t type = 0; type < rows->types[i]; type++)
            text_cut(&names, ' ');
        buffer_add(out, text_cut(&names, ' '));
        buffer_add_char(out, '\n');
    }
}

void write_head(Output *output, const Schema *schema, Params params, const Rows *rows,
                uint64_t count) {
    write_first_lines(output, schema, params);
    if (rows->crs)
        buffer_format(&output->pending, "crs 1\nEPSG:%u\n", rows->crs);
    if (rows->names.size)
        buffer_format(&output->pending, "columns %u\n", rows->attribute_count);
    buffer_add(&output->pending, buffer_text(&rows->names));
    if (rows->types)
        add_types(&output->pending, rows);
    buffer_format(&output->pending, "points %llu\n", (unsigned long long)count);
}

Sites relay_sites(Reader *reader, Output *output, const Schema *schema, Params params) {
    write_head(output, schema, params, &reader->rows, reader->row_count);
    const Sites sites = read_duplicates(reader, read_points(reader, false, output));
    write_duplicates(output, &sites);
    return sites;
}

void write_rows(Output *output, const Schema *schema, Params params, const Rows *rows) {
    write_head(output, schema, params, rows, rows->count);
    for (size_t i = 0; i < rows->block_count; i++)
        output_write(output, buffer_text(&rows->blocks[i].text));
}

void write_duplicates(Output *output, const Sites *sites) {
    write_table(output, &duplicates_table, sites->duplicates, sites->duplicate_count);
    output_flush(output);
}

void write_end(Output *output) {
    output_write(output, text_of("end\n"));
}
