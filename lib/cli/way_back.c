#include "cli/way_back.h"

#include "base/sites.h"
#include "cli/messages.h"
#include "cli/options.h"
#include "delaunay/paper/from_quadtree.h"
#include "emst/paper/supergraph.h"
#include "io/kinds/qt.h"

WayBack way_back_argument(const char *method) {
    return method ? (WayBack)choice_argument("--method", method, "fast, paper, deterministic")
                  : WAY_FAST;
}

void report_reds(RedCounts reds) {
    report_count("red points", reds.all);
    if (reds.all)
        report_count("per cent of them inserted", 100 * reds.inserted / reds.all);
}

Triangulation cli_triangulate_quadtree(const Reader *reader, Sites *sites, const Tree *quadtree,
                                       WayBack way) {
    Cells cells =
        checked_cells(reader, sites, quadtree, way == WAY_DETERMINISTIC ? PAPER_EPSILON : 1);
    sites_drop_points(sites);
    if (way != WAY_DETERMINISTIC) {
        const Triangulation dt = delaunay_from_quadtree(&cells, way == WAY_PAPER);
        cells_release(&cells);
        return dt;
    }
    RedCounts reds = {0};
    const Triangulation dt = deterministic_from_quadtree(&cells, &reds);
    report_reds(reds);
    return dt;
}
