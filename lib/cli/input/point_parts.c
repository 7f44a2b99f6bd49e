#include "cli/input/point_parts.h"

#include "base/memory.h"
#include "base/sites.h"
#include "io/kinds/any_points.h"
#include "io/stream/selection.h"

typedef struct {
    PartTaker *take;
    void *context;
    const Columns *first; /* of an earlier input, or NULL */
    bool shares_files, needs_system;
} Relay;

static void relay_part(void *context, PointSet *part) {
    Relay *relay = context;
    PointOptions options = chosen_options();
    options.first = relay->first;
    PointSet points = reviewed_points(*part, &options, part->rows.columns.source);

    relay->take(relay->context, &points);
    rows_release(&points.rows);
    sites_release(&points.sites);
    RELEASE_ALL(points.sides.edges, points.degrees);
}

static void read_in_parts(Input *input, Relay *relay, const Box *window) {
    PointOptions options = chosen_options();
    options.first = relay->first;
    options.window = window;
    options.shares_files = relay->shares_files;
    options.may_be_empty |= window != NULL;
    options.parts_need_system = relay->needs_system;
    options.take_part = relay_part;
    options.context = relay;
    PointSet last = read_point_set(input, options);
    relay_part(relay, &last);
}

void cli_points_in_parts(Input *input, PartTaker *take, void *context) {
    read_in_parts(input, &(Relay){.take = take, .context = context}, NULL);
}

static void read_operands(Relay relay, const Columns *so_far, const Box *window) {
    read_in_parts(cli_input(), &relay, window);
    for (size_t i = 1; cli_operand(i); i++) {
        Input input = input_open(cli_operand(i));
        relay.first = so_far->of ? so_far : NULL;
        read_in_parts(&input, &relay, window);
        input_close(&input);
    }
}

void cli_operands_in_parts(PartTaker *take, void *context, const Columns *so_far,
                           const Box *window) {
    read_operands((Relay){.take = take, .context = context, .needs_system = true}, so_far, window);
}

/* What all parts so far have in common. */
typedef struct {
    PartTaker *take;
    void *context;
    Columns columns;

    uint64_t kept, dropped;
} PartUnion;

static void unite_part(void *context, PointSet *part) {
    PartUnion *all = context;
    if (!knows_columns(part))
        return;
    if (!all->columns.of)
        all->columns = copied_columns(&part->rows.columns);
    unite_columns(&all->columns, &part->rows.columns);
    all->kept += part->rows.count;
    all->dropped += part->dropped;
    all->take(all->context, part);
}

Columns cli_all_points_in_parts(PartTaker *take, void *context) {
    PartUnion all = {.take = take, .context = context};
    read_operands((Relay){.take = unite_part, .context = &all}, &all.columns, NULL);
    review_selection(all.kept, all.dropped);
    return all.columns;
}

typedef struct {
    const Reader *reader;
    Box window;
    PointSet kept;
} Windowing;

static void keep_in_window(void *context, PointSet *part) {
    Windowing *job = context;
    *part = beside_stream(*part, job->reader, &(Sites){0});
    bool *keep = memset(NEW(bool, part->sites.count), true, part->sites.count);
    select_in_box(&part->sites, job->window, keep);
    keep_points(part, keep);
    release(keep);
    if (!knows_columns(part))
        return;
    release(part->degrees);
    part->degrees = NULL;
    append_point_set(&job->kept, part);
    *part = (PointSet){0};
}

PointSet cli_second_points_within(Input *input, const Reader *reader, Box window) {
    Windowing job = {
        .reader = reader, .window = window, .kept.rows.columns = plain_columns(input->name)};
    Relay relay = {.take = keep_in_window,
                   .context = &job,
                   .first = &reader->rows.columns,
                   .shares_files = true,
                   .needs_system = true};
    read_in_parts(input, &relay, &window);
    return job.kept;
}
