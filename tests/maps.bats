# Voronoi cells, rasters, contours and samples.
load helpers

# A pyramid on a square, 4 high in the middle.
pyramid() { printf '%s\n' x,y,h 0,0,0 8,0,0 8,8,0 0,8,0 4,4,4 "$@" | pts2dt; }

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

@test "a raster has heights on edges, and none outside the region" {
    equal "$(pyramid | dt2raster --z h --cell 2 | tail -n 4 | paste -sd '|' -)" '1 1 1 1|1 3 3 1|1 3 3 1|1 1 1 1'
    echo 'POLYGON ((0 0, 8 0, 0 8))' > half
    for method in linear natural nearest; do
        pyramid | dt2cdt --z h --inside half | dt2raster --z h --cell 2 --nodata -1 --interpolate "$method" > grid
        equal "$(tail -n 4 grid | tr ' ' '\n' | grep -c '^-1$')" 6
    done
}

@test "neighbouring rasters fit" {
    qdgen uniform 500 | pts2dt > dt
    for box in 0,0.33,1,1 0,0,1,0.33; do dt2raster --z 1 --cell 0.02 --box "$box" dt | tail -n +7; done > halves
    dt2raster --z 1 --cell 0.02 --box 0,0,1,1 dt | tail -n +7 | cmp - halves
}

@test "the suffix chooses a GeoTIFF, which ends with its floats" {
    pyramid | dt2raster --z h --cell 4 -o a.tif
    equal "$(head -c 3 a.tif)" 'II*'
    equal "$(tail -c 4 a.tif | od -An -tx1 | tr -d ' ')" 00000040
}

@test "an absurd raster, and a missing height, are refused" {
    pyramid | refuses '8000000 by 8000000 cells' dt2raster --z h --cell 1e-6
    pyramid 1,2, | refuses "is not a number; drop such rows" dt2raster --z h --cell 1
    misused 'either --interval' dt2contours --z h
}

@test "duplicates that differ in height follow the rule" {
    echo 4 4 > peak
    for rule in first:4 min:1 max:7 mean:4; do
        equal "$(pyramid 4,4,7 4,4,1 | dtsample --z h --at peak --duplicates "${rule%:*}" | section points | cut -f 2)" "${rule#*:}"
    done
    pyramid 4,4,7 | dtsample --z h --at peak > pts 2> warnings
    warned 'see --duplicates'
}

@test "a sample outside has no height, and a breakline hides what is behind it" {
    printf '%s\n' '2 2' '9 9' > spots
    equal "$(pyramid | dtsample -q --z h --at spots | section points | tr '\t' '~')" '2 2~2|9 9~'
    printf '%s\n' '0 3.5 9' '8 3.5 9' > wall
    echo 3.9 3.4 > spots
    equal "$(pyramid | dt2cdt --z h --lines wall | dtsample --z h --at spots --interpolate nearest | section points | cut -f 2)" 9
}

@test "contours close counterclockwise around a hill, and a peak at the level has none" {
    pyramid | dt2contours --z h --interval 2 > map
    equal "$(section lines < map)" '2 5'
    equal "$(section vertices < map)" '2 2|6 2|6 6|2 6|2 2'
    equal "$(pyramid | dt2contours --z h --interval 0.1 | section lines | cut -d '|' -f 3)" '0.3 5'
    with_rows vertices '2 2' '2 2' '6 6' '2 6' '2 2' < map | refuses 'repeats the one before' qdcheck
}

@test "the tree is in the relative neighbourhood graph, and that in the Gabriel graph" {
    for family in $FAMILIES; do
        qdgen "$family" 300 | pts2dt > dt
        dt2emst dt | section edges | tr '|' '\n' | sort > tree
        for rule in relative gabriel; do dt2graph --rule "$rule" dt | section edges | tr '|' '\n' | sort > "$rule.edges"; done
        equal "$(comm -23 tree relative.edges; comm -23 relative.edges gabriel.edges)" ''
    done
}

@test "an option names a column in any letter case, and heights default to z" {
    printf '%s\n' x,y,Z,HÖHE 0,0,1,5 4,0,1,5 0,4,1,5 | pts2dt > a.dt
    equal "$(dt2raster --cell 2 a.dt | tail -n 1) / $(dt2raster --cell 2 --z höhe a.dt | tail -n 1)" '1 1 / 5 5'
    printf '%s\n' x,y,Ab,aB 0,0,1,2 | pts2dt | refuses 'are both named' dt2raster --cell 2 --z ab
    six_points | pts2dt > b.dt && misused 'name the column of the heights' dt2raster --cell 2 b.dt
}

@test "a height that means no data gets a warning, whose advice works" {
    for mark in -9999 -32768 -3.4028234663852886e38; do
        printf '%s\n' '0 0 5' "1 0 $mark" '0 1 6' '1 1 7' > ground
        pts2dt ground | dt2raster --z 3 --cell 1 2> warnings > /dev/null
        equal "$(pts2dt --where "$(cut -d \' -f 2 warnings)" ground | figure points)" 3
    done
    pts2dt ground | qdexport --to obj --z 3 2> warnings > /dev/null && warned 'no data'
    equal "$(printf '%s\n' '0 0 -999' '1 0 -990' '0 1 -700' | pts2dt | dt2raster --z 3 --cell 1 2>&1 > /dev/null)" ''
}

@test "the least float serves as nodata" {
    printf '%s\n' '0 0 5' '4 4 5' '0 4 6' | pts2dt | dt2raster --z 3 --cell 1 --nodata=-3.4028235e38 -o a.tif
    equal "$(tail -c 4 a.tif | od -An -tx1 | xargs)" 'ff ff 7f ff'
}
