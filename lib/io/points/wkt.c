/* A file that is nothing but geometries. */
#include "io/points/collector.h"
#include "io/points/formats.h"

static Text without_filler(Text rest) {
    for (;; text_cut(&rest, '\n')) {
        rest = text_after(rest, strspn(rest.bytes, " \t\n"));
        if (!text_starts_with(rest, "#"))
            return rest;
    }
}

static Text without_separator(Text rest) {
    rest = text_after(rest, strspn(rest.bytes, " \t"));
    return text_after(rest, text_starts_with(rest, ",") || text_starts_with(rest, ";"));
}

/* A first line that goes on after its geometry is a table's. */
bool is_wkt(const Source *source) {
    Text rest = without_filler(source->text);
    if (!geometry_shape(rest).size || *rest.bytes == '{')
        return false;
    Geometry geometry = {0};
    const bool broken = read_geometry(&rest, &geometry);
    geometry_release(&geometry);
    rest = without_separator(rest);
    const Text line = text_trimmed(text_cut(&rest, '\n'));
    return broken || !line.size || geometry_shape(line).size;
}

void read_wkt(Source *source) {
    Collector collector = {.source = source};
    Geometry geometry = {0};
    for (Text rest = source->text; (rest = without_filler(rest)).size;
         rest = without_separator(rest)) {
        const char *place = rest.bytes, *fault = read_geometry(&rest, &geometry);
        if (fault)
            source_fail(source, rest.bytes, "%s, at %s", fault,
                        rest.size ? quoted(text_cut(&rest, '\n')).string : "the end");
        collector_forget(&collector);
        collector_add_geometry(&collector, place, &geometry);
    }
    geometry_release(&geometry);
    collector_finish(&collector);
}
