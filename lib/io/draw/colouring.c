#include "io/draw/colouring.h"

#include "base/memory.h"
#include "io/stream/column_values.h"
#include "io/stream/height_values.h"
#include "io/text/digits.h"

#include <math.h>

enum { LEGEND_LINES = 11, OTHERS = LEGEND_LINES - 1, LONGEST_LABEL = 24 };

static const char *const categories[GROUP_COUNT] = {"#2166c0", "#e8751a", "#2a9d55", "#d1334a",
                                                    "#8455c4", "#8a5a3c", "#e06cb8", "#12a5b5",
                                                    "#a8a416", "#1b2a49", "#a0a6ad"};
static const char *const ramp[GROUP_COUNT] = {"#2c1e6b", "#2f3f94", "#2762a8", "#1f83a8",
                                              "#23a09b", "#45b67c", "#84c455", "#c4c437",
                                              "#eda92b", "#e8702a", "#c9302c"};

/* Noise is grey. */
static const char *const cluster_colours[GROUP_COUNT] = {
    "#b8bdc4", "#2166c0", "#e8751a", "#2a9d55", "#d1334a", "#8455c4", "#8a5a3c", "#e06cb8",
    "#12a5b5", "#a8a416", "#1b2a49", "#6fb1ff", "#ffb84d", "#7ddc6b", "#ff7f73", "#c49bff",
    "#c79a6b", "#a3126f", "#4fe0cf", "#e6d200", "#0b5c3b", "#3a1fd1", "#a83e00", "#5c7a00",
    "#7a0c1e", "#4b1470", "#f5b5d8", "#ff1fa0", "#00677a", "#00d43c", "#d600e8"};

/* False unless the column is named as the tools for clusters name theirs, and holds such labels. */
static bool group_by_cluster(const Stream *stream, Column column, Colouring *colouring) {
    if (!text_has(column_name(&stream->rows->columns, column), "cluster"))
        return false;
    uint64_t most = 0;
    for (Index row = 0; row < stream->sites.count; row++) {
        const Text field = row_field(row_text(stream->rows, row), column);
        uint64_t label = 0;
        if (!text_is(field, "-1") && (!parse_unsigned(field, &label) || !label))
            return false;
        colouring->group[row] = (uint8_t)(label ? (label - 1) % (GROUP_COUNT - 1) + 1 : 0);
        most = MAX(most, label);
    }
    memcpy(colouring->colours, cluster_colours, sizeof cluster_colours);
    buffer_add_string(&colouring->legend, "noise\n");
    for (unsigned label = 1; label <= MIN(most, OTHERS); label++)
        buffer_format(&colouring->legend,
                      label == OTHERS && most > OTHERS ? "%u, and more\n" : "%u\n", label);
    return true;
}

/* False if some values had to share the last group. */
static bool group_by_text(const Stream *stream, Column column, Colouring *colouring) {
    Text values[OTHERS];
    uint8_t count = 0;
    bool all_apart = true;
    for (Index row = 0; row < stream->sites.count; row++) {
        const Text field = row_field(row_text(stream->rows, row), column);
        uint8_t group = 0;
        while (group < count && !texts_equal(values[group], field))
            group++;
        if (group == count && count < OTHERS) {
            values[count++] = field;
            buffer_format(&colouring->legend, "%.*s\n", (int)field.size, field.bytes);
        }
        all_apart &= group < OTHERS;
        colouring->group[row] = group;
    }
    buffer_add_string(&colouring->legend, all_apart ? "" : "(others)\n");
    return all_apart;
}

/* The least of 1, 2, 2.5 and 5 times a power of ten whose multiples span a range in few enough. */
static double round_step(double low, double high) {
    static const double factors[] = {1, 2, 2.5, 5};
    const double rough = MAX(high / (double)OTHERS - low / (double)OTHERS,
                             MAX(fabs(low), fabs(high)) * 1e-14 + 1e-300);
    for (size_t i = 0;; i++) {
        const double step = factors[i % 4] * pow(10, floor(log10(rough)) + (double)(int)(i / 4));
        if (round(high / step) - round(low / step) <= (double)OTHERS)
            return step;
    }
}

Colouring colour_numbers(const double *numbers, size_t count) {
    Colouring colouring = {.group = NEW(uint8_t, count)};
    double low = count ? *numbers : 0, high = low;
    for (size_t i = 0; i < count; i++) {
        low = MIN(low, numbers[i]);
        high = MAX(high, numbers[i]);
    }
    const double step = round_step(low, high), first = round(low / step), last = round(high / step);
    for (size_t i = 0; i < count; i++)
        colouring.group[i] = (uint8_t)(round(numbers[i] / step) - first);
    for (int group = 0; group <= (int)(last - first); group++) {
        colouring.colours[group] = ramp[lround(group * OTHERS / MAX(last - first, 1))];
        buffer_format(&colouring.legend, "%.15g\n", (first + group) * step + 0.0);
    }
    return colouring;
}

/* An empty field, as of a point that a tool has added, gets the colour of the least number. */
static double *numbers_to_colour(const Stream *stream, Column column) {
    double *numbers = scan_column(stream->rows, column), least = INFINITY;
    for (Index row = 0; numbers && row < stream->sites.count; row++)
        if (isnan(numbers[row]) && row_field(row_text(stream->rows, row), column).size) {
            release(numbers);
            return NULL;
        }
    if (!numbers)
        return NULL;
    if (column == height_of(&stream->rows->columns)) {
        release(numbers);
        numbers = height_numbers(stream->rows, column);
    }
    for (Index row = 0; row < stream->sites.count; row++)
        least = numbers[row] < least ? numbers[row] : least;
    for (Index row = 0; row < stream->sites.count; row++)
        numbers[row] = isnan(numbers[row]) ? least : numbers[row];
    return numbers;
}

Colouring colour_by(Stream *stream, Column column) {
    Colouring colouring = {.group = NEW(uint8_t, stream->sites.count)};
    memcpy(colouring.colours, categories, sizeof categories);
    index_rows(stream->rows);
    if (group_by_cluster(stream, column, &colouring) || group_by_text(stream, column, &colouring))
        return colouring;
    double *numbers = numbers_to_colour(stream, column);
    if (numbers) {
        release(colouring.group);
        buffer_release(&colouring.legend);
        colouring = colour_numbers(numbers, stream->sites.count);
    }
    release(numbers);
    return colouring;
}

void add_legend(Buffer *out, const Colouring *colouring, double left) {
    Buffer scratch = {0};
    Text lines = buffer_text(&colouring->legend);
    buffer_format(
        out, "<g class=\"legend\" transform=\"translate(%d)\" font-size=\"12\" fill=\"#1f2933\">\n",
        (int)left);
    for (int group = 0; lines.size; group++) {
        const Text label = unescaped(text_cut(&lines, '\n'), &scratch);
        const Text shown = {label.bytes,
                            utf8_valid_prefix((Text){label.bytes, MIN(label.size, LONGEST_LABEL)})};
        buffer_format(out,
                      "<circle cx=\"12\" cy=\"%d\" r=\"5\" fill=\"%s\"/><text x=\"24\" y=\"%d\">",
                      20 + 18 * group, colouring->colours[group], 24 + 18 * group);
        add_xml_text(out, shown);
        buffer_format(out, "%s</text>\n", shown.size < label.size ? "..." : "");
    }
    buffer_add_string(out, "</g>\n");
    buffer_release(&scratch);
}
