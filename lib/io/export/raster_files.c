/* The TIFF is little-endian and uncompressed, so all its places are known before the first row. */
#include "io/export/raster_files.h"

#include "geodesy/registry.h"
#include "io/points/binary.h"
#include "io/points/geo_keys.h"
#include "io/points/las_system.h"
#include "io/stream/system_text.h"
#include "io/text/decimal.h"

#include <float.h>
#include <math.h>

enum { TIFF_ASCII = 2, TIFF_SHORT = 3, TIFF_LONG = 4, TIFF_DOUBLE = 12, TIFF_LONG8 = 16 };
enum { PLAIN_TAGS = 15, STRIP_BYTES = 1 << 16 };

typedef struct {
    size_t word; /* the size of a place in the file: 8 in a BigTIFF */
    Buffer *directory;
    Buffer values, extras; /* of the present tag, and all that do not fit their entries */
    uint64_t extras_start;
    Buffer system[SYSTEM_WKT]; /* the keys, and the doubles and text that they refer to */
} Tiff;

/* Makes a tag of the values that have been gathered. */
static void end_tag(Tiff *tiff, unsigned tag, unsigned type, size_t count) {
    add_little_endian(tiff->directory, tag, 2);
    add_little_endian(tiff->directory, type, 2);
    add_little_endian(tiff->directory, count, tiff->word);
    if (tiff->values.size <= tiff->word) {
        add_little_endian(&tiff->values, 0, tiff->word - tiff->values.size);
        buffer_add(tiff->directory, buffer_text(&tiff->values));
    } else {
        add_little_endian(tiff->directory, tiff->extras_start + tiff->extras.size, tiff->word);
        add_little_endian(&tiff->values, 0, tiff->values.size % 2);
        buffer_add(&tiff->extras, buffer_text(&tiff->values));
    }
    tiff->values.size = 0;
}

static void add_tag(Tiff *tiff, unsigned tag, unsigned type, uint64_t value) {
    add_little_endian(&tiff->values, value, type == TIFF_SHORT ? 2 : 4);
    end_tag(tiff, tag, type, 1);
}

static void add_doubles_tag(Tiff *tiff, unsigned tag, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        add_little_endian(&tiff->values, bits_of(values[i]), 8);
    end_tag(tiff, tag, TIFF_DOUBLE, count);
}

/* C leaves the conversion undefined beyond FLT_MAX, though a little more still rounds to that. */
static float nearest_float(double value) {
    const double size = fabs(value);
    return (float)(size <= FLT_MAX ? value
                                   : copysign(size < 0x1.ffffffp127 ? FLT_MAX : INFINITY, value));
}

/* A system without a code goes by its own keys, or as WKT in a citation, as ESRI does it and GDAL
 * reads it. */
static void spell_system(Buffer system[SYSTEM_WKT], const RasterFile *file) {
    enum { CITATION_KEY = 3073, TEXT_TAG = 34737 };
    const Columns *columns = file->columns;
    const bool has_keys = keys_of_text(columns->system, system);
    Buffer plane = system[GEO_KEYS];
    if (!has_keys && columns->system && (!columns->crs || columns->crs > MOST_KEY_CODE)) {
        buffer_format(&system[GEO_TEXT], "ESRI PE String = %s|", columns->system);
        const uint64_t words[] = {1,
                                  1,
                                  0,
                                  3,
                                  MODEL_KEY,
                                  0,
                                  1,
                                  USER_DEFINED,
                                  RASTER_KEY,
                                  0,
                                  1,
                                  1,
                                  CITATION_KEY,
                                  TEXT_TAG,
                                  system[GEO_TEXT].size,
                                  0};
        for (size_t i = 0; i < COUNT_OF(words); i++)
            add_little_endian(&plane, words[i], 2);
    }
    if (system[GEO_TEXT].size)
        buffer_add_char(&system[GEO_TEXT], '\0');
    system[GEO_KEYS] = (Buffer){0};
    add_geo_keys(&system[GEO_KEYS], buffer_text(&plane),
                 !columns->crs && columns->in_degrees ? CRS_WGS84 : columns->crs, file->vertical,
                 false);
    buffer_release(&plane);
}

static void add_geo_tags(Tiff *tiff, const RasterFile *file) {
    enum { PIXEL_SCALE = 33550, TIE_POINT = 33922, GDAL_NODATA = 42113 };

    const RasterFrame *frame = &file->frame;
    add_doubles_tag(tiff, PIXEL_SCALE, (double[]){frame->cell, frame->cell, 0}, 3);
    add_doubles_tag(tiff, TIE_POINT,
                    (double[]){0, 0, 0, frame->west * frame->cell + frame->origin.x,
                               (frame->south + frame->rows) * frame->cell + frame->origin.y, 0},
                    6);
    static const unsigned types[] = {TIFF_SHORT, TIFF_DOUBLE, TIFF_ASCII}, sizes[] = {2, 8, 1};
    for (SystemRecordKind kind = GEO_KEYS; kind < SYSTEM_WKT; kind++) {
        buffer_add(&tiff->values, buffer_text(&tiff->system[kind]));
        if (tiff->values.size)
            end_tag(tiff, system_record_ids[kind], types[kind], tiff->values.size / sizes[kind]);
        buffer_release(&tiff->system[kind]);
    }
    if (isinf(nearest_float(file->nodata)))
        buffer_add_string(&tiff->values, file->nodata < 0 ? "-inf" : "inf");
    else
        buffer_add_double(&tiff->values, file->nodata);
    buffer_add_char(&tiff->values, '\0');
    end_tag(tiff, GDAL_NODATA, TIFF_ASCII, tiff->values.size);
}

static void add_image_tags(Tiff *tiff, const RasterFrame *frame, uint64_t data_start) {
    enum { COLUMNS = 256, ROWS, BITS, COMPRESSION, PHOTOMETRIC = 262, STRIP_PLACES = 273 };
    enum { SAMPLES = 277, STRIP_ROWS, STRIP_SIZES, PLANES = 284, SAMPLE_FORMAT = 339, FLOATS = 3 };
    const uint64_t rows = (uint64_t)frame->rows, row_size = 4 * (uint64_t)frame->columns,
                   strip_rows = STRIP_BYTES / row_size + 1,
                   strips = (rows + strip_rows - 1) / strip_rows;
    const unsigned place_type = tiff->word == 8 ? TIFF_LONG8 : TIFF_LONG;
    add_tag(tiff, COLUMNS, TIFF_LONG, row_size / 4);
    add_tag(tiff, ROWS, TIFF_LONG, rows);
    add_tag(tiff, BITS, TIFF_SHORT, 32);
    add_tag(tiff, COMPRESSION, TIFF_SHORT, 1);
    add_tag(tiff, PHOTOMETRIC, TIFF_SHORT, 1);
    for (uint64_t row = 0; row < rows; row += strip_rows)
        add_little_endian(&tiff->values, data_start + row * row_size, tiff->word);
    end_tag(tiff, STRIP_PLACES, place_type, strips);
    add_tag(tiff, SAMPLES, TIFF_SHORT, 1);
    add_tag(tiff, STRIP_ROWS, TIFF_LONG, strip_rows);
    for (uint64_t row = 0; row < rows; row += strip_rows)
        add_little_endian(&tiff->values, MIN(strip_rows, rows - row) * row_size, tiff->word);
    end_tag(tiff, STRIP_SIZES, place_type, strips);
    add_tag(tiff, PLANES, TIFF_SHORT, 1);
    add_tag(tiff, SAMPLE_FORMAT, TIFF_SHORT, FLOATS);
}

/* The size of what it adds does not depend on `data_start`. */
static void add_tiff_head(Buffer *out, const RasterFile *file, uint64_t data_start) {
    const bool big = 4 * file->frame.rows * file->frame.columns > 4.2e9;
    Tiff tiff = {.word = big ? 8 : 4, .directory = out};
    buffer_add(out, big ? (Text){"II+\0\10\0\0\0", 8} : (Text){"II*\0", 4});
    add_little_endian(out, 2 * tiff.word, tiff.word);
    spell_system(tiff.system, file);
    const size_t tags = PLAIN_TAGS + (size_t)(tiff.system[GEO_DOUBLES].size != 0) +
                        (tiff.system[GEO_TEXT].size != 0);
    add_little_endian(out, tags, big ? 8 : 2);
    tiff.extras_start = out->size + tags * (4 + 2 * tiff.word) + tiff.word;
    add_image_tags(&tiff, &file->frame, data_start);
    add_geo_tags(&tiff, file);
    add_little_endian(out, 0, tiff.word);
    buffer_add(out, buffer_text(&tiff.extras));
    buffer_release(&tiff.values);
    buffer_release(&tiff.extras);
}

void start_raster(const RasterFile *file) {
    Buffer *out = &file->output->pending;
    const RasterFrame *frame = &file->frame;
    if (file->is_tiff) {
        add_tiff_head(out, file, 0);
        const size_t size = out->size;
        out->size = 0;
        add_tiff_head(out, file, size);
        return;
    }
    static const char *const names[] = {"ncols",     "nrows",    "xllcorner",
                                        "yllcorner", "cellsize", "NODATA_value"};
    const double values[] = {frame->columns,
                             frame->rows,
                             frame->west * frame->cell + frame->origin.x,
                             frame->south * frame->cell + frame->origin.y,
                             frame->cell,
                             file->nodata};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        buffer_format(out, "%s ", names[i]);
        buffer_add_plain_double(out, values[i] + 0.0);
        buffer_add_char(out, '\n');
    }
}

typedef struct {
    const RasterFile *file;
    const double *heights;
} Band;

static double value_of(const Band *band, size_t cell) {
    return isnan(band->heights[cell]) ? band->file->nodata : band->heights[cell] + 0.0;
}

static void print_floats(const void *context, Slice slice, Buffer *out) {
    char *next = buffer_room(out, (slice.hi - slice.lo) * sizeof(float));
    for (size_t i = slice.lo; i < slice.hi; i++, next += sizeof(float)) {
        const float single = nearest_float(value_of(context, i));
        uint32_t bits;
        memcpy(&bits, &single, sizeof bits);
        store_word(next, bits);
    }
    buffer_end_at(out, next);
}

static void print_heights(const void *context, Slice slice, Buffer *out) {
    const Band *band = context;
    const size_t columns = (size_t)band->file->frame.columns;
    char *next = buffer_room(out, (slice.hi - slice.lo) * DOUBLE_SIZE);
    double values[SPELLING_BATCH];
    Spelling spellings[SPELLING_BATCH];
    for (size_t lo = slice.lo, column = lo % columns; lo < slice.hi; lo += SPELLING_BATCH) {
        const size_t count = MIN(slice.hi - lo, SPELLING_BATCH);
        for (size_t i = 0; i < count; i++)
            values[i] = value_of(band, lo + i);
        spell_doubles(values, count, spellings);
        for (size_t i = 0; i < count; i++) {
            next = put_spelling(next, &spellings[i]);
            column = column + 1 < columns ? column + 1 : 0;
            *next++ = column ? ' ' : '\n';
        }
    }
    buffer_end_at(out, next);
}

void write_band(void *file, const double *heights, size_t row_count) {
    const Band band = {file, heights};
    output_slices(band.file->output, row_count * (size_t)band.file->frame.columns,
                  band.file->is_tiff ? print_floats : print_heights, &band);
}
