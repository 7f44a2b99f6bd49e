/* The dBASE table that has a shapefile's attributes. */
#ifndef IO_POINTS_DBASE_H
#define IO_POINTS_DBASE_H

#include "io/points/collector.h"

typedef struct {
    char *name; /* in UTF-8 */
    char type;
    size_t start, size; /* in a record */
} DbaseField;

typedef struct {
    const char *name;     /* for messages */
    const char *encoding; /* as iconv names it; NULL for UTF-8 */
    const char *records;
    size_t record_count, record_size;
    DbaseField *fields;
    size_t field_count;
} Dbase;

/* Fails unless the bytes hold all that their header promises. */
Dbase dbase_open(const char *name, Text bytes, const char *encoding);
void dbase_release(Dbase *table);

static inline bool is_deleted_record(const Dbase *table, size_t record) {
    return table->records[record * table->record_size] == '*';
}

/* Makes a record's values those of the collector's next points. */
void collect_record(const Dbase *table, size_t record, Collector *collector, const char *place);

#endif
