load helpers

height_at() { dtsample -q --at <(echo "$1 $2") | section points | cut -f 2; }

@test "without constraints the triangles are those of the dt" {
    for family in $FAMILIES; do
        qdgen "$family" 300 | pts2dt > dt
        dt2cdt -q dt | tee cdt | qdcheck
        equal "$(section triangles < cdt)" "$(section triangles < dt)"
    done
}

@test "breaklines bring their heights, and a boundary takes those of the surface" {
    printf '%s\n' x,y,h 0,0,0 8,0,8 8,8,8 0,8,0 | pts2dt > dt
    printf '%s\n' '2 4 9' '6 4 9' > line
    echo 'POLYGON ((1 1, 7 1, 7 7))' > ring
    contains "$(dt2cdt --z h --lines line dt | section points | tr '\t' '~')" '2 4~9|6 4~9'
    contains "$(dt2cdt --z h --inside ring dt | section points | tr '\t' '~')" '1 1~1|7 1~7|7 7~7'
    cmp <(dt2cdt --lines line dt) <(dt2cdt --z h --lines line dt)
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

@test "a boundary without heights is draped on the surface, breaklines included" {
    echo 'POLYGON ((1 1, 9 1, 9 9, 1 9, 1 1))' > plot.wkt
    equal "$(roof | dt2cdt --inside plot.wkt 2> warnings | tee plot.cdt | height_at 5 1)" 10
    warned 'draped on the surface'
    qdcheck plot.cdt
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

@test "heights far from the surface get a warning, and --drape ignores them" {
    printf '%s\n' x,y,z 0,0,20 10,0,120 0,10,40 10,10,140 4,5,70 | pts2dt > slope
    for height in -300 900; do
        echo "LINESTRING Z (1 2 $height, 8 3 $height)" > line
        dt2cdt --lines line slope 2> warnings > /dev/null
        warned "it has the height $height, but the surface runs from 20 to 140; to lay its lines on the surface, use --drape"
        dt2cdt --drape --lines line slope | cmp - <(dt2cdt -q --lines <(echo 'LINESTRING (1 2, 8 3)') slope)
    done
    echo 'LINESTRING Z (2 5 52, 8 5 115)' > wall
    dt2cdt --lines wall slope 2> warnings > /dev/null
    equal "$(cat warnings)" "dt2cdt: warning: 1 surveyed point lies on a line with another height, as at (4 5) with 70 and 73; the point's height is used"
    echo 'LINESTRING Z (2 5 50, 8 5 110)' > wall
    equal "$(dt2cdt --lines wall slope 2>&1 > /dev/null)" ''
}

@test "a draped line gets no height outside the hull, and is no clash" {
    printf '%s\n' x,y,z 0,0,1 9,0,10 12,5,3 7,11,20 1,8,6 5,5,30 | pts2dt > hill
    echo 'LINESTRING (3 -4, 5 5, 7 15)' > track
    dt2cdt --lines track hill 2> warnings > cdt
    warned '3 of its 3 vertices have no height'
    warned 'the surface ends there'
    run ! grep -q 'another height' warnings
    contains "$(section points < cdt | tr '\t' '~')" '3 -4~|5 5~30|7 15~'
    equal "$(figure area < cdt | cut -c 1-4)" "$(figure hull_area < hill)"
}

@test "a snapped line without heights may start at a surveyed point, in either direction" {
    printf '%s\n' x,y,z 0,0,1 9,0,10 12,5,3 7,11,20 1,8,6 5,5,30 | pts2dt > hill
    for ends in '0.01 0.02, 8 6' '8 6, 0.01 0.02'; do
        echo "LINESTRING ($ends)" > track
        dt2cdt -q --snap 0.1 --lines track hill | qdcheck --pass > cdt
        equal "$(section segments < cdt | cut -c 1-2) $(height_at 5 5 < cdt)" '0  30'
    done
}
