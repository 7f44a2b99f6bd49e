#include "base/memory.h"
#include "io/stream/shapes.h"

/* The split squares whose rows are yet to come, the next on top. */
typedef struct {
    Region region;
    struct {
        PixelSquare square;
        Block parent;
        unsigned part;
    } waiting[3 * IMAGE_LEVELS + 1];
    size_t count;
} Assembly;

static bool is_row_of_blocks(Text line) {
    bool valid = line.size == 7;
    for (size_t i = 0; valid && i < line.size; i++)
        valid = i % 2 ? line.bytes[i] == ' ' : line.bytes[i] && strchr(".#+", line.bytes[i]);
    return valid;
}

static void take_blocks(const Reader *reader, void *context, uint64_t row, Text line) {
    Assembly *job = context;
    Region *region = &job->region;
    if (!is_row_of_blocks(line))
        reader_refuse_row(reader, row, line, "expected four of '.', '#' and '+' but got %s",
                          quoted(line).string);
    if (!job->count--)
        reader_refuse_row(reader, row, line, "no '+' is left for this row to describe");
    const PixelSquare square = job->waiting[job->count].square;
    const Block block = region_open(region);
    if (block)
        region->quads[job->waiting[job->count].parent].parts[job->waiting[job->count].part] = block;
    for (unsigned k = 4; k-- > 0;) {
        const PixelSquare part = square_part(square, k);
        const char symbol = line.bytes[2 * k];
        region->quads[block].parts[k] = symbol == '#' ? BLACK_BLOCK : WHITE_BLOCK;
        if (symbol == '#' && !is_within_image(region, part))
            reader_refuse_row(reader, row, line,
                              "the black square at %u %u reaches out of the image", part.x, part.y);
        if (symbol != '+')
            continue;
        if (!part.level)
            reader_refuse_row(reader, row, line, "the pixel %u %u cannot be split", part.x, part.y);
        job->waiting[job->count].square = part;
        job->waiting[job->count].parent = block;
        job->waiting[job->count++].part = k;
    }
}

Region read_region(Reader *reader) {
    Assembly job = {.region = {.width = (uint64_t)reader->params.width,
                               .height = (uint64_t)reader->params.height},
                    .count = 1};
    job.waiting[0].square = region_root(&job.region);
    reader_require(reader, "blocks");
    reader_each_row(reader, take_blocks, &job);
    if (job.count)
        REFUSE_ROW(reader, "blocks", WHOLE_SECTION,
                   "the rows end while %zu split squares have none", job.count);
    return job.region;
}

static void print_blocks(const void *context, Slice slice, Buffer *out) {
    const Quad *quads = context;
    char *next = buffer_room(out, 8 * (slice.hi - slice.lo));
    for (size_t i = slice.lo; i < slice.hi; i++)
        for (int k = 0; k < 4; k++) {
            *next++ = ".#+"[MIN(WHITE_BLOCK - quads[i].parts[k], 2)];
            *next++ = "   \n"[k];
        }
    buffer_end_at(out, next);
}

void write_region(Output *output, Kind kind, const Region *region, double radius) {
    write_first_lines(output, kind,
                      (Params){.width = (double)region->width,
                               .height = (double)region->height,
                               .radius = radius});
    buffer_format(&output->pending, "blocks %zu\n", region->count);
    output_slices(output, region->count, print_blocks, region->quads);
}
