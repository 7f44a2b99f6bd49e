/* The cells' sides and the polygons' go into one constrained triangulation. So each crossing is
 * made once, for both cells at it, and the faces of a cell that are inside make valid polygons. */
#include "voronoi/clip_polygons.h"

#include "base/memory.h"
#include "base/sites.h"
#include "delaunay/constrained/borders.h"
#include "delaunay/constrained/patches.h"
#include "exact/morton_order.h"

/* Adds the sides of the cells that reach a box, as lines. Returns the same segments as the rings of
 * one polygon a cell, with the row as its owner. */
static Constraints add_cell_sides(const Diagram *diagram, Box bounds, Sites *sites,
                                  Constraints *given) {
    Constraints cells = {0};
    Index *row_of = new_unset_indices(diagram->corner_count);
    for (Index i = 0; i < given->count; i++)
        add_constraint(&cells, (Constraint){.polygon = NO_INDEX}, 0);
    for (Index row = 0; row < diagram->row_count; row++) {
        const Index *ring = diagram->cells + diagram->starts[row];
        const size_t count = diagram->starts[row + 1] - diagram->starts[row];
        Box box = count ? box_of_point(diagram->corners[*ring]) : bounds;
        for (size_t i = 0; i < count; i++)
            box = box_union(box, box_of_point(diagram->corners[ring[i]]));
        if (!count || !boxes_meet(box, bounds))
            continue;
        const Index polygon = PUSH(cells.polygon_rows, cells.polygon_count, row);
        for (size_t i = 0; i < count; i++)
            if (row_of[ring[i]] == NO_INDEX)
                row_of[ring[i]] = PUSH(sites->at, sites->count, diagram->corners[ring[i]]);
        for (size_t i = 0; i < count; i++) {
            const Index from = row_of[ring[i]], to = row_of[ring[(i + 1) % count]];
            add_constraint(given, (Constraint){from, to, NO_INDEX}, 0);
            add_constraint(&cells, (Constraint){from, to, polygon}, 0);
        }
    }
    release(row_of);
    return cells;
}

static void label_by_cell(SiteMesh *sites, const Constraints *given, const Constraints *cells,
                          const Placement *placement) {
    Mesh *mesh = &sites->mesh;
    bool *inside = NEW(bool, mesh->face_count);
    label_region(sites, given, placement);
    for (FaceNumber face = 0; face < mesh->face_count; face++)
        inside[face] = mesh->faces[face].label != NOT_IN_REGION && cells->polygon_count;
    label_region(sites, cells, placement);
    for (FaceNumber face = 0; face < mesh->face_count; face++)
        mesh->faces[face].label = inside[face] ? mesh->faces[face].label : NOT_IN_REGION;
    release(inside);
}

/* Keeps the corners in use, in Z order, and renumbers the rings. */
static void take_corners(Diagram *diagram, const Sites *sites, size_t count) {
    Index *number = new_unset_indices(sites->count), *used = NEW(Index, 0), used_count = 0;
    for (size_t i = 0; i < count; i++)
        if (number[diagram->cells[i]] == NO_INDEX)
            number[diagram->cells[i]] = PUSH(used, used_count, diagram->cells[i]);
    const Sequence sorted = z_sort(sites->at, used, used_count);
    for (Index i = 0; i < used_count; i++)
        number[sorted.number[i]] = i;
    for (size_t i = 0; i < count; i++)
        diagram->cells[i] = number[diagram->cells[i]];
    RELEASE_ALL(diagram->corners, number, used, sorted.number);
    diagram->corners = sorted.at;
    diagram->corner_count = used_count;
}

static void take_parcels(Diagram *diagram, const Sites *sites, const Borders *borders) {
    const size_t parts = borders->parcel_count;
    Keyed *order = NEW(Keyed, parts);
    for (size_t i = 0; i < parts; i++)
        order[i] = (Keyed){borders->parcels[i].owner, (Index)i, 0};
    sort_keyed(order, parts);
    diagram->first_parts = NEW(size_t, diagram->row_count + 1U);
    diagram->first_rings = NEW(size_t, parts + 1);
    size_t part = 0, rings = 0, count = 0;
    for (Index row = 0; row <= diagram->row_count; row++) {
        diagram->starts[row] = count;
        for (diagram->first_parts[row] = part; part < parts && order[part].key == row; part++) {
            const Parcel parcel = borders->parcels[order[part].a];
            diagram->first_rings[part] = rings;
            for (size_t ring = parcel.first_ring; ring < parcel.first_ring + parcel.ring_count;
                 ring++) {
                PUSH(diagram->ring_starts, rings, count);
                for (size_t i = borders->starts[ring]; i < borders->starts[ring + 1]; i++)
                    PUSH(diagram->cells, count, borders->rows[i]);
            }
        }
    }
    diagram->first_rings[parts] = PUSH(diagram->ring_starts, rings, count);
    take_corners(diagram, sites, count);
    release(order);
}

/* Replaces the constraints by the border of their region, as one polygon on new sites. */
static void dissolve_region(const Sites *outline, Constraints *given, Sites *sites) {
    Sites own = {.at = outline->at, .count = outline->count};
    SiteMesh mesh = mesh_of_sites(&own);
    Placement placement;
    place_segments(&mesh, given, MAX_POINTS, &placement);
    label_region(&mesh, given, &placement);
    Constraints border = {.polygon_rows = NEW_ZEROED(Index, 1), .polygon_count = 1};
    const Mesh *faces = &mesh.mesh;
    for (HalfEdge edge = 0; edge < side_of(faces->face_count, 0); edge++)
        if (is_fixed(faces, edge) && faces->faces[face_of(edge)].label != NOT_IN_REGION &&
            faces->faces[face_of(twin_of(faces, edge))].label == NOT_IN_REGION)
            add_constraint(
                &border,
                (Constraint){mesh.row[origin_of(faces, edge)], mesh.row[target_of(faces, edge)], 0},
                0);
    *sites = (Sites){.at = gather_points(faces->at, mesh.vertex, mesh.row_count),
                     .count = mesh.row_count};
    constraints_release(given);
    *given = border;
    release(own.duplicates);
    placement_release(&placement);
    site_mesh_release(&mesh);
}

void clip_to_polygons(Diagram *diagram, const Sites *outline, Constraints *given) {
    Sites sites;
    dissolve_region(outline, given, &sites);
    Constraints cells = add_cell_sides(diagram, bounding_box(sites.at, sites.count), &sites, given);
    SiteMesh mesh = mesh_of_sites(&sites);
    Placement placement;
    place_segments(&mesh, given, MAX_POINTS, &placement);
    label_by_cell(&mesh, given, &cells, &placement);
    Cdt cdt = {0};
    list_region_triangles(&mesh, true, &cdt);
    sites_release(&sites);
    sites = (Sites){.at = gather_points(mesh.mesh.at, mesh.vertex, mesh.row_count),
                    .count = mesh.row_count};
    site_mesh_release(&mesh);
    Borders borders;
    trace_borders(&sites, &cdt, &borders, &(Fault){0});
    take_parcels(diagram, &sites, &borders);
    borders_release(&borders);
    placement_release(&placement);
    constraints_release(&cells);
    constraints_release(given);
    cdt_release(&cdt);
    sites_release(&sites);
}
