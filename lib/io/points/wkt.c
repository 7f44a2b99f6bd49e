#include "io/points/wkt.h"

#include "io/points/collector.h"

enum { MOST_NESTING = 100 };

static const char other_shapes[] = "LINESTRING MULTILINESTRING POLYGON MULTIPOLYGON";

/* The words before a geometry's bracket. */
typedef struct {
    Text shape;
    const char *more; /* the names of ordinates after y */
    bool empty;
} Tag;

/* Moves past white space, and then past this byte if it is there. */
static bool take(Text *rest, char byte) {
    while (rest->size && (is_blank(*rest->bytes) || *rest->bytes == '\n'))
        *rest = text_after(*rest, 1);
    const bool found = rest->size && *rest->bytes == byte;
    *rest = text_after(*rest, found);
    return found;
}

static Text take_letters(Text *rest) {
    take(rest, ' ');
    size_t size = 0;
    while (size < rest->size && is_letter(rest->bytes[size]))
        size++;
    const Text word = {rest->bytes, size};
    *rest = text_after(*rest, size);
    return word;
}

/* Reads up to and with the bracket, or the word EMPTY. */
static bool take_tag(Text *rest, Tag *tag) {
    *tag = (Tag){take_letters(rest), "zm", false};
    if (is_among(tag->shape, "SRID") && take(rest, '=')) {
        text_cut(rest, ';');
        tag->shape = take_letters(rest);
    }
    Text word = take_letters(rest);
    if (is_among(word, "Z M ZM")) {
        tag->more = is_among(word, "M") ? "mz" : "zm";
        word = take_letters(rest);
    }
    tag->empty = is_among(word, "EMPTY");
    return tag->empty || (!word.size && take(rest, '('));
}

/* Reads the words before a comma or bracket; 5 stands for too many. */
static size_t take_ordinates(Text *rest, Text ordinates[5]) {
    size_t count = 0;
    for (; count < 5; count++) {
        take(rest, ' ');
        const size_t size = strcspn(rest->bytes, " \t\n,()\"");
        ordinates[count] = (Text){rest->bytes, MIN(size, rest->size)};
        if (!ordinates[count].size)
            break;
        *rest = text_after(*rest, ordinates[count].size);
    }
    return count;
}

bool split_wkt_point(Text field, Text coordinates[2], Text *extra) {
    Tag tag;
    Text ordinates[5];
    if (!take_tag(&field, &tag) || tag.empty || !is_among(tag.shape, "POINT POINTZ"))
        return false;
    const size_t count = take_ordinates(&field, ordinates);
    if (count < 2 || count > 4 || !take(&field, ')') || text_trimmed(field).size)
        return false;
    coordinates[0] = ordinates[0];
    coordinates[1] = ordinates[1];
    if (count > 2)
        *extra = text_between(ordinates[2].bytes, text_end(ordinates[count - 1]));
    return true;
}

static Text without_comments(Text rest) {
    while (take(&rest, '#'))
        text_cut(&rest, '\n');
    return rest;
}

/* A first line that goes on after its point is a table's. */
bool is_wkt(const Source *source) {
    Text rest = without_comments(source->text);
    Tag tag;
    if (!take_tag(&rest, &tag))
        return false;
    if (!is_among(tag.shape, "POINT POINTZ"))
        return is_among(tag.shape, "MULTIPOINT GEOMETRYCOLLECTION") ||
               is_among(tag.shape, other_shapes);
    Text ordinates[5];
    if (!tag.empty && (take_ordinates(&rest, ordinates) < 2 || !take(&rest, ')')))
        return false;
    Text line = text_cut(&rest, '\n');
    if (!take(&line, ','))
        take(&line, ';');
    return !text_trimmed(line).size || take_tag(&line, &tag);
}

static void expect(const Collector *collector, Text *rest, char byte) {
    if (!take(rest, byte))
        source_fail(collector->source, rest->bytes, "expected '%c' in this WKT but got %s", byte,
                    rest->size ? quoted(text_cut(rest, '\n')).string : "the end");
}

static void read_position(Collector *collector, Text *rest, const Tag *tag) {
    Text ordinates[5];
    const size_t count = take_ordinates(rest, ordinates);
    if (count > 4)
        source_fail(collector->source, ordinates[0].bytes, "a WKT point has at most four numbers");
    collector_forget(collector);
    collector_add(collector, ordinates[0].bytes, ordinates, count, tag->more);
}

static void skip_brackets(Text *rest) {
    for (size_t open = 1; open && rest->size; *rest = text_after(*rest, 1))
        open = open + (*rest->bytes == '(') - (*rest->bytes == ')');
}

static void read_geometry(Collector *collector, Text *rest, int depth) {
    const Text start = *rest = without_comments(*rest);
    Tag tag;
    if (!take_tag(rest, &tag) || depth > MOST_NESTING)
        source_fail(collector->source, start.bytes,
                    depth > MOST_NESTING ? "the WKT is nested deeper than the limit of 100 at %s"
                                         : "expected a WKT geometry but got %s",
                    quoted((Text){start.bytes, strcspn(start.bytes, "\n")}).string);
    const bool single = is_among(tag.shape, "POINT POINTZ"),
               collection = is_among(tag.shape, "GEOMETRYCOLLECTION");
    if (single ? tag.empty : !collection && !is_among(tag.shape, "MULTIPOINT")) {
        collector_reject(collector, start.bytes, tag.shape, single ? "is empty" : "is not a point");
        if (!tag.empty)
            skip_brackets(rest);
        return;
    }
    if (tag.empty)
        return;
    do {
        const bool bracketed = !single && !collection && take(rest, '(');
        if (collection)
            read_geometry(collector, rest, depth + 1);
        else
            read_position(collector, rest, &tag);
        if (bracketed)
            expect(collector, rest, ')');
    } while (!single && take(rest, ','));
    expect(collector, rest, ')');
}

void read_wkt(Source *source) {
    Collector collector = {.source = source};
    for (Text rest = source->text; (rest = without_comments(rest)).size;) {
        read_geometry(&collector, &rest, 0);
        if (!take(&rest, ','))
            take(&rest, ';');
    }
    collector_finish(&collector);
}
