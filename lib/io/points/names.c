#include "io/points/names.h"

#include "base/random.h"

enum { FAMILIES = 3, GEOGRAPHIC = 2, MOST_CANDIDATES = 64 };

static const char *const axis_words[FAMILIES][2] = {
    {"x xcoord xpos", "y ycoord ypos"},
    {"easting eastings east", "northing northings north"},
    {"lon lng long longitude", "lat latitude"}};
static const char units[] = "m km cm mm um nm ft usft feet foot meter meters metre metres px pixel "
                            "pixels deg degree degrees dd";
static const char fillers[] = "coord coords coordinate pos position point in decimal utm wgs gps";

/* What a name says: "Northing (m)" is axis 1 of family 1, with nothing more. */
typedef struct {
    Column column;
    int family, axis; /* the family is -1 if the name is not a coordinate's */
    uint64_t more;    /* a hash of its other words, or 0 */
} Meaning;

/* The next run of letters or of digits; a capital after a small letter starts a new word. */
static Text next_word(Text *rest) {
    while (rest->size && !is_letter(*rest->bytes) && !is_digit(*rest->bytes))
        *rest = text_after(*rest, 1);
    size_t size = rest->size != 0;
    for (; size < rest->size; size++) {
        const char before = rest->bytes[size - 1], byte = rest->bytes[size];
        if (is_digit(before) ? !is_digit(byte) : !is_letter(byte) || (before >= 'a' && byte < 'a'))
            break;
    }
    const Text word = {rest->bytes, size};
    *rest = text_after(*rest, size);
    return word;
}

static bool take_axis_word(Meaning *meaning, Text word) {
    for (int i = 0; i < 2 * FAMILIES && meaning->family < 0; i++)
        if (is_among(word, axis_words[i / 2][i % 2])) {
            meaning->family = i / 2;
            meaning->axis = i % 2;
            return true;
        }
    return false;
}

static Meaning meaning_of(Text name, Column column) {
    Meaning meaning = {column, -1, 0, 0};
    name = text_cut(&name, '(');
    name = text_cut(&name, '[');
    for (Text word; (word = next_word(&name)).size;)
        if (!take_axis_word(&meaning, word) && !is_among(word, units) && !is_among(word, fillers))
            for (size_t i = 0; i < word.size; i++)
                meaning.more = scramble(meaning.more + (unsigned char)lower_case(word.bytes[i]));
    return meaning;
}

/* A pair ranks by its family, and below all those if its names say more, as "start_x" does. */
NamedPair find_named_pair(const Field *names, Index count) {
    Meaning candidates[MOST_CANDIDATES];
    size_t found = 0;
    for (Column column = 0; column < count && found < MOST_CANDIDATES; column++) {
        candidates[found] = meaning_of(names[column].text, column);
        found += candidates[found].family >= 0;
    }
    NamedPair best = {0};
    int best_rank = INT32_MAX, plain_pairs = 0;
    for (const Meaning *x = candidates; x < candidates + found; x++)
        for (const Meaning *y = candidates; y < candidates + found; y++) {
            if (x->axis != 0 || y->axis != 1 || x->family != y->family || x->more != y->more)
                continue;
            const int rank = x->family + (x->more ? FAMILIES : 0);
            plain_pairs += !x->more;
            best.ambiguous |= rank == best_rank;
            if (rank < best_rank)
                best =
                    (NamedPair){true, x->column, y->column, x->family == GEOGRAPHIC, false, false};
            best_rank = MIN(rank, best_rank);
        }
    best.rivalled = plain_pairs > 1;
    return best;
}

bool names_other_axis(Text x, Text y) {
    const Meaning first = meaning_of(x, 0), second = meaning_of(y, 1);
    return (first.family >= 0 && !first.more && first.axis == 1) ||
           (second.family >= 0 && !second.more && second.axis == 0);
}

Column find_name(const Field *names, Index count, Text wanted) {
    for (Column column = 0; column < count; column++)
        if (texts_equal(names[column].text, wanted))
            return column;
    for (Column column = 0; column < count; column++)
        if (equal_but_for_case(names[column].text, wanted))
            return column;
    for (Column column = 0; column < count; column++) {
        Text name = names[column].text;
        name = text_cut(&name, '(');
        if (equal_but_for_case(text_trimmed(text_cut(&name, '[')), wanted))
            return column;
    }
    return NO_INDEX;
}

bool is_unit(Text text) {
    Text rest = text;
    return text_is(text, "\xc2\xb0") ||
           (is_among(next_word(&rest), units) && !next_word(&rest).size);
}
