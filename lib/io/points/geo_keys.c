#include "io/points/geo_keys.h"

#include "geodesy/registry.h"
#include "io/points/binary.h"

enum { KEY_ROW = 8 };

uint32_t geo_key_value(Text keys, GeoKey key) {
    for (size_t row = KEY_ROW; row + KEY_ROW <= keys.size; row += KEY_ROW)
        if (unsigned_at(keys.bytes + row, 2, false) == key &&
            !unsigned_at(keys.bytes + row + 2, 2, false))
            return (uint32_t)unsigned_at(keys.bytes + row + 6, 2, false);
    return 0;
}

static void add_key_row(Buffer *out, const uint32_t words[4]) {
    for (size_t i = 0; i < 4; i++)
        add_little_endian(out, words[i], 2);
}

static void add_key(Buffer *rows, GeoKey key, uint32_t value) {
    if (value && value <= USER_DEFINED)
        add_key_row(rows, (uint32_t[]){key, 0, 1, value});
}

/* Readers believe a system's own unit before the key for it. So heights in a unit that no system
 * has on their datum get a system of the user's. */
static void add_vertical_keys(Buffer *rows, Vertical vertical) {
    const uint32_t system = system_of_vertical(vertical);
    if (system) {
        add_key(rows, VERTICAL_KEY, system);
    } else if (vertical.datum || vertical.has_unit) {
        add_key(rows, VERTICAL_KEY, USER_DEFINED);
        add_key(rows, HEIGHT_DATUM_KEY, vertical.datum);
    }
    add_key(rows, HEIGHT_UNIT_KEY, vertical.has_unit ? METRE_CODE + vertical.unit : 0);
}

void add_geo_keys(Buffer *out, Text old, Crs crs, Vertical vertical, bool is_for_las) {
    Buffer rows = {0};
    for (size_t row = KEY_ROW; row + KEY_ROW <= old.size; row += KEY_ROW) {
        const uint64_t key = unsigned_at(old.bytes + row, 2, false);
        if (key && key < VERTICAL_KEY && (is_for_las || key != RASTER_KEY)) /* a cell is an area */
            buffer_add(&rows, (Text){old.bytes + row, KEY_ROW});
    }
    if (!old.size && crs && crs <= MOST_KEY_CODE) {
        add_key(&rows, MODEL_KEY, is_geographic(crs) ? GEOGRAPHIC_MODEL : PROJECTED_MODEL);
        add_key(&rows, RASTER_KEY, 1);
        add_key(&rows, is_geographic(crs) ? GEOGRAPHIC_KEY : PROJECTED_KEY, horizontal_system(crs));
    }
    const size_t horizontal_size = rows.size;
    add_vertical_keys(&rows, vertical);
    add_key_row(out, (uint32_t[]){1, 1, rows.size > horizontal_size && !is_for_las,
                                  (uint32_t)(rows.size / KEY_ROW)});
    buffer_add(out, buffer_text(&rows));
    buffer_release(&rows);
}
