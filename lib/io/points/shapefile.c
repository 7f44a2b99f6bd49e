#include "io/points/shapefile.h"

#include "base/memory.h"
#include "io/points/binary.h"
#include "io/points/dbase.h"
#include "io/stream/system_text.h"
#include "io/text/decimal.h"

#include <math.h>
#include <unistd.h>

enum { FILE_HEADER = 100, FILE_LENGTH = 24, RECORD_HEADER = 8, BOX_SIZE = 32, RANGE_SIZE = 16 };

/* The last digit of a type. The tens are 1 with z and perhaps m, and 2 with m. */
enum { NULL_SHAPE = 0, POINT_SHAPE = 1, LINE_SHAPE = 3, POLYGON_SHAPE = 5, MULTIPOINT_SHAPE = 8 };

#define LEAST_MEASURE (-1e38)

/* One record's arrays. Those of z and m may be NULL. */
typedef struct {
    uint64_t type;
    size_t part_count, count;
    const char *parts, *xy, *further[2];
} ShapeRecord;

typedef struct {
    const ShapefileParts *files;
    Source *source;
    Collector collector;
    Geometry geometry;
    const char *place; /* stands for the record */
    size_t next;       /* the byte at which the following one starts */
} ShapefileReading;

bool is_shapefile(Input *input) {
    const Text start = input_peek(input, 4);
    return start.size >= 4 && unsigned_at(start.bytes, 4, true) == 9994;
}

static _Noreturn void refuse_record(const ShapefileReading *job, const char *cause) {
    fail("%s: record %zu %s", job->source->name, (size_t)(job->place - job->source->text.bytes) + 1,
         cause);
}

/* Lengths and offsets count words of two bytes. */
static size_t bytes_in_words(const char *number) {
    return 2 * (size_t)unsigned_at(number, 4, true);
}

/* An editor may have moved a record, and then only the index says where it is. */
static Text take_record(ShapefileReading *job, size_t record) {
    const Text shapes = job->files->shapes, index = job->files->index;
    const size_t start =
        index.size ? bytes_in_words(index.bytes + FILE_HEADER + RECORD_HEADER * record) : job->next;
    if (start < FILE_HEADER || start + RECORD_HEADER > shapes.size ||
        bytes_in_words(shapes.bytes + start + 4) > shapes.size - start - RECORD_HEADER)
        refuse_record(job, "is not within the file, which is damaged or cut short");
    const Text content = {shapes.bytes + start + RECORD_HEADER,
                          bytes_in_words(shapes.bytes + start + 4)};
    job->next = start + RECORD_HEADER + content.size;
    return content;
}

static const char *take_bytes(const ShapefileReading *job, Text *rest, uint64_t size) {
    if (size > rest->size)
        refuse_record(job, "is shorter than its counts say; the file is damaged");
    const char *start = rest->bytes;
    *rest = text_after(*rest, (size_t)size);
    return start;
}

static size_t take_count(const ShapefileReading *job, Text *rest) {
    return (size_t)unsigned_at(take_bytes(job, rest, 4), 4, false);
}

static ShapeRecord parse_record(const ShapefileReading *job, Text rest) {
    const size_t type = take_count(job, &rest);
    ShapeRecord shape = {.type = type % 10, .count = 1};
    if (type == NULL_SHAPE)
        return shape;
    if (type > 28 || !strchr("1358", (int)('0' + shape.type)))
        refuse_record(job, type == 31 ? "is a MultiPatch, which is not read"
                                      : "has no known type; the file is damaged");
    const size_t range = shape.type == POINT_SHAPE ? 0 : RANGE_SIZE;
    if (shape.type != POINT_SHAPE) {
        take_bytes(job, &rest, BOX_SIZE);
        shape.part_count = shape.type == MULTIPOINT_SHAPE ? 0 : take_count(job, &rest);
        shape.count = take_count(job, &rest);
    }
    shape.parts = take_bytes(job, &rest, 4 * (uint64_t)shape.part_count);
    shape.xy = take_bytes(job, &rest, 16 * (uint64_t)shape.count);
    if (type / 10 == 1)
        shape.further[0] = take_bytes(job, &rest, range + 8 * (uint64_t)shape.count) + range;
    if (type > 10 && rest.size >= range + 8 * shape.count)
        shape.further[1] = rest.bytes + range;
    return shape;
}

static double double_at(const char *array, size_t i) {
    return double_of(unsigned_at(array + 8 * i, 8, false));
}

/* The digits have their room already, so that they never move. */
static Text spelled(Buffer *digits, double value) {
    const size_t start = digits->size;
    if (isfinite(value))
        buffer_add_double(digits, value);
    else
        buffer_add_string(digits, "NaN");
    buffer_add_char(digits, ' ');
    return (Text){digits->bytes + start, digits->size - start - 1};
}

static void add_positions(Geometry *geometry, const ShapeRecord *shape, size_t start, size_t end) {
    for (size_t i = start; i < end; i++) {
        Position position = {0};
        for (size_t axis = 0; axis < 2; axis++) {
            position.ordinates[axis] =
                spelled(&geometry->digits, double_at(shape->xy, 2 * i + axis));
            const double value = shape->further[axis] ? double_at(shape->further[axis], i) : NAN;
            if (isfinite(value) && value > LEAST_MEASURE)
                position.ordinates[ORDINATE_Z + axis] = spelled(&geometry->digits, value);
        }
        geometry_add(geometry, position);
    }
}

/* Rings come in any order, and do not cross. So all are one polygon, by the rule of even and odd.
 */
static void read_geometry_of(ShapefileReading *job, const ShapeRecord *shape) {
    enum { ROOM_FOR_NUMBER = 40 };
    Geometry *geometry = &job->geometry;
    geometry->position_count = geometry->path_count = geometry->digits.size = 0;
    buffer_room(&geometry->digits, (ORDINATES * shape->count + 2) * ROOM_FOR_NUMBER);
    if (shape->type == POINT_SHAPE || shape->type == MULTIPOINT_SHAPE) {
        geometry_start_path(geometry, PATH_POINTS, text_of("MultiPoint"));
        add_positions(geometry, shape, 0, shape->count);
        return;
    }
    size_t start = 0;
    for (size_t part = 0; part < shape->part_count; part++) {
        const size_t end = part + 1 < shape->part_count
                               ? unsigned_at(shape->parts + 4 * (part + 1), 4, false)
                               : shape->count;
        if (unsigned_at(shape->parts + 4 * part, 4, false) != start || end < start ||
            end > shape->count)
            break;
        if (shape->type == LINE_SHAPE)
            geometry_start_path(geometry, PATH_LINE, text_of("PolyLine"));
        else
            geometry_start_path(geometry, part ? PATH_RING : PATH_FIRST_RING, text_of("Polygon"));
        add_positions(geometry, shape, start, end);
        start = end;
    }
    if (start != shape->count)
        refuse_record(job, "has parts that do not fit its points; the file is damaged");
}

static size_t count_records(const ShapefileParts *files) {
    if (files->index.size)
        return (files->index.size - FILE_HEADER) / RECORD_HEADER;
    size_t count = 0;
    for (size_t start = FILE_HEADER; start + RECORD_HEADER <= files->shapes.size; count++)
        start += RECORD_HEADER + bytes_in_words(files->shapes.bytes + start + 4);
    return count;
}

static void require_whole(const char *name, const char *what, Text file) {
    if (file.size < FILE_HEADER || file.size < bytes_in_words(file.bytes + FILE_LENGTH))
        fail("%s: %s is shorter than its header says; it was cut short", name, what);
}

static void tell_passed_over(Source *source, size_t count, const char *what) {
    if (count)
        buffer_format(&source->set.warnings, "%s: passed over %zu %s%s\n", source->name, count,
                      what, count == 1 ? "" : "s");
}

static void read_records(ShapefileReading *job, const Dbase *table, size_t count) {
    size_t deleted = 0, empty = 0;
    for (size_t record = 0; record < count; record++) {
        job->place = job->source->text.bytes + record;
        const Text content = take_record(job, record);
        if (table->records && is_deleted_record(table, record)) {
            deleted++;
            continue;
        }
        const ShapeRecord shape = parse_record(job, content);
        if (shape.type == NULL_SHAPE || !shape.count) {
            empty++;
            continue;
        }
        read_geometry_of(job, &shape);
        collector_forget(&job->collector);
        if (table->records)
            collect_record(table, record, &job->collector, job->place);
        collector_add_geometry(&job->collector, job->place, &job->geometry);
    }
    tell_passed_over(job->source, deleted, "deleted record");
    tell_passed_over(job->source, empty, "null shape");
}

void read_shapefile_parts(const ShapefileParts *parts, Source *source) {
    require_whole(source->name, "it", parts->shapes);
    if (parts->index.size)
        require_whole(source->name, "its .shx file", parts->index);
    const size_t count = count_records(parts);
    Dbase table = parts->table.bytes ? dbase_open(parts->table_name, parts->table, parts->encoding)
                                     : (Dbase){0};
    if (table.records && table.record_count != count)
        fail("%s: it has %zu records, but %s has %zu shapes; they do not belong together",
             table.name, table.record_count, source->name, count);
    source_number_records(source, count, parts->shapes.size + parts->table.size);
    ShapefileReading job = {
        .files = parts, .source = source, .collector = {.source = source}, .next = FILE_HEADER};
    read_records(&job, &table, count);
    collector_finish(&job.collector);
    geometry_release(&job.geometry);
    dbase_release(&table);
}

/* A new string with the name of the file that has another suffix, in either case; or NULL. */
static char *sibling_of(const char *name, const char *lower, const char *upper) {
    const char *slash = strrchr(name, '/');
    for (const char *dot = name + strlen(name); dot > (slash ? slash : name); dot--)
        for (int i = 0; *dot == '.' && i < 4; i++) {
            const char *packing = i / 2 || strlen(dot) < 4 ? "" : dot + 4;
            char *path =
                formatted("%.*s.%s%s", (int)(dot - name), name, i % 2 ? upper : lower, packing);
            if (is_among((Text){dot, MIN(strlen(dot), 4)}, ".shp") && access(path, F_OK) == 0)
                return path;
            release(path);
        }
    return NULL;
}

/* Releases the path. No bytes if that is NULL. */
static Buffer bytes_of_file(char *path) {
    if (!path)
        return (Buffer){0};
    Input input = input_open(path);
    Buffer bytes = input_rest(&input);
    input_close(&input);
    release(path);
    buffer_seal(&bytes);
    return bytes;
}

/* ESRI names a code page by its number, as 1252, ANSI 1252 or 88591. */
static char *encoding_of_page(Text page) {
    if (text_starts_with(page, "ANSI ") || text_starts_with(page, "OEM "))
        page = text_after(page, strcspn(page.bytes, " ") + 1);
    if (text_starts_with(page, "8859"))
        return formatted("ISO-8859-%.*s", (int)page.size - 4 - (page.bytes[4] == '-'),
                         page.bytes + 4 + (page.bytes[4] == '-'));
    return text_is(page, "65001")
               ? formatted("UTF-8")
               : formatted("%s%.*s", is_digit(*page.bytes) ? "CP" : "", (int)page.size, page.bytes);
}

void read_shapefile(Input *input, Source *source) {
    char *table_name = sibling_of(input->name, "dbf", "DBF"),
         *own_name = sibling_of(input->name, "shp", "SHP");
    if (!own_name)
        fail("%s: a shapefile is several files; give the name of the one that ends in .shp",
             input->name);
    if (!table_name)
        buffer_format(&source->set.warnings,
                      "%s: there is no .dbf file beside it, so it has no attributes\n",
                      input->name);
    Buffer files[] = {input_rest(input), bytes_of_file(sibling_of(input->name, "shx", "SHX")),
                      bytes_of_file(table_name ? formatted("%s", table_name) : NULL),
                      bytes_of_file(sibling_of(input->name, "cpg", "CPG")),
                      bytes_of_file(sibling_of(input->name, "prj", "PRJ"))};
    const Text page = text_trimmed(without_byte_order_mark(buffer_text(&files[3]))),
               system = text_trimmed(without_byte_order_mark(buffer_text(&files[4])));
    char *encoding = page.size ? encoding_of_page(page) : NULL;
    read_shapefile_parts(&(ShapefileParts){buffer_text(&files[0]),
                                           buffer_text(&files[1]),
                                           {files[2].bytes, files[2].size},
                                           table_name,
                                           encoding ? encoding : source->options.encoding},
                         source);
    if (system.size && !set_system_text(&source->set.rows.columns, system))
        source->set.rows.columns.is_planar = true;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        buffer_release(&files[i]);
    RELEASE_ALL(table_name, own_name, encoding);
}
