/* Which columns of a table are the coordinates. Where columns compete, the user must choose. */
#include "base/memory.h"
#include "io/table/names.h"
#include "io/table/table.h"
#include "io/text/digits.h"
#include "io/text/numerals.h"

#define NORTHING_FIRST "; in survey files the northing often comes first, so look at the order"

/* What a column of the sample holds. */
typedef struct {
    Index numbers, whole; /* whole ones have no sign either */
    Index labels;         /* no numbers, and not missing ones */
    Index flags;          /* 0 or 1 */
    bool fractions, constant;
    double least, most;
} Profile;

static const Record *first_record(const Survey *survey) {
    return survey->sample->records + survey->first_data;
}

static const Record *end_of_records(const Survey *survey) {
    return survey->sample->records + survey->sample->count;
}

bool is_rising(const Survey *survey, Column column, bool by_one) {
    uint64_t number = 0, previous = 0;
    for (const Record *record = first_record(survey); record < end_of_records(survey);
         record++, previous = number)
        if (!parse_unsigned(field_text(record, column), &number) ||
            (record > first_record(survey) &&
             (by_one ? number != previous + 1 : number <= previous)))
            return false;
    return survey->first_data + (by_one ? 1 : 3) < survey->sample->count;
}

static Profile profile_of(const Survey *survey, Column column) {
    Profile profile = {.constant = true, .least = DBL_MAX, .most = -DBL_MAX};
    Buffer scratch = {0};
    for (const Record *record = first_record(survey); record < end_of_records(survey); record++) {
        const Text field = field_text(record, column);
        double value;
        scratch.size = 0;
        if (add_coordinate(&scratch, field, text_count(field, ',') == 1 ? ',' : '.', &value,
                           &(bool){false})) {
            profile.labels +=
                !is_missing_value(field) && has_coordinates(record) && is_letter(*field.bytes);
            continue;
        }
        profile.numbers++;
        profile.whole += parse_unsigned(field, &(uint64_t){0});
        profile.flags += is_among(field, "0 1");
        profile.fractions |=
            memchr(field.bytes, '.', field.size) || memchr(field.bytes, ',', field.size);
        profile.least = MIN(profile.least, value);
        profile.most = MAX(profile.most, value);
    }
    profile.constant = profile.least == profile.most;
    buffer_release(&scratch);
    return profile;
}

/* "column 2", or its name in quotes. */
static Quoted title_in_file(const Layout *layout, Column column) {
    if (layout->names && column < layout->spare_width && layout->names[column].text.size)
        return quoted(layout->names[column].text);
    Quoted title = {"column "};
    *put_unsigned(title.string + strlen(title.string), column + 1) = '\0';
    return title;
}

static const char *header_place(const Survey *survey) {
    return survey->layout.names                         ? survey->layout.header.bytes
           : survey->first_data < survey->sample->count ? first_record(survey)->text.bytes
                                                        : survey->layout.body.bytes;
}

static bool is_place(const Layout *layout, Text wanted) {
    uint64_t number;
    return parse_unsigned(wanted, &number) && number >= 1 && number <= layout->width;
}

/* The numbers in --columns are places, unless one cannot be and the header has them all as names.
 */
static bool numbers_are_names(const Survey *survey) {
    const Layout *layout = &survey->layout;
    const Text *wanted = survey->source->options.columns;
    bool are_places = true, are_names = layout->names != NULL;
    for (Index axis = 0; axis < MOST_DIMENSIONS && wanted[axis].size; axis++)
        if (parse_unsigned(wanted[axis], &(uint64_t){0})) {
            are_places &= is_place(layout, wanted[axis]);
            are_names =
                are_names && find_name(layout->names, layout->width, wanted[axis]) != NO_INDEX;
        }
    return are_names && !are_places;
}

static Column chosen_column(const Survey *survey, Text wanted) {
    const Layout *layout = &survey->layout;
    uint64_t number;
    if (is_place(layout, wanted) && !numbers_are_names(survey) && parse_unsigned(wanted, &number))
        return (Column)(number - 1);
    const Column named = layout->names ? find_name(layout->names, layout->width, wanted) : NO_INDEX;
    if (named == NO_INDEX)
        source_fail(survey->source, layout->names ? layout->header.bytes : layout->body.bytes,
                    "there is no column %s; the table has %u, and %s%s", quoted(wanted).string,
                    layout->width, layout->names ? "the header " : "no header",
                    layout->names ? quoted(layout->header).string : "");
    return named;
}

static void review_numeric_names(const Survey *survey) {
    const Layout *layout = &survey->layout;
    const Text *wanted = survey->source->options.columns;
    for (Index axis = 0; layout->names && axis < MOST_DIMENSIONS && wanted[axis].size; axis++) {
        const Column named = find_name(layout->names, layout->width, wanted[axis]),
                     taken = chosen_column(survey, wanted[axis]);
        if (named == NO_INDEX || named == taken)
            continue;
        source_warn(survey->source, layout->header.bytes,
                    "the numbers in --columns count places from 1, so %s is the column named %s; "
                    "the one named %s is at place %u",
                    quoted(wanted[axis]).string, title_in_file(layout, taken).string,
                    quoted(wanted[axis]).string, named + 1);
        return;
    }
}

static Column geometry_column(const Survey *survey) {
    for (Column column = 0; column < MIN(survey->usual_count, survey->layout.width); column++)
        if (survey->numbers[column] == 2)
            return column;
    return NO_INDEX;
}

static bool choose_by_name(Survey *survey) {
    Layout *layout = &survey->layout;
    const PointOptions *options = &survey->source->options;
    const NamedPair pair =
        layout->names ? find_wanted_pair(layout->names, layout->width, options->wants_degrees)
                      : (NamedPair){0};
    if (!pair.found)
        return false;
    const Quoted x = title_in_file(layout, pair.x), y = title_in_file(layout, pair.y);
    const Column geometry = geometry_column(survey);
    if (pair.ambiguous)
        source_fail(survey->source, layout->header.bytes,
                    "it is ambiguous whether %s and %s or another pair are the coordinates; choose "
                    "with --columns X,Y",
                    x.string, y.string);
    if (geometry != NO_INDEX && options->with_shapes && !options->tables_are_points)
        return false;
    if (geometry != NO_INDEX)
        source_warn(survey->source, layout->header.bytes,
                    "using %s and %s; for the geometry in %s instead, use --columns %u,%u",
                    x.string, y.string, title_in_file(layout, geometry).string, geometry + 1,
                    geometry + 1);
    else if (pair.rivalled)
        source_warn(survey->source, layout->header.bytes, RIVAL_WARNING, x.string, y.string);
    layout->x = pair.x;
    layout->y = pair.y;
    return true;
}

static bool choose_embedding(Survey *survey) {
    Layout *layout = &survey->layout;
    const NumberedAxes axes =
        layout->names ? find_numbered_axes(layout->names, layout->width) : (NumberedAxes){0};
    if (!axes.count)
        return false;
    layout->x = axes.columns[0];
    layout->y = axes.columns[1];
    for (Index i = 2; i < MIN(axes.count, survey->source->options.dimensions); i++)
        layout->further.columns[layout->further.count++] = axes.columns[i];
    if (axes.rivalled)
        source_fail(
            survey->source, layout->header.bytes,
            "there are several embeddings; choose one, as with --columns %u,%u for %s and %s",
            layout->x + 1, layout->y + 1, title_in_file(layout, layout->x).string,
            title_in_file(layout, layout->y).string);
    return true;
}

/* A table may have both places and an embedding. Beyond x, y and z, the embedding is meant. */
static bool wants_embedding(const Survey *survey) {
    const Layout *layout = &survey->layout;
    const Index dimensions = survey->source->options.dimensions;
    return dimensions > 2 && layout->names &&
           find_numbered_axes(layout->names, layout->width).count >= dimensions &&
           (dimensions > 3 || find_name(layout->names, layout->width, text_of("z")) == NO_INDEX);
}

static void choose_by_option(Survey *survey) {
    Layout *layout = &survey->layout;
    const Text *wanted = survey->source->options.columns;
    Column chosen[MOST_DIMENSIONS];
    layout->x = chosen[0] = chosen_column(survey, wanted[0]);
    layout->y = chosen[1] = chosen_column(survey, wanted[1]);
    if (wanted[2].size && layout->x == layout->y)
        source_fail(survey->source, header_place(survey),
                    "--columns names a column twice; for the z of a geometry, use --dimensions 3");
    for (Index axis = 2; axis < MOST_DIMENSIONS && wanted[axis].size; axis++) {
        chosen[axis] = chosen_column(survey, wanted[axis]);
        for (Index earlier = 0; earlier < axis; earlier++)
            if (chosen[earlier] == chosen[axis])
                source_fail(survey->source, header_place(survey), "--columns names a column twice");
        layout->further.columns[layout->further.count++] = chosen[axis];
    }
    review_numeric_names(survey);
}

static bool holds_numbers(const Survey *survey, Column column) {
    return column < survey->usual_count && survey->numbers[column] == 1;
}

/* The first two places of a table without a header are also what detection tries, and that says
 * when they look like ids. */
static bool choose_as_first(Survey *survey) {
    const Columns *first = survey->source->options.first;
    Layout *layout = &survey->layout;
    if (!first || layout->width < 2)
        return false;
    Layout as_it_stands = *layout;
    as_it_stands.x = 0;
    as_it_stands.y = 1;
    Columns own = columns_of_layout(&as_it_stands, survey->source->name);
    const Column x = column_like_axis(first, 0, &own), y = column_like_axis(first, 1, &own);
    columns_release(&own);
    if (x == y || !holds_numbers(survey, x) || !holds_numbers(survey, y) ||
        (!layout->names && x == 0 && y == 1 && !first->file.by_hand))
        return false;
    layout->x = x;
    layout->y = y;
    return true;
}

/* The points of a sphere, as qdexport lists them, start with three derived coordinates, and two of
 * those alone would put the north on the south. */
static bool choose_degrees_of_sphere(Survey *survey) {
    static const char *const words[] = {"x", "y", "sphere_z", "longitude", "latitude"};
    Layout *layout = &survey->layout;
    if (!layout->names || layout->width < COUNT_OF(words) ||
        survey->source->options.dimensions == 3)
        return false;
    for (Column column = 0; column < COUNT_OF(words); column++)
        if (!text_has(layout->names[column].text, words[column]))
            return false;
    layout->x = SPHERE_LONGITUDE;
    layout->y = SPHERE_LATITUDE;
    source_warn(survey->source, layout->header.bytes,
                "these points were on a sphere, so their degrees are used; qdexport --part rows "
                "leaves the other coordinates out");
    return true;
}

void choose_further_coordinates(Survey *survey) {
    Source *source = survey->source;
    Layout *layout = &survey->layout;
    if (!has_further_axes(&source->options) || layout->x == layout->y)
        return;
    Columns columns = columns_of_layout(layout, source->name);
    int *votes = NEW_ZEROED(int, columns.count);
    const Record *end =
        survey->sample->records + MIN(survey->first_data + VOTING_ROWS, survey->sample->count);
    for (const Record *record = first_record(survey); record < end; record++)
        for (Column column = 0; column < columns.count; column++)
            votes[column] += vote_for_numbers(field_text(record, columns.of[column].place));
    const FurtherAxes chosen = choose_further_axes(&columns, votes, &source->options);
    for (Index i = 0; i < chosen.count; i++)
        layout->further.columns[i] = columns.of[chosen.columns[i]].place;
    layout->further.count = chosen.count;
    columns_release(&columns);
    release(votes);
}

enum { CANDIDATES = MOST_DIMENSIONS + 1 };

/* The first numeric columns that could be coordinates. */
typedef struct {
    Column columns[CANDIDATES];
    Profile profiles[CANDIDATES];
    Index count, passed_over, heights; /* the last are counted beyond the first two */
} Candidates;

static Candidates find_candidates(const Survey *survey) {
    const Layout *layout = &survey->layout;
    const Index width = MIN(survey->usual_count, layout->width);
    const bool has_index = layout->names && !layout->names[0].text.size && width > 2;
    Candidates found = {0};
    for (Column column = has_index; column < width && found.count < CANDIDATES; column++) {
        if (!survey->numbers[column])
            continue;
        if (layout->names && is_never_coordinate(layout->names[column].text)) {
            found.passed_over++;
            continue;
        }
        found.heights +=
            found.count >= 2 && layout->names && height_name(layout->names[column].text);
        found.profiles[found.count] = profile_of(survey, column);
        found.columns[found.count++] = column;
    }
    return found;
}

/* What the first or second candidate looks like, if not like a coordinate. Three columns are x, y
 * and z unless more than a few rows speak against it. */
static const char *suspicion(const Survey *survey, const Candidates *found, Index which) {
    enum { TELLING_ROWS = 5 };
    const Profile *own = &found->profiles[which], *other = &found->profiles[!which];
    Index finer = 0;
    for (Index i = which + 1; i < found->count; i++)
        finer += found->profiles[i].fractions;
    if (found->count < 3 + which || own->whole < own->numbers)
        return NULL;
    const bool is_wide = found->count > 3, is_telling = is_wide || own->numbers >= TELLING_ROWS;
    const bool rises = is_rising(survey, found->columns[which], false);
    if (is_wide && own->flags == own->numbers && own->numbers >= 3)
        return "flags";
    if (!which && is_rising(survey, found->columns[0], true) &&
        (is_wide || (is_telling && !other->constant)))
        return "a row counter";
    return own->labels || (finer >= 2 && (is_telling || rises)) || (is_wide && rises) ? "ids"
                                                                                      : NULL;
}

/* The first two candidates side by side that have decimals, or else the first two beyond doubt. */
static Index likelier_pair(const Survey *survey, const Candidates *found) {
    for (Index i = 1; i + 1 < found->count; i++)
        if (found->profiles[i].fractions && found->profiles[i + 1].fractions)
            return i;
    Index i = suspicion(survey, found, 1) ? 2 : 1;
    while (i + 2 < found->count && found->profiles[i].most < 10)
        i++;
    return i;
}

/* As in UTM and most national grids, where northings are the millions. */
static bool looks_like_northing_first(const Profile *first, const Profile *second) {
    return first->least >= 1e6 && first->most < 1e7 && second->least >= 1e5 && second->most < 1e6;
}

static void refuse_doubtful_places(const Survey *survey, const Candidates *found) {
    const Column *columns = found->columns;
    const Index which = !suspicion(survey, found, 0);
    const char *looks = suspicion(survey, found, which);
    if (looks) {
        const Index pair = likelier_pair(survey, found);
        const bool swap =
            looks_like_northing_first(&found->profiles[pair], &found->profiles[pair + 1]);
        source_fail(survey->source, header_place(survey),
                    "column %u looks like %s; pass over it with --columns %u,%u, or take it with "
                    "--columns %u,%u" NORTHING_FIRST,
                    columns[which] + 1, looks, columns[pair + swap] + 1, columns[pair + !swap] + 1,
                    columns[0] + 1, columns[1] + 1);
    }
    if (columns[0] && looks_like_northing_first(&found->profiles[0], &found->profiles[1]))
        source_fail(survey->source, header_place(survey),
                    "column %u looks like a northing; say so with --columns %u,%u, or take it as x "
                    "with --columns %u,%u",
                    columns[0] + 1, columns[1] + 1, columns[0] + 1, columns[0] + 1, columns[1] + 1);
}

static void refuse_doubtful_names(const Survey *survey, const Candidates *found, bool has_spare) {
    const Layout *layout = &survey->layout;
    const bool one = names_other_axis(layout->names[layout->x].text, layout->names[layout->y].text);
    const bool are_numbered =
        text_is(layout->names[layout->x].text, "0") && text_is(layout->names[layout->y].text, "1");
    if (one || (has_spare && !are_numbered && found->count - found->heights > 2))
        source_fail(survey->source, layout->header.bytes,
                    "the header names %s; choose them by name or number, as with --columns %u,%u "
                    "for %s as x and %s as y",
                    one ? "only one of the coordinates"
                        : "no coordinates, and several columns could be those",
                    layout->x + 1, layout->y + 1, title_in_file(layout, layout->x).string,
                    title_in_file(layout, layout->y).string);
}

static void choose_by_content(Survey *survey) {
    Layout *layout = &survey->layout;
    layout->x = layout->y = geometry_column(survey);
    if (layout->x != NO_INDEX || choose_embedding(survey))
        return;
    const Candidates found = find_candidates(survey);
    if (found.count < 2 && survey->usual_count)
        source_fail(survey->source, header_place(survey),
                    "there are not two columns of numbers%s; choose them with --columns X,Y",
                    found.passed_over ? " besides ids and errors" : "");
    layout->x = survey->usual_count ? found.columns[0] : 0;
    layout->y = survey->usual_count ? found.columns[1] : 1;
    const bool has_spare = found.count != survey->source->options.dimensions;
    if (survey->usual_count && layout->names)
        refuse_doubtful_names(survey, &found, has_spare);
    else if (survey->usual_count && has_spare)
        refuse_doubtful_places(survey, &found);
}

static void detect_coordinates(Survey *survey) {
    if (wants_embedding(survey))
        choose_embedding(survey);
    else if (!choose_degrees_of_sphere(survey) && !choose_by_name(survey))
        choose_by_content(survey);
}

static void describe_reading(const Survey *survey) {
    const Layout *layout = &survey->layout;
    buffer_format(
        &survey->source->set.reading, "format table, delimiter %s, %s, x from %s, y from %s",
        delimiter_name(layout->delimiter).string, layout->names ? "with a header" : "no header",
        title_in_file(layout, layout->x).string, title_in_file(layout, layout->y).string);
}

void choose_coordinates(Survey *survey) {
    Layout *layout = &survey->layout;
    if (survey->source->options.columns[0].size)
        choose_by_option(survey);
    else if (!choose_as_first(survey))
        detect_coordinates(survey);
    const Column last = MAX(layout->x, layout->y);
    layout->may_skip =
        last < survey->usual_count && survey->numbers[layout->x] && survey->numbers[layout->y];
    const NamedPair named =
        layout->names && last < layout->width
            ? find_named_pair((Field[]){layout->names[layout->x], layout->names[layout->y]}, 2)
            : (NamedPair){0};
    survey->source->set.rows.columns.in_degrees = named.geographic;
    if (named.geographic && named.x == 1 && !survey->source->options.planar)
        SWAP(Column, layout->x, layout->y); /* the names outrank their order in --columns */
    describe_reading(survey);
}
