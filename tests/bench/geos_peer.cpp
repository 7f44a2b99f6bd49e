// A peer of the benchmark: gives each row its district, by an STRtree of GEOS's prepared
// geometries. The operand is a table with a header, and then rows of NAME,"WKT".
#include <geos_c.h>

#include <deque>
#include <fstream>

#include "peer_text.hpp"

struct District {
    const GEOSPreparedGeometry *shape;
    size_t number;
};

struct Query {
    const GEOSGeometry *point;
    std::array<double, 2> place;
    Lines &lines;
};

static void test_district(void *item, void *context) {
    const District *district = static_cast<const District *>(item);
    const Query *query = static_cast<const Query *>(context);
    if (GEOSPreparedIntersects(district->shape, query->point))
        query->lines.add(query->place[0], query->place[1], district->number);
}

int main(int, char **argv) {
    initGEOS(nullptr, nullptr);
    GEOSWKTReader *reader = GEOSWKTReader_create();
    GEOSSTRtree *tree = GEOSSTRtree_create(10);
    std::deque<District> districts;
    std::ifstream table(argv[1]);
    std::string row;
    for (std::getline(table, row); std::getline(table, row);) {
        row.pop_back();
        const GEOSGeometry *shape = GEOSWKTReader_read(reader, row.c_str() + row.find('"') + 1);
        districts.push_back({GEOSPrepare(shape), districts.size() + 1});
        GEOSSTRtree_insert(tree, shape, &districts.back());
    }
    Lines lines;
    for (const auto &place : read_places()) {
        GEOSGeometry *point = GEOSGeom_createPointFromXY(place[0], place[1]);
        Query query{point, place, lines};
        GEOSSTRtree_query(tree, point, test_district, &query);
        GEOSGeom_destroy(point);
    }
}
