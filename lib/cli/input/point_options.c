#include "cli/input/point_options.h"

#include "base/memory.h"
#include "cli/input/systems.h"
#include "cli/input/where.h"
#include "io/stream/system_text.h"
#include "io/text/digits.h"

#include <unistd.h>

static const char *format, *encoding, *columns, *dimensions, *delimiter, *decimal, *skip_invalid,
    *crs, *keep_withheld, *fields, *where[MOST_REPEATS + 1];

const Option point_options[] = {
    {0, "from", "FORMAT", FORMAT_NAMES " (default auto: detected)", &format},
    {0, "encoding", "NAME", "of text without a byte-order mark, as windows-1252 (default UTF-8)",
     &encoding},
    {0, "columns", "X,Y", "the coordinates' columns, by name or number from 1 (default: detected)",
     &columns},
    {0, "dimensions", "D", "take D coordinates, from 2 to 8 (default: 2, or as a stream has)",
     &dimensions},
    {0, "delimiter", "CHAR",
     "what separates columns: a character, tab or space (default: detected)", &delimiter},
    {0, "decimal", "CHAR", "the decimal mark: . or , (default: detected)", &decimal},
    {0, "skip-invalid", NULL, "drop and count rows without valid coordinates", &skip_invalid},
    {0, "crs", "SYSTEM", "what the points are in: EPSG:N, or a .prj file (default: the file's own)",
     &crs},
    PLANAR_OPTION,
    {0, "keep-withheld", NULL, "keep the points that a LAS file marks as deleted", &keep_withheld},
    {0, "fields", "A,B", "carry only these attributes, or all (default all)", &fields},
    WHERE_OPTION(where),
    {0}};

#define REDUCE_HINT                                                                                \
    "; reduce the points to 8 dimensions or fewer first, as with PCA or UMAP, or choose the 8 "    \
    "that matter with --columns"

/* The attributes that the tool itself needs, each with a comma in front. */
static Buffer needed_fields;
static bool needs_class_only;

/* A punctuation mark, given as itself or by name. */
static char mark_argument(const char *name, const char *text, const char *allowed,
                          const char *listed) {
    static const char *const names[][2] = {{"tab", "\t"},       {"\\t", "\t"},  {"space", " "},
                                           {"whitespace", " "}, {"comma", ","}, {"semicolon", ";"},
                                           {"point", "."},      {"dot", "."}};
    const char *mark = text;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        mark = strcmp(text, names[i][0]) ? mark : names[i][1];
    if (strlen(mark) != 1 || !strchr(allowed, *mark))
        usage_error("%s must be %s, not %s", name, listed, quoted(text_of(text)).string);
    return *mark;
}

/* Returns how many there are. */
static Index choose_columns(PointOptions *options) {
    Text rest = text_of(columns);
    const size_t count = text_count(rest, ',') + 1;
    for (size_t i = 0; i < MAX(count, 2); i++) {
        const Text name = text_trimmed(text_cut(&rest, ','));
        if (i == MOST_DIMENSIONS || !name.size)
            usage_error("--columns must be X,Y, or up to 8 such, not %s%s",
                        quoted(text_of(columns)).string,
                        count > MOST_DIMENSIONS ? REDUCE_HINT : "");
        options->columns[i] = name;
    }
    return (Index)count;
}

Index dimensions_argument(void) {
    uint64_t asked;
    if (dimensions && parse_unsigned(text_of(dimensions), &asked) && asked > MOST_DIMENSIONS)
        usage_error("--dimensions must be a whole number from 2 to 8, not %s" REDUCE_HINT,
                    quoted(text_of(dimensions)).string);
    const Index given = dimensions
                            ? (Index)whole_argument("--dimensions", dimensions, 2, MOST_DIMENSIONS)
                            : 0,
                named = columns ? choose_columns(&(PointOptions){0}) : 0;
    if (given && named > 2 && named != given)
        usage_error("--columns names %u coordinates, but --dimensions says %u", named, given);
    if (MAX(given, named) > dimension_limit())
        usage_error(
            "this tool takes at most %u coordinates; pts2qt and the tools after it take up to 8",
            dimension_limit());
    return MAX(given, named);
}

/* The options' list of names lasts until the next call. */
static void choose_fields(PointOptions *options) {
    static Buffer wanted;
    wanted.size = 0;
    options->few_fields = fields ? strcmp(fields, "all") != 0 : needs_class_only;
    buffer_format(&wanted, "%s%s,%s", fields ? fields : "", buffer_text(&needed_fields).bytes,
                  columns ? columns : "");
    add_tested_names(&wanted, where);
    buffer_add_string(&wanted, needs_class_only ? ",classification" : "");
    options->wanted_fields = buffer_text(&wanted);
}

PointOptions chosen_options(void) {
    PointOptions options = {.encoding = encoding,
                            .dimensions = dimensions_argument(),
                            .skip_invalid = skip_invalid != NULL,
                            .planar = planar_option != NULL,
                            .keep_withheld = keep_withheld != NULL};
    if (format)
        options.format = (PointFormat)choice_argument("--from", format, FORMAT_NAMES);
    if (delimiter)
        options.delimiter = mark_argument("--delimiter", delimiter,
                                          "\t ,;|:/!~^&*@=", "tab, space or one of ,;|:/!~^&*@=");
    if (decimal)
        options.decimal = mark_argument("--decimal", decimal, ".,", "'.' or ','");
    if (columns)
        choose_columns(&options);
    options.may_be_empty = cli_operand(1) != NULL;
    choose_fields(&options);
    return options;
}

Columns crs_argument(void) {
    static Buffer file; /* it may be a pipe, so it is read once */
    Columns named = {0};
    if (!crs || parse_crs(text_of(crs), &named.crs))
        return named;
    if (!file.bytes && access(crs, R_OK) == 0)
        file = input_rest((Input[]){input_open(crs)});
    if (!set_system_text(&named, buffer_text(&file)))
        usage_error("--crs must be EPSG:N or a file with WKT, not %s", quoted(text_of(crs)).string);
    return named;
}

void check_point_options(void) {
    chosen_options();
    crs_argument();
    check_tests(where);
}

const char *fields_argument(void) {
    return fields;
}

void also_carry(const char *name) {
    if (name)
        buffer_format(&needed_fields, ",%s", name);
}

void carry_class_only(void) {
    needs_class_only = true;
}

bool has_las_classes(const Columns *own) {
    return own->las && has_attribute(own, text_of("classification"));
}

void drop_other_fields(Rows *rows) {
    if (!fields || !strcmp(fields, "all"))
        return;
    Buffer list = {0};
    buffer_add_string(&list, fields);
    buffer_add(&list, text_after(buffer_text(&needed_fields), !*fields && needed_fields.size));
    if (needs_class_only && has_las_classes(&rows->columns))
        buffer_add_string(&list, list.size ? ",classification" : "classification");
    Index count;
    Column *picks = carried_columns(&rows->columns, buffer_text(&list), &count);
    pick_columns(rows, picks, count);
    buffer_release(&list);
    release(picks);
}

bool has_where(void) {
    return *where != NULL;
}

bool has_test_of(const char *name) {
    Buffer names = {0};
    add_tested_names(&names, where);
    Text rest = buffer_text(&names);
    while (rest.size && !is_among(text_cut(&rest, ','), name))
        continue;
    buffer_release(&names);
    return rest.size != 0;
}

void refuse_where(const char *scope) {
    if (*where)
        usage_error("--where chooses rows of %s; for those of a stream, give it to pts2dt or "
                    "pts2qt, or use dtsplit",
                    scope);
}

void drop_failing_rows(PointSet *points) {
    bool *keep = memset(NEW(bool, points->sites.count), true, points->sites.count);
    select_by_tests(where, &points->rows, keep);
    keep_points(points, keep);
    release(keep);
}

void review_selection(uint64_t kept, uint64_t dropped) {
    if (*where)
        report_count("rows left out", dropped);
    if (dropped && !kept)
        warn("no row passes --where, of %llu", (unsigned long long)dropped);
}

bool has_reading_options(void) {
    return format || columns || dimensions || delimiter || decimal || skip_invalid || crs || *where;
}

void refuse_options_of_files(const char *stream_name) {
    if (columns)
        fail_at(stream_name, 1, "a stream fixes its coordinates, so --columns does not apply");
    if (crs || dimensions)
        usage_error("%s is for files of points; give it to the tool that reads them",
                    crs ? "--crs" : "--dimensions");
}
