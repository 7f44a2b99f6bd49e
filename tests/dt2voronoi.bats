load helpers

@test "the cells of every family fill their window" {
    for family in $FAMILIES; do
        qdgen "$family" 400 | pts2dt > dt
        dt2voronoi -q dt | qdcheck
        dt2voronoi -q --box -0.5,-0.25,1.5,0.75 dt | figure area | awk '{ exit !($1 > 1.999999 && $1 < 2.000001) }'
    done
}

@test "cells come in the order of the rows, duplicates and empty ones too" {
    printf '%s\n' name,x,y a,5,1 far,90,1 b,1,1 again,5,1 | pts2dt | dt2voronoi -q --box 0,0,8,2 > cells
    equal "$(qdexport --to csv cells | paste -sd ' ' -)" 'point,first_point,area,name 0,0,10,a 1,1,0,far 2,2,6,b 3,0,10,again'
    contains "$(qdexport --to wkt cells)" '"POLYGON EMPTY",1,1,0,far'
    contains "$(qdexport --to geojson cells)" '"geometry":null'
    equal "$(qddraw --color name cells | grep -c 'Z"/>')" 2
    sed 's/^3 2$/3.5 2/' cells | refuses 'this corner should be 3 2' qdcheck
}

@test "one point and a line have cells, and a grid shares its corners" {
    equal "$(echo 3 4 | pts2dt | dt2voronoi | figure area)" 4
    qdgen line 5 | pts2dt | refuses 'hull has no area' dt2voronoi --clip hull
    equal "$(qdgen grid 100 | pts2dt | dt2voronoi --clip hull | figure corners)" 121
}

@test "a clipped cell may have parts and holes" {
    echo 'MULTIPOLYGON (((0 0, 8 0, 8 4, 0 4), (1 1, 2 1, 2 2, 1 2)), ((0 6, 1 6, 0 7)))' > city.wkt
    printf '%s\n' '3 3' '7 3' '40 3' | pts2dt | dt2voronoi --inside city.wkt 2> warnings > city.voronoi
    warned '1 of the cells have nothing'
    qdcheck city.voronoi
    equal "$(head -n 1 city.voronoi) $(qdexport --to csv city.voronoi | cut -d , -f 3 | xargs)" 'quadrel voronoi 2 area 19.5 12 0'
    qdexport --to wkt city.voronoi | sed -n 2p | cut -d '"' -f 2 > cell.wkt
    equal "$(qdstat cell.wkt | grep -E '^(polygons|holes|area)' | xargs)" 'polygons 2 holes 1 area 19.5'
    equal "$(qdexport -q --to geojson city.voronoi | sed -n '2s/,$//p' | qdstat --planar | stat_of area)" 19.5
}
