#include "io/kinds/plan.h"

#include "base/memory.h"
#include "io/export/summary.h"
#include "io/stream/tile_sections.h"

static void *read_body(Reader *reader, const Sites *sites) {
    (void)sites;
    uint64_t count = reader_require(reader, "tiles");
    if (!count || count > MAX_POINTS)
        REFUSE_ROW(reader, "tiles", WHOLE_SECTION, "there must be from 1 to %u tiles", MAX_POINTS);
    TilePlan plan = {(Box *)read_number_table(reader, "X0 Y0 X1 Y1", 4), (Index)count, NULL, 0};
    if (reader_take(reader, "hull", &count)) {
        plan.hull = read_row_numbers(reader);
        plan.hull_count = count;
    }
    return COPY(TilePlan, plan);
}

static void write_body(Output *output, const void *body) {
    const TilePlan *plan = body;
    write_number_table(output, "tiles", 4, (const double *)plan->tiles, plan->tile_count);
    if (plan->hull)
        write_row_numbers(output, "hull", plan->hull, plan->hull_count);
}

static void summarize(Buffer *out, const Stream *stream) {
    add_count(out, "tiles", ((const TilePlan *)stream->body)->tile_count);
}

static void describe_tile(const Part *part, size_t index, Item *item) {
    const Box box = ((const Box *)part->items)[index];
    const Scaled figures[] = {plain((double)index), plain(box.low.x), plain(box.low.y),
                              plain(box.high.x), plain(box.high.y)};
    set_corners(item, SHAPE_POLYGON, 4,
                (Point[]){box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}});
    memcpy(item->figures, figures, sizeof figures);
}

static void open_tiles(Part *part) {
    const TilePlan *plan = part->stream->body;
    list_items(part, plan->tiles, plan->tile_count, "tile,x0,y0,x1,y1", describe_tile);
}

Box unit_bounds(const Stream *stream) {
    (void)stream;
    return (Box){{0, 0}, {1, 1}};
}

static const PartRule parts[] = {
    {"cells", HOLDS_NEW_SHAPES, open_tiles},
    {0},
};

const Kind plan_kind = {
    .schema = {"plan",
               "a",
               "tiles hull",
               0,
               {JOB_PARAM,
                {PARAM(total), PARAM_REQUIRED | PARAM_WHOLE, 0, 0x1p63,
                 "a whole number up to 2^63"},
                {PARAM(collinear), PARAM_WHOLE, 1, 1, "1"}}},
    .own_facts = "tiles",
    .read = read_body,
    .write = write_body,
    .certify = certify_form_only,
    .has_only_form = always_only_form,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw_nothing, .bounds = unit_bounds},
};
