# Point clouds, meshes, several files, and places on the Earth.
load helpers

sample() { cat "$ROOT/tests/points/$1"; }

@test "LAS gives decimals, its usual fields first, and its coordinate system" {
    sample four.las | pts2dt > got
    equal "$(section crs < got)/$(section columns < got | cut -d '|' -f 1-4)" 'EPSG:25832/z|classification|intensity|return_number'
    contains "$(column 1-6 < got)" '1204.5,-310.25,1.5,2,70,1 1290.25,5.5,2.5,5,71,1'
    sample four.las > a.laz
    patch a.laz 104 1 128
    refuses 'LAZ point cloud, which is read only from a file' pts2dt < <(cat a.laz)
}

@test "a cloud or mesh that is cut short, or whose count lies, is refused with the place" {
    for file in four.las binary.ply text.ply four.pcd; do
        head -c $(($(sample "$file" | wc -c) - 8)) "$ROOT/tests/points/$file" | refuses 'stdin:' pts2dt
        grep -qE 'offset [0-9]+|stdin:[0-9]+:' refused.err
    done
    sample text.ply | sed 's/vertex 4/vertex 4000000000/' | refuses 'stdin:4: this line counts 4000000000' pts2dt
    sample binary.ply | LC_ALL=C sed 's/face 1/face 0/' | refuses 'a count is too low' pts2dt
    sample four.pcd | sed 's/POINTS 4/POINTS 3/' | refuses 'counts 3 points, but 4 follow' pts2dt
    sample four.obj | sed '/75.75/d' | refuses 'more than the 3 vertices' pts2dt
    printf '# .PCD\nFIELDS x y\nPOINTS 1\nDATA binary\n\0' | refuses 'pcl_convert_pcd_ascii_binary' pts2dt
}

@test "the points of every export come back, and the system where the format has room" {
    sample four.las | pts2dt > first.dt
    for format in csv tsv geojson wkt obj ply node; do
        qdexport -q --to "$format" --part points first.dt | pts2dt -q > again.dt
        equal "$(section triangles < again.dt)" "$(section triangles < first.dt)"
        case $format in geojson | obj | ply) equal "$(section crs < again.dt)" EPSG:25832 ;; esac
    done
    for format in obj ply off; do
        contains "$(qdexport --to "$format" first.dt | pts2dt -q --fields z | section points)" $'1204.5 -310.25\t1.5|'
    done
}

@test "several files are one table, if their columns agree" {
    printf 'x,y,n\n0,0,a\n' > a.csv
    printf 'n;y;x\nb;1;2\nc;0;0\n' > b.csv
    pts2dt a.csv - < b.csv > got
    equal "$(section points < got | tr '\t' '~')/$(section duplicates < got)" '0 0~a|2 1~b|0 0~c/2 0'
    contains "$(qdstat got a.csv)" 'points 4'
    printf 'x,y,m\n0,0,a\n' | refuses "stdin: it has the column 'm' where a.csv has 'n'" pts2dt a.csv -
    echo 1 2 | refuses 'have 0 attributes, but those of a.csv have 1' pts2qt a.csv -
    echo 'SRID=1;POINT(1 2)' > one.wkt
    echo 'SRID=2;POINT(1 2)' | refuses 'it is in EPSG:2, but one.wkt is in EPSG:1' pts2dt one.wkt -
}

@test "the coordinate system travels through the loop, into GeoJSON" {
    six_points | pts2dt --crs epsg:27700 | dt2ct | ct2cq | cq2qt | qt2wspd | wspd2emst | emst2dt | dtsplit --box 0,0,9,9 --ids > got
    contains "$(qdexport --to geojson got)" '"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::27700"}}'
    misused 'EPSG:N' pts2dt --crs 27700 got
    reads '{"type": "Point", "coordinates": [9, 0]}' '500000 0~9~0'
}

@test "ptsproject gives the metres that the definition of UTM fixes" {
    # A quarter meridian of WGS 84 is 10,001,965.729 m, and UTM shrinks it by 0.9996.
    equal "$(printf '9 0\n9 90\n' | ptsproject | qdcheck --pass | qdexport --to csv)" $'x,y,longitude,latitude\n500000,0,9,0\n500000,9997964.943,9,90'
    printf 'name,lat,lon\nA,-17,179\nB,-17,-179\n' | ptsproject --zone 1 2> warnings > got
    equal "$(section crs < got)/$(section columns < got)" 'EPSG:32701/name|longitude|latitude'
    equal "$(printf '179 -17\n-178 -17\n' | ptsproject -q | section crs)" EPSG:32701
    equal "$(printf '8 47\n10 47\n' | ptsproject | qdexport --to csv | awk -F , 'NR > 1 { sum += $1 } END { printf "%.4f", sum }')" 1000000.0000
}

@test "ptsproject warns of a wide spread, and refuses what cannot be degrees" {
    contains "$(printf '0 0\n40 0\n' | ptsproject --zone 34 2>&1 > /dev/null)" 'up to 7.'
    printf '0 0\n40 0\n' | refuses 'accept the distortion with --zone 34' ptsproject
    echo 47 120 | refuses 'if latitude comes first' ptsproject
    echo 500000 5000000 | refuses 'cannot be longitude and latitude' ptsproject
    echo 1 2 | refuses 'in EPSG:27700, not in degrees' ptsproject --crs EPSG:27700
    echo 93 0 | refuses 'too far from the middle of the map' ptsproject --zone 31N
    misused '--zone must be' ptsproject --zone 32U
}
