#include "io/stream/stream.h"

#include "base/memory.h"
#include "check/check.h"

static Stream read_image_stream(Reader *reader) {
    Stream stream = {.kind = reader->kind, .params = reader->params, .region = read_region(reader)};
    if (stream.kind != KIND_RQ)
        stream.boundary = read_boundary(reader);
    if (stream.kind == KIND_SQ)
        stream.segments = read_segment_tree(reader, &stream.boundary);
    reader_finish(reader);
    return stream;
}

Stream read_stream(Reader *reader, bool keep_rows) {
    const Kind kind = reader->kind;
    if (KIND_BIT(kind) & IMAGE_KINDS)
        return read_image_stream(reader);
    Stream stream = {
        .kind = kind, .params = reader->params, .sites = read_sites(reader, keep_rows)};
    if (kind == KIND_BQ)
        stream.grid = read_base(reader, &stream.sites);
    if (kind == KIND_TQ)
        stream.threaded = read_threaded_tree(reader, &stream.sites);
    else if (kind_has_section(kind, text_of("order")))
        stream.tree = read_tree(reader, &stream.sites);
    if (kind == KIND_DT || reader_has(reader, "triangles"))
        stream.dt = read_triangulation(reader, &stream.sites);
    if (kind == KIND_GUIDE)
        stream.discs = read_discs(reader, &stream.tree);
    if (kind == KIND_CQ || kind == KIND_BQ)
        stream.squares = read_cluster_squares(reader, &stream.tree);
    if (kind == KIND_WSPD)
        stream.pairs = read_all_pairs(reader, &stream.tree);
    if (kind == KIND_EMST || kind == KIND_GRAPH)
        stream.graph = read_edges(reader, &stream.sites);
    reader_finish(reader);
    return stream;
}

static bool certify_image_stream(const Stream *stream, Fault *fault) {
    return certify_region(&stream->region, fault) &&
           (stream->kind == KIND_RQ ||
            certify_boundary(&stream->region, &stream->boundary, fault)) &&
           (stream->kind != KIND_SQ ||
            certify_segment_tree(&stream->boundary, &stream->segments, fault));
}

bool certify_stream(const Stream *stream, Fault *fault) {
    const Sites *sites = &stream->sites;
    const Params params = stream->params;
    if (KIND_BIT(stream->kind) & IMAGE_KINDS)
        return certify_image_stream(stream, fault);
    if (!certify_sites(sites, fault))
        return false;
    switch (stream->kind) {
    case KIND_DT:
        return certify_triangulation(sites, &stream->dt, fault);
    case KIND_CT:
        return certify_clusters(sites, &stream->tree, params.c, complete_from(params), fault) &&
               (!stream->dt.hull || certify_triangulation(sites, &stream->dt, fault));
    case KIND_BQ:
        return certify_cluster_squares(sites, &stream->tree, &stream->grid, &stream->squares,
                                       fault);
    case KIND_GUIDE:
        return certify_quadtree(sites, &stream->tree, fault) &&
               certify_starts(sites, &stream->tree, &stream->discs, fault);
    case KIND_CQ:
        return certify_clusters(sites, &stream->tree, params.c, complete_from(params), fault) &&
               certify_cluster_squares(sites, &stream->tree, NULL, &stream->squares, fault);
    case KIND_TQ:
        return certify_threaded(sites, &stream->threaded, (int32_t)params.range, fault);
    case KIND_QT:
        return certify_quadtree(sites, &stream->tree, fault);
    case KIND_WSPD:
        return certify_quadtree(sites, &stream->tree, fault) &&
               certify_pairs(sites, &stream->tree, params.epsilon, &stream->pairs, fault);
    case KIND_EMST:
        return certify_emst(sites, &stream->graph, fault);
    default:
        return certify_graph(&stream->graph, fault);
    }
}
