/* Choosing the decimal mark. */
#include "base/memory.h"
#include "base/threads.h"
#include "io/table/table.h"
#include "io/text/digits.h"
#include "io/text/numerals.h"

enum { ENOUGH_RECORDS = 200 };

#include <stdatomic.h>

typedef struct {
    uint64_t for_point, for_comma; /* numbers that can be read in only one way */
} Votes;

typedef struct {
    Votes coordinates, attributes;
    Text doubtful;           /* the first coordinate that can be read in both */
    Text doubtful_attribute; /* the first with a comma that can */
    bool has_whole;          /* some coordinate has two or three digits and no mark */
} Evidence;

static void weigh(Evidence *evidence, Text field, bool of_coordinate) {
    const Numeral by_point = read_numeral(field, '.', NULL),
                  by_comma = read_numeral(field, ',', NULL);
    Votes *votes = of_coordinate ? &evidence->coordinates : &evidence->attributes;
    votes->for_point += by_point && !by_comma;
    votes->for_comma += by_comma && !by_point;
    evidence->has_whole |=
        of_coordinate && field.size > 1 && field.size <= 3 && parse_unsigned(field, &(uint64_t){0});
    if (!of_coordinate && by_point == GROUPED_NUMERAL && by_comma &&
        !evidence->doubtful_attribute.size)
        evidence->doubtful_attribute = field;
    if (of_coordinate && by_point && by_comma && by_point != by_comma &&
        (!evidence->doubtful.size || by_point == GROUPED_NUMERAL))
        evidence->doubtful = memchr(evidence->doubtful.bytes, ',', evidence->doubtful.size)
                                 ? evidence->doubtful
                                 : field;
}

static bool is_coordinate(const Layout *layout, Column column) {
    for (Index i = 0; i < layout->further.count; i++)
        if (layout->further.columns[i] == column)
            return true;
    return column == layout->x || column == layout->y;
}

/* Reads on past the first records only while they leave the matter open. */
static Evidence gather_evidence(const Layout *layout) {
    Evidence evidence = {.doubtful = text_of("")};
    Record record = {0};
    Text rest = layout->body;
    for (uint64_t seen = 0; rest.size && !record.fault; seen++) {
        if (seen >= ENOUGH_RECORDS &&
            evidence.coordinates.for_point + evidence.coordinates.for_comma)
            break;
        if (is_comment(rest)) {
            text_cut(&rest, '\n');
            continue;
        }
        read_record(&rest, layout->delimiter, &record);
        for (Column column = 0; column < record.count; column++)
            if (seen < ENOUGH_RECORDS || is_coordinate(layout, column))
                weigh(&evidence, record.fields[column].text, is_coordinate(layout, column));
    }
    release(record.fields);
    return evidence;
}

enum { SEARCH_BLOCK = 256 };

typedef struct {
    Text text;
    char byte;
    atomic_bool found;
} MarkEvidence;

static void search_blocks(void *context, Slice slice) {
    MarkEvidence *search = context;
    const size_t end = MIN(slice.hi * SEARCH_BLOCK, search->text.size);
    if (!search->found && memchr(search->text.bytes + slice.lo * SEARCH_BLOCK, search->byte,
                                 end - slice.lo * SEARCH_BLOCK))
        search->found = true;
}

static bool has_byte(Text text, char byte) {
    MarkEvidence search = {text, byte, false};
    parallel_slices(text.size / SEARCH_BLOCK + 1, search_blocks, &search);
    return search.found;
}

/* Nothing in the file settles what its doubtful number means. Between semicolons its mark is taken
 * for a decimal one, unless short whole numbers beside it look like those below a thousand. */
static char guess_mark(const Source *source, const Layout *layout, const Evidence *evidence,
                       Text doubtful) {
    const Columns *first = source->options.first;
    const bool has_comma = memchr(doubtful.bytes, ',', doubtful.size) != NULL;
    if (first && first->file.decimal == ',' && (has_comma || layout->delimiter == ';'))
        return ',';
    if (layout->delimiter == ';' ? evidence->doubtful.size && evidence->has_whole : has_comma)
        source_fail(source, doubtful.bytes,
                    "it is ambiguous whether the %s in %s marks decimals or thousands; use "
                    "--decimal , or --decimal .",
                    has_comma ? "comma" : "point", quoted(doubtful).string);
    return has_comma ? ',' : '.';
}

/* Whole coordinates say nothing, and then only between semicolons do the attributes decide. */
static char mark_by_votes(const Source *source, const Layout *layout, const Evidence *evidence) {
    const Votes own = evidence->coordinates, others = evidence->attributes;
    if (own.for_point + own.for_comma)
        return own.for_comma > own.for_point ? ',' : '.';
    if (!evidence->doubtful.size && (layout->delimiter != ';' || others.for_point))
        return '.';
    if (!others.for_point != !others.for_comma)
        return others.for_comma ? ',' : '.';
    const Text doubtful =
        evidence->doubtful.size ? evidence->doubtful : evidence->doubtful_attribute;
    return (char)(doubtful.size ? guess_mark(source, layout, evidence, doubtful) : '.');
}

bool choose_decimal_marks(Source *source, Layout *layout) {
    const char given = source->options.decimal;
    const bool may_have_commas =
        given != ',' && layout->x != layout->y &&
        (layout->delimiter == ';' || has_byte(layout->body, layout->delimiter == ',' ? '"' : ','));
    Evidence evidence = may_have_commas ? gather_evidence(layout) : (Evidence){0};
    const bool is_settled =
        given || evidence.coordinates.for_point + evidence.coordinates.for_comma;
    if (!is_settled && source->rest && evidence.doubtful.size) { /* a later part may settle it */
        const size_t above = (size_t)(layout->body.bytes - source->text.bytes);
        source_start_part(source, source->text.bytes, true);
        layout->body = text_after(source->text, above);
        evidence = gather_evidence(layout);
    }
    layout->decimal = (char)(given ? given : mark_by_votes(source, layout, &evidence));
    if (layout->decimal == ',' || (given && evidence.doubtful_attribute.size))
        layout->attribute_mark = layout->decimal;
    return is_settled;
}
