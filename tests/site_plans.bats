# Terrain, meshes and cells on the files that surveyors and planners have.
load helpers

# A roof with its ridge at x = 5, 10 high; and level ground, 1 high.
roof() { printf '%s\n' x,y,z 0,0,0 5,0,10 10,0,0 0,10,0 5,10,10 10,10,0 | pts2dt; }
level() { printf '%s\n' x,y,z 0,0,1 10,0,1 0,10,1 10,10,1 | pts2dt; }
height_at() { dtsample -q --at <(echo "$1 $2") | section points | cut -f 2; }

@test "a boundary without heights is draped on the surface, breaklines included" {
    echo 'POLYGON ((1 1, 9 1, 9 9, 1 9, 1 1))' > plot.wkt
    equal "$(roof | dt2cdt --inside plot.wkt 2> warnings | tee plot.cdt | height_at 5 1)" 10
    warned 'draped on the surface' && qdcheck plot.cdt
    echo 'LINESTRING Z (5 0 8, 5 10 8)' > bank.wkt
    equal "$(level | dt2cdt -q --lines bank.wkt --inside plot.wkt --split-crossings | height_at 5 1)" 8
    level | refuses 'use --split-crossings' dt2cdt --lines bank.wkt --inside plot.wkt
}

@test "a breakline's heights are found under their usual names" {
    for name in Z ELEV elevation 'Height (m)'; do
        printf '%s\n' "x,y,$name" 2,5,7 8,5,7 > ridge.csv
        equal "$(level | dt2cdt -q --lines ridge.csv | height_at 5 5)" 7
    done
    printf '%s\n' 'LINESTRING Z (1 5 2, 9 5 2)' 'LINESTRING Z (5 1 4, 5 9 4)' > cross.wkt
    level | dt2cdt --lines cross.wkt --split-crossings 2> warnings > /dev/null
    warned 'different heights in 1 place, as at (5 5) with 2 and 4'
}

@test "--group parts a table's lines, even if they take turns" {
    printf '%s\n' line,x,y a,1,1 a,9,1 b,1,9 b,9,9 > lines.csv
    level | dt2cdt --lines lines.csv 2> warnings > /dev/null && warned 'as with --group line'
    printf '%s\n' line,x,y a,1,1 b,1,9 a,9,1 b,9,9 > mixed.csv
    equal "$(poly2cdt --open --group line mixed.csv | section segments)" '0 2|1 3'
    printf '%s\n' x,y,z 1,5,1 9,5,1 > third.csv && printf '%s\n' line,x,y,z a,1,1,1 a,9,1,1 b,1,9,1 b,9,9,1 > two.csv
    equal "$(level | dt2cdt --group line --lines two.csv --lines third.csv | figure segments)" 3
    printf '%s\n' id,x,y 1,0,0 1,2,0 1,0,2 2,5,0 2,9,0 2,5,4 | poly2cdt --group id > parcels
    equal "$(figure area < parcels) $(qdexport --to ele parcels | awk 'NR > 1 { print $5 }' | xargs)" '10 1 2'
    refuses '--group needs a plain table with the column part' poly2cdt --group part lines.csv
}

@test "doubtful shapes get a word, and crossings are named by feature and line" {
    echo 'LINESTRING (0 0, 4 0, 1 1, 0 4, 0 0)' | poly2cdt 2> warnings > /dev/null && warned 'a closed line'
    printf '%s\n' 'POLYGON ((0 0, 9 0, 0 9))' '' 'POLYGON ((1 1, 2 1, 1 2))' | poly2cdt 2> warnings > /dev/null
    warned '1 polygon gets no triangle, as that of feature 2 (stdin:3)'
    six_points | pts2dt | dt2graph --rule gabriel 2> warnings > /dev/null && warned '1 row repeats'
    printf '%s\n' id,wkt '1,"MULTILINESTRING ((7 7, 8 8), (0 0, 2 2))"' '2,"LINESTRING (0 2, 2 0)"' | refuses 'feature 2 (stdin:3), from (0 2)' poly2cdt
    qdgen uniform 40 | refuses 'more than 9 places' poly2cdt --split-crossings --max-points 9
}

@test "a sliver is named and left, and --snap takes it away" {
    printf '%s\n' 'POLYGON ((0 0, 4.000000001 0, 4.000000001 4, 0 4))' 'POLYGON ((4 0, 8 0, 8 4, 4 4))' > two.wkt
    [ "$(poly2cdt two.wkt | cdtrefine 2> warnings | figure points)" -lt 2000 ]
    warned 'in slivers too thin to refine' && warned --snap
    equal "$(poly2cdt --snap 1e-6 two.wkt 2> warnings | cdtrefine | figure triangles)" 4
    warned 'moved 2 vertices and bent 0 segments'
    printf '%s\n' 'LINESTRING (0 0, 8 0)' 'LINESTRING (4 -0.01, 4 4)' | poly2cdt --snap 0.1 2> warnings > tee.cdt
    equal "$(section segments < tee.cdt)" '0 2|1 2|2 3' && warned 'bent 1 segment'
}

@test "an area that needs too many points is refused at once" {
    level | refuses 'need about 7.5e+13 points' cdtrefine --area 1e-12
    equal "$(level | cdtrefine -q --area 1e-12 --max-points 50 | figure points)" 54
}

@test "refinement takes heights from the given surface" {
    roof | cdtrefine --area 0.7 | qdexport --to csv --part points |
        awk -F , 'NR > 1 { off = $3 - 10 + 2 * ($1 > 5 ? $1 - 5 : 5 - $1); if (off * off > 1e-18) exit 1 } END { exit NR < 100 || off * off > 1e-18 }'
}

@test "the regions of a .poly file keep their numbers and limits, also through an export" {
    printf '%s\n' '4 2 0 0' '1 0 0' '2 4 0' '3 4 4' '4 0 4' '5 0' '1 1 2' '2 2 3' '3 3 4' '4 4 1' '5 1 3' 0 2 '1 3 1 7 0.1' '2 1 3 -2.5 -1' |
        poly2cdt | tee first.cdt | qdexport --to poly | poly2cdt > again.cdt
    cmp <(qdexport --to ele first.cdt) <(qdexport --to ele again.cdt)
    cdtrefine again.cdt | qdexport --to ele > mesh.ele
    [ "$(awk '$5 == 7' mesh.ele | wc -l)" -ge 80 ] && [ "$(awk '$5 == -2.5' mesh.ele | wc -l)" -lt 80 ]
    equal "$(awk 'NR > 1 && $5 != 7 && $5 != -2.5' mesh.ele)" ''
}

@test "a clipped cell may have parts and holes" {
    echo 'MULTIPOLYGON (((0 0, 8 0, 8 4, 0 4), (1 1, 2 1, 2 2, 1 2)), ((0 6, 1 6, 0 7)))' > city.wkt
    printf '%s\n' '3 3' '7 3' '40 3' | pts2dt | dt2voronoi --inside city.wkt 2> warnings > city.voronoi
    warned '1 of the cells have nothing' && qdcheck city.voronoi
    equal "$(head -n 1 city.voronoi) $(qdexport --to csv city.voronoi | cut -d , -f 3 | xargs)" 'quadrel voronoi 2 area 19.5 12 0'
    qdexport --to wkt city.voronoi | sed -n 2p | cut -d '"' -f 2 > cell.wkt
    equal "$(qdstat cell.wkt | grep -E '^(polygons|holes|area)' | xargs)" 'polygons 2 holes 1 area 19.5'
    equal "$(qdexport -q --to geojson city.voronoi | head -n 2 | tail -n 1 | sed 's/,$//' | figure area)" 19.5
}

@test "a raster may have another origin, and a sample its height above the ground" {
    equal "$(roof | dt2raster --cell 4 --origin 431001,-3 | xargs | cut -d ' ' -f 5-8,17-20)" 'xllcorner -3 yllcorner -3 -9999 6 6 -9999'
    equal "$(roof | dtsample --above --at <(printf 'x,y,z\n4,4,11\n20,20,1\n') -q | section points | tr '\t' '~')" '4 4~11~8~3|20 20~1~~'
    roof | refuses 'own heights' dtsample --above --at <(echo 1 1)
}

@test "pictures fill polygons, colour contours, and have round legends" {
    printf '%s\n' 'use,wkt' 'farm,"POLYGON ((0 0, 2 0, 0 2))"' 'wood,"POLYGON ((3 0, 5 0, 3 2))"' > fields.csv
    equal "$(qddraw --color use fields.csv | grep -c '<path fill="#')" 2
    qdgen uniform 50 | awk '{ print $0, 123.999 + 31 * NR / 50 }' | pts2dt > a.dt
    equal "$(qddraw --color 3 a.dt | sed -n 's/.*>\([0-9.]*\)<\/text>/\1/p' | xargs)" '125 130 135 140 145 150 155'
    roof | dt2contours --levels 2,4 > lines
    [ "$(qddraw lines | grep 'class="contours"' | grep -o 'stroke="#[0-9a-f]*' | sort -u | wc -l)" -ge 2 ]
    contains "$(qdexport --to wkt --z level lines)" 'LINESTRING Z (1 10 2,'
}

@test "round outlines, lakes, roads and far lines take few steps" {
    qdgen circle 20000 | awk '{ print $0, NR % 7 }' | tee ring | pts2dt > lake.dt
    [ "$(reported steps cdtrefine <(poly2cdt ring))" -lt 3000000 ]
    [ "$(reported steps dt2raster --z 3 --cell 0.1 --interpolate nearest lake.dt)" -lt 400000 ]
    [ "$(reported steps dt2raster --z 3 --cell 0.1 --interpolate natural lake.dt)" -lt 3000000 ]
    awk 'BEGIN { for (i = 0; i < 20000; i++) print i / 5000 - 2, 1.5 + i % 2 / 1000 }' > fence
    [ "$(reported steps dt2cdt --z 3 --lines fence lake.dt)" -lt 10000000 ]
    qdgen uniform 40000 | tee houses | awk '{ print $1, $1 }' | pts2qt > road.qt
    [ "$(reported steps qt2knn --at houses road.qt)" -lt 16000000 ]
    qt2knn --at <(head -n 300 houses) road.qt | cut -d ' ' -f 1,2 | cmp - <(awk 'NR == FNR { at[NR] = $1; next } FNR <= 300 {
        least = 9; for (i = 1; i <= 40000; i++) { d = ($1 - at[i]) ^ 2 + ($2 - at[i]) ^ 2; if (d < least) { least = d; best = i } }
        print FNR - 1, best - 1 }' houses houses)
    [ "$(reported steps qt2dbscan --distance 0.3 --min-samples 20000 <(pts2qt houses))" -lt 90000000 ]
}
