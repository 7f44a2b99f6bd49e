/* The kinds of stream. All that a kind does differently from the others is in its descriptor.
 *
 * A reader returns only what is safe to compute with: numbers in range, nodes that nest, trees
 * that span. Whether the geometry is right is for `certify` to say. */
#ifndef IO_KINDS_KIND_H
#define IO_KINDS_KIND_H

#include "io/draw/picture.h"
#include "io/export/part.h"
#include "io/kinds/list.h"
#include "space/algorithms.h"

typedef struct {
    Schema schema;
    /* What of it cannot be computed again from its points, in a word; or "". */
    const char *own_facts;
    /* Reads the kind's own sections, and returns them as a new body. */
    void *(*read)(Reader *reader, const Sites *sites);
    void (*write)(Output *output, const void *body);
    /* Whether the body is what the definition says. No two vertices coincide. */
    bool (*certify)(const Stream *stream, Fault *fault);
    /* Whether that sees only the form of this stream, and not its values. NULL if it sees both. */
    bool (*has_only_form)(Params params);
    /* Adds lines of `name value` on the body. */
    void (*summarize)(Buffer *out, const Stream *stream);
    /* What can be exported: first the part that the kind stands for, up to one without a name. */
    const PartRule *parts;
    Look look;
} Kind;

#define DECLARE_KIND(name) extern const Kind name##_kind;
EACH_KIND(DECLARE_KIND)

/* A list of kinds ends with NULL. */
#define KINDS(...) ((const Kind *const[]){__VA_ARGS__, NULL})
extern const Kind *const all_kinds[];

/* The parts that every kind with points has. */
#define POINTS_PARTS                                                                               \
    {"points", HOLDS_POINTS, list_points}, {                                                       \
        "rows", HOLDS_TABLE, list_points                                                           \
    }

/* For kinds whose own sections have no geometry to certify or to draw. */
bool certify_form_only(const Stream *stream, Fault *fault);
bool always_only_form(Params params);
void draw_nothing(Canvas *canvas, const Stream *stream, double spacing);

/* The kind that the input starts as, or NULL if it is no stream. Reads nothing away. Fails on a
 * kind that is not known. */
const Kind *peek_kind(Input *input);

const Kind *kind_of(const Schema *schema);

/* Reads all that follows reader_open. With `keep_rows` their text stays in reader->rows. */
Stream read_stream(Reader *reader, bool keep_rows);

/* Whether a stream is what its kind's definition says. */
bool certify_stream(const Stream *stream, Fault *fault);

/* A stream in a few lines of `name value`. */
void summarize_stream(Buffer *out, const Stream *stream);

/* The names of the parts of all kinds, with ", " between them. */
void add_all_part_names(Buffer *out);

/* Whether a stream could have had further coordinates, and was given none. */
static inline bool searches_plane(const Reader *reader) {
    return leaves_plane(reader->schema) && kind_of(reader->schema) != &pts_kind &&
           !reader->rows.columns.space.further;
}

#endif
