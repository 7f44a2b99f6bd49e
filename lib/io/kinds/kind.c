#include "io/kinds/kind.h"

#include "io/export/summary.h"
#include "io/stream/system_sections.h"

#define ADDRESS_OF_KIND(name) &name##_kind,
const Kind *const all_kinds[] = {EACH_KIND(ADDRESS_OF_KIND) NULL};

const Kind *peek_kind(Input *input) {
    const Text name = peek_kind_name(input);
    if (!name.size)
        return NULL;
    for (const Kind *const *kind = all_kinds; *kind; kind++)
        if (text_is(name, (*kind)->schema.name))
            return *kind;
    fail_at(input->name, 1, "%s is not a kind of stream that this version of Quadrel knows",
            quoted(name).string);
}

/* Every schema is the first member of its kind. */
const Kind *kind_of(const Schema *schema) {
    return (const Kind *)schema;
}

Stream read_stream(Reader *reader, bool keep_rows) {
    Stream stream = stream_so_far(reader, has_points(reader->schema) ? read_sites(reader, keep_rows)
                                                                     : (Sites){0});
    stream.body = kind_of(reader->schema)->read(reader, &stream.sites);
    reader_finish(reader);
    return stream;
}

bool certify_stream(const Stream *stream, Fault *fault) {
    return IN_SPACE(stream->sites.space, certify_sites)(&stream->sites, fault) &&
           kind_of(stream->schema)->certify(stream, fault);
}

void summarize_stream(Buffer *out, const Stream *stream) {
    buffer_format(out, "kind %s\n", stream->schema->name);
    add_params(out, stream->schema, stream->params, stream->rows->columns.space);
    if (stream->rows->columns.crs)
        buffer_format(out, "crs EPSG:%u\n", stream->rows->columns.crs);
    if (stream->rows->columns.projection.kind || stream->rows->columns.in_degrees) {
        buffer_add_string(out, "projection ");
        add_projection_name(out, &stream->rows->columns);
        buffer_add_char(out, '\n');
    }
    if (has_points(stream->schema))
        summarize_points(out, &stream->sites, attribute_count(&stream->rows->columns));
    kind_of(stream->schema)->summarize(out, stream);
}

static bool is_listed(Text names, const char *name) {
    while (names.size)
        if (text_is(text_trimmed(text_cut(&names, ',')), name))
            return true;
    return false;
}

void add_all_part_names(Buffer *out) {
    const size_t start = out->size;
    for (const Kind *const *kind = all_kinds; *kind; kind++)
        for (const PartRule *part = (*kind)->parts; part->name; part++)
            if (!is_listed(text_after(buffer_text(out), start), part->name))
                buffer_format(out, "%s%s", out->size > start ? ", " : "", part->name);
}

bool certify_form_only(const Stream *stream, Fault *fault) {
    (void)stream;
    (void)fault;
    return true;
}

void draw_nothing(Canvas *canvas, const Stream *stream, double spacing) {
    (void)canvas;
    (void)stream;
    (void)spacing;
}

bool always_only_form(Params params) {
    (void)params;
    return true;
}
