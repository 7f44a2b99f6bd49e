/* Streams in other programs' formats. */
#ifndef IO_EXPORT_EXPORT_H
#define IO_EXPORT_EXPORT_H

#include "io/export/writers.h"

/* `holds` and `lifts` are sets of Content: what it can write, and what it can give heights. */
typedef struct {
    const char *name;
    unsigned holds, lifts;
    bool has_shapes;
    Writer *write;
} ExportFormat;

/* Up to one without a name. */
extern const ExportFormat export_formats[];

/* The names of the formats that hold any of some contents, with ", " between them. */
void add_format_names(Buffer *out, unsigned contents);

/* Among a kind's parts, the one with this name or, for NULL, the one that suits. If there is none
 * that the format takes, returns NULL and says in `message` what would work. */
const PartRule *choose_part(const Stream *stream, const PartRule *parts, const ExportFormat *format,
                            const char *name, Buffer *message);

/* The format that a file's name ends in, or NULL. */
const ExportFormat *format_of_path(const char *path);

/* Whether a format can name the corners of a part by a column. */
bool takes_labels(const ExportFormat *format, const PartRule *rule);

typedef struct {
    Column z; /* or NO_INDEX */
    bool lifts_levels;
    const char *label, *fields; /* as the user has named them, or NULL */
    bool projected;             /* shapes stay in the stream's own coordinates */
} ExportColumns;

void export_part(Output *output, Stream *stream, const PartRule *rule, const ExportFormat *format,
                 ExportColumns columns, Buffer *warnings);

#endif
