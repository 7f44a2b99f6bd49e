load helpers

lines() { tr '\n' '|'; }
triangle() { printf '%s\n' 'x,y,h,note' '+0,.0,1.5,=A1' '04.,0,-2,"a ""b"", c"' '0,3.e0,+.5,007' | pts2dt; }
exported() { qdexport "$@" | lines; }

@test "csv lists each part" {
    equal "$(triangle | exported --to csv)" 'a,b,c|0,1,2|'
    equal "$(triangle | exported --to csv --part edges)" 'a,b,length|0,1,4|0,2,3|1,2,5|'
    equal "$(six_points | pts2dt | exported --to csv --part hull)" 'point,x,y|0,0,0|1,4,0|4,4.25,4.125|3,0,4|'
    equal "$(six_points | pts2qt | exported --to csv)" 'x,y,side,level,count|0,0,8,3,5|4,4,0.5,-1,2|'
    contains "$(six_points | to_cq | exported --to csv)" '|4,4,4,2,2|4,4,0.25,-2,1|4.25,4,0.25,-2,1|4,4.25,0.25,-2,0|'
    equal "$(six_points | to_ct | exported --to csv)" \
        'point,cluster,depth,top_cluster,x,y|0,0,0,0,0,0|1,0,0,0,4,0|2,1,1,1,4,4|3,0,0,0,0,4|4,1,1,1,4.25,4.125|5,0,0,0,4,0|'
    contains "$(six_points | to_wspd | exported --to tsv | tr '\t' ' ')" '|1 6 1 2 1 2 4|'
}

@test "csv has valid numbers, quotes text, and holds no formula" {
    equal "$(triangle | exported --to csv --part points)" "x,y,h,note|0,0.0,1.5,'=A1|4,0,-2,\"a \"\"b\"\", c\"|0,3e0,+.5,007|"
}

@test "points come back from csv, tsv, geojson, wkt and node" {
    pts2dt "$ROOT/tests/points/quoted.csv" > first.dt
    for format in csv tsv geojson; do
        qdexport --to "$format" --part points first.dt | pts2dt > again.dt
        for name in columns points triangles; do equal "$(section "$name" < again.dt)" "$(section "$name" < first.dt)"; done
    done
    for format in wkt node; do
        equal "$(qdexport -q --to "$format" --part points first.dt | pts2dt | section triangles)" "$(section triangles < first.dt)"
    done
}

@test "geojson has closed rings, and text stays text" {
    contains "$(triangle | exported --to geojson --z h)" \
        '{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0.0,1.5],[4,0,-2],[0,3e0,0.5],[0,0.0,1.5]]]},"properties":{"a":0,"b":1,"c":2}}|]}'
    contains "$(triangle | exported --to geojson --part points)" '"properties":{"h":"-2","note":"a \"b\", c"}},|'
    contains "$(printf 'x,y,n,n\n0,0,1.5,"\001\n"\n' | pts2dt | exported --to geojson --part points)" '{"n":1.5,"n_4":"\u0001\n"}'
}

@test "wkt has a geometry and its properties on each line" {
    equal "$(triangle | dt2emst | exported --to wkt)" 'WKT,a,b,length|"LINESTRING (0 0.0,4 0)",0,1,4|"LINESTRING (0 0.0,0 3e0)",0,2,3|'
    equal "$(triangle | exported --to wkt --part hull)" 'WKT,points,area|"POLYGON ((0 0.0,4 0,0 3e0,0 0.0))",3,6|'
}

@test "meshes take their heights from --z" {
    equal "$(triangle | exported --to obj --z 3)" 'v 0 0.0 1.5|v 4 0 -2|v 0 3e0 0.5|f 1 2 3|'
    equal "$(triangle | exported --to off)" 'OFF|3 1 0|0 0.0 1.5|4 0 -2|0 3e0 0.5|3 0 1 2|'
    contains "$(triangle | dt2emst | exported --to ply --z h)" 'element edge 2|property int vertex1|property int vertex2|end_header|0 0.0 1.5|'
    contains "$(pts2dt -q "$ROOT/tests/points/german.csv" | exported --to obj --z Tiefe)" 'v 1204.5 -310.25 1.5|'
    triangle | refuses "stdin:13: the height '=A1' is not a number" qdexport --to obj --z note
}

@test "qhull, node and ele are as those programs write them" {
    equal "$(triangle | exported --to qhull)" '1|0 1 2 |'
    equal "$(triangle | exported --to ele)" '1 3 0|1 1 2 3|'
    equal "$(triangle | exported --to node 2> warning)" '3 2 1 0|1 0 0.0 1.5|2 4 0 -2|3 0 3e0 0.5|'
    contains "$(cat warning)" '1 of the attributes'
    equal "$(roof | qdexport --to node 2>&1 > /dev/null)" ''
}

@test "a pairing that makes no sense is refused with those that do" {
    six_points | pts2qt | refuses 'cannot be written as off; use one of csv, tsv, geojson, wkt' qdexport --to off
    six_points | to_emst | refuses 'has no triangles; its parts are edges, points' qdexport --to csv --part triangles
    misused 'choose a format' qdexport
    six_points | pts2dt > six.dt
    misused '--z is for' qdexport --to csv --z 1 six.dt
}

@test "lengths beyond the range of doubles are still numbers" {
    equal "$(printf '%s\n' '-1.5e308 0' '1.5e308 0' | to_emst | exported --to csv)" 'a,b,length|0,1,3e308|'
}

@test "JSON types come out as they went in" {
    first='"zip":"10115","ok":true,"n":null,"s":"","big":9007199254740993,"nest":{"a":[1,"\\"]},"mix":"12"'
    second='"zip":"20095","ok":null,"n":"7","s":null,"big":1e5,"nest":"[1]","mix":12'
    echo "[{\"x\":0,\"y\":0,$first},{\"x\":1,\"y\":0,$second}]" | pts2dt | dt2emst | emst2dt | dtsplit --box 0,0,1,1 > typed.dt
    equal "$(qdexport --to geojson --part points typed.dt | sed -n 's/.*"properties":{\(.*\)}},*$/\1/p')" "$first"$'\n'"$second"
    equal "$(qdexport --to csv --part points typed.dt | tail -n 1)" '1,0,20095,,7,,1e5,[1],12'
    equal "$(dtsplit --where mix=12 typed.dt | qdstat | sed -n 2p)" 'points 2'
    contains "$(printf 'x,y,v\n0,0,1e-05\n1,0,+1.5\n' | exported --to geojson)" '{"v":1e-05}},|{"type":"Feature","geometry":{"type":"Point","coordinates":[1,0]},"properties":{"v":1.5}}'
}

@test "features get ids of their own just if their property id repeats" {
    echo '{"type": "Feature", "id": 1, "geometry": {"type": "MultiPoint", "coordinates": [[0, 0], [1, 0]]}}' > multi
    equal "$(qdexport -q --to geojson multi | grep -o '"Feature","id":[0-9]*' | lines)" '"Feature","id":0|"Feature","id":1|'
    equal "$(printf '%s\n' id,x,y a,1,2 b,3,5 c,4,4 | qdexport -q --to geojson | grep -c '"Feature","geometry"')" 3
}

@test "the suffix of -o chooses the format, and --label names the ends" {
    triangle | dt2emst | qdexport --label note -o cables.CSV
    equal "$(lines < cables.CSV)" "a,b,length,a_note,b_note|0,1,4,'=A1,\"a \"\"b\"\", c\"|0,2,3,'=A1,007|"
    triangle | qdexport --label note -o triangles.geojson
    contains "$(cat triangles.geojson)" '"c":2,"a_note":"=A1","b_note":"a \"b\", c","c_note":"007"}'
    triangle | exits 2 '--label is for' qdexport --to obj --label note
}

@test "--z warns of duplicates that differ, and its remedy for missing heights works" {
    printf 'x,y,z\n0,0,15\n4,0,5\n0,3,5\n0,0,5\n4,0,5.0\n9,9,NaN\n' | pts2dt > heights.dt
    refuses "with --where 'z>-9999'" qdexport --to obj --z z heights.dt
    contains "$(dtsplit --where 'z>-9999' heights.dt | qdexport --to obj --z z 2>&1)" '1 duplicate differs in height'
}

@test "only a .poly file takes a column of markers for its own" {
    printf '%s\n' x,y,marker 0,0,4 5,1,7 2,6,9 | poly2cdt > cdt
    equal "$(qdexport --to node cdt | sed -n 1p) / $(qdexport --to poly cdt | sed -n 1p)" '3 2 1 0 / 3 2 0 1'
}
