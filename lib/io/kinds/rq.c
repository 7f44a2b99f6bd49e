#include "io/kinds/rq.h"

#include "base/memory.h"
#include "check/check.h"
#include "io/draw/marks.h"
#include "io/export/summary.h"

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

static void *read_body(Reader *reader, const Sites *sites) {
    (void)sites;
    return COPY(Region, read_region(reader));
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

void write_region(Output *output, const void *body) {
    const Region *region = body;
    buffer_format(&output->pending, "blocks %zu\n", region->count);
    output_slices(output, region->count, print_blocks, region->quads);
}

static bool certify(const Stream *stream, Fault *fault) {
    return certify_region(stream->body, fault);
}

static void add_cell(void *context, PixelSquare square) {
    CellBoxes *cells = context;
    PUSH(cells->items, cells->count, (CellBox){square_box(square, 0.5), square.level, 1});
}

/* The black leaves. */
static CellBoxes cells_of(const Stream *stream) {
    CellBoxes cells = {.unit = 1};
    region_each_black(stream->body, add_cell, &cells);
    return cells;
}

static void summarize(Buffer *out, const Stream *stream) {
    add_figure(out, "black_pixels", plain(black_pixels(stream->body)));
    summarize_cells(out, cells_of(stream));
}

static void open_cells(Part *part) {
    list_cells(part, cells_of(part->stream));
}

static void open_pixels(Part *part) {
    part->items = part->stream->body;
}

Box region_bounds(const Stream *stream) {
    const Region *region = stream->body;
    return (Box){{-0.5, -0.5}, {(double)region->width - 0.5, (double)region->height - 0.5}};
}

static void paint_border(Canvas *canvas, const void *stream) {
    canvas_frame(canvas, region_bounds(stream), 0);
}

static void paint_blocks(Canvas *canvas, const void *context) {
    const CellBoxes *cells = context;
    for (size_t i = 0; i < cells->count; i++)
        canvas_block(canvas, cells->items[i].box);
}

void draw_region(Canvas *canvas, const Stream *stream, double spacing) {
    const CellBoxes blocks = cells_of(stream);
    (void)spacing;
    canvas_stroke(canvas, "border", (Pen){"#b8c2cc", 1, 1, 0, NULL}, paint_border, stream);
    canvas_stroke(canvas, "blocks", (Pen){"#3e4c59", 0.4, 1, 1, NULL}, paint_blocks, &blocks);
    release(blocks.items);
}

static const PartRule parts[] = {
    {"cells", HOLDS_NEW_SHAPES, open_cells},
    {"pixels", HOLDS_PIXELS, open_pixels},
    {0},
};

const Kind rq_kind = {
    .schema = {"rq", "an", "blocks", 0, {IMAGE_PARAMS}},
    .own_facts = "pixels",
    .read = read_body,
    .write = write_region,
    .certify = certify,
    .summarize = summarize,
    .parts = parts,
    .look = {.draw = draw_region, .bounds = region_bounds, .y_down = true},
};
