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

static void writes_what_it_reads(const Kind *kind) {
    Buffer path = {0}, saved = {0};
    Output copy = {.descriptor = IN_MEMORY};
    buffer_format(&path, "%s/version1.%s", folder, kind->schema.name);
    Input input = input_open(path.bytes);
    input.copy = &saved;
    CHECK(peek_kind(&input) == kind);
    Reader reader = reader_open(&input, &kind->schema);
    const Stream stream = read_stream(&reader, true);
    if (has_points(&kind->schema)) {
        write_rows(&copy, &kind->schema, reader.params, &reader.rows);
        write_duplicates(&copy, &stream.sites);
    } else {
        write_first_lines(&copy, &kind->schema, reader.params);
    }
    kind->write(&copy, stream.body);
    write_end(&copy);
    CHECK(texts_equal(buffer_text(&copy.pending), buffer_text(&saved)));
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
