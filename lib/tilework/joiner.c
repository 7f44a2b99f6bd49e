#include "tilework/joiner.h"

#include "base/heap.h"
#include "io/kinds/share.h"
#include "tilework/folder.h"
#include "tilework/receipts.h"

enum { FLUSH_SIZE = 1 << 20 };

/* A share, and its first line that has not been written. */
typedef struct {
    Input input;
    Reader reader;
    uint64_t left;
    Text line;
    WideEdge key;
} ShareInput;

typedef struct {
    Output *output;
    ShareInput *shares;
    Index count;
    ShareInput **heap;
    ShareSection section;
    const WideEdge *extra; /* sorted lines from no share, */
    size_t extra_count;    /* and how many are left */
} Joining;

static bool key_precedes(WideEdge a, WideEdge b) {
    return a.a < b.a || (a.a == b.a && a.b < b.b);
}

/* False at the end of the section. */
static bool next_share_line(ShareInput *share, ShareSection section, bool is_first) {
    if (!share->left)
        return false;
    share->left--;
    const WideEdge before = share->key;
    if (!input_line(&share->input, &share->line) ||
        !share_line_key(section, share->line, &share->key) ||
        (!is_first && !key_precedes(before, share->key)))
        fail_at(share->input.name, share->input.line,
                "this tile is damaged: expected the next row of %s", share_sections[section]);
    return true;
}

static uint64_t start_sections(Joining *job, ShareSection section) {
    uint64_t total = job->extra_count;
    job->section = section;
    for (ShareInput *share = job->shares; share < job->shares + job->count; share++)
        total += share->left = reader_require(&share->reader, share_sections[section]);
    return total;
}

static bool is_next_share(const void *unused, const void *a, const void *b) {
    (void)unused;
    return key_precedes((*(ShareInput *const *)a)->key, (*(ShareInput *const *)b)->key);
}

static void write_extra_before(Joining *job, WideEdge key) {
    for (; job->extra_count && key_precedes(*job->extra, key); job->extra++, job->extra_count--)
        add_numbers_line(&job->output->pending, (RowNumber[]){job->extra->a, job->extra->b}, 2);
}

/* Rows lose their numbers, which must count up from 0. */
static void merge_sections(Joining *job) {
    size_t count = 0;
    for (ShareInput *share = job->shares; share < job->shares + job->count; share++)
        if (next_share_line(share, job->section, true))
            heap_rise(job->heap, sizeof(ShareInput *), count++, &share, is_next_share, NULL);
    for (RowNumber written = 0; count; written++) {
        ShareInput *share = job->heap[0];
        if (job->section == SHARE_ROWS && share->key.a != written)
            fail_at(share->input.name, share->input.line,
                    "row %llu should be next, so a tile is damaged", (unsigned long long)written);
        if (job->section == SHARE_ROWS)
            text_cut(&share->line, ' ');
        write_extra_before(job, share->key);
        buffer_add(&job->output->pending, share->line);
        buffer_add_char(&job->output->pending, '\n');
        if (job->output->pending.size > FLUSH_SIZE)
            output_flush(job->output);
        if (!next_share_line(share, job->section, false))
            share = job->heap[--count];
        heap_sink(job->heap, sizeof(ShareInput *), count, &share, is_next_share, NULL);
    }
    write_extra_before(job, (WideEdge){UINT64_MAX, UINT64_MAX});
}

static uint64_t join_section(Joining *job, ShareSection section, const char *name) {
    const uint64_t total = start_sections(job, section);
    buffer_format(&job->output->pending, "%s %llu\n", name, (unsigned long long)total);
    merge_sections(job);
    return total;
}

/* If there are no triangles, the hull lists the vertices along their line. */
static WideEdge *edges_between_tiles(Joining *job, const TilePlan *plan, bool is_line,
                                     size_t *count) {
    TileLink *links = NEW(TileLink, 0), link = {0};
    Index link_count = 0;
    if (start_sections(job, SHARE_LINKS) >= MAX_POINTS)
        fail("the tiles have more links between them than the limit of %u", MAX_POINTS);
    for (ShareInput *share = job->shares; share < job->shares + job->count; share++)
        while (next_share_line(share, SHARE_LINKS, true) && scan_link(share->line, &link))
            PUSH(links, link_count, link);
    WideEdge *edges = settle_links(links, link_count, count);
    release(links);
    for (size_t i = 1; is_line && i < plan->hull_count; i++)
        PUSH(edges, *count, (WideEdge){plan->hull[i - 1], plan->hull[i]});
    sort_wide_edges(edges, *count);
    return edges;
}

static void open_shares(Joining *job, const char *folder, const TileSet *whole,
                        const char *suffix) {
    allow_many_files();
    for (Index i = 0; i < job->count; i++) {
        ShareInput *share = &job->shares[i];
        require_unchanged(&(Folder){.work = folder}, tile_path(folder, i, suffix), NULL);
        share->input = input_open(tile_path(folder, i, suffix));
        share->reader = open_stream(&share->input, KINDS(&share_kind));
        const Params params = share->reader.params;
        require_tile(share->input.name, (uint64_t)params.job, (Index)params.tile,
                     (uint64_t)whole->params.job, i);
    }
}

/* The columns are the same in every tile. */
static void join_rows(Joining *job, const char *folder, const TileSet *whole, const Kind *kind) {
    Input input = input_open(tile_path(folder, 0, "border"));
    const TileRows first = read_tile_rows(&input);
    require_tile(input.name, first.mark.job, first.mark.index, (uint64_t)whole->params.job, 0);
    write_head(job->output, &kind->schema, (Params){0}, &first.rows,
               start_sections(job, SHARE_ROWS));
    merge_sections(job);
}

void join_shares(Output *output, const char *folder, const Kind *kind) {
    require_unchanged(&(Folder){.work = folder}, work_path(folder, "stitched"), NULL);
    require_unchanged(&(Folder){.work = folder}, tile_path(folder, 0, "border"), "stitched");
    const TileSet whole = read_job(folder, "stitched");
    const TilePlan *plan = &whole.plan;
    const bool is_tree = kind == &emst_kind;
    Joining job = {.output = output,
                   .shares = NEW_ZEROED(ShareInput, plan->tile_count),
                   .count = plan->tile_count,
                   .heap = NEW(ShareInput *, plan->tile_count)};
    open_shares(&job, folder, &whole, is_tree ? "emst-share" : "dt-share");
    size_t edge_count = 0;
    const WideEdge *edges =
        is_tree ? edges_between_tiles(&job, plan, whole.params.collinear != 0, &edge_count) : NULL;
    join_rows(&job, folder, &whole, kind);
    const uint64_t vertices = (uint64_t)whole.params.total -
                              join_section(&job, SHARE_REPEATS, "duplicates"),
                   expected = is_tree                       ? MAX(vertices, 1) - 1
                              : whole.params.collinear != 0 ? 0
                                                            : 2 * vertices - 2 - plan->hull_count;
    job.extra = edges;
    job.extra_count = edge_count;
    const char *name = is_tree ? "edges" : "triangles";
    if (join_section(&job, is_tree ? SHARE_EDGES : SHARE_TRIANGLES, name) != expected)
        fail("%s: the tiles should have %llu %s, so one is damaged; qdcheck finds which", folder,
             (unsigned long long)expected, name);
    for (Index i = 0; i < job.count; i++)
        reader_finish(&job.shares[i].reader);
    if (!is_tree)
        write_row_numbers(output, "hull", plan->hull, plan->hull_count);
}
