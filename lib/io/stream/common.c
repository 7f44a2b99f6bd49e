#include "io/stream/common.h"

#include "base/memory.h"
#include "io/stream/column_sections.h"
#include "io/stream/index_table.h"
#include "io/stream/row_chunks.h"
#include "io/stream/row_scan.h"
#include "io/text/decimal.h"

#include <math.h>

static const Table duplicates_table = {"duplicates", "ROW FIRST", 2, 2, TABLE_NUMBERS};

/* With its padding, a block of kept rows just fills a huge page. */
enum { BLOCK_SIZE = SIZED((2 << 20) - (1 << 10), 3000) };

typedef struct {
    Rows *rows;
    Sites sites;
    Index done;    /* rows before those that are being parsed */
    Output *relay; /* where the rows go; NULL if they are kept, or dropped */
} PointParsing;

static size_t parse_chunk(void *context, Chunk chunk, size_t first) {
    const PointParsing *job = context;
    return scan_rows(chunk.text, attribute_count(&job->rows->columns), &job->sites,
                     job->done + first);
}

static _Noreturn void refuse_point(void *context, const Reader *reader, uint64_t row, Text line) {
    (void)context;
    if (attribute_count(&reader->rows.columns) > MAX_COLUMNS)
        reader_refuse_row(reader, 0, text_of(""), "there are more columns than the limit of %d",
                          MAX_COLUMNS);
    for (Column column = 0; column < FIRST_ATTRIBUTE + place_attributes(reader->rows.columns.space);
         column++) {
        const Text field = row_field(line, column);
        double value;
        if (!parse_double(field, &value))
            reader_refuse_row(reader, row, line, "expected %s but %s is not a number",
                              column < FIRST_ATTRIBUTE ? "'X Y'" : "a further coordinate",
                              quoted(field).string);
        if (!isfinite(value))
            reader_refuse_row(reader, row, line, "%s is too large for a double",
                              quoted(field).string);
    }
    const char *cause = escaped_text_fault(line);
    if (cause)
        reader_refuse_row(reader, row, line, "an attribute %s", cause);
    reader_refuse_row(reader, row, line, "expected %u attributes but got %zu",
                      attribute_count(&reader->rows.columns), text_count(line, '\t'));
}

/* Where the attributes have no names, the first row says how many there are. */
static size_t parse_first_row(void *context, Chunk chunk, size_t first) {
    const PointParsing *job = context;
    const size_t tabs = text_count(chunk.text, '\t');
    complete_columns(&job->rows->columns, (Index)MIN(tabs, MAX_COLUMNS + 1));
    return tabs > MAX_COLUMNS ? 0 : parse_chunk(context, chunk, first);
}

static void relay_chunk(void *context, Chunk chunk) {
    output_write(((const PointParsing *)context)->relay, chunk.text);
}

/* The first block grows as it must, so that a small stream takes little memory. */
static void keep_chunk(void *context, Chunk chunk) {
    Rows *rows = ((const PointParsing *)context)->rows;
    if (!rows->block_count ||
        rows->blocks[rows->block_count - 1].text.size + chunk.text.size >= BLOCK_SIZE) {
        Buffer text = {0};
        buffer_room(&text, rows->block_count ? BLOCK_SIZE : 0);
        rows_add(rows, text, 0);
    }
    RowBlock *block = &rows->blocks[rows->block_count - 1];
    buffer_add(&block->text, chunk.text);
    buffer_seal(&block->text);
    block->count += (Index)chunk.count;
    rows->count += (Index)chunk.count;
}

static Sites read_points(Reader *reader, bool keep_rows, Output *relay) {
    PointParsing job = {
        &reader->rows, {.count = reader->row_count, .space = reader->rows.columns.space}, 0, relay};
    reserve_points(&job.sites, 0);
    while (job.done < reader->row_count) {
        const bool counts_columns = !job.done && !reader->knows_width;
        const size_t more = counts_columns ? 1 : plausible_rows(reader, reader->rows_left);
        reserve_points(&job.sites, job.done + more);
        job.done += (Index)parse_rows(reader, more,
                                      (RowParser){counts_columns ? parse_first_row : parse_chunk,
                                                  refuse_point,
                                                  relay       ? relay_chunk
                                                  : keep_rows ? keep_chunk
                                                              : NULL,
                                                  &job, false});
    }
    return job.sites;
}

static bool rows_coincide(const Sites *sites, Index a, Index b) {
    const size_t width = width_of(sites->space);
    return sites->space.further ? !memcmp(sites->coordinates + a * width,
                                          sites->coordinates + b * width, width * sizeof(double))
                                : same_point(sites->at[a], sites->at[b]);
}

static bool check_duplicates(const Sites *sites, bool *repeats, Fault *fault) {
    for (Index i = 0; i < sites->duplicate_count; i++) {
        const Duplicate entry = sites->duplicates[i];
        if (i && entry.row <= sites->duplicates[i - 1].row)
            return FAULT(fault, "duplicates", i, "the duplicates are not in ascending order");
        if (entry.first >= entry.row || repeats[entry.first] ||
            !rows_coincide(sites, entry.row, entry.first))
            return FAULT(fault, "duplicates", i,
                         "point %u is not the first with the coordinates of point %u", entry.first,
                         entry.row);
        repeats[entry.row] = true;
    }
    return true;
}

static Sites read_duplicates(Reader *reader, Sites sites) {
    const uint64_t count = reader_require(reader, "duplicates");
    sites.duplicates = read_table(reader, &duplicates_table, reader->row_count);
    sites.duplicate_count = (Index)MIN(count, NO_INDEX);
    Fault fault;
    reader->repeats = count ? NEW_ZEROED(bool, sites.count) : NULL;
    if (count && !check_duplicates(&sites, reader->repeats, &fault))
        reader_refuse(reader, &fault);
    return sites;
}

Sites read_sites(Reader *reader, bool keep_rows) {
    return read_duplicates(reader, read_points(reader, keep_rows, NULL));
}

static void write_opening(Output *output, const Schema *schema, Params params,
                          const Columns *columns) {
    Buffer rows = {0};
    add_params(&rows, schema, params, columns->space);
    buffer_format(&output->pending, "quadrel %s %d\n", schema->name,
                  stream_version(params, columns));
    if (rows.size)
        buffer_format(&output->pending, "params %zu\n", text_count(buffer_text(&rows), '\n'));
    buffer_add(&output->pending, buffer_text(&rows));
    buffer_release(&rows);
}

void write_first_lines(Output *output, const Schema *schema, Params params) {
    write_opening(output, schema, params, &(Columns){0});
}

void write_head(Output *output, const Schema *schema, Params params, const Rows *rows,
                uint64_t count) {
    INVARIANT(!rows->columns.space.further || leaves_plane(schema));
    write_opening(output, schema, params, &rows->columns);
    add_column_sections(&output->pending, &rows->columns);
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
