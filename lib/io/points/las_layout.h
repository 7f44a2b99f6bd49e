/* How a LAS file holds its points. The reader notes it in the stream, so that the writer can give
 * each point the record that it had. */
#ifndef IO_POINTS_LAS_LAYOUT_H
#define IO_POINTS_LAS_LAYOUT_H

#include "io/text/text.h"

enum {
    LAS_FORMATS = 11,
    FIRST_WIDE_FORMAT = 6,
    LAS_NAME_SIZE = 32,
    MOST_STANDARD_FIELDS = 19,
    EXTRA_BYTES_RECORD = 4
};

/* Sizes in the file. */
enum {
    SHORTEST_HEADER = 227,
    HEADER_1_3 = 235,
    HEADER_1_4 = 375,
    HEADER_1_5 = 393,
    DESCRIPTOR_SIZE = 192
};

/* Bits of the header's global encoding. */
enum { STANDARD_TIME_BIT = 1, SYNTHETIC_RETURNS_BIT = 8, WKT_BIT = 16, TIME_OFFSET_BIT = 64 };

/* By the numbers that descriptors of extra bytes use. */
typedef enum {
    LAS_U8 = 1,
    LAS_I8,
    LAS_U16,
    LAS_I16,
    LAS_U32,
    LAS_I32,
    LAS_U64,
    LAS_I64,
    LAS_FLOAT,
    LAS_DOUBLE
} LasType;

typedef struct {
    size_t place;         /* of its first byte in a record */
    double scale, offset; /* the scale is 0 if the number stands for itself */
    uint64_t no_data;     /* as a descriptor has it: a 64-bit integer, or the bits of a double */
    LasType type;
    unsigned shift, bits; /* of a field that is part of a byte; else both are 0 */
    bool has_no_data;
    char name[LAS_NAME_SIZE + 1], description[LAS_NAME_SIZE + 1]; /* neither needs escaping */
} LasField;

/* The records that name the coordinate system. */
typedef enum { GEO_KEYS, GEO_DOUBLES, GEO_TEXT, SYSTEM_WKT, SYSTEM_RECORDS } SystemRecordKind;
extern const uint16_t system_record_ids[SYSTEM_RECORDS];

/* A record about the file. Those of the system and of the extra bytes are made anew, and have only
 * their heads here. */
enum { RECORD_HEAD = 54, EXTENDED_HEAD = 60, PROJECT_ID_SIZE = 16, DATE_SIZE = 4 };
typedef struct {
    bool is_extended;
    Buffer bytes;
} LasRecord;

/* What a record's head says it is: a SystemRecordKind, or one of these. */
enum { EXTRA_BYTES = SYSTEM_RECORDS, OTHER_RECORD, OUTDATED_RECORD };
unsigned kind_of_record(Text head);

typedef struct {
    unsigned minor_version, point_format, encoding, source_id, time_offset;
    LasField axes[3];
    LasField *extras; /* in the order of their bytes */
    size_t extra_count;
    Buffer system[SYSTEM_RECORDS];
    Buffer project_id, date;
    LasRecord *records;
    size_t record_count;
    bool lacks_record; /* one was too long to be carried */
} LasLayout;

size_t las_type_size(LasType type);

static inline bool is_real_type(LasType type) {
    return type >= LAS_FLOAT;
}

static inline bool is_signed_type(LasType type) {
    return type % 2 == 0 && !is_real_type(type);
}

/* Of a record without extra bytes. */
size_t standard_size(unsigned point_format);

/* The format that has all the other fields. */
static inline unsigned without_wave_packets(unsigned point_format) {
    static const uint8_t plain[LAS_FORMATS] = {0, 1, 2, 3, 1, 3, 6, 7, 8, 6, 8};
    return plain[point_format];
}

LasField axis_field(size_t axis, double scale, double offset);

/* Lists a format's fields other than the axes, and returns how many. The first are the usual ones.
 */
enum { USUAL_FIELDS = 3 };
size_t list_standard_fields(unsigned point_format, unsigned minor_version,
                            LasField fields[MOST_STANDARD_FIELDS]);

/* In any letter case; or NULL. */
const LasField *field_named(const LasField *fields, size_t count, Text name);

/* Whether some format has an axis or a field with this name, in any letter case. */
bool is_standard_name(Text name);

/* Sets a name or description, as far as it fits and is valid. */
void set_las_text(char text[LAS_NAME_SIZE + 1], Text from);

/* A new string with the rows of the las section, and the reverse; that is false if they are
 * damaged. */
char *las_section_of(const LasLayout *layout);
bool parse_las_section(const char *rows, LasLayout *layout);

void las_layout_release(LasLayout *layout);

/* Bytes as pairs of hexadecimal digits, and back; false if the text is not such. */
void add_hex(Buffer *out, Text bytes);
bool parse_hex_bytes(Text digits, Buffer *bytes);

#endif
