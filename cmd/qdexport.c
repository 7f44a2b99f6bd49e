#include "base/memory.h"
#include "cli/jobs/heights.h"
#include "cli/jobs/meshing.h"
#include "io/export/export.h"
#include "io/kinds/cdt.h"
#include "io/points/dimensions.h"
#include "io/stream/earth.h"
#include "io/table/names.h"
#include "io/text/packed.h"

static const char *to, *part_name, *z, *label, *projected, *format_names, *part_names;

/* The first two get their lists of choices at the start. */
static Option options[] = {
    {0, "to", "FORMAT", NULL, &to},
    {0, "part", "PART", NULL, &part_name},
    {0, "z", "COLUMN", "take heights from this column (default: found by name, for meshes and LAS)",
     &z},
    {0, "label", "COLUMN",
     "name each end of an edge, or corner of a triangle, by this column (default: by number)",
     &label},
    {0, "projected", NULL, "write the metres of points that came as degrees", &projected},
    {0}};

static void list_choices(void) {
    Buffer formats = {0}, parts = {0};
    add_format_names(&formats, ~0U);
    add_all_part_names(&parts);
    format_names = formats.bytes;
    part_names = parts.bytes;
    options[0].help = formatted("%s (default: by the suffix of -o)", format_names);
    options[1].help = formatted("%s (default: the main one)", part_names);
}

static const Tool tool = {.name = "qdexport",
                          .summary =
                              "Write a stream, or a file of points, in another program's format.",
                          .example = "qdgen uniform 100 | pts2dt | dt2emst | qdexport --to csv",
                          .options = options,
                          MANY_FILES,
                          .shared_options = point_options,
                          .prepare = list_choices,
                          .most_dimensions = MOST_DIMENSIONS};

/* LAZ is LAS that another program packs. */
static bool wants_laz(void) {
    const char *suffix = strrchr(cli_output_path(), '.');
    return suffix && is_among(text_of(suffix), ".laz") && (!to || !strcmp(to, "las"));
}

static const ExportFormat *chosen_format(void) {
    to = wants_laz() ? "las" : to;

    const ExportFormat *format = to ? &export_formats[choice_argument("--to", to, format_names)]
                                    : format_of_path(cli_output_path());
    if (!format)
        usage_error("choose a format with --to, or by the suffix of -o: %s", format_names);
    return format;
}

/* A reader takes z for the third coordinate, and notices an embedding's, but no other. */
static void review_way_back(const Columns *columns) {
    const Text third = column_name(columns, FIRST_ATTRIBUTE);
    if (!columns->space.further || columns->space.radius > 0 || is_among(third, "z") ||
        (embedding_axis(third) == 3 && !has_attribute(columns, text_of("z"))))
        return;
    Buffer places = {0};
    for (Index axis = 0; axis < dimensions_of(columns->space); axis++)
        buffer_format(&places, "%s%u", axis ? "," : "", axis + 1);
    inform("to read these back as the same points, use --columns %s", places.bytes);
}

/* A scan is its points, and a cdt's rows are not those of its region. */
static void refuse_cut_scan(const Stream *stream) {
    if (kind_of(stream->schema) == &cdt_kind && !has_frame(stream) && !part_name &&
        !is_bare_triangulation(stream->body, &stream->sites))
        fail("%s: its rows include the corners of its lines, or points outside its region; to crop "
             "a scan use ptslocate --inside, and for all these rows add --part points",
             stream->rows->columns.source);
}

/* LAS and meshes always have heights. Where the points have three coordinates, the third serves,
 * unless it only stands for the height. */
static Column heights_for(const Stream *stream, const ExportFormat *format, const PartRule *part) {
    const Columns *columns = &stream->rows->columns;
    const bool is_las = !strcmp(format->name, "las"),
               is_mesh = is_among(text_of(format->name), "obj off ply");
    if (is_las && columns->space.radius > 0)
        fail("%s: LAS cannot hold points on a sphere; pipe them through ptsproject --zone, or use "
             "--to csv",
             columns->source);
    if (is_las)
        refuse_cut_scan(stream);
    if (is_mesh && columns->file.has_faces && !part_name && part->content == HOLDS_POINTS)
        fail("%s: its faces are not read, and would be lost; for just its vertices, add --part "
             "points",
             columns->source);
    if (!has_points(stream->schema) ||
        (!z && (!(is_las || is_mesh) || (columns->space.further && !is_cloud(columns)))))
        return NO_INDEX;
    return chosen_height(columns, z,
                         height_of(columns) == NO_INDEX &&
                             list_height_candidates(columns, (Column[2]){0}) == 2);
}

int main(int argc, char **argv) {
    cli_start(&tool, argc, argv);
    const ExportFormat *format = chosen_format();
    if (part_name)
        choice_argument("--part", part_name, part_names);
    also_carry(z);
    also_carry(label);
    Stream stream = read_any_input(cli_input(), !cli_operand(1), true);
    Buffer message = {0};
    const PartRule *part =
        choose_part(&stream, kind_of(stream.schema)->parts, format, part_name, &message);
    if (part && projected && part->content == HOLDS_TABLE)
        part = choose_part(&stream, kind_of(stream.schema)->parts, format, "points", &message);
    if (!part)
        fail_at(cli_input()->name, 1, "%.*s", (int)message.size, message.bytes);
    if (z && !(format->lifts & part->content))
        usage_error("--z is for points, triangles, edges, hulls and contours, as obj, off, ply, "
                    "las, geojson or wkt");
    if (label && !takes_labels(format, part))
        usage_error("--label is for edges and triangles, as csv, tsv, geojson or wkt");
    if (has_frame(&stream))
        warn("%s: this is a tile, and its frame is dropped: near the edge its neighbours have the "
             "same points and triangles",
             cli_input()->name);
    if (stream.rows->columns.projection.kind == BY_STEREOGRAPHIC &&
        is_among(text_of(format->name), "obj off ply las node") && !projected)
        fail("%s: its places are too far apart for a map, and %s is flat; use geojson, or accept "
             "the stereographic plane with --projected",
             cli_input()->name, format->name);

    if (part->content == HOLDS_POINTS && format->holds & HOLDS_TABLE)
        review_way_back(&stream.rows->columns);
    const ExportColumns chosen = {heights_for(&stream, format, part), z != NULL, label,
                                  fields_argument(), projected != NULL};

    phase("writing");
    Output unpacked = {.descriptor = IN_MEMORY};
    export_part(wants_laz() ? &unpacked : cli_output(), &stream, part, format, chosen, &message);
    if (wants_laz()) {
        const Buffer packed = packed_as_laz(cli_output_path(), buffer_text(&unpacked.pending));
        output_write(cli_output(), buffer_text(&packed));
    }
    warn_of_each(buffer_text(&message));
    cli_finish();
}
