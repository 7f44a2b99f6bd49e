#include "io/table/passage.h"

#include "base/memory.h"
#include "io/text/decimal.h"
#include "io/text/digits.h"
#include "io/text/numerals.h"

#include <math.h>
#include <stdio.h>

/* Whether most rows can be copied as they are, but for their delimiters. */
static bool is_plain(const Layout *layout) {
    return layout->x == 0 && layout->y == 1 && layout->decimal == '.' &&
           layout->ignored >= layout->width &&
           (layout->width == 2 || layout->width == layout->spare_width);
}

static HOT_INLINE bool is_plain_byte(char byte) {
    return (byte >= '-' && byte <= '9' && byte != '/') || is_letter(byte);
}

/* Whether the rest of a line is its attributes, each a single word or number. */
static HOT_INLINE bool has_plain_fields(const char *text, const Layout *layout) {
    for (Column column = 2; column < layout->width; column++) {
        if (*text != layout->delimiter || !is_plain_byte(text[1]))
            return false;
        for (text++; is_plain_byte(*text); text += leading_digits(load_word(text)))
            text++;
    }
    return *text == '\n';
}

/* In whole rows, the first delimiter of each becomes a space and the others tabs. */
static void replace_delimiters(char *rows, const char *end, const Layout *layout) {
    for (Column column = 1; rows < end; column = column + 1 < layout->width ? column + 1 : 1) {
        rows = memchr(rows, layout->delimiter, (size_t)(end - rows));
        if (!rows)
            return;
        *rows++ = column == 1 ? ' ' : '\t';
    }
}

/* Converts plain rows for as long as they come, and returns where it stopped. Batches grow, so that
 * little is read in vain where such rows are few. */
static const char *copy_plain_rows(Passage *passage, const char *start, const Layout *layout) {
    const char *next = start, *starts[SCAN_BATCH + 1], *ends[SCAN_BATCH];
    for (size_t size = 1;; size = MIN(4 * size, SCAN_BATCH)) {
        const size_t lines = text_line_starts(text_between(next, passage->end), size, starts),
                     count = scan_points(starts, lines, layout->delimiter,
                                         passage->at + passage->count, ends);
        Index good = 0;
        while (good < count && has_plain_fields(ends[good], layout))
            good++;
        if (layout->keeps_places)
            memcpy(RESERVE(passage->places, (size_t)passage->count + good) + passage->count, starts,
                   good * sizeof *starts);
        passage->count += good;
        next = starts[good];
        if (good < size)
            break;
    }
    char *copy = buffer_room(&passage->rows, (size_t)(next - start));
    buffer_add(&passage->rows, text_between(start, next));
    if (layout->delimiter != ' ' || layout->width > 2)
        replace_delimiters(copy, copy + (next - start), layout);
    return next;
}

/* Skipping is advised only where the row has no coordinates to lose. */
static const char *advice_on(const Layout *layout, Text text) {
    return layout->may_skip && lacks_number(text) ? SKIP_HINT : "";
}

static bool refuse_field(Passage *passage, const Layout *layout, Column column, Text text,
                         const char *cause, const char *advice) {
    const Text name =
        layout->names && column < layout->spare_width ? layout->names[column].text : text_of("");
    snprintf(passage->fault, sizeof passage->fault, "%s%s",
             describe_bad_field(column, name, text, cause).string, advice);
    return false;
}

static bool add_coordinates(Passage *passage, const Layout *layout, const Text texts[2],
                            const char *place, Point *p) {
    for (int axis = 0; axis < 2; axis++) {
        bool grouped = false;
        const char *cause = add_coordinate(&passage->rows, texts[axis], layout->decimal,
                                           axis ? &p->y : &p->x, &grouped);
        if (cause)
            return refuse_field(passage, layout, axis ? layout->y : layout->x, texts[axis], cause,
                                advice_on(layout, texts[axis]));
        if (grouped)
            note(&passage->notes[GROUPED], place);
        if (!axis)
            buffer_add_char(&passage->rows, ' ');
    }
    return true;
}

static void add_attributes(Buffer *out, const Layout *layout, const Record *record) {
    for (Column column = 0; column < layout->width; column++) {
        if (!is_attribute(layout, column))
            continue;
        buffer_add_char(out, '\t');
        if (column + 1 == layout->width && record->filled > layout->width) {
            const Field first = record->fields[column], last = record->fields[record->count - 1];
            buffer_add_escaped(out, text_between(first.text.bytes - first.quoted,
                                                 text_end(last.text) + last.quoted));
        } else if (column < record->count) {
            add_field(out, record->fields[column], layout->delimiter);
        }
    }
}

static bool check_width(Passage *passage, const Layout *layout, const Record *record) {
    const bool spills = record->filled > layout->width &&
                        (!layout->open_ended || is_numeral(field_text(record, layout->required)));
    passage->needs_spare |= spills && record->filled <= layout->spare_width;
    if (spills || record->count < layout->required) {
        snprintf(passage->fault, sizeof passage->fault,
                 "%s has %u fields where the table has %u; %s", quoted(record->text).string,
                 record->count, layout->width,
                 spills ? "put quotes around a field that holds the delimiter"
                        : "fill in what it lacks");
        return false;
    }
    if (record->count < layout->width && layout->names)
        note(&passage->notes[SHORT_ROW], record->text.bytes);
    return true;
}

static void end_row(Passage *passage, const Layout *layout, const Record *record) {
    add_attributes(&passage->rows, layout, record);
    buffer_add_char(&passage->rows, '\n');
    if (layout->keeps_places)
        RESERVE(passage->places, passage->count + 1U)[passage->count] = record->text.bytes;
    passage->count++;
}

/* Reads a field that must be nothing but geometries that are wanted. */
static bool read_points_in(Passage *passage, const Layout *layout, Text field) {
    Geometry *geometry = &passage->geometry;
    Text rest = field;
    if (!geometry_shape(field).size)
        return refuse_field(passage, layout, layout->x, field,
                            field.size ? "is not a WKT point" : "is missing",
                            advice_on(layout, field));
    const char *fault = read_geometry(&rest, geometry);
    if (fault || text_trimmed(rest).size)
        return refuse_field(passage, layout, layout->x, geometry_shape(field),
                            "cannot be read: ", fault ? fault : "there is more after it");
    for (const Path *path = geometry->paths; path < geometry->paths + geometry->path_count; path++)
        if (!is_taken(path->type, layout->with_shapes) || !geometry->position_count)
            return refuse_field(passage, layout, layout->x, path->shape,
                                path->type == PATH_POINTS ? "is empty" SKIP_HINT
                                : layout->with_shapes     ? NOT_A_SHAPE
                                                          : NOT_A_POINT,
                                "");
    if (geometry->crs && passage->crs && geometry->crs != passage->crs)
        return refuse_field(passage, layout, layout->x, field,
                            "is in another coordinate system than the rows before it", "");
    passage->crs = geometry->crs ? geometry->crs : passage->crs;
    return true;
}

/* A row for each point of the geometry. */
static bool add_geometry_rows(Passage *passage, const Layout *layout, const Record *record) {
    if (!read_points_in(passage, layout, field_text(record, layout->x)) ||
        !check_width(passage, layout, record))
        return false;
    if ((passage->geometry.position_count - 1) *
            (record->text.size - field_text(record, layout->x).size) >
        MOST_GROWTH * record->text.size)
        return refuse_field(
            passage, layout, layout->x, geometry_shape(field_text(record, layout->x)),
            "would repeat its attributes beyond 200 times the row, which is the limit", "");
    for (size_t i = 0; layout->with_shapes && i < passage->geometry.path_count; i++)
        PUSH(passage->runs, passage->run_count,
             (TableRun){record->text.bytes, passage->geometry.paths[i].type,
                        passage->count + (Index)passage->geometry.paths[i].start});
    for (size_t i = 0; i < passage->geometry.position_count; i++) {
        const Text *ordinates = passage->geometry.positions[i].ordinates;
        RESERVE(passage->own_points, passage->count + 1U);
        if (!add_coordinates(passage, layout, ordinates, record->text.bytes,
                             &passage->own_points[passage->count]))
            return false;
        for (unsigned k = ORDINATE_Z; k < ORDINATES; k++) {
            passage->ordinates |= (unsigned)(ordinates[k].size != 0) << k;
            if (layout->ordinates >> k & 1) {
                buffer_add_char(&passage->rows, '\t');
                buffer_add_escaped(&passage->rows, ordinates[k]);
            }
        }
        end_row(passage, layout, record);
    }
    return true;
}

static bool add_plain_row(Passage *passage, const Layout *layout, const Record *record) {
    const Text texts[2] = {field_text(record, layout->x), field_text(record, layout->y)};
    /* In a row that is too long the coordinates are out of place, and not to blame. */
    if (record->filled > layout->width && !check_width(passage, layout, record))
        return false;
    if (!add_coordinates(passage, layout, texts, record->text.bytes,
                         &passage->at[passage->count]) ||
        !check_width(passage, layout, record))
        return false;
    end_row(passage, layout, record);
    return true;
}

/* False, with the fault described and nothing added, if the record is invalid. */
static bool add_rows(Passage *passage, const Layout *layout, const Record *record) {
    const size_t size = passage->rows.size, runs = passage->run_count;
    const Index count = passage->count;
    if (layout->x == layout->y ? add_geometry_rows(passage, layout, record)
                               : add_plain_row(passage, layout, record))
        return true;
    passage->rows.size = size;
    passage->count = count;
    passage->run_count = runs;
    return false;
}

/* A name such as #12 or % Arabica makes a row look like a comment: it is data if it is a whole,
 * valid row. Before a number the mark can only mean that the row was struck out. */
static void convert_marked(Passage *passage, const Layout *layout, const Record *record) {
    if (record->fault || record->count != layout->spare_width || !is_attribute(layout, 0))
        return;
    const size_t size = passage->rows.size;
    const Index count = passage->count;
    if (!add_rows(passage, layout, record))
        return;
    const Text name = field_text(record, 0);
    const bool struck = !may_be_label(record->text) && *name.bytes != '>' &&
                        is_numeral(text_after(name, MIN(strspn(name.bytes, "#%/"), name.size)));
    note(&passage->notes[struck ? MARKED_NUMBER : MARKED_ROW], record->text.bytes);
    passage->rows.size = struck ? size : passage->rows.size;
    passage->count = struck ? count : passage->count;
}

static bool is_no_row(const Layout *layout, const Record *record) {
    return !record->filled || is_decoration(record->text) ||
           (layout->names && texts_equal(record->text, layout->header)) ||
           (layout->has_scans && parse_unsigned(text_trimmed(record->text), &(uint64_t){0}));
}

/* False if the passage cannot go on. */
static bool convert_record(Passage *passage, const Layout *layout, const Record *record,
                           bool skip_invalid) {
    if (record->stray_quote || record->hides_rows)
        note(&passage->notes[record->stray_quote ? STRAY_QUOTE : HIDDEN_ROW], record->text.bytes);
    if (record->fault) {
        snprintf(passage->fault, sizeof passage->fault, "%s", record->fault);
    } else if ((record->filled && add_rows(passage, layout, record)) || is_no_row(layout, record)) {
        return true;
    } else if (skip_invalid) {
        note(&passage->first_skipped, record->text.bytes);
        passage->skipped++;
        return true;
    }
    passage->fault_place = record->text.bytes;
    return false;
}

/* Two ditto marks in one line look like quotes around the fields between them. */
static void read_row(Text *rest, const Layout *layout, Record *record) {
    Text again = *rest;
    read_record(rest, layout->delimiter, record);
    const Text line = record->text;
    if (record->count >= layout->spare_width || layout->delimiter != '\t' ||
        memchr(line.bytes, '\n', line.size) || text_count(line, '\t') + 1 != layout->spare_width)
        return;
    read_literal_record(&again, layout->delimiter, record);
    record->stray_quote = true;
}

/* A comment is one line, whatever its quotes. */
static void read_marked(Text *rest, const Layout *layout, Record *record) {
    Text again = *rest;
    const Text line = text_cut(rest, '\n');
    (text_count(line, '"') % 2 ? read_literal_record : read_record)(&again, layout->delimiter,
                                                                    record);
    if (record->text.size != line.size)
        record->fault = "";
}

void convert_passage(Passage *old, const Layout *layout, bool skip_invalid) {
    Passage passage = {.start = old->start,
                       .end = old->end,
                       .at = old->at,
                       .own_points = old->own_points,
                       .runs = old->runs,
                       .places = old->places,
                       .rows = {old->rows.bytes, 0, old->rows.room}};
    Record record = {0};
    Text rest = text_between(passage.start, text_end(layout->body));
    buffer_room(&passage.rows,
                passage.start < passage.end ? (size_t)(passage.end - passage.start) : 0);
    while (rest.bytes < passage.end) {
        if (is_plain(layout))
            rest = text_between(copy_plain_rows(&passage, rest.bytes, layout), text_end(rest));
        if (rest.bytes >= passage.end)
            break;
        if (layout->with_shapes && starts_line(rest)) {
            PUSH(passage.runs, passage.run_count,
                 (TableRun){rest.bytes, PATH_OTHER, passage.count});
            text_cut(&rest, '\n');
            continue;
        }
        if (layout->with_shapes && layout->x != layout->y && passage.count && *rest.bytes == '\n' &&
            !strchr(">\n", rest.bytes[1])) {
            snprintf(passage.fault, sizeof passage.fault,
                     "it is ambiguous whether this blank line ends a ring or line; put > there if "
                     "it does, or else delete it");
            passage.fault_place = rest.bytes;
            break;
        }
        if (is_comment(rest)) {
            read_marked(&rest, layout, &record);
            convert_marked(&passage, layout, &record);
            continue;
        }
        read_row(&rest, layout, &record);
        if (!convert_record(&passage, layout, &record, skip_invalid))
            break;
    }
    release(record.fields);
    geometry_release(&passage.geometry);
    passage.stop = rest.bytes;
    *old = passage;
}
