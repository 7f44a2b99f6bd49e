#include "io/source/geometry.h"

#include "base/memory.h"
#include "io/text/digits.h"

/* `depth` is how many more brackets lie between the geometry's own and its positions. */
static const struct {
    const char *names;
    PathType type;
    int depth;
} shapes[] = {
    {"POINT MULTIPOINT", PATH_POINTS, 0},
    {"LINESTRING LINEARRING", PATH_LINE, 0},
    {"MULTILINESTRING", PATH_LINE, 1},
    {"POLYGON TRIANGLE", PATH_FIRST_RING, 1},
    {"MULTIPOLYGON TIN POLYHEDRALSURFACE", PATH_FIRST_RING, 2},
    {"GEOMETRYCOLLECTION CIRCULARSTRING COMPOUNDCURVE CURVEPOLYGON MULTICURVE MULTISURFACE",
     PATH_OTHER, 0},
};

/* The words before a geometry's bracket. */
typedef struct {
    Text shape;
    size_t entry; /* in `shapes` */
    bool only_m;  /* a third number is m */
    bool empty;
    uint64_t srid;
} Tag;

/* Moves past white space, and then past this byte if it is there. */
static bool take(Text *rest, char byte) {
    while (rest->size && (is_blank(*rest->bytes) || *rest->bytes == '\n'))
        *rest = text_after(*rest, 1);
    const bool found = rest->size && *rest->bytes == byte;
    *rest = text_after(*rest, found);
    return found;
}

static Text take_letters(Text *rest) {
    take(rest, ' ');
    size_t size = 0;
    while (size < rest->size && is_letter(rest->bytes[size]))
        size++;
    const Text word = {rest->bytes, size};
    *rest = text_after(*rest, size);
    return word;
}

/* PostGIS writes Z, M or ZM in one with the name. Returns whether the name is a shape's. */
static bool find_shape(Tag *tag, Text word) {
    for (size_t cut = 0; cut <= 2 && cut < word.size; cut++) {
        const Text suffix = text_after(word, word.size - cut);
        tag->shape = (Text){word.bytes, word.size - cut};
        tag->only_m = is_among(suffix, "M");
        for (tag->entry = 0; tag->entry < COUNT_OF(shapes) && (!cut || is_among(suffix, "Z M ZM"));
             tag->entry++)
            if (is_among(tag->shape, shapes[tag->entry].names))
                return true;
    }
    return false;
}

/* Reads up to and with the bracket, or the word EMPTY. */
static bool take_tag(Text *rest, Tag *tag) {
    *tag = (Tag){0};
    Text word = take_letters(rest);
    if (is_among(word, "SRID") && take(rest, '=')) {
        parse_unsigned(text_trimmed(text_cut(rest, ';')), &tag->srid);
        word = take_letters(rest);
    }
    if (!find_shape(tag, word))
        return false;
    word = take_letters(rest);
    if (is_among(word, "Z M ZM")) {
        tag->only_m = is_among(word, "M");
        word = take_letters(rest);
    }
    tag->empty = is_among(word, "EMPTY");
    return tag->empty || (!word.size && take(rest, '('));
}

/* The type of a GeoJSON geometry, whose quotes a table may have doubled. */
static Text geojson_shape(Text text) {
    Text shape = text_of("");
    bool has_coordinates = false;
    for (Text rest = text_starts_with(text, "{") ? text : shape; rest.size;) {
        const Text word = text_cut(&rest, '"');
        Tag tag;
        has_coordinates |= text_is(word, "coordinates");
        shape = !shape.size && find_shape(&tag, word) ? word : shape;
    }
    return has_coordinates ? shape : text_of("");
}

/* A word in brackets, as in "Point (north)", makes a name and no geometry. */
Text geometry_shape(Text text) {
    Text rest = text;
    Tag tag;
    if (!take_tag(&rest, &tag))
        return text_starts_with(text, "{") ? geojson_shape(text) : wkb_shape(text);
    const Text word = take_letters(&rest);
    return tag.empty || !word.size || is_among(word, "NaN EMPTY") ||
                   shapes[tag.entry].type == PATH_OTHER
               ? tag.shape
               : text_of("");
}

/* One that a delimiter has cut in two counts too, so that it is refused and not passed over. */
bool is_geometry(Text field) {
    if (field.size < 10 || !geometry_shape(field).size)
        return false;
    const size_t open = text_count(field, '('), closed = text_count(field, ')');
    return open > closed || !open || text_end(text_trimmed(field))[-1] == ')';
}

void geometry_start_path(Geometry *geometry, PathType type, Text shape) {
    PUSH(geometry->paths, geometry->path_count,
         (Path){type, shape, geometry->position_count, geometry->position_count});
}

void geometry_add(Geometry *geometry, Position position) {
    PUSH(geometry->positions, geometry->position_count, position);
    geometry->paths[geometry->path_count - 1].end++;
}

static const char *read_position(Text *rest, const Tag *tag, Geometry *geometry) {
    Position position;
    for (size_t i = 0; i <= ORDINATES; i++) {
        take(rest, ' ');
        const Text word = {rest->bytes, MIN(strcspn(rest->bytes, " \t\n,()\""), rest->size)};
        if (i == ORDINATES && word.size)
            return "a WKT point has at most four numbers";
        if (i < ORDINATES)
            position.ordinates[i] = word;
        *rest = text_after(*rest, word.size);
    }
    if (tag->only_m)
        SWAP(Text, position.ordinates[ORDINATE_Z], position.ordinates[ORDINATE_M]);
    geometry_add(geometry, position);
    return NULL;
}

static const char *expect_closing(Text *rest) {
    return take(rest, ')') ? NULL : "expected ')' in this WKT";
}

/* Moves past a member that is just the word EMPTY. */
static bool take_empty(Text *rest) {
    Text after = *rest;
    const bool is_empty = is_among(take_letters(&after), "EMPTY");
    *rest = is_empty ? after : *rest;
    return is_empty;
}

/* Reads on from an opening bracket, to its closing one. */
static const char *read_positions(Text *rest, const Tag *tag, PathType type, Geometry *geometry) {
    const char *fault = NULL;
    geometry_start_path(geometry, type, tag->shape);
    do {
        if (type == PATH_POINTS && take_empty(rest))
            continue;
        const bool bracketed = type == PATH_POINTS && take(rest, '(');
        fault = read_position(rest, tag, geometry);
        fault = fault || !bracketed ? fault : expect_closing(rest);
    } while (!fault && !is_among(tag->shape, "POINT") && take(rest, ','));
    return fault ? fault : expect_closing(rest);
}

static const char *read_lists(Text *rest, const Tag *tag, PathType type, int depth,
                              Geometry *geometry) {
    if (!depth)
        return read_positions(rest, tag, type, geometry);
    const char *fault;
    do {
        fault = take_empty(rest)  ? NULL
                : take(rest, '(') ? read_lists(rest, tag, type, depth - 1, geometry)
                                  : "expected '(' in this WKT";
        type = depth == 1 && type == PATH_FIRST_RING ? PATH_RING : type;
    } while (!fault && take(rest, ','));
    return fault ? fault : expect_closing(rest);
}

static const char *skip_brackets(Text *rest) {
    size_t open = 1;
    for (; open && rest->size; *rest = text_after(*rest, 1))
        open = open + (*rest->bytes == '(') - (*rest->bytes == ')');
    return open ? expect_closing(rest) : NULL;
}

static const char *read_tagged(Text *rest, int nesting, Geometry *geometry) {
    Text after = *rest;
    Tag tag;
    if (nesting > MOST_GEOMETRY_NESTING)
        return "the WKT is nested deeper than the limit of 100";
    if (!take_tag(&after, &tag))
        return "expected a WKT geometry";
    *rest = after;
    if (tag.srid && tag.srid <= MOST_CRS)
        geometry->crs = (Crs)tag.srid;
    const PathType type = shapes[tag.entry].type;
    if (tag.empty || (type == PATH_OTHER && !is_among(tag.shape, "GEOMETRYCOLLECTION"))) {
        geometry_start_path(geometry, tag.empty ? PATH_POINTS : PATH_OTHER, tag.shape);
        return tag.empty ? NULL : skip_brackets(rest);
    }
    if (type != PATH_OTHER)
        return read_lists(rest, &tag, type, shapes[tag.entry].depth, geometry);
    const char *fault;
    do
        fault = read_tagged(rest, nesting + 1, geometry);
    while (!fault && take(rest, ','));
    return fault ? fault : expect_closing(rest);
}

const char *read_geometry(Text *rest, Geometry *geometry) {
    geometry->position_count = geometry->path_count = 0;
    geometry->crs = 0;
    if (text_starts_with(*rest, "{"))
        return "GeoJSON is not read inside a table; convert the file with: ogr2ogr -f GeoJSON "
               "/vsistdout/ FILE -oo GEOM_POSSIBLE_NAMES=COLUMN";
    return wkb_shape(*rest).size ? read_wkb(rest, geometry) : read_tagged(rest, 0, geometry);
}

void geometry_release(Geometry *geometry) {
    release(geometry->positions);
    release(geometry->paths);
    buffer_release(&geometry->digits);
}
