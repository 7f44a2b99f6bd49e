#include "tilework/pieces.h"

#include "base/memory.h"
#include "base/sites.h"
#include "base/sort.h"
#include "exact/morton_order.h"

void require_work(const char *folder) {
    if (!folder || !*folder)
        usage_error("name the folder of the tiles with --work");
}

char *work_path(const char *folder, const char *name) {
    require_work(folder);
    return formatted("%s/%s", folder, name);
}

char *tile_path(const char *folder, Index tile, const char *suffix) {
    return formatted("%s/%05u.%s", folder, tile, suffix);
}

TileSet read_job(const char *folder, const char *name) {
    Input input = input_open(work_path(folder, name));
    Reader reader = open_stream(&input, KINDS(&plan_kind));
    const TileSet job = {*(const TilePlan *)read_stream(&reader, false).body, reader.params};
    input_close(&input);
    return job;
}

void write_job(Output *output, const TileSet *job) {
    write_first_lines(output, &plan_kind.schema, job->params);
    plan_kind.write(output, &job->plan);
    write_end(output);
}

uint64_t border_rows(const char *folder, const TileSet *job) {
    uint64_t count = 0;
    for (Index i = 0; i < job->plan.tile_count; i++) {
        Input input = input_open(tile_path(folder, i, "border"));
        count += open_stream(&input, KINDS(&pts_kind)).row_count;
        input_close(&input);
    }
    return count;
}

void require_tile(const char *name, uint64_t job, Index index, uint64_t wanted_job,
                  Index wanted_index) {
    if (job != wanted_job)
        fail("%s: this tile belongs to another job; delete it, and make it again", name);
    if (index != wanted_index)
        fail("%s: this is tile %u, where tile %u should be; delete it, and make it again", name,
             index, wanted_index);
}

Text *row_texts(const Rows *rows) {
    Text *lines = NEW(Text, rows->count), *next = lines;
    for (size_t i = 0; i < rows->block_count; i++)
        for (Text rest = buffer_text(&rows->blocks[i].text); rest.size;)
            *next++ = text_cut(&rest, '\n');
    return lines;
}

uint64_t row_hash(Text line, RowNumber number) {
    uint64_t hash = number + 1;
    for (size_t k = 0; k < line.size; k += 8)
        hash = (hash + load_word_of(text_after(line, k))) * 1000003;
    return hash ^ hash >> 32;
}

/* formats/tiles.md defines it. */
static uint64_t check_of(const TileRows *tile) {
    uint64_t sum = 0;
    const RowNumber *number = tile->mark.numbers;
    for (size_t i = 0; i < tile->rows.block_count; i++)
        for (Text rest = buffer_text(&tile->rows.blocks[i].text); rest.size;)
            sum += row_hash(text_cut(&rest, '\n'), *number++);
    return sum & FINGERPRINT_MASK;
}

void verify_tile_rows(const TileRows *tile, const char *name) {
    if (!tile->mark.numbers)
        fail("%s: this stream is no tile; tiles come from tilecut", name);
    if (check_of(tile) != tile->mark.check)
        fail("%s: this tile is damaged: its rows are not those that were written", name);
}

TileRows read_tile_rows(Input *input) {
    Reader reader = open_stream(input, KINDS(&pts_kind));
    TileRows tile = {.sites = read_sites(&reader, true)};
    tile.mark = read_tile_mark(&reader);
    reader_finish(&reader);
    tile.rows = reader.rows;
    release(reader.repeats);
    release(reader.places);
    verify_tile_rows(&tile, input->name);
    return tile;
}

void list_row(RowList *list, Text line, Point p, RowNumber number) {
    if (list->count == MAX_POINTS)
        fail("there are more points in one step than the limit of %u", MAX_POINTS);
    buffer_add(&list->text, line);
    buffer_add_char(&list->text, '\n');
    RESERVE(list->at, list->count + 1U)[list->count] = p;
    PUSH(list->numbers, list->count, number);
}

TileRows tile_of_list(RowList *list, const Columns *columns, TileMark mark) {
    TileRows tile = {{.columns = copied_columns(columns)},
                     {.at = RESERVE(list->at, 1), .count = list->count},
                     mark};
    rows_add(&tile.rows, list->text, list->count);
    tile.mark.numbers = RESERVE(list->numbers, 1);
    tile.mark.count = list->count;
    tile.mark.check = check_of(&tile);
    *list = (RowList){0};
    return tile;
}

static void tile_rows_release(TileRows *tile) {
    rows_release(&tile->rows);
    sites_release(&tile->sites);
    release(tile->mark.numbers);
}

TileRows merged_tiles(TileRows *tiles, Index count) {
    Text **lines = NEW(Text *, count);
    Keyed *order = NEW(Keyed, 0);
    size_t total = 0;
    for (Index i = 0; i < count; i++) {
        lines[i] = row_texts(&tiles[i].rows);
        RESERVE(order, total + tiles[i].sites.count);
        for (Index row = 0; row < tiles[i].sites.count; row++)
            order[total++] = (Keyed){tiles[i].mark.numbers[row], i, row};
    }
    sort_keyed(order, total);
    RowList list = {.at = NEW(Point, total), .numbers = NEW(RowNumber, total)};
    for (const Keyed *item = order; item < order + total; item++)
        list_row(&list, lines[item->a][item->b], tiles[item->a].sites.at[item->b], item->key);
    const TileRows merged = tile_of_list(&list, &tiles->rows.columns, tiles->mark);
    for (Index i = 0; i < count; i++) {
        release(lines[i]);
        tile_rows_release(&tiles[i]);
    }
    release(lines);
    release(order);
    return merged;
}

void write_tile_rows(Output *output, TileRows *tile) {
    if (!tile->sites.duplicates)
        find_duplicates(&tile->sites);
    write_rows(output, &pts_kind.schema, (Params){0}, &tile->rows);
    write_duplicates(output, &tile->sites);
    write_tile_mark(output, &tile->mark);
    write_end(output);
    tile_rows_release(tile);
}
