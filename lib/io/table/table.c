#include "io/table/table.h"

#include "base/memory.h"
#include "io/text/digits.h"
#include "io/text/numerals.h"

#include <math.h>

static bool is_integer(Text text) {
    return is_numeral(text) && !memchr(text.bytes, '.', text.size) &&
           !memchr(text.bytes, ',', text.size);
}

/* Commas that also mark decimals, or group digits, leave rows of uneven length, or cut off digits
 * that start with a zero. Without a header nothing says which commas are which. */
static void refuse_double_duty_commas(const Source *source, const Sample *sample,
                                      const Layout *layout) {
    const Record *suspect = NULL;
    for (const Record *record = sample->records; record < sample->records + sample->count;
         record++) {
        if (record->text.bytes < layout->body.bytes || !has_coordinates(record))
            continue;
        const Text x = field_text(record, layout->x), y = field_text(record, layout->y);
        if (!is_integer(x) || record->fields[MIN(layout->x, record->count - 1)].quoted)
            return;
        const bool cut_off = record->filled > layout->y + 2 && y.size > 1 && y.bytes[0] == '0' &&
                             is_digit(y.bytes[1]) && !(x.size > 1 && *x.bytes == '0');
        const bool uneven = record->count != layout->spare_width &&
                            is_numeral(field_text(record, record->count - 1)) &&
                            MAX(record->count, layout->spare_width) > 3;
        suspect = !suspect && (cut_off || uneven) ? record : suspect;
    }
    if (suspect)
        source_fail(
            source, suspect->text.bytes,
            "it is ambiguous which commas in %s separate columns and which are inside numbers; "
            "save the file with semicolons, or use --decimal . if all of them separate",
            quoted(suspect->text).string);
}

/* Between tabs, "100 200" may be one number with grouped digits, or two. */
static void refuse_double_duty_spaces(const Source *source, const Sample *sample,
                                      const Layout *layout) {
    Text suspect = {0};
    for (const Record *record = sample->records; record < sample->records + sample->count;
         record++) {
        const Text x = field_text(record, layout->x);
        if (record->text.bytes < layout->body.bytes || !is_numeral(x))
            continue;
        if (!is_integer(x) || !memchr(x.bytes, ' ', x.size))
            return;
        suspect = suspect.size ? suspect : x;
    }
    if (suspect.size)
        source_fail(source, suspect.bytes,
                    "it is ambiguous whether %s is one number or two; use --delimiter tab or "
                    "--delimiter space",
                    quoted(suspect).string);
}

static Point add_points(Point sum, const Point *at, Index count) {
    for (Index i = 0; i < count; i++)
        sum = (Point){sum.x + at[i].x, sum.y + at[i].y};
    return sum;
}

/* A spreadsheet's row of totals at the end is no point. It must say so, and add up, together with
 * the sum of earlier parts. */
static void drop_total(Source *source, Point sum) {
    Rows *rows = &source->set.rows;
    if (!rows->count || source->rows_before + rows->count < 3)
        return;
    RowBlock *block = rows->blocks + rows->block_count;
    while (!(--block)->count)
        continue;
    const char *end = block->text.bytes + block->text.size - 1, *start = end;
    while (start > block->text.bytes && start[-1] != '\n')
        start--;
    bool labelled = false;
    for (Text rest = text_between(start, end); rest.size;) {
        Text label = text_cut(&rest, '\t');
        labelled |=
            is_among(text_cut(&label, ':'), "total totals sum summe gesamt somme totaal totale");
    }
    const Point *at = source->set.sites.at, last = at[rows->count - 1];
    sum = add_points(sum, at, labelled ? rows->count - 1 : 0);
    if (!labelled ||
        fabs(sum.x - last.x) + fabs(sum.y - last.y) > 1e-4 * (fabs(last.x) + fabs(last.y)))
        return;
    source_warn(source, text_end(text_trimmed(source->text)),
                "the last row is the total of the others, and is skipped");
    buffer_end_at(&block->text, start);
    block->count--;
    rows->count--;
}

/* One whole number to a line is what the tools for hierarchies print for each row. */
static void refuse_labels(const Source *source, const Sample *sample) {
    for (Index i = 0; i < sample->count; i++)
        if (!parse_unsigned(text_trimmed(sample->records[i].text), &(uint64_t){0}))
            return;
    if (sample->count > 1)
        source_fail(source, source->text.bytes,
                    "there is only one column, so these are no points; if they are labels from "
                    "qt2linkage or emst2linkage, give that tool --append");
}

void read_table_points(Source *source) {
    Sample sample = sample_table(source);
    if (!sample.count)
        return;
    refuse_labels(source, &sample);
    Layout layout = table_layout(source, &sample);
    if (!layout.names && !source->options.delimiter && layout.delimiter == '\t')
        refuse_double_duty_spaces(source, &sample, &layout);
    if (!layout.names && !source->options.decimal && layout.delimiter == ',')
        refuse_double_duty_commas(source, &sample, &layout);
    sample_release(&sample);
    source->set.is_table = true;
    bool knows_marks = false;
    for (Point sum = {0, 0};; layout.body = source->text) {
        knows_marks = knows_marks || choose_decimal_marks(source, &layout);
        convert_rows(source, layout);
        const Point with_part =
            add_points(sum, source->set.sites.at, source->rest ? source->set.rows.count : 0);
        if (!source_next_part(source)) {
            drop_total(source, sum);
            break;
        }
        sum = with_part;
    }
    release(layout.names);
}
