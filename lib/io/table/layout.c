/* From a sample to a layout: which record is the header, how wide the rows are, and
 * where the data starts. Nothing that could be a row of data is ever passed over. */
#include "base/memory.h"
#include "io/table/names.h"
#include "io/table/table.h"
#include "io/text/digits.h"
#include "io/text/numerals.h"

static bool is_data(const Record *record) {
    return !is_comment(record->text) && has_coordinates(record);
}

static void measure_widths(Survey *survey) {
    const Sample *sample = survey->sample;
    Index most_votes = 0;
    for (const Record *record = sample->records; record < sample->records + sample->count;
         record++) {
        if (!has_coordinates(record))
            continue;
        Index votes = 0;
        for (Index i = 0; i < sample->count; i++)
            votes +=
                sample->records[i].count == record->count && has_coordinates(&sample->records[i]);
        if (votes > most_votes)
            survey->usual_count = record->count;
        most_votes = MAX(most_votes, votes);
        if (2 * most_votes > sample->count)
            break;
    }
}

/* A column with any numbers and few words is numeric: gaps and damage must not shift the choice. */
static void classify_columns(Survey *survey) {
    const Sample *sample = survey->sample;
    survey->numbers = NEW_ZEROED(int, survey->usual_count);
    bool *is_data = NEW(bool, sample->count);
    for (size_t i = 0; i < sample->count; i++)
        is_data[i] =
            sample->records[i].count == survey->usual_count && has_coordinates(&sample->records[i]);
    for (Column column = 0; column < survey->usual_count; column++) {
        Index numbers = 0, words = 0, points = 0;
        for (const Record *record = sample->records; record < sample->records + sample->count;
             record++) {
            const Text field = field_text(record, column);
            if (!field.size || !is_data[record - sample->records])
                continue;
            const int found = numbers_in(field);
            numbers += found != 0;
            points += found == 2;
            words += !found && !is_broken_numeral(field);
        }
        survey->numbers[column] = numbers && numbers >= words ? 1 + (2 * points > numbers) : 0;
    }
    release(is_data);
}

/* pandas names unnamed columns 0, 1, ..., after an empty name for its index. */
static bool is_numbered_header(const Record *record) {
    uint64_t number = 0;
    for (Column column = 1; column < record->count; column++)
        if (!parse_unsigned(field_text(record, column), &number) || number != column - 1)
            return false;
    return record->count > 2 && !field_text(record, 0).size;
}

/* No column has the place 0, so whoever asks for it means a name. */
static bool wants_name_zero(const PointOptions *options) {
    for (Index axis = 0; axis < MOST_DIMENSIONS; axis++) {
        const Column model = options->first && !options->first->file.bare_width
                                 ? axis_column(options->first, axis)
                                 : NO_INDEX;
        if ((options->columns[axis].size && text_is(options->columns[axis], "0")) ||
            (model != NO_INDEX && text_is(own_column_name(options->first, model), "0")))
            return true;
    }
    return false;
}

static bool counts_from_zero(const Record *record) {
    uint64_t number;
    for (Column column = 0; column < record->count; column++)
        if (!parse_unsigned(field_text(record, column), &number) || number != column)
            return false;
    return record->count > 2;
}

/* Without that index its 0, 1, ... would do as a row. They are names if a word beside them stands
 * over numbers, or if all numbers below them have a point, as pandas writes them. */
static bool is_bare_numbered_header(const Survey *survey) {
    const Sample *sample = survey->sample;
    const Record *first = sample->records;
    uint64_t expected = 0, number = 0;
    bool names_numbers = false, over_fractions = sample->count > 3;
    if (first->count != survey->usual_count || sample->delimiter == ' ')
        return false;
    for (Column column = 0; column < first->count; column++) {
        const Text field = field_text(first, column);
        if (!is_numeral(field)) {
            names_numbers |= survey->numbers[column] && field.size && !is_broken_numeral(field);
            continue;
        }
        if (!parse_unsigned(field, &number) || number != expected++)
            return false;
        for (Index i = 1; i < sample->count && expected <= 2; i++) {
            const Text below = field_text(&sample->records[i], column);
            over_fractions &= !below.size || memchr(below.bytes, '.', below.size) ||
                              memchr(below.bytes, 'e', below.size);
        }
    }
    return expected >= 2 &&
           (names_numbers || over_fractions || wants_name_zero(&survey->source->options));
}

static void find_first_data(Survey *survey) {
    const Sample *sample = survey->sample;
    for (; survey->first_data < sample->count; survey->first_data++) {
        const Record *record = &sample->records[survey->first_data];
        int numbers = 0;
        for (Column column = 0; column < survey->usual_count; column++) {
            numbers += survey->numbers[column] ? numbers_in(field_text(record, column)) : 0;
        }
        const bool starts_as_title = numbers && survey->numbers[0] &&
                                     !numbers_in(field_text(record, 0)) &&
                                     record->filled != survey->usual_count;
        if (numbers >= 2 && !starts_as_title &&
            !(survey->first_data == 0 &&
              (is_numbered_header(record) || is_bare_numbered_header(survey))))
            break;
    }
    for (Index i = survey->first_data; i < sample->count; i++)
        survey->widest =
            MAX(survey->widest, is_data(&sample->records[i]) ? sample->records[i].filled : 0);
}

/* Cuts a line as a header. Between blanks, a unit in brackets belongs to the name before it. */
static void cut_header(Survey *survey, const char *start) {
    Record *header = &survey->header;
    Text rest = text_between(start, text_end(survey->source->text));
    read_record(&rest, survey->layout.delimiter, header);
    if (survey->layout.delimiter != ' ' || header->count <= survey->usual_count)
        return;
    Index kept = 1;
    for (const Field *field = header->fields + 1; field < header->fields + header->count; field++) {
        Field *last = &header->fields[kept - 1];
        if (!field->quoted && !last->quoted && strchr("([", *field->text.bytes))
            last->text = text_between(last->text.bytes, text_end(field->text));
        else
            header->fields[kept++] = *field;
    }
    header->count = header->filled = kept;
}

static bool names_coordinates(const Survey *survey) {
    const Record *header = &survey->header;
    const Text *wanted = survey->source->options.columns;
    for (int i = 0; i < 2 && wanted[i].size; i++)
        if (!is_numeral(wanted[i]) &&
            find_name(header->fields, header->count, wanted[i]) != NO_INDEX)
            return true;
    return find_named_pair(header->fields, header->count).found;
}

/* Whether the first column holds R's row names: numbers that count up or, under a header that names
 * the coordinates, any words or whole numbers beside coordinates with decimals. */
static bool has_row_names(const Survey *survey) {
    if (survey->usual_count <= 2 || is_rising(survey, 0, true))
        return survey->usual_count > 2;
    if (!names_coordinates(survey))
        return false;
    const NamedPair pair = find_named_pair(survey->header.fields, survey->header.count);
    if (pair.found && (!survey->numbers[pair.x + 1] || !survey->numbers[pair.y + 1]))
        return false;
    bool whole = true, decimals = false;
    for (Index i = survey->first_data; i < survey->sample->count; i++) {
        const Record *record = &survey->sample->records[i];
        if (record->count != survey->usual_count && is_data(record))
            return false;
        const Text next = field_text(record, pair.x + 1);
        whole &= parse_unsigned(field_text(record, 0), &(uint64_t){0});
        decimals |= memchr(next.bytes, '.', next.size) != NULL;
    }
    return !survey->numbers[0] ? pair.found && !survey->numbers[pair.x]
                               : whole && (decimals || is_rising(survey, 0, false));
}

static bool fits_as_header(const Survey *survey) {
    const Record *header = &survey->header;
    const Index usual = survey->usual_count;
    if (survey->layout.delimiter != ' ')
        return header->filled >= MIN(2, usual) && header->count + 1 >= MIN(usual, survey->widest);
    return header->count == usual ||
           (header->count + 1 == usual && (header->fields[0].quoted || has_row_names(survey))) ||
           (usual && !survey->numbers[usual - 1] && header->count >= 2 &&
            header->count <= survey->widest && names_coordinates(survey));
}

/* Whether a record above the first good one was meant as data. */
static bool is_damaged_row(const Survey *survey, const Record *record) {
    Index suspects = 0, words = 0;
    for (Column column = 0; column < record->filled; column++) {
        const Text field = field_text(record, column);
        const bool numeric = column < survey->usual_count && survey->numbers[column];
        const bool suspect = numbers_in(field) || is_broken_numeral(field);
        suspects += numeric && suspect;
        words += field.size && !suspect && (numeric || column >= survey->usual_count);
    }
    if (is_comment(record->text) || is_numbered_header(record) ||
        (record == survey->sample->records && is_bare_numbered_header(survey)))
        return false;
    if (suspects)
        return words == 0 || (words <= suspects && record->count == survey->usual_count);
    return words == 0 && record->filled > 1 && record->count == survey->usual_count;
}

/* The last line before a place that is not blank, if it is a comment: what follows its mark.
 * Geosoft has a rule, notes and the line's number between the names and the points. */
static const char *comment_before(const Source *source, const char *place) {
    const bool is_geosoft = source->text.bytes[0] == '/' && source->text.bytes[1] != '/';
    for (;;) {
        const Text above = text_trimmed(text_between(source->text.bytes, place));
        for (place = text_end(above); place > above.bytes && place[-1] != '\n';)
            place--;
        const Text line = text_between(place, text_end(above));
        if (!is_comment(line))
            return NULL;
        if (!is_geosoft || !(starts_line(line) || text_starts_with(line, "//") ||
                             is_decoration(text_after(line, 1))))
            return place + strspn(place, "#%/ ");
    }
}

static bool is_header_at(Survey *survey, const char *start, bool must_name) {
    cut_header(survey, start);
    if (must_name && !names_coordinates(survey))
        return false;
    return survey->header.filled && (!survey->usual_count || fits_as_header(survey));
}

/* A dash or an empty field stands for no unit. Nothing but those could be a row that lacks its
 * values, so that is worth a word. */
static bool is_row_of_units(const Survey *survey, const Record *record) {
    bool has_units = false, is_bare = true;
    for (Column column = 0; column < record->count; column++) {
        const Text field = field_text(record, column);
        if (numbers_in(field))
            return false;
        has_units |= is_unit(field);
        is_bare &= !field.size || is_among(field, "- [-] (-) --");
    }
    if (is_bare)
        source_warn(survey->source, record->text.bytes,
                    "%s is taken for a row of units and skipped", quoted(record->text).string);
    return has_units || is_bare;
}

/* Sets the header, if there is one, and returns the first record of the body. */
static Index find_header(Survey *survey) {
    const Record *records = survey->sample->records;
    const Index first = survey->first_data, count = survey->sample->count;
    for (Index i = first; i-- > 0;) /* "#x,y" is a comment mark and names, "#,x,y" three names */
        if (is_header_at(survey,
                         records[i].text.bytes +
                             (*records[i].text.bytes == '#' && is_letter(records[i].text.bytes[1])),
                         true))
            return i + 1 + (i + 1 < count && is_row_of_units(survey, &records[i + 1]));
    Index start = first;
    while (start && is_damaged_row(survey, &records[start - 1]))
        start--;
    const bool has_units = first > 1 && is_row_of_units(survey, &records[first - 1]);
    start = has_units ? first : start;
    const Index above = start - has_units;
    if (above && !is_comment(records[above - 1].text) &&
        is_header_at(survey, records[above - 1].text.bytes, false))
        return start;
    const char *comment =
        start < count ? comment_before(survey->source, records[start].text.bytes) : NULL;
    if (comment && is_header_at(survey, comment, true))
        return start;
    survey->header.count = 0;
    return start;
}

/* Lines above the header, or above the data if there is none, are titles. */
static void review_titles(Survey *survey, Index start) {
    const Record *records = survey->sample->records, *title = NULL;
    const Record *header = &survey->header;
    Index count = 0;
    for (Index i = 0;
         i < start && (!header->count || text_end(records[i].text) < header->text.bytes); i++) {
        if (is_comment(records[i].text))
            continue;
        if (!header->count && find_named_pair(records[i].fields, records[i].count).found &&
            records[i].count <= survey->usual_count + 1 + (survey->layout.delimiter == ' '))
            source_fail(survey->source, records[i].text.bytes,
                        "this header has %u names but the rows have %u fields; quote what holds a "
                        "delimiter, or set --delimiter and --decimal",
                        records[i].count, survey->usual_count);
        title = count++ ? title : &records[i];
    }
    if (count == 1)
        source_warn(survey->source, title->text.bytes, "%s is taken for a title and skipped",
                    quoted(title->text).string);
    else if (count)
        source_warn(survey->source, title->text.bytes,
                    "%u lines, from %s on, are taken for a title and skipped", count,
                    quoted(title->text).string);
}

/* R leaves out the name of the column of row names. */
static bool lacks_first_name(const Survey *survey) {
    const Record *header = &survey->header;
    if (survey->first_data == survey->sample->count || header->count + 1 != survey->usual_count ||
        survey->widest != survey->usual_count)
        return false;
    return survey->sample->records[survey->first_data].fields[0].quoted ? header->fields[0].quoted
                                                                        : has_row_names(survey);
}

static void set_widths(Survey *survey) {
    Layout *layout = &survey->layout;
    const Record *header = &survey->header;
    const Index shift = header->count && lacks_first_name(survey);
    if (shift && !header->fields[0].quoted && !is_rising(survey, 0, true))
        source_warn(survey->source, header->text.bytes,
                    "the header is one name short, so the first column is taken for row names, as "
                    "R writes them");
    for (Column column = 0; column < survey->usual_count; column++)
        layout->required = survey->numbers[column] ? column + 1 : layout->required;
    layout->width =
        header->count ? header->filled + shift : MIN(survey->usual_count, survey->widest);
    layout->spare_width = header->count ? header->count + shift : survey->usual_count;
    if (!header->count &&
        survey->widest > survey->usual_count) /* a label that only some rows have */
        for (Index i = survey->first_data; i < survey->sample->count; i++) {
            const Text extra = field_text(&survey->sample->records[i], survey->usual_count);
            if (extra.size && !is_numeral(extra) && is_data(&survey->sample->records[i]))
                layout->width = layout->spare_width =
                    layout->delimiter == ' ' ? survey->usual_count + 1 : survey->widest;
        }
    layout->open_ended = layout->delimiter == ' ' && layout->width > layout->required;
    for (Index i = survey->first_data;
         layout->open_ended && !header->count && i < survey->sample->count; i++)
        if (survey->sample->records[i].count != survey->usual_count &&
            !survey->source->options.columns[0].size)
            layout->width = layout->spare_width = layout->required + 1; /* free text */
    if (!header->count)
        return;
    layout->header = header->text;
    layout->names = NEW(Field, layout->spare_width);
    layout->names[0] = (Field){text_of(""), false};
    memcpy(layout->names + shift, header->fields, header->count * sizeof(Field));
}

/* Where a header and a delimiter mark the columns, attributes at the end may be left off. */
static void fit_widths_to_coordinates(Layout *layout) {
    if (layout->names && layout->delimiter != ' ')
        layout->required = 0;
    layout->required = MAX(layout->required, MAX(layout->x, layout->y) + 1);
    layout->width = MAX(layout->width, MAX(layout->x, layout->y) + 1);
    layout->open_ended &= layout->width > layout->required;
}

/* Whether the first line counts the rows that follow it, up to the end or to the next such line, as
 * in a PTS file. Before rows of three or more numbers it can be nothing else, so it must be true.
 */
static bool counts_scans(const Survey *survey) {
    const Record *first = survey->sample->records;
    Text rest = text_between(first->text.bytes, text_end(survey->source->text)),
         line = next_line(&rest);
    uint64_t count, next = 0;
    if (first->count != 1 || !parse_unsigned(line, &count))
        return false;
    for (; line.size; count = next) {
        const char *place = line.bytes;
        uint64_t found = 0;
        while ((line = next_line(&rest)).size && !parse_unsigned(line, &next))
            found++;
        if (found != count && survey->usual_count > 2)
            source_fail(survey->source, place, "this line counts %llu points, but %llu follow",
                        (unsigned long long)count, (unsigned long long)found);
        if (found != count)
            return false;
    }
    return true;
}

/* The body starts with the comments above its first record, since one may prove to be a row. */
static Text body_from(const Survey *survey, Index start) {
    const Sample *sample = survey->sample;
    const Text text = survey->source->text;
    const char *first = start ? text_end(sample->records[start - 1].text) : text.bytes;
    if (survey->header.count)
        first = MAX(first, text_end(survey->header.text));
    return text_between(first + (first != text.bytes && *first == '\n'), text_end(text));
}

/* Over whole numbers that header would do as a point. Of two columns, 0,1 is too ordinary a point
 * to doubt. */
static void refuse_counting_row(const Survey *survey) {
    const Sample *sample = survey->sample;
    if (survey->header.count || sample->delimiter == ' ' || sample->count < 2 ||
        !counts_from_zero(sample->records) || survey->source->options.columns[0].size)
        return;
    Buffer names = {0}, places = {0};
    for (Index axis = 0; axis < MAX(survey->source->options.dimensions, 2); axis++) {
        buffer_format(&names, "%s%u", axis ? "," : "", axis);
        buffer_format(&places, "%s%u", axis ? "," : "", axis + 1);
    }
    source_fail(survey->source, sample->records->text.bytes,
                "if %s is a header, as pandas numbers its columns, use --columns %s; if it is a "
                "point, --columns %s",
                quoted(sample->records->text).string, names.bytes, places.bytes);
}

Layout table_layout(Source *source, const Sample *sample) {
    Survey survey = {
        .source = source,
        .sample = sample,
        .layout = {.delimiter = sample->delimiter, .ignored = NO_INDEX, .is_users_own = true}};
    const Record *records = sample->records;
    measure_widths(&survey);
    classify_columns(&survey);
    find_first_data(&survey);
    Index start = find_header(&survey);
    if (!survey.usual_count && !(survey.header.count && names_coordinates(&survey))) {
        survey.header.count = 0; /* with no coordinates in sight, the first row gets the message */
        start = sample->count > 1 && !is_damaged_row(&survey, records) &&
                !numbers_in(field_text(records, 0)) && numbers_in(field_text(records + 1, 0));
    } else if (start == 0 && counts_scans(&survey)) {
        source_warn(source, records->text.bytes, "%s is taken for the number of rows",
                    quoted(records->text).string);
        survey.layout.has_scans = true;
        start = 1;
    } else {
        if (survey.header.count && start == 1 && is_bare_numbered_header(&survey))
            source_warn(source, records->text.bytes,
                        "%s is taken for a header, as pandas numbers its columns; if it is a "
                        "point, put a header above it",
                        quoted(records->text).string);
        refuse_counting_row(&survey);
        review_titles(&survey, start);
    }
    survey.layout.body = body_from(&survey, start);
    set_widths(&survey);
    choose_coordinates(&survey);
    fit_widths_to_coordinates(&survey.layout);
    choose_further_coordinates(&survey);
    release(survey.numbers);
    release(survey.header.fields);
    return survey.layout;
}
