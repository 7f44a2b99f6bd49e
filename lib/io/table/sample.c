/* Choosing the delimiter. Each candidate cuts the first records, and the first that finds
 * coordinates in most of them wins, unless it leaves numbers uncut that a later one would find. */
#include "base/memory.h"
#include "io/source/geometry.h"
#include "io/table/names.h"
#include "io/table/table.h"
#include "io/text/numerals.h"

enum { SAMPLE_RECORDS = 200, SAMPLE_BYTES = 1 << 20 };

static const char delimiters[] = {'\t', ';', '|', ',', ' '};

typedef struct {
    Index good;     /* records with coordinates */
    Index doubtful; /* those of them that also hide two numbers in an earlier text */
    bool named;     /* a header above them names the coordinates */
} Score;

typedef enum { HIDES_NOTHING, HIDES_NUMBERS, IS_ONLY_NUMBERS } Hiding;

int numbers_in(Text field) {
    return is_geometry(field) ? 2 : is_numeral(field);
}

bool has_coordinates(const Record *record) {
    int numbers = 0;
    for (Index i = 0; i < record->count && numbers < 2; i++)
        numbers += numbers_in(record->fields[i].text);
    return numbers >= 2;
}

static Sample cut_sample(Text rest, char delimiter) {
    Sample sample = {delimiter, NEW(Record, 0), 0};
    for (size_t size = 0;
         rest.size && sample.count < SAMPLE_RECORDS && (size < SAMPLE_BYTES || sample.count < 3);) {
        Text after = rest;
        const Text line = text_cut(&after, '\n');
        if (is_decoration(line) || (is_comment(line) && !may_be_label(line))) {
            rest = after;
            continue;
        }
        Record record = {0};
        read_record(&rest, delimiter, &record);
        size += record.text.size;
        if (record.filled)
            PUSH(sample.records, sample.count, record);
        else
            release(record.fields);
        if (record.fault)
            break;
    }
    return sample;
}

void sample_release(Sample *sample) {
    for (Index i = 0; i < sample->count; i++)
        release(sample->records[i].fields);
    release(sample->records);
}

/* Whether another delimiter would find two numbers in a row inside a text. */
static Hiding hiding_of(Text text) {
    bool only_numbers = true, adjacent = false, after_number = false;
    for (size_t start = 0, end; start < text.size; start = end + 1) {
        for (end = start;
             end < text.size && !memchr(delimiters, text.bytes[end], sizeof delimiters);)
            end++;
        if (end == start)
            continue;
        const bool number = is_numeral((Text){text.bytes + start, end - start});
        adjacent |= number && after_number;
        only_numbers &= number;
        after_number = number;
    }
    return !adjacent ? HIDES_NOTHING : only_numbers ? IS_ONLY_NUMBERS : HIDES_NUMBERS;
}

/* The worst among the texts before a record's coordinates. */
static Hiding hiding_before_coordinates(const Record *record) {
    Hiding worst = HIDES_NOTHING;
    int numbers = 0;
    for (const Field *field = record->fields; numbers < 2; field++) {
        const int here = numbers_in(field->text);
        const Hiding hiding = here || field->quoted ? HIDES_NOTHING : hiding_of(field->text);
        worst = MAX(worst, hiding);
        numbers += here;
    }
    return worst;
}

static bool cuts_ewkt(const Record *record, char delimiter) {
    for (Index i = 0; delimiter == ';' && i < record->count; i++) {
        Text text = record->fields[i].text;
        while (text.size && is_digit(text_end(text)[-1]))
            text.size--;
        if (text.size >= 5 && is_among(text_after(text, text.size - 5), "SRID="))
            return true;
    }
    return false;
}

static Score score_of(const Sample *sample) {
    Score score = {0};
    bool named = false;
    for (const Record *record = sample->records; record < sample->records + sample->count;
         record++) {
        if (!has_coordinates(record)) {
            named |= !score.good && find_named_pair(record->fields, record->count).found;
            continue;
        }
        if (cuts_ewkt(record, sample->delimiter))
            continue;
        const Hiding hiding = named ? HIDES_NOTHING : hiding_before_coordinates(record);
        score.good += hiding != IS_ONLY_NUMBERS;
        score.doubtful += hiding == HIDES_NUMBERS;
    }
    score.named = named;
    return score;
}

Quoted delimiter_name(char delimiter) {
    return delimiter == '\t'  ? (Quoted){"tab"}
           : delimiter == ' ' ? (Quoted){"space"}
                              : quoted((Text){&delimiter, 1});
}

static size_t best_delimiter(const Source *source, const Score *scores) {
    Index most = 0;
    for (size_t i = 0; i < sizeof delimiters; i++)
        most = MAX(most, scores[i].good);
    for (size_t i = 0; i < sizeof delimiters; i++)
        if (scores[i].named && (scores[i].good || !most))
            return i;
    size_t best = 0;
    while (best + 1 < sizeof delimiters && 2 * scores[best].good <= most)
        best++;
    for (size_t i = best + 1; i < sizeof delimiters; i++)
        if (2 * scores[best].doubtful > scores[best].good && scores[i].good >= scores[best].good)
            source_fail(source, source->text.bytes,
                        "it is ambiguous whether %s or %s separates the columns; say which with "
                        "--delimiter",
                        delimiter_name(delimiters[best]).string,
                        delimiter_name(delimiters[i]).string);
    return best;
}

/* If no record has coordinates, the delimiter that is there gives the most useful message. */
static char delimiter_in_sight(Text text) {
    text.size = MIN(text.size, SAMPLE_BYTES);
    size_t i = 0;
    while (i + 1 < sizeof delimiters && !memchr(text.bytes, delimiters[i], text.size))
        i++;
    return delimiters[i];
}

Sample sample_table(const Source *source) {
    if (source->options.delimiter)
        return cut_sample(source->text, source->options.delimiter);
    Score scores[sizeof delimiters] = {{0}};
    for (size_t i = 0; i < sizeof delimiters; i++) {
        Sample sample = cut_sample(source->text, delimiters[i]);
        scores[i] = score_of(&sample);
        sample_release(&sample);
    }
    const size_t best = best_delimiter(source, scores);
    if (!scores[best].good && !scores[best].named)
        return cut_sample(source->text, delimiter_in_sight(source->text));
    return cut_sample(source->text, delimiters[best]);
}
