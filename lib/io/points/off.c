/* Geomview's OFF: a keyword, the counts, a line for each vertex, and one for each face. */
#include "base/memory.h"
#include "io/points/collector.h"
#include "io/points/formats.h"
#include "io/points/points.h"
#include "io/text/decimal.h"

enum { PEEKED_BYTES = 4096 };

/* Moves past the keyword and the counts of vertices and faces. */
static bool read_preamble(Text *rest, uint64_t counts[3]) {
    Text line = next_line(rest);
    if (!is_among(text_next_word(&line), "OFF COFF NOFF CNOFF STOFF"))
        return false;
    if (!line.size)
        line = next_line(rest);
    return take_numbers(&line, counts, 3) >= 2 && !line.size;
}

bool is_off(const Source *source) {
    return read_preamble(&(Text){source->text.bytes, source->text.size}, (uint64_t[3]){0});
}

/* The bytes are not yet decoded: dropping all but ASCII undoes byte-order marks and UTF-16. */
bool is_off_mesh(Input *input) {
    const Text start = input_peek(input, PEEKED_BYTES);
    char plain[PEEKED_BYTES];
    size_t size = 0;
    for (size_t i = 0; i < MIN(start.size, sizeof plain); i++)
        if (start.bytes[i] && (unsigned char)start.bytes[i] < 0x80)
            plain[size++] = (char)(start.bytes[i] == '\r' ? '\n' : start.bytes[i]);
    return is_off(&(Source){.text = {plain, size}});
}

static Text next_of(const Source *source, Text *rest, const char *what, uint64_t done,
                    uint64_t count) {
    const Text line = next_line(rest);
    if (!line.size)
        source_fail(source, line.bytes, "the mesh ends after %llu of its %llu %s",
                    (unsigned long long)done, (unsigned long long)count, what);
    return line;
}

static void read_vertices(Source *source, Text *rest, uint64_t count) {
    Collector collector = {.source = source};

    for (uint64_t i = 0; i < count; i++) {
        Text line = next_of(source, rest, "vertices", i, count);
        Position position = {0};
        Text *ordinates = position.ordinates;
        for (int axis = 0; axis < 3; axis++)
            ordinates[axis] = text_next_word(&line);

        collector_add(&collector, ordinates[0].bytes, &position);
    }
    collector_finish(&collector);
}

/* What follows the corners is a colour. */
static void read_face(Source *source, Text line, uint64_t vertices) {
    const Text whole = line;
    Graph *sides = &source->set.sides;
    uint64_t count = 0, first = 0, previous = 0, corner = 0;
    if (!take_numbers(&line, &count, 1))
        source_fail(source, whole.bytes, "expected a face but got %s", quoted(whole).string);
    for (uint64_t i = 0; i < count; i++, previous = corner) {
        if (!take_numbers(&line, &corner, 1) || corner >= vertices)
            source_fail(source, whole.bytes, "the face %s needs %llu corners, each below %llu",
                        quoted(whole).string, (unsigned long long)count,
                        (unsigned long long)vertices);
        if (i)
            PUSH(sides->edges, sides->count, (Edge){(Index)previous, (Index)corner});
        else
            first = corner;
    }
    if (count > 2)
        PUSH(sides->edges, sides->count, (Edge){(Index)corner, (Index)first});
}

void read_off(Source *source) {
    Text rest = source->text;
    uint64_t counts[3];
    if (!read_preamble(&rest, counts))
        source_fail(source, source->text.bytes,
                    "an OFF mesh starts with 'OFF', then 'VERTICES FACES EDGES'");
    read_vertices(source, &rest, counts[0]);
    for (uint64_t i = 0; i < counts[1]; i++)
        read_face(source, next_of(source, &rest, "faces", i, counts[1]), counts[0]);
    source->set.rows.columns.file.has_faces = counts[1] > 0;
    if (source->skipped) /* the faces' numbers no longer fit the rows */
        source->set.sides.count = 0;
    const Text surplus = next_line(&rest);
    if (surplus.size)
        source_fail(source, surplus.bytes, "there is more after the mesh's %llu faces",
                    (unsigned long long)counts[1]);
}
