/* A long file is read in parts, each of which is handed over as a set of its own. */
#include "base/sites.h"
#include "geodesy/registry.h"
#include "io/source/source.h"

static void drop_impossible_system(Source *source) {
    Rows *rows = &source->set.rows;
    if (!rows->count || !is_geographic(rows->columns.crs) ||
        system_can_hold(rows->columns.crs, bounding_box(source->set.sites.at, rows->count)))
        return;
    buffer_format(&source->set.warnings,
                  "%s: it names EPSG:%u, but its coordinates cannot be degrees, so no system is "
                  "carried; name the right one with --crs\n",
                  source->name, rows->columns.crs);
    forget_system(&rows->columns);
}

void close_part(Source *source) {
    Columns *columns = &source->set.rows.columns;
    if (!columns->are_named && attribute_count(columns))
        columns->file.bare_width = columns->count;
    columns->file.by_hand = source->options.columns[0].size;
    drop_impossible_system(source);
    if (source->skipped)
        source_warn(source, source->first_skipped, "skipped %llu invalid row%s",
                    (unsigned long long)source->skipped,
                    source->skipped == 1 ? "" : "s, the first here");
    source->skipped = 0;
    source->first_skipped = NULL;
    source->set.sites.count = source->set.rows.count;
    source->set.places.text = source->text;
    source->set.places.lines_before = source->lines_before;
}

void source_hand_over(Source *source) {
    if (!source->options.take_part)
        return;
    close_part(source);
    source->rows_before += source->set.rows.count;
    PointSet part = source->set;
    source->set =
        (PointSet){.rows.columns = copied_columns(&part.rows.columns), .is_table = part.is_table};
    source->options.take_part(source->options.context, &part);
}

/* Decodes the next lines of the file, about a part of them, and adds them to the text. */
static bool read_more(Source *source) {
    const Text ahead = input_peek(source->rest, PART_SIZE + 1);
    size_t size = MIN(ahead.size, PART_SIZE);
    while (ahead.size > PART_SIZE && size && ahead.bytes[size - 1] != '\n')
        size--;
    const uint64_t lines_before =
        source->lines_before + text_count(buffer_text(&source->part), '\n');
    source->rest->line = lines_before;
    if (!size)
        inspect_lines(source->rest, source->options.encoding);
    Buffer raw = {0};
    buffer_add(&raw,
               input_take(source->rest, size ? size : input_peek(source->rest, SIZE_MAX).size));
    if (!raw.size)
        return false;
    Input input = input_of_buffer(source->name, raw);
    input.line = lines_before;
    Buffer lines = load_text(&input, source->options.encoding);
    if (source->part.size)
        buffer_add(&source->part, buffer_text(&lines));
    else
        SWAP(Buffer, source->part, lines);
    buffer_release(&lines);
    buffer_seal(&source->part);
    return true;
}

/* Only the reader of rows can tell which line ends are inside quotes. So where there are quotes, it
 * gets to see as far beyond the part as a row can reach. */
void source_start_part(Source *source, const char *start, bool takes_all) {
    Buffer old = source->part;
    source->part = (Buffer){0};
    buffer_add(&source->part, text_between(start, text_end(source->text)));
    if (!source->first_part.bytes)
        SWAP(Buffer, source->first_part, old);
    buffer_release(&old);
    for (bool more = true; more && (takes_all || source->part.size < PART_SIZE / 2);)
        more = read_more(source);
    buffer_seal(&source->part);
    const size_t size = source->part.size;
    for (bool more = memchr(source->part.bytes, '"', size) != NULL;
         more && source->part.size - size <= MAX_ROW_SIZE;)
        more = read_more(source);
    source->text = buffer_text(&source->part);
    source->part_end = source->text.bytes + size;
}

bool source_next_part(Source *source) {
    if (!source->rest ||
        (source->part_end == text_end(source->text) && !input_peek(source->rest, 1).size))
        return false;
    const bool in_degrees = source->set.rows.columns.in_degrees;
    source_hand_over(source);
    rows_release(&source->set.rows);
    source->set.rows = (Rows){.columns = plain_columns(source->name)};
    source->set.rows.columns.in_degrees = in_degrees;
    source->lines_before += text_count(text_between(source->text.bytes, source->part_end), '\n');
    source_start_part(source, source->part_end, false);
    return true;
}
