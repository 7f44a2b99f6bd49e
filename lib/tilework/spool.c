#include "tilework/spool.h"

#include "base/fail.h"
#include "io/kinds/kind.h"
#include "io/stream/column_sections.h"
#include "io/stream/common.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* Disks are slower than parsing, so a record is just a row's number and its line. The number is a
 * step from the one before or, if its lowest bit is set, from 0; it is written 7 bits a byte. */
enum { LONGEST_STEP = 10 };

static _Noreturn void refuse_damage(void) {
    fail("a scratch file was damaged; run the same command again");
}

static HOT_INLINE char *put_step(char *out, uint64_t step) {
    for (; step >= 0x80; step >>= 7)
        *out++ = (char)((step & 0x7f) | 0x80);
    *out = (char)step;
    return out + 1;
}

static HOT_INLINE uint64_t take_step(Text *rest) {
    uint64_t step = 0;
    for (unsigned shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
        byte = (unsigned char)*rest->bytes;
        *rest = text_after(*rest, 1);
        step |= (uint64_t)(byte & 0x7f) << shift;
    }
    return step;
}

void extend(Extent *extent, const Extent *more) {
    if (more->count && (!extent->count || point_precedes(more->least, extent->least)))
        extent->least = more->least;
    if (more->count && (!extent->count || point_precedes(extent->greatest, more->greatest)))
        extent->greatest = more->greatest;
    extent->count += more->count;
}

void add_record(Records *records, Text line, Point p, RowNumber number_in_file) {
    INVARIANT(!records->extent.count || number_in_file > records->last);
    char *out = put_step(buffer_room(&records->bytes, LONGEST_STEP + line.size + 1),
                         (number_in_file - records->last) << 1 | !records->extent.count);
    memcpy(out, line.bytes, line.size);
    out[line.size] = '\n';
    buffer_end_at(&records->bytes, out + line.size + 1);
    records->last = number_in_file;
    extend(&records->extent, &(Extent){1, p, p});
}

void append_records(Records *records, Records *more) {
    buffer_add(&records->bytes, buffer_text(&more->bytes));
    extend(&records->extent, &more->extent);
    buffer_release(&more->bytes);
}

char *spool_path(const Folder *folder, Index round, Index file) {
    return step_path(folder, (Step){round ? STEP_DEAL : STEP_READ, round, file}, ".rows");
}

Spool start_spool(const Folder *folder, Step step) {
    return (Spool){.draft = start_draft(folder, spool_path(folder, step.round, step.index)),
                   .step = step};
}

void spool_add(Spool *spool, Records *records, uint64_t region) {
    if (records->extent.count)
        PUSH(spool->blocks, spool->block_count,
             (SpoolBlock){.extent = records->extent,
                          .offset = spool->size,
                          .size = records->bytes.size,
                          .region = region,
                          .first_of_file = 0,
                          .round = spool->step.round,
                          .file = spool->step.index});
    output_write(&spool->draft.output, buffer_text(&records->bytes));
    spool->size += records->bytes.size;
    buffer_release(&records->bytes);
    *records = (Records){0};
}

static Text load_block(const Folder *folder, const SpoolBlock *block, Buffer *room) {
    char *path = spool_path(folder, block->round, block->file),
         *bytes = buffer_room(room, block->size);
    const int descriptor = open(path, O_RDONLY);
    for (size_t done = 0; done < block->size;) {
        const ssize_t got = descriptor < 0 ? -1
                                           : pread(descriptor, bytes + done, block->size - done,
                                                   (off_t)(block->offset + done));
        if (got <= 0)
            fail("%s: cannot read: %s", path, got ? strerror(errno) : "it was cut short");
        done += (size_t)got;
    }
    close(descriptor);
    release(path);
    memset(bytes + block->size, 0, TEXT_PADDING);
    return (Text){bytes, block->size};
}

static void read_block(Text rest, RowNumber first_of_file, BatchTaker *take, void *context) {
    RowBatch rows;
    for (RowNumber last = 0; rest.size; take(context, &rows))
        for (rows.count = 0; rows.count < SCAN_BATCH && rest.size; rows.count++) {
            const uint64_t step = take_step(&rest);
            rows.numbers[rows.count] = last = (step & 1 ? first_of_file : last) + (step >> 1);
            rows.lines[rows.count] = text_cut(&rest, '\n');
        }
}

void read_blocks(const Folder *folder, const SpoolBlock *blocks, size_t count, BatchTaker *take,
                 void *context) {
    Buffer room = {0};
    for (size_t i = 0; i < count; i++)
        read_block(load_block(folder, &blocks[i], &room), blocks[i].first_of_file, take, context);
    buffer_release(&room);
}

void points_of_lines(const Text *lines, size_t count, Point *at) {
    INVARIANT(count <= SCAN_BATCH);
    const char *starts[SCAN_BATCH] = {0}, *ends[SCAN_BATCH];
    for (size_t i = 0; i < count; i++)
        starts[i] = lines[i].bytes;
    if (scan_points(starts, count, ' ', at, ends) < count)
        refuse_damage();
}

void note_array(Buffer *note, const void *items, size_t count, size_t item_size) {
    const uint64_t size = count * item_size;
    buffer_add(note, (Text){(const char *)&size, sizeof size});
    buffer_add(note, (Text){items, count * item_size});
}

void *take_array(Text *note, size_t *count, size_t item_size) {
    uint64_t size;
    if (note->size < sizeof size)
        refuse_damage();
    memcpy(&size, note->bytes, sizeof size);
    if (size > note->size - sizeof size || size % item_size)
        refuse_damage();
    void *items = memcpy(NEW(char, size), note->bytes + sizeof size, size);
    *note = text_after(*note, sizeof size + size);
    if (count)
        *count = size / item_size;
    return items;
}

/* They travel as the head of a stream, with their count, which only its rows may show. */
void note_columns(Buffer *note, const Columns *columns) {
    Output head = {.descriptor = IN_MEMORY};
    write_head(&head, &pts_kind.schema, (Params){0}, &(Rows){.columns = *columns}, 1);
    NOTE(note, head.pending.bytes, head.pending.size);
    NOTE(note, &columns->count, 1);
    buffer_release(&head.pending);
}

Columns take_columns(Text *note) {
    size_t size;
    char *text = TAKE(char, note, &size);
    Index *count = TAKE(Index, note, NULL);
    Buffer head = {0};
    buffer_add(&head, (Text){text, size});
    Input input = input_of_buffer("a scratch file", head);
    Reader reader = reader_open(&input, &pts_kind.schema);
    if (!reader.knows_width)
        complete_columns(&reader.rows.columns, *count - FIRST_ATTRIBUTE);
    input_close(&input);
    RELEASE_ALL(text, count, reader.places);
    return reader.rows.columns;
}
