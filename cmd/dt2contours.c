#include "base/memory.h"
#include "cli/jobs/heights.h"
#include "io/stream/system_sections.h"
#include "surface/isolines.h"

#include <math.h>

enum { MOST_LEVELS = 100000 };

static HeightChoice choice;
static const char *interval, *base, *levels;

static const Option options[] = {
    HEIGHT_OPTIONS(choice),
    {0, "interval", "D", "a level at every multiple of D (required: this or --levels)", &interval},
    {0, "base", "B", "add B to those (default 0)", &base},
    {0, "levels", "A,B,C", "these levels instead (default: as --interval says)", &levels},
    {0}};

static const Tool tool = {.name = "dt2contours",
                          .summary = "Trace the lines of equal height.",
                          .example =
                              "qdgen uniform 100 | pts2dt | dt2contours --z 2 --interval 0.25",
                          .options = options,
                          .shared_options = stream_options};

static double *listed_levels(Index *count) {
    double *values = NULL;
    Buffer word = {0};
    Text rest = text_of(levels);
    do {
        word.size = 0;
        buffer_add(&word, text_trimmed(text_cut(&rest, ',')));
        buffer_add_char(&word, '\0');
        const double value = number_argument("--levels", word.bytes);
        Index place = PUSH(values, *count, value);
        for (; place && values[place - 1] > value; place--)
            SWAP(double, values[place - 1], values[place]);
        if (place && values[place - 1] == value)
            usage_error("--levels has %s twice", word.bytes);
    } while (rest.size);
    return values;
}

static double *levels_for(const Ground *ground, double from, double step, Index *count) {
    double low = INFINITY, high = -INFINITY;
    for (Index row = 0; row < ground->sites.count; row++) {
        low = ground->heights[row] < low ? ground->heights[row] : low;
        high = ground->heights[row] > high ? ground->heights[row] : high;
    }
    double *values =
        low <= high ? spaced_levels(from, step, low, high, MOST_LEVELS, count) : NEW(double, 0);
    if (!values)
        fail("the heights run from %.15g to %.15g, which would be over %d levels, or too close for "
             "doubles; use a larger --interval",
             low, high, MOST_LEVELS);
    return values;
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    check_height_choice(&choice);
    if (!interval == !levels || (base && levels))
        usage_error("choose the levels with either --interval, and perhaps --base, or --levels");
    const double step = interval ? positive_argument("--interval", interval) : 0,
                 from = base ? number_argument("--base", base) : 0;
    Index count = 0;
    const double *values = levels ? listed_levels(&count) : NULL;
    cli_output();
    const Ground ground = read_ground(cli_input(), &choice);
    values = values ? values : levels_for(&ground, from, step, &count);

    phase("tracing");
    Isolines lines;
    Fault fault;
    if (!trace_isolines(&ground.sites, ground.heights, &ground.cdt.dt, values, count, &lines,
                        &fault))
        reader_refuse(&ground.reader, &fault);
    if (ground.cdt.tile.numbers)
        clip_isolines(&lines, ground.cdt.tile.box);
    report_count("lines", lines.count);
    if (!lines.count)
        warn("no level crosses the ground, so there are no lines");
    write_first_lines(cli_output(), &contours_kind.schema,
                      (Params){.epsg = ground.reader.rows.columns.crs});
    Columns system = ground.reader.rows.columns;
    system.crs = 0; /* that is the parameter */
    add_system_sections(&cli_output()->pending, &system);
    cli_finish_stream(&contours_kind, &lines);
}
