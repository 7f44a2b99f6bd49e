# Breaklines, regions and refinement.
load helpers

SHAPES=$ROOT/tests/shapes

@test "without constraints the triangles are those of the dt" {
    for family in $FAMILIES; do
        qdgen "$family" 300 | pts2dt > dt
        dt2cdt -q dt | tee cdt | qdcheck
        equal "$(section triangles < cdt)" "$(section triangles < dt)"
    done
}

@test "a ring through any family is split, certified and refined" {
    for family in $FAMILIES; do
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
    poly2cdt "$SHAPES/plate.poly" | tee cdt | qdexport --to poly | poly2cdt | cmp - cdt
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

@test "breaklines bring their heights, and a boundary takes those of the surface" {
    printf '%s\n' x,y,h 0,0,0 8,0,8 8,8,8 0,8,0 | pts2dt > dt
    printf '%s\n' '2 4 9' '6 4 9' > line
    echo 'POLYGON ((1 1, 7 1, 7 7))' > ring
    contains "$(dt2cdt --z h --lines line dt | section points | tr '\t' '~')" '2 4~9|6 4~9'
    contains "$(dt2cdt --z h --inside ring dt | section points | tr '\t' '~')" '1 1~1|7 1~7|7 7~7'
    dt2cdt --lines line dt > cdt 2> warnings
    warned 'its heights are dropped'
    echo 'LINESTRING (1 1, 7 1, 7 7)' > open
    refuses 'is not closed' dt2cdt --inside open dt
}

@test "limits on edges and radii are exact, and include the limit" {
    printf '%s\n' '0 0' '3 0' '0 4' | pts2dt > dt
    equal "$(dt2cdt --max-edge 5 --alpha 2.5 dt | figure triangles)" 1
    equal "$(dt2cdt -q --max-edge 4.999999999999999 dt | figure triangles)" 0
    equal "$(dt2cdt -q --alpha 2.4999999999999996 dt | figure triangles)" 0
    misused 'must be above 0' dt2cdt --alpha 0
}

@test "a long segment between two dense rows takes linear steps" {
    awk 'BEGIN { for (i = 0; i < 20000; i++) print i, 0 "\n" i, 1 }' | pts2dt > dt
    printf '%s\n' '-1 0.4' '20000 0.6' > line
    [ "$(reported steps dt2cdt --lines line dt)" -lt $((40000 * 60)) ]
    dt2cdt --lines line dt | qdcheck
}

@test "refinement leaves a sharp corner, and says so" {
    printf '%s\n' '0 0' '100 0' '100 3' | poly2cdt | cdtrefine 2> warnings | qdcheck
    warned 'the input has 1 corner sharper'
    qdgen uniform 100 | pts2dt | cdtrefine --area 1e-9 --max-points 50 2> warnings > cdt
    warned 'raise --max-points'
    equal "$(figure points < cdt)" 150
    misused 'from 0 to 34' cdtrefine --angle 40
}

@test "qdcheck refuses wrong constrained triangulations" {
    printf '%s\n' '0 0' '4 4' '1 3' '3 1' '8 8' | pts2dt | dt2cdt > cdt
    with_rows segments '0 1' < cdt | refuses 'not constrained Delaunay' qdcheck
    with_rows segments '0 1' '2 3' < cdt | refuses 'crosses' qdcheck
    with_rows segments '0 4' < cdt | refuses 'a vertex is inside' qdcheck
}

@test "a blank line between rings brings a warning" {
    printf '%s\n' '0 0' '4 0' '' '4 4' '0 4' | poly2cdt 2> warnings > cdt
    warned 'stdin:3: a blank line does not end a ring'
}
