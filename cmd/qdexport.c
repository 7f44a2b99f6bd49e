#include "cli/cli.h"
#include "io/export/export.h"

static const char *to, *part_name, *z;

static const Option options[] = {{0, "to", "FORMAT", EXPORT_NAMES, &to},
                                 {0, "part", "PART", PART_NAMES, &part_name},
                                 {0, "z", "COLUMN", "take heights from this column", &z},
                                 {0}};

static const Tool tool = {.name = "qdexport",
                          .summary = "Write a stream in another program's format.",
                          .example = "qdgen uniform 100 | pts2dt | dt2emst | qdexport --to csv",
                          .options = options};

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    if (!to)
        usage_error("choose a format with --to: " EXPORT_NAMES);
    const ExportFormat format = (ExportFormat)choice_argument("--to", to, EXPORT_NAMES);
    const PartName asked =
        part_name ? (PartName)choice_argument("--part", part_name, PART_NAMES) : PART_DEFAULT;
    Reader reader = cli_reader(ALL_KINDS);
    Buffer message = {0};
    const PartName part = choose_part(reader.kind, format, asked, &message);
    if (part == PART_DEFAULT)
        fail_at(reader.input->name, 1, "%.*s", (int)message.size, message.bytes);
    if (z && !takes_heights(format, part))
        usage_error(
            "--z is for points, triangles, edges and hulls, as obj, off, ply, geojson or wkt");
    Subject subject = read_subject(&reader);
    if (z)
        choose_z(&subject, z);

    phase("writing");
    const Index dropped = export_part(cli_output(), &subject, format, part);
    if (dropped)
        warn("%s holds only numbers, so %u of the attributes are left out", to, dropped);
    cli_finish();
}
