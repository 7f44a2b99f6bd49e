#include "io/stream/common.h"

#include "base/memory.h"
#include "io/stream/index_table.h"
#include "io/stream/row_scan.h"
#include "io/text/decimal.h"

#include <math.h>

static const Table duplicates_table = {"duplicates", "ROW FIRST", 2, 2, TABLE_NUMBERS};

typedef struct {
    LineBatch batch;
    Index attribute_count;
    Sites sites;
    Index first;               /* row of the batch */
    size_t parsed[MAX_CHUNKS]; /* rows before the first bad one */
} PointParsing;

static void parse_chunk(void *context, size_t index) {
    PointParsing *job = context;
    const Chunk chunk = job->batch.chunks[index];
    job->parsed[index] =
        scan_rows(chunk.text, job->attribute_count, &job->sites, job->first + chunk.first);
}

static _Noreturn void refuse_point(const Reader *reader, uint64_t row, Text line) {
    for (Column column = 0; column < FIRST_ATTRIBUTE + place_attributes(reader->rows.space);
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

static Sites read_points(Reader *reader, bool keep_rows, Output *relay) {
    PointParsing job = {.sites = {.count = reader->row_count, .space = reader->rows.space}};
    reserve_points(&job.sites, 0);
    for (Index done = 0; done < reader->row_count; done += (Index)job.batch.line_count) {
        reader_batch(reader, done, &job.batch);
        reserve_points(&job.sites, MIN(reader->row_count, reader->input->total));
        job.first = done;
        parse_batch(reader, &job, done);
        if (keep_rows)
            keep_batch(&reader->rows, &job.batch);
        for (size_t i = 0; relay && i < job.batch.chunk_count; i++)
            output_write(relay, job.batch.chunks[i].text);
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
    sites.duplicates = read_table(reader, &duplicates_table, count, reader->row_count);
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

Params with_space(Params params, Space space) {
    if (space.further) {
        params.of[PARAM_DIMENSIONS] = dimensions_of(space);
        params.of[PARAM_SPHERE] = space.radius;
    }
    return params;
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
    INVARIANT(!rows->space.further || leaves_plane(schema));
    write_first_lines(output, schema, with_space(params, rows->space));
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
