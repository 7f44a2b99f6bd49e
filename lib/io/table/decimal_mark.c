/* Choosing the decimal mark. */
#include "base/memory.h"
#include "base/threads.h"
#include "io/table/table.h"
#include "io/text/numerals.h"

enum { ENOUGH_RECORDS = 200 };

#include <stdatomic.h>

typedef struct {
    uint64_t for_point, for_comma; /* numbers that can be read in only one way */
} Votes;

typedef struct {
    Votes coordinates, attributes;
    Text doubtful; /* the first coordinate that can be read in both */
} Evidence;

static void weigh(Evidence *evidence, Text field, bool is_coordinate) {
    const Numeral by_point = read_numeral(field, '.', NULL),
                  by_comma = read_numeral(field, ',', NULL);
    Votes *votes = is_coordinate ? &evidence->coordinates : &evidence->attributes;
    votes->for_point += by_point && !by_comma;
    votes->for_comma += by_comma && !by_point;
    if (is_coordinate && by_point && by_comma && by_point != by_comma &&
        (!evidence->doubtful.size || by_point == GROUPED_NUMERAL))
        evidence->doubtful = memchr(evidence->doubtful.bytes, ',', evidence->doubtful.size)
                                 ? evidence->doubtful
                                 : field;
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
            if (seen < ENOUGH_RECORDS || column == layout->x || column == layout->y)
                weigh(&evidence, record.fields[column].text,
                      column == layout->x || column == layout->y);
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

char decimal_mark(Source *source, const Layout *layout) {
    const Text body = layout->body;
    if (source->options.decimal)
        return source->options.decimal;
    if (layout->x == layout->y ||
        (layout->delimiter != ';' && !has_byte(body, layout->delimiter == ',' ? '"' : ',')))
        return '.';
    const Evidence evidence = gather_evidence(layout);
    const bool settled = evidence.coordinates.for_point + evidence.coordinates.for_comma != 0;
    const Votes votes = settled ? evidence.coordinates : evidence.attributes;
    if (settled || !evidence.doubtful.size)
        return settled && votes.for_comma > votes.for_point ? ',' : '.';
    if (!votes.for_point != !votes.for_comma)
        return votes.for_comma ? ',' : '.';
    const Quoted example = quoted(evidence.doubtful);
    const bool has_comma = memchr(evidence.doubtful.bytes, ',', evidence.doubtful.size) != NULL;
    if (has_comma && layout->delimiter != ';')
        source_fail(source, evidence.doubtful.bytes,
                    "it is ambiguous whether the comma in %s marks decimals or thousands; use "
                    "--decimal , or --decimal .",
                    example.string);
    if (layout->delimiter == ';')
        source_warn(source, evidence.doubtful.bytes,
                    "%s is read as having decimals; if it groups thousands, use --decimal %c",
                    example.string, has_comma ? '.' : ',');
    return has_comma ? ',' : '.';
}
