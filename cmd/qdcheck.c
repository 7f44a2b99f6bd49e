#include "cli/cli.h"

static const char *pass;

static const Option options[] = {
    {0, "pass", NULL, "copy the stream to the output if it is right", &pass}, {0}};

static const Tool tool = {.name = "qdcheck",
                          .summary =
                              "Certify that a stream is exactly what its kind's definition says.",
                          .example = "qdgen grid 1000 | pts2dt | qdcheck --pass | dt2ct | qdcheck",
                          .options = options,
                          .most_dimensions = MOST_DIMENSIONS};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Buffer copy = {0};
    cli_input()->copy = pass ? &copy : NULL;
    Reader reader = open_any_stream(cli_input(), all_kinds);
    reader.certifying = true;
    const Stream stream = read_stream(&reader, false);

    phase("checking");
    Fault fault;
    if (!certify_stream(&stream, &fault))
        reader_refuse(&reader, &fault);
    report_count("points", stream.sites.count);
    const Kind *kind = kind_of(reader.schema);
    if (!pass)
        buffer_format(&copy, "ok: a %s %s stream\n",
                      kind->has_only_form && kind->has_only_form(reader.params) ? "well-formed"
                                                                                : "correct",
                      reader.schema->name);
    output_write(cli_output(), buffer_text(&copy));
    cli_finish();
}
