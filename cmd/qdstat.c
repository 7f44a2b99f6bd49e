#include "cli/cli.h"
#include "io/export/summary.h"

static const Tool tool = {.name = "qdstat",
                          .summary = "Summarize a stream in lines of 'name value'.",
                          .example = "qdgen uniform 1000 | pts2dt | qdstat"};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    Reader reader = cli_reader(ALL_KINDS);
    const Stream stream = read_stream(&reader, false);

    phase("measuring");
    add_summary(&cli_output()->pending, &stream, reader.rows.attribute_count);
    cli_finish();
}
