/* test_kinds FOLDER: every kind is whole, and writes its saved stream in FOLDER as it read it. */
#include "io/kinds/kind.h"
#include "support.h"

#include <stdlib.h>

static const char *folder;

static void has_every_slot(const Kind *kind) {
    CHECK(kind->schema.name && kind->schema.article && kind->schema.sections && kind->own_facts);
    CHECK(kind->read && kind->write && kind->certify && kind->summarize);
    CHECK(kind->look.draw && kind->look.bounds && kind->parts && kind->parts->name);
    bool lists_points = false;
    for (const PartRule *part = kind->parts; part->name; part++) {
        CHECK(part->content && part->open);
        lists_points |= part->content == HOLDS_POINTS;
    }
    CHECK(lists_points == has_points(&kind->schema));
}

static Buffer rewritten(const Kind *kind, Input *input) {
    Output copy = {.descriptor = IN_MEMORY};
    CHECK(peek_kind(input) == kind);
    Reader reader = reader_open(input, &kind->schema);
    const Stream stream = read_stream(&reader, true);
    if (has_points(&kind->schema)) {
        write_rows(&copy, &kind->schema, reader.params, &reader.rows);
        write_duplicates(&copy, &stream.sites);
    } else {
        write_first_lines(&copy, &kind->schema, reader.params);
    }
    kind->write(&copy, stream.body);
    write_end(&copy);
    return copy.pending;
}

static bool has_lines_in_order(Text text, Text lines) {
    while (lines.size && text.size) {
        Text rest = lines;
        if (texts_equal(text_cut(&text, '\n'), text_cut(&rest, '\n')))
            lines = rest;
    }
    return !lines.size;
}

/* A stream of an earlier release may gain sections, but only once. */
static void writes_what_it_reads(const Kind *kind) {
    Buffer saved = {0}, again = {0};
    Input input = input_open(formatted("%s/version1.%s", folder, kind->schema.name));
    input.copy = &saved;
    const Buffer first = rewritten(kind, &input);
    CHECK(has_lines_in_order(buffer_text(&first), buffer_text(&saved)));
    buffer_add(&again, buffer_text(&first));
    input = input_of_buffer("copy", again);
    again = rewritten(kind, &input);
    CHECK(texts_equal(buffer_text(&again), buffer_text(&first)));
}

static void is_whole(uint64_t number, Random *random) {
    (void)random;
    has_every_slot(all_kinds[number]);
    writes_what_it_reads(all_kinds[number]);
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    folder = argv[1];
    uint64_t count = 0;
    while (all_kinds[count])
        count++;
    for_seeds("every kind is whole", count, is_whole);
    _Exit(EXIT_SUCCESS); /* as the tools do: nothing releases a stream */
}
