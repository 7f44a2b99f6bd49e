#include "io/stream/row_chunks.h"

#include "base/threads.h"

/* Chunks are read one at a time, which keeps no more than MOST_PARSERS busy. */
enum { ROWS_A_THREAD = SIZED(1 << 14, 8), MOST_PARSERS = 16 };

/* A chunk, and where it stands. */
typedef struct {
    Chunk chunk;
    size_t number, first; /* among the chunks and rows of this parsing */
    size_t place_count;   /* the reader's: it names the section */
    uint64_t row;         /* in that section */
} PlacedChunk;

typedef struct {
    Reader *reader;
    RowParser parser;
    size_t most;
    Lock lock; /* for the reader and what follows */
    size_t chunk_count, row_count;
    bool is_cut_short;
    PlacedChunk bad; /* the first with a bad row, if its `chunk.count` is not 0 */
    Buffer bad_line;
    Turn turn;    /* to pass a chunk on */
    bool has_gap; /* in what has been passed on */
} RowParsing;

size_t plausible_rows(const Reader *reader, uint64_t wanted) {
    return (size_t)MIN(wanted, reader->input->total + 1);
}

static bool has_rows_left(const RowParsing *job) {
    while (!job->reader->rows_left && job->parser.goes_on && reader_take_again(job->reader))
        continue;
    return job->reader->rows_left != 0;
}

/* An empty one when there is no more to do. */
static PlacedChunk take_chunk(RowParsing *job, Buffer *keeper) {
    Reader *reader = job->reader;
    if (job->bad.chunk.count || job->row_count == job->most || !has_rows_left(job))
        return (PlacedChunk){0};
    const PlacedChunk placed = {
        input_chunk(reader->input, MIN(reader->rows_left, job->most - job->row_count), keeper),
        job->chunk_count++, job->row_count, reader->place_count,
        reader->places[reader->place_count - 1].count - reader->rows_left};
    reader->rows_left -= placed.chunk.count;
    job->row_count += placed.chunk.count;
    job->is_cut_short = !placed.chunk.count;
    return placed;
}

static void note_bad_row(RowParsing *job, PlacedChunk placed, size_t good) {
    if (job->bad.chunk.count && job->bad.number < placed.number)
        return;
    job->bad = placed;
    job->bad.row += good;
    job->bad_line.size = 0;
    buffer_add(&job->bad_line, text_line(placed.chunk.text, good));
    buffer_seal(&job->bad_line);
}

static void pass_on(RowParsing *job, PlacedChunk placed, bool is_sound) {
    turn_await(&job->turn, placed.number);
    job->has_gap |= !is_sound;
    if (!job->has_gap)
        job->parser.pass_on(job->parser.context, placed.chunk);
    turn_end(&job->turn);
}

static void parse_chunks(void *context, size_t thread) {
    RowParsing *job = context;
    Buffer keeper = {0};
    (void)thread;
    lock_acquire(&job->lock);
    for (PlacedChunk placed; (placed = take_chunk(job, &keeper)).chunk.count;) {
        lock_release(&job->lock);
        const size_t good = job->parser.parse(job->parser.context, placed.chunk, placed.first);
        if (job->parser.pass_on)
            pass_on(job, placed, good == placed.chunk.count);
        lock_acquire(&job->lock);
        if (good < placed.chunk.count)
            note_bad_row(job, placed, good);
    }
    lock_release(&job->lock);
    buffer_release(&keeper);
}

size_t parse_rows(Reader *reader, size_t most, RowParser parser) {
    RowParsing job = {.reader = reader, .parser = parser, .most = most, .lock = NEW_LOCK};
    const size_t wanted = MIN(most / ROWS_A_THREAD + 1, MOST_PARSERS);
    parallel_for(MIN(threads_count(), wanted), parse_chunks, &job);
    if (job.bad.chunk.count) {
        reader->place_count = job.bad.place_count;
        parser.refuse(parser.context, reader, job.bad.row, buffer_text(&job.bad_line));
        buffer_release(&job.bad_line);
    }
    if (job.is_cut_short)
        reader_cut_short(reader);
    return job.row_count;
}
