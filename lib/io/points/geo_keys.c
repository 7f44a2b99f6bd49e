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
    if (value && value <= MOST_KEY_CODE)
        add_key_row(rows, (uint32_t[]){key, 0, 1, value});
}

void add_geo_keys(Buffer *out, Text old, Crs crs, Vertical vertical, bool is_for_las) {
    Buffer rows = {0};
    for (size_t row = KEY_ROW; row + KEY_ROW <= old.size; row += KEY_ROW) {
        const uint64_t key = unsigned_at(old.bytes + row, 2, false);
        if (key && key < VERTICAL_KEY)
            buffer_add(&rows, (Text){old.bytes + row, KEY_ROW});
    }
    if (!old.size && crs && crs <= MOST_KEY_CODE) {
        add_key(&rows, MODEL_KEY, is_geographic(crs) ? GEOGRAPHIC_MODEL : PROJECTED_MODEL);
        add_key(&rows, RASTER_KEY, 1);
        add_key(&rows, is_geographic(crs) ? GEOGRAPHIC_KEY : PROJECTED_KEY, horizontal_system(crs));
    }
    const size_t horizontal_size = rows.size;
    add_key(&rows, VERTICAL_KEY, system_of_vertical(vertical));
    add_key(&rows, HEIGHT_UNIT_KEY, vertical.has_unit ? METRE_CODE + vertical.unit : 0);
    add_key_row(out, (uint32_t[]){1, 1, rows.size > horizontal_size && !is_for_las,
                                  (uint32_t)(rows.size / KEY_ROW)});
    buffer_add(out, buffer_text(&rows));
    buffer_release(&rows);
}
