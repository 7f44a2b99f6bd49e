#include "cli/added_columns.h"
#include "cli/input/point_input.h"
#include "cli/jobs/cropping.h"

static const char *inside, *label_names[MOST_REPEATS + 1], *invert, *all, *group;

static const Option options[] = {
    {0, "inside", "FILE", "the polygons (required)", &inside},
    {0, "label", "COLUMN...", "add the polygon's column, as inside_COLUMN (default: none)",
     label_names},
    {0, "all", NULL, "with labels, also keep the rows that are in no polygon", &all},
    {0, "invert", NULL, "keep just the rows that are in no polygon", &invert},
    {0, "group", "COLUMN",
     "in a table, rows with one value here are one polygon; or none (default: all are one)",
     &group},
    PREFIX_OPTION,
    {0}};

static const Tool tool = {
    .name = "ptslocate",
    .summary = "Keep the points that lie in some polygon, and say in which.",
    .example = "qdgen uniform 1000 | ptslocate --inside <(echo 'POLYGON ((0 0, 1 0, 0 1, 0 0))')",
    .options = options,
    MANY_FILES,
    .shared_options = point_options,
    .most_dimensions = MOST_DIMENSIONS};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!inside)
        usage_error("give the polygons with --inside");
    if (invert && (all || *label_names))
        usage_error("--invert keeps rows that have no polygon, so --label and --all do not apply");
    if (all && !*label_names)
        usage_error("--all needs --label");
    require_one_stdin(inside, "the polygons");
    cli_output();
    Districts districts = read_districts(inside, group);
    Column labels[MOST_REPEATS];
    size_t label_count = 0;
    for (const char **name = label_names; *name; name++) {
        labels[label_count] = find_column(&districts.shapes.rows.columns, text_of(*name));
        if (labels[label_count++] < FIRST_ATTRIBUTE)
            fail("%s: --label %s is a coordinate of its corners; name one of its attributes",
                 inside, *name);
    }

    Crop crop = crop_operands(&districts, invert ? KEEP_OUTSIDE : all ? KEEP_ALL : KEEP_INSIDE);
    report_steps();
    if (label_count)
        label_crop(&crop, &districts, labels, label_count);
    IN_SPACE(crop.points.sites.space, find_duplicates)(&crop.points.sites);
    cli_finish_rows(&crop.points.rows, &crop.points.sites);
}
