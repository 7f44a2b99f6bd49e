load helpers

SHAPES=$ROOT/tests/shapes

@test "a ring through any family is split, certified and refined" {
    for family in $FAMILIES; do
        [[ $family != line && $family != fan ]] || continue # these rings have no area
        qdgen "$family" 30 | poly2cdt -q --split-crossings | tee cdt | qdcheck
        cdtrefine -q --max-points 3000 cdt | qdcheck
    done
}

@test "neighbouring polygons keep their properties" {
    poly2cdt "$SHAPES/parcels.csv" > cdt
    equal "$(qdexport --to csv --part outline cdt | sort | paste -sd ' ' -)" '0,0.5,east 0,4,west 0,6,east holes,area,name'
    equal "$(cdtrefine --area 0.1 cdt | qdexport --to csv | cut -d , -f 4 | sort -u | paste -sd ' ' -)" 'east name west'
}

@test "a .poly file keeps its hole and markers, there and back" {
    poly2cdt "$SHAPES/plate.poly" > cdt
    qdexport --to poly cdt | poly2cdt | cmp - cdt
    equal "$(figure area < cdt)" 72
    equal "$(cdtrefine --area 1 cdt | section markers | tr '|' '\n' | sort -u | paste -sd ' ' -)" '5 7'
    equal "$(pts2dt "$SHAPES/plate.poly" | figure points)" 8
    sed 's/^8 8 5 7/8 8 9 7/' "$SHAPES/plate.poly" | refuses 'stdin:19: this segment ends at a vertex that is not listed' poly2cdt
}

@test "crossing segments are refused with both places, or split" {
    refuses 'from (0 0) to (400 400), crosses the segment of feature 1' poly2cdt "$SHAPES/ditches.geojson"
    contains "$(poly2cdt -q --split-crossings "$SHAPES/ditches.geojson" | section points | tr '\t' '~')" '200 200~~20'
}

@test "rings that touch in a point are exported as a valid polygon" {
    printf '%s\n' '0 0' '4 0' '4 4' '0 4' '>' '0 2' '2 1' '2 3' | poly2cdt > cdt
    contains "$(qdexport --to wkt --part outline cdt)" '),('
    equal "$(figure holes < cdt) $(figure area < cdt)" '1 14'
}

@test "a blank line between rings is refused" {
    printf '%s\n' '0 0' '4 0' '' '4 4' '0 4' | refuses 'stdin:3: it is ambiguous whether this blank line ends a ring' poly2cdt
}

@test "--group parts a table's lines, even if they take turns" {
    printf '%s\n' line,x,y a,1,1 a,9,1 b,1,9 b,9,9 > lines.csv
    level | refuses 'as with --group line' dt2cdt --lines lines.csv
    equal "$(poly2cdt --open --group none lines.csv | figure segments)" 3
    printf '%s\n' line,x,y a,1,1 b,1,9 a,9,1 b,9,9 > mixed.csv
    equal "$(poly2cdt --open --group line mixed.csv | section segments)" '0 2|1 3'
    printf '%s\n' x,y,z 1,5,1 9,5,1 > third.csv && printf '%s\n' line,x,y,z a,1,1,1 a,9,1,1 b,1,9,1 b,9,9,1 > two.csv
    equal "$(level | dt2cdt --group line --lines two.csv --lines third.csv | figure segments)" 3
    printf '%s\n' id,x,y 1,0,0 1,2,0 1,0,2 2,5,0 2,9,0 2,5,4 | poly2cdt --group id > parcels
    equal "$(figure area < parcels) $(qdexport --to ele parcels | awk 'NR > 1 { print $5 }' | xargs)" '10 1 2'
    refuses '--group needs a plain table with the column part' poly2cdt --group part lines.csv
}

@test "a closed line is a ring, a polygon without triangles is refused, and crossings are named by feature and line" {
    echo 'LINESTRING (0 0, 4 0, 1 1, 0 4, 0 0)' > closed
    equal "$(poly2cdt closed | figure area) $(poly2cdt --open closed | figure area)" '4 8'
    equal "$(echo 'MULTILINESTRING ((0 0, 9 0, 0 9, 0 0), (1 1, 3 1, 1 2, 1 1))' | poly2cdt | figure area)" 39.5
    printf '%s\n' 'POLYGON ((0 0, 9 0, 0 9))' '' 'POLYGON ((1 1, 2 1, 1 2))' | refuses '1 polygon would get no triangle, as that of feature 2 (stdin:3)' poly2cdt
    qdgen line 30 | refuses 'it has no area' poly2cdt
    printf '%s\n' id,wkt '1,"MULTILINESTRING ((7 7, 8 8), (0 0, 2 2))"' '2,"LINESTRING (0 2, 2 0)"' | refuses 'feature 2 (stdin:3), from (0 2)' poly2cdt
    qdgen uniform 40 | refuses 'more than 9 places' poly2cdt --split-crossings --max-points 9
}

@test "a sliver is named and left, and --snap takes it away" {
    printf '%s\n' 'POLYGON ((0 0, 4.000000001 0, 4.000000001 4, 0 4))' 'POLYGON ((4 0, 8 0, 8 4, 4 4))' > two.wkt
    [ "$(poly2cdt two.wkt | cdtrefine 2> warnings | figure points)" -lt 2000 ]
    warned 'in slivers too thin to refine'
    warned --snap
    equal "$(poly2cdt --snap 1e-6 two.wkt 2> warnings | cdtrefine | figure triangles)" 4
    warned 'moved 2 vertices and bent 0 segments'
    printf '%s\n' 'LINESTRING (0 0, 8 0)' 'LINESTRING (4 -0.01, 4 4)' | poly2cdt --snap 0.1 2> warnings > tee.cdt
    equal "$(section segments < tee.cdt)" '0 2|1 2|2 3'
    warned 'bent 1 segment'
}

@test "a crossing is named by its place" {
    printf '%s\n' 'LINESTRING (1 2, 9 6)' 'LINESTRING (2 7, 4 -1)' | refuses ', at (3 3); to add a point there' poly2cdt
}
