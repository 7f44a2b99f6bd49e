/* Points in JSON: GeoJSON, lists of pairs, and lists of records with named coordinates. */
#include "base/memory.h"
#include "base/sites.h"
#include "geodesy/utm.h"
#include "io/points/collector.h"
#include "io/points/formats.h"
#include "io/points/json.h"
#include "io/stream/system_text.h"
#include "io/table/names.h"
#include "io/text/digits.h"
#include "io/text/json_text.h"

typedef struct {
    Collector collector;
    Buffer name, value;
    Field *keys; /* of the last record, */
    Index key_count;
    NamedPair pair; /* and what they say */
    bool names_system, is_geojson;
} JsonWalk;

/* The members of a GeoJSON object that matter; those it lacks are empty. */
typedef struct {
    Text type, coordinates, geometry, geometries, features, properties, id, crs;
} Members;

static void read_item(JsonWalk *walk, Text item);

static bool is_array(Text value) {
    return value.size && *value.bytes == '[';
}

static bool is_object(Text value) {
    return value.size && *value.bytes == '{';
}

bool is_json(const Source *source) {
    const char *first = json_skip_space(source->text.bytes);
    if (*first != '{' && *first != '[')
        return false;
    const char *second = json_skip_space(first + 1);
    if (*first == '{')
        return *second == '"' || *second == '}';
    return *second == '[' || *second == '{' || *second == ']' ||
           second[strspn(second, "0123456789+-.eE ")] == ',';
}

static void set_named(JsonWalk *walk, const char *place, Text name, Text value) {
    const Text text = json_as_text(walk->collector.source, value, &walk->value);
    const bool is_string = *value.bytes == '"' || (text.size && !is_json_value(text));
    collector_set(&walk->collector, place, name, text, is_string);
}

static void set_property(JsonWalk *walk, Text key, Text value) {
    set_named(walk, key.bytes, json_as_text(walk->collector.source, key, &walk->name), value);
}

static void read_position(JsonWalk *walk, Text position, const char *place) {
    const Source *source = walk->collector.source;
    if (source->options.columns[0].size)
        source_fail(source, place,
                    "this format fixes the coordinates, so --columns does not apply");
    if (!is_array(position)) {
        collector_reject(&walk->collector, place, position,
                         position.size ? "is not a list of coordinates" : "is missing");
        return;
    }
    Position found = {{text_of(""), text_of("")}};
    Text item;
    size_t count = 0;
    for (const char *cursor = json_inside(position); json_next_item(source, &cursor, &item);
         found.ordinates[count++] = json_bare(item))
        if (count == ORDINATES)
            source_fail(source, position.bytes,
                        "a position has at most four numbers, but %s has more",
                        quoted(position).string);
    collector_add(&walk->collector, position.bytes, &found);
}

static Members members_of(const Source *source, Text object) {
    const Text none = text_of("");
    Members members = {.type = none,
                       .coordinates = none,
                       .geometry = none,
                       .geometries = none,
                       .features = none,
                       .properties = none,
                       .id = none,
                       .crs = none};
    const struct {
        const char *name;
        Text *value;
    } wanted[] = {{"type", &members.type},
                  {"coordinates", &members.coordinates},
                  {"geometry", &members.geometry},
                  {"geometries", &members.geometries},
                  {"features", &members.features},
                  {"properties", &members.properties},
                  {"id", &members.id},
                  {"crs", &members.crs}};
    Text key, value;
    for (const char *cursor = json_inside(object); json_next_member(source, &cursor, &key, &value);)
        for (size_t i = 0; i < COUNT_OF(wanted); i++)
            if (text_is(json_bare(key), wanted[i].name))
                *wanted[i].value = value;
    members.type = json_bare(members.type);
    return members;
}

/* The member of an object with this name, or an empty text. */
static Text member_named(const Source *source, Text object, const char *name) {
    Text key, value;
    if (is_object(object))
        for (const char *cursor = json_inside(object);
             json_next_member(source, &cursor, &key, &value);)
            if (text_is(json_bare(key), name))
                return value;
    return text_of("");
}

/* The system as GeoJSON of 2008 names it, by its code or its WKT, or as older files give its code.
 */
static void read_crs(JsonWalk *walk, Text member) {
    Source *source = walk->collector.source;
    if (!is_object(member))
        return;
    const Text properties = member_named(source, member, "properties"),
               given = member_named(source, properties, "name");
    const Text name = given.size ? json_as_text(source, given, &walk->value) : given;
    uint64_t code;
    Crs crs = 0;
    if (parse_unsigned(json_bare(member_named(source, properties, "code")), &code) &&
        code <= MOST_CRS)
        crs = (Crs)code;
    else if (text_has(name, "["))
        set_system_text(&source->set.rows.columns, name);
    else if (!parse_crs(name, &crs) && !walk->names_system)
        source_warn(source, member.bytes,
                    "this coordinate system is neither an EPSG code nor WKT, and is not carried; "
                    "name one with --crs");
    walk->names_system = true;
    source_set_crs(source, member.bytes, crs);
}

/* `depth` is how many lists lie between this one and the positions. */
static void read_runs(JsonWalk *walk, const char *place, Text list, PathType type, int depth) {
    Source *source = walk->collector.source;
    if (!is_array(list))
        source_fail(source, list.bytes, "%s is not a list of coordinates", quoted(list).string);
    if (!depth)
        source_start_run(source, place, type, walk->collector.count);
    Text item;
    for (const char *cursor = json_inside(list); json_next_item(source, &cursor, &item);) {
        if (depth)
            read_runs(walk, place, item, type, depth - 1);
        else
            read_position(walk, item, item.bytes);
        type = depth == 1 && type == PATH_FIRST_RING ? PATH_RING : type;
    }
}

/* False if the geometry is no line or polygon, or if such are not wanted. */
static bool read_shape(JsonWalk *walk, const Members *members, const char *place) {
    const bool is_line = is_among(members->type, "LineString MultiLineString"),
               is_multi = is_among(members->type, "MultiLineString MultiPolygon");
    if (!walk->collector.source->options.with_shapes || !members->coordinates.size ||
        !(is_line || is_among(members->type, "Polygon MultiPolygon")))
        return false;
    read_runs(walk, place, members->coordinates, is_line ? PATH_LINE : PATH_FIRST_RING,
              !is_line + is_multi);
    return true;
}

static void read_geojson_geometry(JsonWalk *walk, Text geometry, const char *place) {
    const Source *source = walk->collector.source;
    if (!is_object(geometry)) {
        collector_reject(&walk->collector, place, text_of("geometry"),
                         "is null or missing" SKIP_HINT);
        return;
    }
    const Members members = members_of(source, geometry);
    Text item;
    walk->is_geojson = true;
    read_crs(walk, members.crs);
    if (read_shape(walk, &members, place))
        return;
    source_start_run(walk->collector.source, place, PATH_POINTS, walk->collector.count);
    if (is_among(members.type, "MultiPoint") && is_array(members.coordinates) &&
        *json_skip_space(json_inside(members.coordinates)) == ']')
        source_count_skipped(walk->collector.source, geometry.bytes, 1);
    else if (is_among(members.type, "Point"))
        read_position(walk, members.coordinates, geometry.bytes);
    else if (is_among(members.type, "MultiPoint") && is_array(members.coordinates))
        for (const char *cursor = json_inside(members.coordinates);
             json_next_item(source, &cursor, &item);)
            read_position(walk, item, item.bytes);
    else if (is_among(members.type, "GeometryCollection") && is_array(members.geometries))
        for (const char *cursor = json_inside(members.geometries);
             json_next_item(source, &cursor, &item);)
            read_geojson_geometry(walk, item, item.bytes);
    else
        collector_reject(
            &walk->collector, geometry.bytes, members.type.size ? members.type : geometry,
            source->options.with_shapes ? NOT_A_SHAPE : NOT_A_POINT " with coordinates");
}

static void read_feature(JsonWalk *walk, const Members *members, const char *place) {
    const Source *source = walk->collector.source;
    Text key, value;
    if (members->id.size)
        set_named(walk, place, text_of("id"), members->id);
    if (is_object(members->properties))
        for (const char *cursor = json_inside(members->properties);
             json_next_member(source, &cursor, &key, &value);) {
            if (members->id.size && text_is(key, "\"id\"") && !texts_equal(value, members->id))
                set_named(walk, place, text_of("feature_id"), members->id);
            set_property(walk, key, value);
        }
    read_geojson_geometry(walk, members->geometry, place);
}

/* Returns whether the record's keys differ from those of the last. */
static bool take_keys(JsonWalk *walk, Text record) {
    Index count = 0;
    bool changed = false;
    Text key, value;
    for (const char *cursor = json_inside(record);
         json_next_member(walk->collector.source, &cursor, &key, &value);) {
        changed |= count >= walk->key_count || !texts_equal(walk->keys[count].text, json_bare(key));
        PUSH(walk->keys, count, (Field){json_bare(key), false});
    }
    SWAP(Index, count, walk->key_count);
    return changed || count != walk->key_count;
}

static NamedPair pair_named(const JsonWalk *walk, Text x, Text y) {
    NamedPair pair = {.x = find_name(walk->keys, walk->key_count, x),
                      .y = find_name(walk->keys, walk->key_count, y)};
    pair.found = pair.x != NO_INDEX && pair.y != NO_INDEX;
    const NamedPair named =
        pair.found ? find_named_pair((Field[]){walk->keys[pair.x], walk->keys[pair.y]}, 2)
                   : (NamedPair){0};
    pair.geographic = named.geographic;
    if (named.geographic && named.x == 1 && !walk->collector.source->options.planar)
        SWAP(Column, pair.x, pair.y);
    return pair;
}

static void follow_first_input(JsonWalk *walk, const Columns *first) {
    const Column x = axis_column(first, 0), y = axis_column(first, 1);
    if (x == NO_INDEX || y == NO_INDEX)
        return;
    const NamedPair same = pair_named(walk, own_column_name(first, x), own_column_name(first, y));
    if (same.found)
        walk->pair = same;
}

/* The first record gives the coordinates their names and places. */
static void name_coordinates(JsonWalk *walk, NamedPair pair) {
    Columns *columns = &walk->collector.source->set.rows.columns;
    for (Column axis = 0; axis < FIRST_ATTRIBUTE; axis++) {
        const Column place = axis ? pair.y : pair.x;
        Buffer name = {0};
        buffer_add_escaped(&name, walk->keys[place].text);
        set_own_name(columns, axis, buffer_text(&name));
        columns->of[axis].place = place;
        buffer_release(&name);
    }
}

static NamedPair coordinate_keys(JsonWalk *walk, Text record) {
    const Text *wanted = walk->collector.source->options.columns;
    const Columns *first = walk->collector.source->options.first;
    if (!take_keys(walk, record))
        return walk->pair;
    NamedPair *pair = &walk->pair;
    *pair = find_wanted_pair(walk->keys, walk->key_count,
                             walk->collector.source->options.wants_degrees);
    if (wanted[0].size)
        *pair = pair_named(walk, wanted[0], wanted[1]);
    else if (first && !first->file.bare_width)
        follow_first_input(walk, first);
    return *pair;
}

static void read_record_object(JsonWalk *walk, Text record, NamedPair pair) {
    Source *source = walk->collector.source;
    if (pair.ambiguous)
        source_fail(source, record.bytes,
                    "it is ambiguous which members are the coordinates; choose with --columns X,Y");
    if (!walk->collector.count && !source->skipped) {
        const Quoted x = quoted(walk->keys[pair.x].text), y = quoted(walk->keys[pair.y].text);
        buffer_format(&source->set.reading, ", x from %s, y from %s", x.string, y.string);
        name_coordinates(walk, pair);
        if (pair.rivalled)
            source_warn(source, record.bytes, RIVAL_WARNING, x.string, y.string);
    }
    source->set.rows.columns.in_degrees |= pair.geographic;
    Position position = {0};
    Text key, value;
    Column column = 0;
    for (const char *cursor = json_inside(record); json_next_member(source, &cursor, &key, &value);
         column++)
        if (column == pair.x || column == pair.y)
            position.ordinates[column == pair.y] = json_bare(value);
        else
            set_property(walk, key, value);
    collector_add(&walk->collector, record.bytes, &position);
}

static void read_items(JsonWalk *walk, Text array) {
    Text item;
    for (const char *cursor = json_inside(array);
         json_next_item(walk->collector.source, &cursor, &item);)
        read_item(walk, item);
}

/* The lists of points among an object's members, and among theirs. */
typedef struct {
    Text keys[2], list;
    size_t count;
} Wrapped;

static bool is_list_of_points(JsonWalk *walk, Text value) {
    const Source *source = walk->collector.source;
    Text item;
    if (is_array(value))
        for (const char *cursor = json_inside(value);
             json_next_item(source, &cursor, &item) && is_object(item);)
            if (coordinate_keys(walk, item).found ||
                is_object(member_named(source, item, "geometry")))
                return true;
    return false;
}

static void find_lists(JsonWalk *walk, Text object, Wrapped *found) {
    Text key, value;
    for (const char *cursor = json_inside(object);
         json_next_member(walk->collector.source, &cursor, &key, &value);) {
        if (is_object(value))
            find_lists(walk, value, found);
        if (!is_list_of_points(walk, value))
            continue;
        found->keys[found->count++ != 0] = json_bare(key);
        found->list = value;
    }
}

/* Reads the one list of points that an object wraps; false if it has none. */
static bool unwrap(JsonWalk *walk, Text object) {
    Source *source = walk->collector.source;
    Wrapped found = {0};
    find_lists(walk, object, &found);
    if (found.count > 1)
        source_fail(source, object.bytes,
                    "it is ambiguous whether %s or %s holds the points; take one out first, as "
                    "with: jq .NAME FILE",
                    quoted(found.keys[0]).string, quoted(found.keys[1]).string);
    if (found.count)
        read_items(walk, found.list);
    return found.count != 0;
}

/* A record is known by its coordinates, whatever else it calls its members. */
static void read_object(JsonWalk *walk, Text object) {
    const Members members = members_of(walk->collector.source, object);
    const bool is_feature = is_among(members.type, "Feature") || is_object(members.geometry);
    const bool is_geojson = is_feature || is_among(members.type, "FeatureCollection") ||
                            (members.type.size && is_array(members.coordinates));
    const NamedPair pair = is_geojson ? (NamedPair){0} : coordinate_keys(walk, object);
    if (pair.found) {
        read_record_object(walk, object, pair);
    } else if (is_array(members.features) && !is_feature) {
        read_crs(walk, members.crs);
        read_items(walk, members.features);
    } else if (is_feature || members.geometry.size) {
        read_crs(walk, members.crs);
        read_feature(walk, &members, object.bytes);
    } else if (members.type.size && (members.coordinates.size || members.geometries.size)) {
        read_geojson_geometry(walk, object, object.bytes);
    } else if (!unwrap(walk, object)) {
        collector_reject(&walk->collector, object.bytes, object,
                         walk->collector.count
                             ? "has no coordinates" SKIP_HINT
                             : "is neither GeoJSON nor a record with x and y (see --columns)");
    }
}

static void read_item(JsonWalk *walk, Text item) {
    collector_forget(&walk->collector);
    if (is_object(item))
        read_object(walk, item);
    else
        read_position(walk, item, item.bytes);
}

/* A lone object that has a position, as of a map's centre, may still be a wrapper. */
static void refuse_lone_wrapper(JsonWalk *walk, Text value) {
    Wrapped found = {0};
    if (walk->collector.count == 1 && is_object(value) && coordinate_keys(walk, value).found)
        find_lists(walk, value, &found);
    if (found.count)
        source_fail(
            walk->collector.source, value.bytes,
            "it is ambiguous whether this object is one point, or stands for those in %s; take "
            "those out, as with jq .NAME FILE, or put it in a list, with jq '[.]' FILE",
            quoted(found.keys[0]).string);
}

void read_json(Source *source) {
    JsonWalk walk = {.collector = {.source = source}};
    Text value = text_of("");
    for (const char *next = json_skip_space(source->text.bytes); *next;) {
        value = json_value(source, next);
        if (is_array(value) && strchr("[{]", *json_skip_space(json_inside(value))))
            read_items(&walk, value);
        else
            read_item(&walk, value);
        next = json_skip_space(text_end(value));
        next = json_skip_space(next + (*next == ','));
    }
    refuse_lone_wrapper(&walk, value);
    /* GeoJSON that names no system is in degrees, unless its numbers show that it cannot be. */
    if (walk.is_geojson && !walk.names_system && walk.collector.count)
        source->set.rows.columns.in_degrees =
            could_be_degrees(bounding_box(source->set.sites.at, walk.collector.count));
    collector_finish(&walk.collector);
    Columns *columns = &source->set.rows.columns;
    place_columns(columns, columns->of[0].place, columns->of[1].place);
    buffer_release(&walk.name);
    buffer_release(&walk.value);
    release(walk.keys);
}
