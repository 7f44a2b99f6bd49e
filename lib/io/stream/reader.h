/* The envelope of a stream: its first line, its sections, its end. Faults go to fail(). */
#ifndef IO_STREAM_READER_H
#define IO_STREAM_READER_H

#include "io/stream/rows.h"
#include "io/stream/schema.h"
#include "io/text/input.h"

/* Where a section's header stands, so that a row can be traced back to its line. */
typedef struct {
    const char *name;
    uint64_t line, count;
} SectionPlace;

typedef struct {
    Input *input;
    Params params;
    Rows rows;        /* the columns, and the rows if they are kept */
    bool knows_width; /* else the first row shows how many attributes there are */
    bool *repeats;    /* for each row, whether it is a duplicate; NULL if none is */
    Index row_count;
    const Schema *schema;
    bool certifying; /* leave to qdcheck the tests of which it has sharper ones */
    SectionPlace *places;
    size_t place_count;
    uint64_t rows_left; /* of the section just taken, for those who read it in parts */
    char next_name[64]; /* of a header that has been read but not taken; "end" at the end */
    uint64_t next_count;
} Reader;

/* The kind that a stream's first line names; empty if the bytes start no stream. */
Text stream_kind_name(Text start);

/* The same for an input, of which it reads nothing away. */
Text peek_kind_name(Input *input);

/* Reads up to the header of the points section or, if the kind has none, past the parameters.
 * The input must start as a stream of this kind. */
Reader reader_open(Input *input, const Schema *schema);

/* The same, whatever the dimensions of its points. */
Reader reader_open_any(Input *input, const Schema *schema);

/* How many dimensions this program takes; 2 until it is set. The last fails on more, with a remedy.
 */
void limit_dimensions(Index most);
Index dimension_limit(void);
void require_dimensions(const char *input_name, Space space);

/* Takes the next known section if it has this name, which must outlive the reader. */
bool reader_take(Reader *reader, const char *name, uint64_t *count);

/* Whether the next known section has this name. */
bool reader_has(Reader *reader, const char *name);

/* Takes a section that must come next; returns its count. */
uint64_t reader_require(Reader *reader, const char *name);

/* After a section's last row: takes the next section if it plainly has the same name. Whatever else
 * comes is left alone, and is no failure yet. */
bool reader_take_again(Reader *reader);

/* The next row of the section just taken. */
Text reader_row(Reader *reader);

/* Hands over each row of the section just taken. An LF follows its text. */
typedef void RowTaker(const Reader *reader, void *context, uint64_t row, Text line);
void reader_each_row(Reader *reader, RowTaker *take, void *context);

/* Fails on a row of the section just taken. If the row shows that the count lied, says that. */
PRINTF_LIKE(4, 5)
_Noreturn void reader_refuse_row(const Reader *reader, uint64_t row, Text text, const char *format,
                                 ...);

/* Fails with the line that was read last: takes a format and its values. */
#define REFUSE_LINE(reader, ...)                                                                   \
    fail_at((reader)->input->name, MAX((reader)->input->line, 1), __VA_ARGS__)

/* Fails because the input has ended. */
_Noreturn void reader_cut_short(const Reader *reader);

/* Fails with the line of a fault that an algorithm has found. */
_Noreturn void reader_refuse(const Reader *reader, const Fault *fault);

/* Fails with the line of a row of some section: takes the arguments of fault_describe. */
#define REFUSE_ROW(reader, ...)                                                                    \
    do {                                                                                           \
        Fault refusal;                                                                             \
        fault_describe(&refusal, __VA_ARGS__);                                                     \
        reader_refuse(reader, &refusal);                                                           \
    } while (0)

/* Reads up to the end, where the input must stop. The first refuses any further known section. */
void reader_finish(Reader *reader);
void reader_skip_to_end(Reader *reader);

/* Skips sections until one with this name is next. False if the end came first. */
bool reader_skip_to(Reader *reader, const char *name);

/* For bytes that may be anything, so damage is no failure: whether they run through the sections of
 * a stream to its end without meeting this one. */
bool ends_without_section(Input *input, const char *name);

#endif
