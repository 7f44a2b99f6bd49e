#include "io/export/part.h"

#include "base/memory.h"
#include "geodesy/sphere.h"
#include "io/stream/earth.h"
#include "space/algorithms.h"

void list_items(Part *part, const void *items, size_t count, const char *figure_names,
                Describer *describe) {
    part->items = items;
    part->count = count;
    part->figure_names = figure_names;
    part->describe = describe;
}

void set_rows(Item *item, Shape shape, size_t count, const Index *rows) {
    item->shape = shape;
    item->corner_count = count;
    item->rows = memcpy(item->own_rows, rows, count * sizeof *rows);
    for (size_t i = 0; i < count; i++)
        item->figures[i] = plain(rows[i]);
}

void set_corners(Item *item, Shape shape, size_t count, const Point *corners) {
    item->shape = shape;
    item->corner_count = count;
    item->rows = NULL;
    item->corners = memcpy(item->own_corners, corners, count * sizeof *corners);
}

static void describe_point(const Part *part, size_t index, Item *item) {
    (void)part;
    set_rows(item, SHAPE_POINT, 1, &(Index){(Index)index});
}

void list_points(Part *part) {
    part->are_rows = true;
    list_items(part, NULL, part->stream->sites.count, "", describe_point);
}

void list_points_with(Part *part, AddedColumn column) {
    Stream *wide = COPY(Stream, *part->stream);
    wide->rows = COPY(Rows, rows_with_columns(wide->rows, &column, 1, fresh_name));
    index_rows(wide->rows);
    PUSH(part->carried, part->carried_count, wide->rows->columns.count - 1);
    part->stream = wide;
    list_points(part);
}

static void describe_edge(const Part *part, size_t index, Item *item) {
    const Edge edge = ((const Edge *)part->items)[index];
    const Sites *sites = &part->measurable;
    set_rows(item, SHAPE_LINE, 2, (Index[]){edge.a, edge.b});
    item->figures[2] = IN_SPACE(sites->space, edge_length)(sites, edge);
    if (part->attributes)
        item->figures[3] = plain(part->attributes[index]);
    if (!part->in_degrees)
        return;
    const MapLine line = line_on_map(part->degrees[edge.a], part->degrees[edge.b], USUAL_WEST);
    if (line.count == 4) {
        static const size_t halves[] = {0, 2, 4};
        memcpy(item->own_corners, line.ends, sizeof line.ends);
        item->cut_share = line.share;
        item->shape = SHAPE_LINES;
        item->ring_starts = halves;
        item->ring_count = 2;
    }
}

void list_edges(Part *part, Graph edges) {
    part->measurable = measurable_sites(&part->stream->rows->columns, &part->stream->sites);
    list_items(part, edges.edges, edges.count,
               part->attributes ? "a,b,length,marker" : "a,b,length", describe_edge);
}

static void describe_cell(const Part *part, size_t index, Item *item) {
    const CellBoxes *cells = part->items;
    const CellBox cell = cells->items[index];
    const Point low = cell.box.low, high = cell.box.high;
    const Scaled figures[] = {plain(low.x),
                              plain(low.y),
                              {cells->unit, cell.level},
                              plain(cell.level),
                              plain(cell.count)};
    set_corners(item, SHAPE_POLYGON, 4, (Point[]){low, {high.x, low.y}, high, {low.x, high.y}});
    memcpy(item->figures, figures, sizeof figures);
}

void list_cells(Part *part, CellBoxes cells) {
    list_items(part, COPY(CellBoxes, cells), cells.count, "x,y,side,level,count", describe_cell);
}
