/* Points with their attributes, and nothing more. The body is a TileMark, or NULL. */
#include "base/memory.h"
#include "io/kinds/kind.h"
#include "io/stream/tile_sections.h"

static void *read_body(Reader *reader, const Sites *sites) {
    (void)sites;
    return reader_has(reader, "tile") ? COPY(TileMark, read_tile_mark(reader)) : NULL;
}

static void write_body(Output *output, const void *body) {
    if (body)
        write_tile_mark(output, body);
}

static void summarize(Buffer *out, const Stream *stream) {
    (void)out;
    (void)stream;
}

static const PartRule parts[] = {
    POINTS_PARTS,
    {0},
};

const Kind pts_kind = {
    .schema = {"pts", "a", "tile numbers", MOST_DIMENSIONS, {{0}}},
    .own_facts = "",
    .read = read_body,
    .write = write_body,
    .certify = certify_form_only,
    .has_only_form = always_only_form,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw_nothing, .bounds = bounds_of_points},
};
