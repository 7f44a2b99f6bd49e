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
    rows->columns.crs = 0;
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
    source->set = (PointSet){.rows.columns = copied_columns(&part.rows.columns),
                             .is_table = part.is_table,
                             .tested_columns = part.tested_columns};
    source->options.take_part(source->options.context, &part, source->name);
}

Text peek_part(Input *input) {
    const Text ahead = input_peek(input, PART_SIZE + 1);
    if (ahead.size <= PART_SIZE)
        return ahead;
    size_t quotes = text_count((Text){ahead.bytes, PART_SIZE}, '"'), last = 0;
    for (size_t size = PART_SIZE; size > PART_SIZE / 2; size--) {
        if (ahead.bytes[size - 1] == '\n' && quotes % 2 == 0)
            return (Text){ahead.bytes, size};
        last = !last && ahead.bytes[size - 1] == '\n' ? size : last;
        quotes -= ahead.bytes[size - 1] == '"';
    }
    return last ? (Text){ahead.bytes, last} : input_peek(input, SIZE_MAX);
}

Buffer decoded_part(Source *source, Text raw) {
    Buffer copy = {0};
    buffer_add(&copy, raw);
    Input input = input_of_buffer(source->name, copy);
    input.line = source->lines_before;
    return load_text(&input, source->options.encoding);
}

bool source_next_part(Source *source) {
    const size_t size = source->rest ? peek_part(source->rest).size : 0;
    if (!size)
        return false;
    source_hand_over(source);
    rows_release(&source->set.rows);
    source->set.rows = (Rows){.columns = plain_columns(source->name)};
    source->lines_before += text_count(source->text, '\n');
    buffer_release(&source->part);
    source->part = decoded_part(source, input_take(source->rest, size));
    source->text = buffer_text(&source->part);
    return true;
}
