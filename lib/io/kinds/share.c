#include "io/kinds/share.h"

#include "base/memory.h"
#include "io/export/summary.h"
#include "io/stream/index_table.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"

const char *const share_sections[SHARE_SECTIONS] = {"links", "rows", "repeats", "triangles",
                                                    "edges"};

/* Returns the end of the last, or NULL. */
static const char *scan_numbers(const char *text, RowNumber *numbers, size_t count) {
    for (size_t i = 0; i < count && text; i++)
        text = i && *text++ != ' ' ? NULL : scan_unsigned(text, &numbers[i]);
    return text;
}

bool scan_link(Text line, TileLink *link) {
    RowNumber n[4];
    double f[4];
    const char *end = scan_numbers(line.bytes, n, 4);
    if (!end || *end != ' ' || !scan_number_row(text_between(end + 1, text_end(line)), 4, f))
        return false;
    *link = (TileLink){{n[0], n[1]}, {n[2], n[3]}, {f[0], f[1]}, {f[2], f[3]}};
    return true;
}

bool share_line_key(ShareSection section, Text line, WideEdge *key) {
    RowNumber numbers[3] = {0};
    const char *end = scan_numbers(line.bytes, numbers,
                                   section == SHARE_ROWS        ? 1
                                   : section == SHARE_TRIANGLES ? 3
                                                                : 2);
    *key = (WideEdge){numbers[0], numbers[1]};
    return section == SHARE_LINKS  ? scan_link(line, &(TileLink){0})
           : section == SHARE_ROWS ? end && *end == ' '
                                   : end == text_end(line);
}

void add_numbers_line(Buffer *out, const RowNumber *numbers, size_t count) {
    char *next = buffer_room(out, count * (UNSIGNED_SIZE + 1));
    for (size_t i = 0; i < count; i++) {
        next = put_unsigned(next, numbers[i]);
        *next++ = i + 1 < count ? ' ' : '\n';
    }
    buffer_end_at(out, next);
}

void add_link_line(Buffer *out, const TileLink *link) {
    const double ends[] = {link->from.x, link->from.y, link->to.x, link->to.y};
    add_numbers_line(out, (RowNumber[]){link->edge.a, link->edge.b, link->gates.a, link->gates.b},
                     4);
    out->size--;
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        buffer_add_char(out, ' ');
        buffer_add_double(out, ends[i]);
    }
    buffer_add_char(out, '\n');
}

typedef struct {
    Share share;
    ShareSection section;
} ShareReading;

static void take_line(const Reader *reader, void *context, uint64_t row, Text line) {
    ShareReading *job = context;
    if (!share_line_key(job->section, line, &(WideEdge){0}))
        reader_refuse_row(reader, row, line, "this is not a row of %s",
                          share_sections[job->section]);
    buffer_add(&job->share.text[job->section], line);
    buffer_add_char(&job->share.text[job->section], '\n');
}

static void *read_body(Reader *reader, const Sites *sites) {
    (void)sites;
    ShareReading job = {0};
    for (; job.section < SHARE_SECTIONS; job.section++)
        if (reader_take(reader, share_sections[job.section], &(uint64_t){0})) {
            buffer_room(&job.share.text[job.section], 0);
            reader_each_row(reader, take_line, &job);
        }
    return COPY(Share, job.share);
}

static void write_body(Output *output, const void *body) {
    const Share *share = body;
    for (size_t i = 0; i < SHARE_SECTIONS; i++)
        if (share->text[i].bytes) {
            buffer_format(&output->pending, "%s %zu\n", share_sections[i],
                          text_count(buffer_text(&share->text[i]), '\n'));
            output_write(output, buffer_text(&share->text[i]));
        }
}

static void summarize(Buffer *out, const Stream *stream) {
    const Share *share = stream->body;
    for (size_t i = 0; i < SHARE_SECTIONS; i++)
        if (share->text[i].bytes)
            add_count(out, share_sections[i], text_count(buffer_text(&share->text[i]), '\n'));
}

static void describe_link(const Part *part, size_t index, Item *item) {
    const TileLink link = ((const TileLink *)part->items)[index];
    set_corners(item, SHAPE_LINE, 2, (Point[]){link.from, link.to});
    item->figures[0] = plain((double)link.edge.a);
    item->figures[1] = plain((double)link.edge.b);
}

static void open_links(Part *part) {
    TileLink *links = NULL, link = {0};
    size_t count = 0;
    for (Text rest = buffer_text(&((const Share *)part->stream->body)->text[SHARE_LINKS]);
         rest.size;)
        if (scan_link(text_cut(&rest, '\n'), &link))
            PUSH(links, count, link);
    list_items(part, links, count, "a,b", describe_link);
}

static const PartRule parts[] = {
    {"links", HOLDS_NEW_SHAPES, open_links},
    {0},
};

const Kind share_kind = {
    .schema = {"share",
               "a",
               "links rows repeats triangles edges",
               0,
               {JOB_PARAM,
                {PARAM(tile), PARAM_REQUIRED | PARAM_WHOLE, 0, MAX_POINTS,
                 "a whole number up to 500000000"}}},
    .own_facts = "rows",
    .read = read_body,
    .write = write_body,
    .certify = certify_form_only,
    .has_only_form = always_only_form,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw_nothing, .bounds = unit_bounds},
};
