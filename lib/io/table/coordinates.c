/* Which columns of a table are the coordinates. Where names do not settle it, the user is told. */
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
static Quoted column_title(const Layout *layout, Column column) {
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

static Column chosen_column(const Survey *survey, Text wanted) {
    const Layout *layout = &survey->layout;
    uint64_t number;
    if (parse_unsigned(wanted, &number) && number >= 1 && number <= layout->width)
        return (Column)(number - 1);
    const Column named = layout->names ? find_name(layout->names, layout->width, wanted) : NO_INDEX;
    if (named == NO_INDEX)
        source_fail(survey->source, layout->names ? layout->header.bytes : layout->body.bytes,
                    "there is no column %s; the table has %u, and %s%s", quoted(wanted).string,
                    layout->width, layout->names ? "the header " : "no header",
                    layout->names ? quoted(layout->header).string : "");
    return named;
}

static Column geometry_column(const Survey *survey) {
    for (Column column = 0; column < MIN(survey->usual_count, survey->layout.width); column++)
        if (survey->numbers[column] == 2)
            return column;
    return NO_INDEX;
}

static bool choose_by_name(Survey *survey) {
    Layout *layout = &survey->layout;
    const NamedPair pair =
        layout->names ? find_named_pair(layout->names, layout->width) : (NamedPair){0};
    if (!pair.found)
        return false;
    const Quoted x = column_title(layout, pair.x), y = column_title(layout, pair.y);
    const Column geometry = geometry_column(survey);
    if (pair.ambiguous)
        source_fail(survey->source, layout->header.bytes,
                    "it is ambiguous whether %s and %s or another pair are the coordinates; choose "
                    "with --columns X,Y",
                    x.string, y.string);
    if (geometry != NO_INDEX)
        source_warn(survey->source, layout->header.bytes,
                    "using %s and %s; for the geometry in %s instead, use --columns %u,%u",
                    x.string, y.string, column_title(layout, geometry).string, geometry + 1,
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
    for (Index i = 2; i < MIN(axes.count, MOST_DIMENSIONS); i++)
        survey->source->set.further[i - 2] = column_in_rows(axes.columns[i], layout->x, layout->y);
    if (axes.rivalled || (axes.count > 2 && !survey->source->options.dimensions))
        source_warn(survey->source, layout->header.bytes, RIVAL_WARNING,
                    column_title(layout, layout->x).string, column_title(layout, layout->y).string);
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

static void choose_further(Survey *survey, const Text *wanted) {
    const Layout *layout = &survey->layout;
    if (wanted[2].size && layout->x == layout->y)
        source_fail(survey->source, header_place(survey),
                    "--columns names a column twice; for the z of a geometry, use --dimensions 3");
    for (Index axis = 2; axis < MOST_DIMENSIONS && wanted[axis].size; axis++) {
        const Column column =
            column_in_rows(chosen_column(survey, wanted[axis]), layout->x, layout->y);
        if (column < FIRST_ATTRIBUTE)
            source_fail(survey->source, header_place(survey), "--columns names a column twice");
        survey->source->set.further[axis - 2] = column;
    }
}

enum { CANDIDATES = 8 };

/* The first numeric columns that could be coordinates. */
typedef struct {
    Column columns[CANDIDATES];
    Profile profiles[CANDIDATES];
    Index count, passed_over;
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
        found.profiles[found.count] = profile_of(survey, column);
        found.columns[found.count++] = column;
    }
    return found;
}

/* What the first or second candidate looks like, if not like a coordinate. Whole x and y of a grid
 * with heights must not raise a doubt. */
static const char *suspicion(const Survey *survey, const Candidates *found, Index which) {
    const Profile *own = &found->profiles[which], *other = &found->profiles[!which];
    Index finer = 0;
    for (Index i = which + 1; i < found->count; i++)
        finer += found->profiles[i].fractions;
    if (found->count < 3 + which || own->whole < own->numbers)
        return NULL;
    if (own->flags == own->numbers && own->numbers >= 3 &&
        (found->count > 3 || (other->flags < other->numbers && !own->constant)))
        return "flags";
    if (!which && is_rising(survey, found->columns[0], true) &&
        !(other->constant && found->count == 3))
        return "a row counter";
    if (own->labels || finer >= 2 ||
        (is_rising(survey, found->columns[which], false) &&
         !(other->constant && found->count == 3)))
        return "ids";
    return NULL;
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

static void review_unnamed(Survey *survey, const Candidates *found) {
    Layout *layout = &survey->layout;
    const Index which = !suspicion(survey, found, 0);
    const char *looks = suspicion(survey, found, which);
    if (looks) {
        const Index pair = likelier_pair(survey, found);
        const Column *better = found->columns + pair;
        const bool swap =
            looks_like_northing_first(&found->profiles[pair], &found->profiles[pair + 1]);
        source_warn(survey->source, header_place(survey),
                    "column %u is used as %c, but looks like %s; to pass over it, use --columns "
                    "%u,%u" NORTHING_FIRST,
                    found->columns[which] + 1, "xy"[which], looks, better[swap] + 1,
                    better[!swap] + 1);
        layout->doubt =
            "; if this column holds ids, choose the coordinates with --columns X,Y" NORTHING_FIRST;
    } else if (layout->x && looks_like_northing_first(&found->profiles[0], &found->profiles[1])) {
        source_warn(survey->source, header_place(survey),
                    "column %u is used as x; if it is the northing, as often in survey files, use "
                    "--columns %u,%u",
                    layout->x + 1, layout->y + 1, layout->x + 1);
    }
}

static void review_named(Survey *survey, const Candidates *found) {
    Layout *layout = &survey->layout;
    const bool one = names_other_axis(layout->names[layout->x].text, layout->names[layout->y].text);
    if (!one && (found->count + found->passed_over <= 2 || survey->source->options.dimensions > 2))
        return;
    source_warn(
        survey->source, layout->header.bytes,
        "the header names %s; using %s as x and %s as y, unless --columns X,Y says otherwise",
        one ? "only one coordinate" : "no coordinates", column_title(layout, layout->x).string,
        column_title(layout, layout->y).string);
    layout->doubt = "; if this is the wrong column, choose the coordinates with --columns X,Y";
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
    if (survey->usual_count)
        (layout->names ? review_named : review_unnamed)(survey, &found);
}

static void describe_reading(const Survey *survey) {
    const Layout *layout = &survey->layout;
    buffer_format(
        &survey->source->set.reading, "format table, delimiter %s, %s, x from %s, y from %s",
        delimiter_name(layout->delimiter).string, layout->names ? "with a header" : "no header",
        column_title(layout, layout->x).string, column_title(layout, layout->y).string);
}

void choose_coordinates(Survey *survey) {
    Layout *layout = &survey->layout;
    const Text *wanted = survey->source->options.columns;
    if (wanted[0].size) {
        layout->x = chosen_column(survey, wanted[0]);
        layout->y = chosen_column(survey, wanted[1]);
        choose_further(survey, wanted);
    } else if (wants_embedding(survey)) {
        choose_embedding(survey);
    } else if (!choose_by_name(survey)) {
        choose_by_content(survey);
    }
    const Column last = MAX(layout->x, layout->y);
    layout->may_skip = !layout->doubt && last < survey->usual_count && survey->numbers[layout->x] &&
                       survey->numbers[layout->y];
    if (layout->names && last < layout->width)
        survey->source->set.in_degrees =
            find_named_pair((Field[]){layout->names[layout->x], layout->names[layout->y]}, 2)
                .geographic;
    describe_reading(survey);
}
