#include "io/table/names.h"

#include "base/memory.h"
#include "base/random.h"
#include "io/text/numerals.h"

enum { FAMILIES = 3, PLAIN = 0, GRID = 1, GEOGRAPHIC = 2, MOST_CANDIDATES = 64, LONGEST_WORD = 40 };

static const char *const usual_words[FAMILIES][2] = {
    {"x xcoord xpos", "y ycoord ypos"},
    {"easting eastings east", "northing northings north"},
    {"lon lng long longitude", "lat latitude"}};
static const char *const rarer_words[FAMILIES][2] = {
    {"cx abscissa abscisse abscisa ascissa", "cy ordinate ordonnee ordenada ordinata"},
    {"e rechtswert rechts rw ost ostwert osten este est leste oost",
     "n hochwert hoch hw nord nordwert norden norte noord"},
    {"longitud longitudine lange laenge langengrad laengengrad lengte lengtegraad",
     "latitud latitudine breite breitengrad breedte breedtegraad"}};
static const char units[] = "m km cm mm um nm ft usft feet foot meter meters metre metres px pixel "
                            "pixels deg degree degrees dd";
static const char fillers[] =
    "coord coords coordinate pos position point in decimal dec utm wgs gps geo koord koordinate "
    "wert "
    "coordenada coordonnee coordinata coordinaat geographische geografische";
static const char ids[] =
    "id no nr num number nummer numero index idx fid gid oid pid uid objectid "
    "pointid geonameid ptno pktnr punktnr punktnummer puntnummer";
static const char doubts[] =
    "err error errors acc accuracy sd std stdev stddev sigma rms rmse residual "
    "uncertainty precision fehler genauigkeit erreur erro errore fout";

/* In lower case and without accents. */
typedef struct {
    char letters[LONGEST_WORD];
    size_t size;
} Word;

/* What a name says: "Northing (m)" is axis 1 of the family GRID, with nothing more. */
typedef struct {
    Column column;
    int family, axis; /* the family is -1 if the name is not a coordinate's */
    bool rare, geographic;
    bool is_letter; /* the axis is just E or N */
    bool excluded;  /* it says id or error */
    uint64_t more;  /* a hash of its other words, or 0 */
} Meaning;

/* The ASCII letter or digit that a text starts with, under any accent, or else 0. */
static char first_letter(Text text, size_t *size) {
    static const char from_0xc0[] =
        "AAAAAAACEEEEIIIIDNOOOOO\0OUUUUYTsaaaaaaaceeeeiiiidnooooo\0ouuuuyty";
    const bool accented = text.size > 1 && text.bytes[0] == '\xc3';
    *size = 1U + accented;
    if (accented)
        return from_0xc0[text.bytes[1] & 0x3f];
    return (char)(text.size && (is_letter(*text.bytes) || is_digit(*text.bytes)) ? *text.bytes : 0);
}

/* Digits part from letters, and a capital starts a word in decimalLatitude and GPSLatitude. */
static bool starts_word(char before, char letter, char after) {
    return is_digit(before) != is_digit(letter) ||
           (!is_digit(letter) && letter < 'a' && (before >= 'a' || after >= 'a'));
}

/* False at the end. */
static bool next_word(Text *rest, Word *word) {
    char before = 0;
    word->size = 0;
    for (size_t size, unused; rest->size; *rest = text_after(*rest, size)) {
        const char letter = first_letter(*rest, &size);
        if (before && (!letter ||
                       starts_word(before, letter, first_letter(text_after(*rest, size), &unused))))
            break;
        if (letter && word->size < LONGEST_WORD)
            word->letters[word->size++] = lower_case(letter);
        before = letter;
    }
    return word->size != 0;
}

static Meaning axis_of_word(Text word) {
    for (int i = 0; i < 4 * FAMILIES; i++) {
        const int family = i / 2 % FAMILIES;
        const bool rare = i >= 2 * FAMILIES;
        if (is_among(word, (rare ? rarer_words : usual_words)[family][i % 2]))
            return (Meaning){.family = family,
                             .axis = i % 2,
                             .rare = rare,
                             .geographic = family == GEOGRAPHIC,
                             .is_letter = rare && word.size == 1};
    }
    return (Meaning){.family = -1};
}

/* Also sees through a filler that is written in one with the axis, as in UTMX. */
static Meaning axis_in_word(Text word) {
    Meaning found = axis_of_word(word);
    for (size_t cut = 1; found.family < 0 && cut < word.size && !is_digit(*word.bytes); cut++) {
        const Text head = {word.bytes, cut}, tail = text_after(word, cut);
        if (is_among(head, fillers) || is_among(tail, fillers))
            found = axis_of_word(is_among(head, fillers) ? tail : head);
        if (found.is_letter && !is_among(head, "utm") && !is_among(tail, "utm coord"))
            found.family = -1;
        found.rare = true;
    }
    return found;
}

static void add_more(Meaning *meaning, Text word) {
    meaning->more = scramble(meaning->more + text_hash(word));
}

/* A direction beside x or y says which way it runs: surveyors' X is often north. */
static void take_word(Meaning *meaning, Text word, bool in_brackets) {
    if (is_digit(*word.bytes)) { /* no list has a number, and wide tables have many */
        if (!in_brackets)
            add_more(meaning, word);
        return;
    }
    const Meaning found = axis_in_word(word);
    if (found.family > PLAIN && !found.is_letter && meaning->family == PLAIN) {
        meaning->axis = found.axis;
        meaning->geographic = found.geographic;
    } else if (in_brackets || is_among(word, units) || is_among(word, fillers)) {
        return;
    } else if (found.family >= 0 && (meaning->family < 0 || meaning->is_letter)) {
        const Meaning before = *meaning;
        *meaning = found;
        meaning->more = before.more + before.is_letter;
        meaning->excluded = before.excluded;
    } else if (meaning->family <= PLAIN || (found.family != PLAIN && !found.is_letter)) {
        meaning->excluded |= is_among(word, ids) || is_among(word, doubts);
        add_more(meaning, word);
    }
}

static Meaning meaning_of(Text name, Column column) {
    Meaning meaning = {.family = -1};
    Text head = name;
    head = text_cut(&head, '(');
    head = text_cut(&head, '[');
    Text tail = text_after(name, head.size);
    Word word;
    while (next_word(&head, &word))
        take_word(&meaning, (Text){word.letters, word.size}, false);
    while (next_word(&tail, &word))
        take_word(&meaning, (Text){word.letters, word.size}, true);
    meaning.column = column;
    return meaning;
}

/* A bare E and N mean too many things, unless they stand side by side. */
static bool is_pair(const Meaning *x, const Meaning *y) {
    return x->axis == 0 && y->axis == 1 && x->family == y->family && x->more == y->more &&
           (!x->is_letter || !y->is_letter || x->column + 1 == y->column ||
            y->column + 1 == x->column);
}

/* A pair ranks by its family; rarer names come after all those, and last the names that say more,
 * as "start_x" does. */
static NamedPair best_pair(const Field *names, Index count, bool only_degrees) {
    Meaning candidates[MOST_CANDIDATES];
    size_t found = 0;
    for (Column column = 0; column < count && found < MOST_CANDIDATES; column++) {
        if (is_numeral(names[column].text))
            continue;
        candidates[found] = meaning_of(names[column].text, column);
        found += candidates[found].family >= 0 && !candidates[found].excluded &&
                 (candidates[found].geographic || !only_degrees);
    }
    NamedPair best = {0};
    int best_rank = INT32_MAX, pairs = 0, plain_pairs = 0;
    for (const Meaning *x = candidates; x < candidates + found; x++)
        for (const Meaning *y = candidates; y < candidates + found; y++) {
            if (!is_pair(x, y))
                continue;
            const int rank = x->family + FAMILIES * ((x->rare || y->rare) + 2 * (x->more != 0));
            pairs++;
            plain_pairs += !x->more;
            best.ambiguous |= rank == best_rank;
            if (rank < best_rank)
                best = (NamedPair){
                    .found = true, .x = x->column, .y = y->column, .geographic = x->geographic};
            best_rank = MIN(rank, best_rank);
        }
    best.rivalled = (best_rank < FAMILIES ? plain_pairs : pairs) > 1;
    return best;
}

NamedPair find_wanted_pair(const Field *names, Index count, bool wants_degrees) {
    const NamedPair pair = best_pair(names, count, wants_degrees);
    return pair.found || !wants_degrees ? pair : best_pair(names, count, false);
}

/* What "X_umap_2" says: a method, an axis, and a hash of its words. */
typedef struct {
    size_t rank; /* of the method, from 1; 0 if the name is of another sort */
    Index number;
    uint64_t stem;
} AxisName;

static AxisName axis_name_of(Text name) {
    static const char *const methods[] = {
        "umap", "tsne sne", "phate pacmap trimap isomap lle mds nmds",
        "pc pca pcoa dc ic ica ld lda", "dim dimension comp component axis emb embed embedding"};
    AxisName axis = {0};
    Word word, last = {.size = 0};
    name = text_cut(&name, '(');
    while (next_word(&name, &word) && !is_digit(*word.letters)) {
        axis.stem = scramble(axis.stem + text_hash((Text){word.letters, word.size}));
        last = word;
    }
    if (word.size != 1 || next_word(&name, &(Word){0}))
        return axis;
    axis.number = (Index)(*word.letters - '0');
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        axis.rank = is_among((Text){last.letters, last.size}, methods[i]) ? i + 1 : axis.rank;
    return axis;
}

/* The columns with this stem, as far as their numbers run on from 0 or 1. */
static NumberedAxes axes_with_stem(const AxisName *axes, Index count, uint64_t stem) {
    NumberedAxes found = {0};
    for (Index number = 0; found.count < MOST_AXES && number <= found.count + 1; number++) {
        Column column = 0;
        while (column < count &&
               (!axes[column].rank || axes[column].stem != stem || axes[column].number != number))
            column++;
        if (column == count && number)
            break;
        found.columns[found.count] = column;
        found.count += column < count;
    }
    return found;
}

Index embedding_axis(Text name) {
    const AxisName axis = axis_name_of(name);
    return axis.rank ? axis.number : 0;
}

NumberedAxes find_numbered_axes(const Field *names, Index count) {
    AxisName *axes = NEW(AxisName, count);
    for (Column column = 0; column < count; column++)
        axes[column] = axis_name_of(names[column].text);
    NumberedAxes best = {0};
    for (Column column = 0, tried = 0; column < count && tried < MOST_CANDIDATES; column++) {
        if (!axes[column].rank || axes[column].number != 1)
            continue;
        tried++;
        const NumberedAxes found = axes_with_stem(axes, count, axes[column].stem);
        const bool has_rival = best.count;
        if (found.count >= 2 && (!has_rival || axes[column].rank < axes[*best.columns].rank))
            best = found;
        best.rivalled |= has_rival && found.count >= 2;
    }
    release(axes);
    return best;
}

bool names_other_axis(Text x, Text y) {
    const Meaning first = meaning_of(x, 0), second = meaning_of(y, 1);
    return (first.family >= 0 && !first.more && first.axis == 1) ||
           (second.family >= 0 && !second.more && second.axis == 0);
}

HeightName height_name(Text name) {
    static const char heights[] =
        "elev elevation ele height h altitude alt level rl hohe hoehe cota hoogte";
    Word word, first;
    name = text_cut(&name, '(');
    name = text_cut(&name, '[');
    if (!next_word(&name, &first))
        return NO_HEIGHT;
    while (next_word(&name, &word))
        if (!is_among((Text){word.letters, word.size}, units) &&
            !is_among((Text){word.letters, word.size}, fillers))
            return NO_HEIGHT;
    const Text head = {first.letters, first.size};
    return is_among(head, "z zcoord zpos") ? NAMES_Z
           : is_among(head, heights)       ? NAMES_HEIGHT
           : is_among(head, "depth tiefe") ? NAMES_DEPTH
                                           : NO_HEIGHT;
}

bool is_never_coordinate(Text name) {
    return meaning_of(name, 0).excluded;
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
    Word word;
    return text_is(text, "\xc2\xb0") ||
           (next_word(&rest, &word) && is_among((Text){word.letters, word.size}, units) &&
            !next_word(&rest, &word));
}

bool names_degrees(const Columns *columns) {
    if (columns->count < 2 || columns->of[0].role != ROLE_AXIS)
        return false;
    const NamedPair pair = find_named_pair(
        (Field[]){{own_column_name(columns, 0), false}, {own_column_name(columns, 1), false}}, 2);
    return pair.geographic && pair.x == 0;
}
