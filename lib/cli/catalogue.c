#include "cli/catalogue.h"

/* Of equally short routes, the one with the earlier tools is advised. */
const ToolEntry catalogue[] = {
    {"dt2ct", PAPERS, true, "cluster tree", "dt", "ct", "", ""},
    {"ct2cq", PAPERS, true, "cluster quadtree", "ct", "cq", "", ""},
    {"cq2qt", PAPERS, true, "compressed quadtree", "cq", "qt", "", ""},
    {"qt2wspd", PAPERS, true, "well-separated pairs", "qt", "wspd", "", ""},
    {"wspd2emst", PAPERS, true, "spanning tree", "wspd", "emst", "", ""},
    {"emst2dt", PAPERS, true, "triangulation", "emst", "dt", "", ""},
    {"dt2emst", NETWORKS, true, "the shortest network", "dt", "emst", "", ""},
    {"qt2cq", PAPERS, true, "back to clusters", "qt", "cq", "", ""},
    {"pts2dt", TRIANGLES, true, "triangulate points", "points", "dt", "", ""},
    {"pts2qt", NEIGHBOURS, true, "index points to search", "points", "qt", "", ""},
    {"qt2dt", PAPERS, false, "straight back", "qt", "dt", "", ""},
    {"qt2emst", NETWORKS, true, "the same, in space too", "qt", "emst", "", ""},
    {"discs2guide", PAPERS, true, "imprecise points", "points", "guide", "", ""},
    {"dt2tq", PAPERS, true, "threaded quadtree", "dt", "tq", "", ""},
    {"qtbalance", PAPERS, true, "balance or shift", "qt", "bq", "", ""},
    {"wspd2spanner", PAPERS, true, "short detours", "wspd", "graph", "", " -e 0.25"},
    {"graph2ct", PAPERS, true, "clusters from a graph", "graph", "ct", " --dilation D", ""},
    {"graph2mst", NETWORKS, false, "spanning tree of a graph", "graph dt emst", "graph", "", ""},
    {"pbm2rq", IMAGES, true, "image to quadtree", "image", "rq", "", ""},
    {"rqdilate", IMAGES, true, "grow by a margin", "rq", "curves", " -r R", ""},
    {"dt2cdt", TRIANGLES, true, "breaklines, a boundary", "dt", "cdt", "", ""},
    {"poly2cdt", TRIANGLES, false, "triangulate polygons", "a file of polygons and lines", "cdt",
     "", ""},
    {"cdtrefine", TRIANGLES, false, "a mesh of good triangles", "cdt dt", "cdt", "", ""},
    {"dt2voronoi", TERRAIN, true, "the area nearest to each", "dt", "voronoi", "", ""},
    {"dt2graph", NETWORKS, false, "natural neighbours", "dt", "graph", "", ""},
    {"dt2raster", TERRAIN, false, "an elevation model", "dt cdt", "a raster file", "", ""},
    {"dt2contours", TERRAIN, false, "contour lines", "dt cdt", "contours", "", ""},
    {"dtsample", TERRAIN, false, "heights at other points", "dt cdt", "pts", "", ""},
    {"pts2raster", TERRAIN, false, "canopy, or density", "points", "a raster file", "", ""},
    {"dtvolume", TERRAIN, false, "cut and fill", "dt cdt", "a list of figures", "", ""},
    {"dtsplit", TRIANGLES, false, "keep some of the rows", "dt", "dt", "", ""},
    {"qt2knn", NEIGHBOURS, false, "nearest neighbours", "qt wspd", "a table of neighbours", "", ""},
    {"qt2dbscan", NEIGHBOURS, false, "clusters of one density", "qt", "pts", "", ""},
    {"qt2hdbscan", NEIGHBOURS, false, "clusters of any density", "qt", "pts", "", ""},
    {"qt2linkage", NEIGHBOURS, false, "compact groups", "qt", "a table of merges or labels", "",
     ""},
    {"qtthin", NEIGHBOURS, false, "fewer points, evenly", "qt", "pts", "", ""},
    {"emst2linkage", NEIGHBOURS, false, "groups with gaps between", "emst",
     "a table of merges or labels", "", ""},
    {"ptsgroup", NEIGHBOURS, false, "a row for each group", "points", "pts", "", ""},
    {"emst2tour", NETWORKS, false, "a round trip", "emst", "a list of rows", "", ""},
    {"ptslocate", TERRAIN, false, "points in polygons", "points", "pts", "", ""},
    {"ptsproject", FILES, false, "degrees to metres", "points", "pts", "", ""},
    {"ptsnear", PAPERS, false, "a changing set", "a list of commands", "a line for each question",
     "", ""},
    {"rqlocate", IMAGES, false, "points near a shape", "rq curves sq", "a line for each point", "",
     ""},
    {"qdtiles", FILES, false, "more than fits in memory", "points", "a folder of tiles", "", ""},
    {"tilecut", TILES, false, "points to tiles", "points", "a folder of tiles", "", ""},
    {"tileborder", TILES, false, "a tile's border", "pts", "pts", "", ""},
    {"tilestitch", TILES, false, "borders to halos", "a folder of borders", "a halo for each tile",
     "", ""},
    {"tilefinish", TILES, false, "a tile's triangles", "pts", "cdt", "", ""},
    {"tileshare", TILES, false, "its part of the whole", "cdt", "share", "", ""},
    {"tilejoin", TILES, false, "those parts as one", "a folder of shares", "dt emst", "", ""},
    {"qdstat", FILES, false, "see what a file holds", "a stream, or a file of points or polygons",
     "a list of figures", "", ""},
    {"qddraw", FILES, false, "draw as SVG", "a stream, or a file of points or polygons",
     "a picture in SVG", "", ""},
    {"qdexport", FILES, false, "to CSV, GeoJSON, OBJ ...", "a stream, or a file of points",
     "a file for another program", "", ""},
    {"qdcheck", FILES, false, "certify a stream", "a stream of any kind", "a verdict", "", ""},
    {"qdgen", FILES, false, "make up points", "a family and a count", "a table of points", "", ""},
    {"quadrel", UNLISTED, false, "", "a tool's name and arguments",
     "a list of the tools, or what that tool makes", "", ""},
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
