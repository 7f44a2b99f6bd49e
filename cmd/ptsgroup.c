#include "cli/added_columns.h"
#include "cli/cli.h"
#include "cli/input/point_input.h"
#include "io/export/groups.h"
#include "io/stream/height_values.h"
#include "io/stream/row_scan.h"

static const char *by, *measured_names[MOST_REPEATS + 1];

static const Option options[] = {
    {0, "by", "COLUMN", "make a group of the rows that agree in this column (default: one group)",
     &by},
    {0, "of", "COLUMN...", "add this column's min_, max_, mean_, sd_ and sum_ (default: none)",
     measured_names},
    PREFIX_OPTION,
    {0}};

static const Tool tool = {
    .name = "ptsgroup",
    .summary = "Summarize groups of rows: their mean position, count, radius and other figures.",
    .example =
        "qdgen clustered 1000 | pts2qt | qt2hdbscan --min-cluster-size 20 | ptsgroup --by cluster",
    .options = options,
    MANY_FILES,
    .shared_options = point_options,
    .most_dimensions = MOST_DIMENSIONS};

static NumberColumn measured_column(Rows *rows, const char *name) {
    const Column column = find_column(&rows->columns, text_of(name));
    const NumberColumn read = {
        column,
        (column == height_of(&rows->columns) ? height_numbers : column_numbers)(rows, column)};
    Index lacking = 0;
    for (Index row = 0; row < rows->count; row++)
        lacking += isnan(read.numbers[row]) != 0;
    if (lacking)
        warn("%u of the %u rows have no number in %s, and do not count in its figures", lacking,
             rows->count, column_title(&rows->columns, column).string);
    return read;
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    also_carry(by);
    for (const char **name = measured_names; *name; name++)
        also_carry(*name);
    cli_output();
    PointSet points = cli_points(WIDE_ON_SPHERE);

    NumberColumn measured[MOST_REPEATS];
    Grouping grouping = {.by = by ? find_column(&points.rows.columns, text_of(by)) : NO_INDEX,
                         .measured = measured,
                         .namer = added_name};
    for (const char **name = measured_names; *name; name++)
        measured[grouping.measured_count++] = measured_column(&points.rows, *name);

    phase("grouping");
    points.rows.columns.file.is_plane |= dimensions_argument() == 2;
    const Rows groups = grouped_rows(&points.rows, &points.sites, &grouping);
    Sites sites = {0};
    if (!scan_all_rows(&groups, &sites))
        fail("internal error: a mean position was not read back");
    IN_SPACE(sites.space, find_duplicates)(&sites);
    report_count("groups", groups.count);
    cli_finish_rows(&groups, &sites);
}
