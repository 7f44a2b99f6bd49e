/* Turning a table's rows into those of a stream, in parallel. The body is cut at line ends, on the
 * guess that none is inside quotes; a passage whose start proves wrong is converted again. */
#include "base/memory.h"
#include "base/threads.h"
#include "io/table/passage.h"

/* With its padding, a passage's text just fills a huge page. */
enum { PASSAGE_SIZE = (2 << 20) - (64 << 10) };

static const char *const note_texts[NOTE_COUNT] = {
    [GROUPED] = GROUPED_WARNING,
    [SHORT_ROW] = "this row has fewer fields than the header; the last attributes of such rows are "
                  "left empty",
    [MARKED_ROW] = "this line starts like a comment, but is a whole row and is read as one; to "
                   "drop such lines, delete them",
    [MARKED_NUMBER] = "this line is a whole row behind a comment mark; such lines are skipped",
    [STRAY_QUOTE] =
        "a quote here would swallow the rows or fields after it, so such quotes are read as text",
    [HIDDEN_ROW] =
        "a field in quotes here holds lines that look like rows; they are read as its text",
};

typedef struct {
    const Source *source;
    Layout layout;
    Passage *passages;
    size_t passage_count;
    Point *at;
} Conversion;

static void convert_one(void *context, size_t index) {
    const Conversion *job = context;
    convert_passage(&job->passages[index], &job->layout, job->source->options.skip_invalid);
}

/* Until it is converted, a passage counts its lines. */
static void count_lines(void *context, size_t index) {
    Passage *passage = (Passage *)context + index;
    passage->count = (Index)text_count(text_between(passage->start, passage->end), '\n') + 1;
}

static void cut_into_passages(Conversion *job) {
    const Text body = job->layout.body;
    const char *end = job->source->rest ? MAX(job->source->part_end, body.bytes) : text_end(body);
    for (Text rest = text_between(body.bytes, end); rest.size;) {
        const char *start = rest.bytes;
        rest = text_after(rest, MIN(rest.size, PASSAGE_SIZE));
        text_cut(&rest, '\n');
        PUSH(job->passages, job->passage_count, (Passage){.start = start, .end = rest.bytes});
    }
    parallel_for(job->passage_count, count_lines, job->passages);
    size_t lines = 0;
    for (Passage *passage = job->passages; passage < job->passages + job->passage_count;
         passage++) {
        lines += passage->count;
        if (lines > MAX_POINTS + job->passage_count)
            source_fail(job->source, passage->start, "there are more rows than the limit of %u",
                        MAX_POINTS);
    }
    Point *room = job->at = NEW(Point, lines);
    for (size_t i = 0; i < job->passage_count; room += job->passages[i++].count)
        job->passages[i].at = room;
}

/* False if a column that seemed empty is not, or geometries have more ordinates than were thought:
 * then the layout has been widened. */
static bool convert_passages(Conversion *job) {
    parallel_for(job->passage_count, convert_one, job);
    for (size_t i = 0; i < job->passage_count; i++) {
        Passage *passage = &job->passages[i];
        if (i && passage->start != passage[-1].stop) {
            passage->start = passage[-1].stop;
            convert_one(job, i);
        }
        if (passage->needs_spare || passage->ordinates & ~job->layout.ordinates) {
            job->layout.width = passage->needs_spare ? job->layout.spare_width : job->layout.width;
            job->layout.ordinates |= passage->ordinates;
            return false;
        }
        if (passage->fault_place)
            source_fail(job->source, passage->fault_place, "%s", passage->fault);
    }
    return true;
}

static void add_column(Columns *columns, const Layout *layout, Text name) {
    if (layout->names)
        add_attribute_column(columns, name);
    else
        extend_columns(columns, columns->count + 1);
}

static Text escaped_name(const Layout *layout, Column column, Buffer *room) {
    room->size = 0;
    if (layout->names && column < layout->spare_width)
        add_field(room, layout->names[column], layout->delimiter);
    return buffer_text(room);
}

Columns columns_of_layout(const Layout *layout, const char *source) {
    Columns columns = plain_columns(source);
    Buffer room = {0};
    for (unsigned k = ORDINATE_Z; k < ORDINATES; k++)
        if (layout->ordinates >> k & 1)
            add_column(&columns, layout, text_of(k == ORDINATE_Z ? "z" : "m"));
    for (Column column = 0; column < layout->width; column++)
        if (is_attribute(layout, column)) {
            add_column(&columns, layout, escaped_name(layout, column, &room));
            columns.of[columns.count - 1].decimal = layout->attribute_mark;
        }
    if (layout->is_users_own && layout->x != layout->y) {
        place_columns(&columns, layout->x, layout->y);
        for (Column axis = 0; layout->names && axis < FIRST_ATTRIBUTE; axis++)
            set_own_name(&columns, axis, escaped_name(layout, axis ? layout->y : layout->x, &room));
        for (Index i = 0; i < layout->further.count; i++)
            mark_axis(&columns, column_in_rows(layout->further.columns[i], layout->x, layout->y),
                      FIRST_ATTRIBUTE + i);
        columns.file = (FileReading){.bare_width = layout->names ? 0 : columns.count,
                                     .decimal = layout->decimal};
    }
    buffer_release(&room);
    return columns;
}

static void set_columns(Rows *rows, const Layout *layout) {
    const Crs crs = rows->columns.crs;
    const bool in_degrees = rows->columns.in_degrees;
    const char *source = rows->columns.source;
    columns_release(&rows->columns);
    rows->columns = columns_of_layout(layout, source);
    rows->columns.crs = crs;
    rows->columns.in_degrees = in_degrees;
}

static void gather(Source *source, Conversion *job, Passage *passage) {
    Rows *rows = &source->set.rows;
    if (passage->count > MAX_POINTS - rows->count)
        source_fail(source, passage->start, "there are more points than the limit of %u",
                    MAX_POINTS);
    if (passage->own_points)
        RESERVE(job->at, (size_t)rows->count + passage->count);
    if (passage->count)
        memmove(job->at + rows->count, passage->own_points ? passage->own_points : passage->at,
                passage->count * sizeof(Point));
    release(passage->own_points);
    if (passage->places && passage->count)
        memcpy(RESERVE(source->set.places.of_row, (size_t)rows->count + passage->count) +
                   rows->count,
               passage->places, passage->count * sizeof *passage->places);
    release(passage->places);
    for (size_t i = 0; i < passage->run_count; i++)
        source_start_run(source, passage->runs[i].place, passage->runs[i].type,
                         rows->count + passage->runs[i].start);
    release(passage->runs);
    rows_add(rows, passage->rows, passage->count);
    source_count_skipped(source, passage->first_skipped, passage->skipped);
    source_set_crs(source, passage->start, passage->crs);
}

void convert_rows(Source *source, Layout layout) {
    Conversion job = {.source = source, .layout = layout, .passages = NEW(Passage, 0)};
    job.layout.with_shapes =
        source->options.with_shapes && (layout.x == layout.y || !source->options.tables_are_points);
    job.layout.keeps_places = has_further_axes(&source->options);
    cut_into_passages(&job);
    while (!convert_passages(&job))
        continue;
    const char *notes[NOTE_COUNT] = {0};
    for (Passage *passage = job.passages; passage < job.passages + job.passage_count; passage++) {
        gather(source, &job, passage);
        for (size_t i = 0; i < NOTE_COUNT; i++)
            note(&notes[i], passage->notes[i]);
    }
    if (job.passage_count)
        source->part_end = job.passages[job.passage_count - 1].stop;
    release(job.passages);
    set_columns(&source->set.rows, &job.layout);
    for (size_t i = source->options.decimal ? GROUPED + 1 : GROUPED; i < NOTE_COUNT; i++)
        if (notes[i])
            source_warn(source, notes[i], "%s", note_texts[i]);
    source->set.sites.at = job.at;
}
