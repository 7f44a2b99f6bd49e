#include "cli/catalogue.h"

/* Of equally short routes, the one with the earlier tools is advised. */
const ToolEntry catalogue[] = {
    {"dt2ct", PAPERS, "cluster tree", "dt", "ct", true, "", ""},
    {"ct2cq", PAPERS, "cluster quadtree", "ct", "cq", true, "", ""},
    {"cq2qt", PAPERS, "compressed quadtree", "cq", "qt", true, "", ""},
    {"qt2wspd", PAPERS, "well-separated pairs", "qt", "wspd", true, "", ""},
    {"wspd2emst", PAPERS, "spanning tree", "wspd", "emst", true, "", ""},
    {"emst2dt", PAPERS, "triangulation", "emst", "dt", true, "", ""},
    {"dt2emst", NETWORKS, "the shortest network", "dt", "emst", true, "", ""},
    {"qt2cq", PAPERS, "back to clusters", "qt", "cq", true, "", ""},
    {"pts2dt", TRIANGLES, "triangulate points", "points", "dt", true, "", ""},
    {"pts2qt", NEIGHBOURS, "index points to search", "points", "qt", true, "", ""},
    {"qt2emst", NETWORKS, "the same, in space too", "qt", "emst", true, "", ""},
    {"discs2guide", PAPERS, "imprecise points", "points", "guide", true, "", ""},
    {"dt2tq", PAPERS, "threaded quadtree", "dt", "tq", true, "", ""},
    {"qtbalance", PAPERS, "balance or shift", "qt", "bq", true, "", ""},
    {"wspd2spanner", PAPERS, "short detours", "wspd", "graph", true, "", " -e 0.25"},
    {"graph2ct", PAPERS, "clusters from a graph", "graph", "ct", true, " --dilation D", ""},
    {"graph2mst", NETWORKS, "spanning tree of a graph", "graph dt emst", "graph", false, "", ""},
    {"pbm2rq", IMAGES, "image to quadtree", "image", "rq", true, "", ""},
    {"rqdilate", IMAGES, "grow by a margin", "rq", "curves", true, " -r R", ""},
    {"dt2cdt", TRIANGLES, "breaklines, a boundary", "dt", "cdt", true, "", ""},
    {"poly2cdt", TRIANGLES, "triangulate polygons", "a file of polygons and lines", "cdt", false,
     "", ""},
    {"cdtrefine", TRIANGLES, "a mesh of good triangles", "cdt dt", "cdt", false, "", ""},
    {"dt2voronoi", TERRAIN, "the area nearest to each", "dt", "voronoi", true, "", ""},
    {"dt2graph", NETWORKS, "natural neighbours", "dt", "graph", false, "", ""},
    {"dt2raster", TERRAIN, "an elevation model", "dt cdt", "a raster file", false, "", ""},
    {"dt2contours", TERRAIN, "contour lines", "dt cdt", "contours", false, "", ""},
    {"dtsample", TERRAIN, "heights at other points", "dt cdt", "pts", false, "", ""},
    {"dtsplit", TRIANGLES, "keep some of the rows", "dt", "dt", false, "", ""},
    {"qt2knn", NEIGHBOURS, "nearest neighbours", "qt wspd", "a table of neighbours", false, "", ""},
    {"qt2dbscan", NEIGHBOURS, "clusters of one density", "qt", "pts", false, "", ""},
    {"qt2hdbscan", NEIGHBOURS, "clusters of any density", "qt", "pts", false, "", ""},
    {"qt2linkage", NEIGHBOURS, "compact groups", "qt", "a table of merges or labels", false, "",
     ""},
    {"qtthin", NEIGHBOURS, "fewer points, evenly", "qt", "pts", false, "", ""},
    {"emst2linkage", NEIGHBOURS, "groups with gaps between", "emst", "a table of merges or labels",
     false, "", ""},
    {"emst2tour", NETWORKS, "a round trip", "emst", "a list of rows", false, "", ""},
    {"ptsproject", FILES, "degrees to metres", "points", "pts", false, "", ""},
    {"ptsnear", PAPERS, "a changing set", "a list of commands", "a line for each question", false,
     "", ""},
    {"rqlocate", IMAGES, "points near a shape", "rq curves sq", "a line for each point", false, "",
     ""},
    {"qdtiles", FILES, "more than fits in memory", "points", "a folder of tiles", false, "", ""},
    {"tilecut", TILES, "points to tiles", "points", "a folder of tiles", false, "", ""},
    {"tileborder", TILES, "a tile's border", "pts", "pts", false, "", ""},
    {"tilestitch", TILES, "borders to halos", "a folder of borders", "a halo for each tile", false,
     "", ""},
    {"tilefinish", TILES, "a tile's triangles", "pts", "cdt", false, "", ""},
    {"tileshare", TILES, "its part of the whole", "cdt", "share", false, "", ""},
    {"tilejoin", TILES, "those parts as one", "a folder of shares", "dt emst", false, "", ""},
    {"qdstat", FILES, "see what a file holds", "a stream, or a file of points or polygons",
     "a list of figures", false, "", ""},
    {"qddraw", FILES, "draw as SVG", "a stream, or a file of points or polygons",
     "a picture in SVG", false, "", ""},
    {"qdexport", FILES, "to CSV, GeoJSON, OBJ ...", "a stream, or a file of points",
     "a file for another program", false, "", ""},
    {"qdcheck", FILES, "certify a stream", "a stream of any kind", "a verdict", false, "", ""},
    {"qdgen", FILES, "make up points", "a family and a count", "a table of points", false, "", ""},
    {"quadrel", UNLISTED, "", "a tool's name and arguments",
     "a list of the tools, or what that tool makes", false, "", ""},
    {0},
};

const ToolEntry *find_tool(const char *name) {
    const ToolEntry *entry = catalogue;
    while (entry->tool && strcmp(entry->tool, name) != 0)
        entry++;
    return entry;
}

static void add_in_words(Buffer *out, Text kinds) {
    if (text_starts_with(kinds, "a ")) {
        buffer_add(out, kinds);
    } else if (is_among(kinds, "points image")) {
        buffer_add_string(out, text_is(kinds, "image")
                                   ? "a PBM image"
                                   : "a file of points, or a stream with points");
    } else {
        for (const char *lead = "a stream of the kind "; kinds.size; lead = " or ") {
            buffer_add_string(out, lead);
            buffer_add(out, text_cut(&kinds, ' '));
        }
    }
}

void describe_input_and_output(Buffer *out, const ToolEntry *entry) {
    buffer_add_string(out, "It takes ");
    add_in_words(out, text_of(entry->takes));
    buffer_add_string(out, "; it makes ");
    add_in_words(out, text_of(entry->makes));
    buffer_add_string(out, ".\n");
}

/* Two to a line. In a group, a tool that reads the user's points comes first. */
static void list_group(Buffer *out, ToolGroup group) {
    size_t count = 0;
    for (int pass = 0; pass < 2; pass++)
        for (const ToolEntry *entry = catalogue; entry->tool; entry++)
            if (entry->group == group && text_starts_with(text_of(entry->tool), "pts2") != pass)
                buffer_format(out, count++ % 2 ? "  %-12s %s\n" : "  %-12s %-25s", entry->tool,
                              entry->purpose);
    if (count % 2) {
        out->size = (size_t)(text_end(text_trimmed(buffer_text(out))) - out->bytes);
        buffer_add_char(out, '\n');
    }
}

void list_tools(Buffer *out, bool all) {
    static const char *const titles[] = {"Triangles and meshes",
                                         "Terrain and areas",
                                         "Networks and routes",
                                         "Neighbours and clusters",
                                         "Files",
                                         "Images",
                                         "The structures of the papers",
                                         "The steps of qdtiles"};
    for (ToolGroup group = TRIANGLES; group <= (all ? TILES : FILES); group++) {
        buffer_format(out, "%s\n", titles[group]);
        list_group(out, group);
    }
    if (!all)
        buffer_add_string(out, "Try TOOL --help, quadrel --all, or man 7 quadrel.\n");
}
