# Coordinate systems: what is degrees, and two inputs in one system.
load helpers

places() { printf '%s\n' name,lon,lat,z West,11,47,500 East,11.9,47,600 North,11.5,47.5,700; }
in_metres() { printf '%s\n' x,y,z 500000,5200000,1 500100,5200000,2 500000,5200100,3; }

@test "the registry says which systems are degrees, and from where" {
    for code in 4491 4554 4094 4486 7415 999999; do equal "$(echo 1 2 | pts2dt --crs "EPSG:$code" 2>&1 > /dev/null)" ''; done
    for code in 4326 4979 6706 3824 9518; do
        echo 1 2 | pts2dt --crs "EPSG:$code" 2> warnings > /dev/null
        warned 'measured in metres'
    done
    echo 1 2 | refuses 'in grads' ptsproject --crs EPSG:4807
    echo 1 2 | refuses 'prime meridian' ptsproject --crs EPSG:4806
}

@test "a GeoTIFF has the horizontal system, under the right key" {
    key() { in_metres | pts2dt -q --crs "EPSG:$1" | dt2raster --cell 50 --to tif | od -An -v -tx1 | tr -d ' \n'; }
    contains "$(key 4547)" 000c00000100c311
    contains "$(key 7415)" 000c000001004071
}

@test "a compound system is its horizontal part" {
    for name in urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::5783 EPSG:25832+5783; do
        equal "$(echo 1 2 | pts2dt --crs "$name" | section crs)" EPSG:25832
    done
}

@test "metres under the names of degrees are no degrees" {
    equal "$(in_metres | sed 1s/x,y/lon,lat/ | pts2dt 2>&1 > /dev/null)" ''
    equal "$(echo 'SRID=4326;POINT (500000 5200000)' | pts2dt 2> warnings | section crs)" ''
    warned 'cannot be degrees'
}

@test "a second input in degrees follows the stream into its zone" {
    places > places.csv && ptsproject places.csv | pts2dt > places.dt
    equal "$(pts2qt places.dt | qt2knn --at places.csv --label name 2> warnings | xargs)" 'West West 0 East East 0 North North 0'
    equal "$(dtsample -q --at places.csv places.dt | qdexport --to csv | sed 's/.*,//' | xargs)" 'z_2 500 600 700'
    echo '{"type":"LineString","coordinates":[[11,47],[11.9,47]]}' > line.json
    equal "$(dt2cdt -q --lines line.json places.dt | figure segments)" 131
    equal "$(pts2qt -q --crs EPSG:25832 <(qdexport --part points --to csv places.dt) | qt2knn --at places.csv | xargs)" '0 0 0 1 1 0 2 2 0'
}

@test "other mismatches are refused" {
    places > places.csv && in_metres > metres.csv
    pts2qt --crs EPSG:27700 metres.csv | refuses 'it is in degrees, but stdin is in another system' qt2knn --at places.csv
    pts2qt --crs EPSG:25832 metres.csv | refuses 'it is in EPSG:25833' qt2knn --at metres.csv --crs EPSG:25833
    echo 11 47 > bare && echo 5200050 500050 > swapped
    pts2qt --dimensions 2 --crs EPSG:25832 metres.csv | refuses 'say so with --crs EPSG:4326' qt2knn --at bare
    pts2qt --dimensions 2 metres.csv | refuses 'swapped' qt2knn --at swapped
    refuses 'from all those of metres.csv' qddraw metres.csv bare
    in_metres | qdexport --crs EPSG:32632 --to ply > a.ply && qdexport --to csv a.ply | sed '1s/^x,y/lon,lat/; 2,$s/^[^,]*,[^,]*/11,47/' > b.csv
    refuses 'one is in degrees' pts2dt a.ply b.csv
}

@test "small local coordinates in GeoJSON are not taken for degrees" {
    echo '{"type":"Point","coordinates":[1,0]}' > spot.json
    equal "$(six_points | pts2qt --crs EPSG:25832 | qt2knn -q --at spot.json)" '0 0 1'
}

@test "poly2cdt --project meshes in metres" {
    echo 'SRID=4326;POLYGON ((9 0, 9.01 0, 9.01 0.01, 9 0.01))' > field.wkt
    poly2cdt field.wkt | refuses 'poly2cdt --project' cdtrefine
    # 1113.19 m by 1105.74 m on the ellipsoid, at a scale of 0.9996
    equal "$(poly2cdt --project field.wkt | figure area | cut -c 1-5)" 12299
}

@test "the distortion is that of the worst pair" {
    # The first two are 222 km apart, on either side of the seam that is opposite the zone.
    printf '%s\n' '-171 1' '-171 -1' | ptsproject --zone 32 2> warnings > /dev/null
    contains "$(cat warnings)" 'up to 180'
    printf '%s\n' '9 -30' '9 60' | ptsproject 2>&1 > /dev/null | cmp - /dev/null
}

@test "UTM gives the metres that PROJ does, far from the meridian and the equator" {
    while read -r longitude latitude zone expected; do
        equal "$(echo "$longitude $latitude" | ptsproject -q --zone "$zone" | column 1,2)" "$expected"
    done << 'END'
3.7 51.2 32N 129815.8233,5685426.5146
14.9 -37.3 33S 491137.4704,5871842.1236
-121.4 78.1 10N 536826.4288,8670032.8576
29.5 12.4 32N 2772912.8102,1460971.6054
END
}

@test "a second input is far by the gap between the boxes, on each side" {
    printf '%s\n' '3000 -7000' '3004 -6999' | pts2qt > near.qt
    for case in '3104 -6999.5:100' '2800 -7000:200' '3001 -6699:300' '3003 -7400:400'; do
        echo "${case%:*}" | qt2knn --at - near.qt 2> warnings
        warned "its points lie ${case#*:} or more from all those of near.qt"
    done
    for spot in '3043 -6999.5' '2961 -7000' '3001 -6960' '3003 -7039'; do
        equal "$(echo "$spot" | qt2knn --at - near.qt 2>&1 > /dev/null)" ''
    done
}

@test "degrees end at a turn of longitude and at the poles" {
    for spot in '370 20' '-370 20' '20 95' '20 -95'; do
        echo "$spot" | refuses 'but these coordinates cannot be' pts2dt --crs EPSG:4326
    done
    echo 350 -89 | pts2dt --crs EPSG:4326 2> warnings > /dev/null
    warned 'in UTM zone 29S'
}

@test "an edge on the sphere that keeps clear of 180 degrees stays whole" {
    printf '%s\n' lon,lat -60,12 95,-31 | ptsproject --sphere | pts2qt | qt2emst | qdexport --to wkt > edge.csv
    contains "$(cat edge.csv)" '"LINESTRING (-60 12,95 -31)"'
}

@test "only GeoJSON without a system is said to open as degrees" {
    equal "$(in_metres | qdexport --to csv 2>&1 > /dev/null)" ''
    equal "$(in_metres | qdexport --crs EPSG:25832 --to geojson 2>&1 > /dev/null)" ''
}
