/* Cutting a table into records and fields. */
#ifndef IO_TABLE_RECORDS_H
#define IO_TABLE_RECORDS_H

#include "io/source/source.h"

/* Without its quotes and the blanks around it. Quotes inside a quoted field are still doubled. */
typedef struct {
    Text text;
    bool quoted;
} Field;

typedef struct {
    Text text; /* all of it, without the last line end */
    Field *fields;
    Index count;
    Index filled;      /* the count without empty fields at the end */
    bool stray_quote;  /* a quote that would have swallowed rows is read as a character */
    bool hides_rows;   /* a field in quotes holds a line that looks like a row */
    const char *fault; /* why the table cannot be read on from here, or NULL */
} Record;

/* Reads the record that starts `*rest` and moves past it. A delimiter of ' ' is any run of blanks.
 * The record's array of fields is reused; the caller releases it in the end. */
void read_record(Text *rest, char delimiter, Record *record);

/* The same, but quotes are mere characters. */
void read_literal_record(Text *rest, char delimiter, Record *record);

static inline Text field_text(const Record *record, Index column) {
    return column < record->count ? record->fields[column].text : (Text){text_end(record->text), 0};
}

/* A line that starts with #, %, //, the > between GMT's segments, or the ``` of Markdown. */
bool is_comment(Text line);

/* Whether it is one that parts two lines of points: GMT's `>`, or Geosoft's `Line 7` or `Tie 7`. */
bool starts_line(Text rest);

/* Whether what looks like a comment may be a row with a label such as #12. */
static inline bool may_be_label(Text line) {
    return line.size > 1 && line.bytes[0] == '#' && line.bytes[1] != ' ' && line.bytes[1] != '#' &&
           line.bytes[1] != '\n';
}

/* A line that is blank, or only rules off a header. */
bool is_decoration(Text line);

/* Appends a field's text, escaped for a stream. */
void add_field(Buffer *out, Field field, char delimiter);

#endif
