/* Stanford's PLY: a header declares elements and their properties, whose values follow as text or
 * binary. The vertices are the points; the other elements are only measured, to find a cut. */
#include "base/memory.h"
#include "io/points/binary.h"
#include "io/points/formats.h"
#include "io/table/table.h"
#include "io/text/decimal.h"

#include <math.h>

typedef struct {
    const char *names;
    size_t size;
    bool is_signed, is_real;
} Scalar;

static const Scalar scalars[] = {
    {"char int8", 1, true, false},    {"uchar uint8", 1, false, false},
    {"short int16", 2, true, false},  {"ushort uint16", 2, false, false},
    {"int int32", 4, true, false},    {"uint uint32", 4, false, false},
    {"float float32", 4, true, true}, {"double float64", 8, true, true}};

typedef struct {
    Text name;
    const Scalar *type, *length; /* `length` is NULL, unless it is a list */
    size_t offset;               /* in a record without lists */
} Property;

typedef struct {
    Text name;
    uint64_t count;
    size_t first, end; /* its properties */
    size_t size;       /* of a record, but for its lists */
    bool has_list;
} Element;

typedef struct {
    Source *source;
    bool binary, big_endian;
    Element *elements;
    Property *properties;
    size_t element_count, property_count;
    const Element *vertex;
    const Property *x, *y;
    Text rest;
} Ply;

bool is_ply(const Source *source) {
    Text rest = source->text;
    return text_is(text_trimmed(text_cut(&rest, '\n')), "ply") && strstr(rest.bytes, "format ");
}

bool is_binary_ply(Input *input) {
    const Text start = input_peek(input, 256);
    return (text_starts_with(start, "ply\n") || text_starts_with(start, "ply\r\n")) &&
           strstr(start.bytes, "\nformat binary_");
}

static const Scalar *scalar_named(const Ply *ply, Text name) {
    for (size_t i = 0; i < COUNT_OF(scalars); i++)
        if (is_among(name, scalars[i].names))
            return &scalars[i];
    source_fail(ply->source, name.bytes, "%s is not a type of PLY", quoted(name).string);
}

static void declare_property(Ply *ply, Text line) {
    if (!ply->element_count || ply->property_count == MAX_COLUMNS)
        source_fail(ply->source, line.bytes, "this property has no element, or is one too many");
    Element *element = &ply->elements[ply->element_count - 1];
    Property property = {.offset = element->size};
    Text word = text_next_word(&line);
    if (text_is(word, "list")) {
        property.length = scalar_named(ply, text_next_word(&line));
        word = text_next_word(&line);
    }
    property.type = scalar_named(ply, word);
    property.name = text_next_word(&line);
    if (escaped_text_fault(property.name) || property.name.size > 1000)
        source_fail(ply->source, word.bytes, "the name of this property is damaged");
    element->size += property.length ? property.length->size : property.type->size;
    element->has_list |= property.length != NULL;
    element->end = PUSH(ply->properties, ply->property_count, property) + 1;
}

static void declare_element(Ply *ply, Text line) {
    Element element = {
        .name = text_next_word(&line), .first = ply->property_count, .end = ply->property_count};
    if (!take_numbers(&line, &element.count, 1))
        source_fail(ply->source, line.bytes, "expected 'element NAME COUNT'");
    PUSH(ply->elements, ply->element_count, element);
}

static void read_header(Ply *ply) {
    for (Text word = text_of(""); !text_is(word, "end_header");) {
        if (!ply->rest.size)
            source_fail(ply->source, ply->rest.bytes,
                        "the PLY header is cut short: there is no end_header");
        Text line = text_trimmed(text_cut(&ply->rest, '\n'));
        word = text_next_word(&line);
        if (text_is(word, "format")) {
            const Text format = text_next_word(&line);
            ply->binary = !text_is(format, "ascii");
            ply->big_endian = text_is(format, "binary_big_endian");
        } else if (text_is(word, "comment")) {
            source_read_crs_remark(ply->source, line);
        } else if (text_is(word, "element")) {
            declare_element(ply, line);
        } else if (text_is(word, "property")) {
            declare_property(ply, line);
        }
    }
}

static void find_vertices(Ply *ply) {
    size_t place = 0;
    while (place < ply->element_count && !is_among(ply->elements[place].name, "vertex"))
        place++;
    const Element vertex = place < ply->element_count ? ply->elements[place] : (Element){0};
    for (size_t i = vertex.first; i < MIN(vertex.end, ply->property_count); i++) {
        ply->x = is_among(ply->properties[i].name, "x") ? &ply->properties[i] : ply->x;
        ply->y = is_among(ply->properties[i].name, "y") ? &ply->properties[i] : ply->y;
    }
    if (!ply->x || !ply->y || vertex.has_list)
        source_fail(ply->source, ply->source->text.bytes,
                    "a PLY file needs an element vertex with x and y, and without lists");
    ply->vertex = &ply->elements[place];
}

static Buffer vertex_names(const Ply *ply) {
    Buffer names = {0};
    for (const Property *p = ply->properties + ply->vertex->first;
         p < ply->properties + ply->vertex->end; p++)

        buffer_format(&names, "%.*s\n", (int)p->name.size, p->name.bytes);
    return names;
}

static _Noreturn void refuse_cut(const Ply *ply, const Element *element, uint64_t done) {
    source_fail(ply->source, element->name.bytes,
                "this line counts %llu, but the file ends after %llu of them, at offset %zu",
                (unsigned long long)element->count, (unsigned long long)done,
                ply->source->text.size);
}

static void read_text_element(Ply *ply, const Element *element) {
    const char *start = ply->rest.bytes;
    for (uint64_t i = 0; i < element->count; i++)
        if (!next_line(&ply->rest).size)
            refuse_cut(ply, element, i);
    if (element != ply->vertex)
        return;
    Buffer names = vertex_names(ply);
    read_named_rows(ply->source, text_between(start, ply->rest.bytes), buffer_text(&names),
                    element->name.bytes, element->count);
    buffer_release(&names);
}

static double value_at(const Ply *ply, const Scalar *type, const char *bytes) {
    const uint64_t word = unsigned_at(bytes, type->size, ply->big_endian);
    if (!type->is_real)
        return type->is_signed ? (double)signed_value(word, type->size) : (double)word;
    float single;
    memcpy(&single, &(uint32_t){(uint32_t)word}, sizeof single);
    return (type->size == sizeof single ? single : double_of(word)) + 0.0;
}

static bool print_vertex(const void *format, const char *record, Point *point, Buffer *out) {
    const Ply *ply = format;
    *point = (Point){value_at(ply, ply->x->type, record + ply->x->offset),
                     value_at(ply, ply->y->type, record + ply->y->offset)};
    if (!isfinite(point->x) || !isfinite(point->y))
        return false;
    buffer_add_double(out, point->x);
    buffer_add_char(out, ' ');
    buffer_add_double(out, point->y);
    for (const Property *p = ply->properties + ply->vertex->first;
         p < ply->properties + ply->vertex->end; p++) {
        if (p == ply->x || p == ply->y)
            continue;
        const double value = value_at(ply, p->type, record + p->offset);
        buffer_add_char(out, '\t');
        if (isfinite(value))
            buffer_add_double(out, value);
    }
    buffer_add_char(out, '\n');
    return true;
}

/* False if the bytes end inside it. */
static bool skip_property(Ply *ply, const Property *property) {
    const size_t head = property->length ? property->length->size : 0;
    if (ply->rest.size < head)
        return false;
    const double size =
        (double)head + (double)property->type->size *
                           (head ? value_at(ply, property->length, ply->rest.bytes) : 1);
    if (!(size >= 1 && size <= (double)ply->rest.size))
        return false;
    ply->rest = text_after(ply->rest, (size_t)size);
    return true;
}

static void read_binary_element(Ply *ply, const Element *element) {
    if (element->has_list) {
        for (uint64_t i = 0; i < element->count; i++)
            for (size_t k = element->first; k < element->end; k++)
                if (!skip_property(ply, &ply->properties[k]))
                    refuse_cut(ply, element, i);
        return;
    }
    if (element->size && element->count > ply->rest.size / element->size)
        refuse_cut(ply, element, ply->rest.size / element->size);
    const Text records = {ply->rest.bytes, (size_t)element->count * element->size};
    ply->rest = text_after(ply->rest, records.size);
    if (element != ply->vertex)
        return;
    Source *source = ply->source;
    for (const Property *p = ply->properties + element->first; p < ply->properties + element->end;
         p++)
        if (p != ply->x && p != ply->y)
            add_attribute_column(&source->set.rows.columns, p->name);
    add_records(source, records, element->size, (uint64_t)(records.bytes - source->text.bytes),
                print_vertex, ply);
}

void read_ply(Source *source) {
    Ply ply = {.source = source, .rest = source->text};
    read_header(&ply);
    find_vertices(&ply);
    for (const Element *element = ply.elements; element < ply.elements + ply.element_count;
         element++)
        (ply.binary ? read_binary_element : read_text_element)(&ply, element);
    if (text_trimmed(ply.rest).size)
        source_fail(source, ply.vertex->name.bytes,
                    "a count is too low: there is more after the last element, from offset %zu on",
                    source->text.size - ply.rest.size);
    for (const Element *element = ply.elements; element < ply.elements + ply.element_count;
         element++)
        source->set.rows.columns.file.has_faces |=
            element->count && is_among(element->name, "face edge tristrips");
    release(ply.elements);
    release(ply.properties);
}
