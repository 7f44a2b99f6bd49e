# The reader of points. Every file in points/ holds the same four.
load helpers

attributes() { pts2dt -q "$ROOT/tests/points/$1" > got && echo "$(section columns < got)/$(section points < got)" | tr '\t' '~'; }

@test "every way of saving the four points gives the four points, in pts2dt and pts2qt" {
    for file in "$ROOT"/tests/points/*; do
        for tool in pts2dt pts2qt; do
            echo "$tool $file"
            values=$("$tool" -q --dimensions 2 "$file" | qdcheck --pass | awk '/^duplicates/ { on = 0 } on { printf "%.9g %.9g|", $1, $2 } /^points/ { on = 1 }')
            equal "$values" '1204.5 -310.25|1290.25 5.5|75.75 88|1020.125 2079.75|'
        done
    done
}

@test "other columns and properties become attributes, with their names" {
    contains "$(attributes quoted.csv)" 'site|depth/1204.5 -310.25~Ford~1.5|1290.25 5.5~Quay, east~2|75.75 88~The "Crown"\nInn~|'
    contains "$(attributes german.csv)" 'Ort|Tiefe/1204.5 -310.25~Furt~1,5|'
    contains "$(attributes german.csv)" '~Straße~4'
    contains "$(attributes r-table.txt)" '|note/1204.5 -310.25~1~a "b" c|'
    contains "$(attributes four.node)" 'column3|marker/1204.5 -310.25~1.5~1|'
    contains "$(attributes features.geojson)" 'id|site|z|tags/1204.5 -310.25~1~Ford\té🌊~1.5~|1290.25 5.5~~~~{"a":[1,"b c"]}|'
}

@test "the delimiter is found" {
    reads '1,5 2,5\n3,5 4,25\n' '1.5 2.5|3.5 4.25'
    reads '1, 2\n3, 4' '1 2|3 4'
    reads 'Site 12\t1.5\t2.5\nSite 13\t3\t4\n' '1.5 2.5~Site 12|3 4~Site 13'
    reads '1 2\t3\t4\n5 6\t7\t8\n' '1 2~3~4|5 6~7~8'
    reads '1 2 Old ford\n3 4 Quay\n5 6\n' '1 2~Old ford|3 4~Quay|5 6~'
    reads '1:2\n3:4\n' '1 2|3 4' --delimiter :
}

@test "a header picks the coordinates, and --columns overrides it" {
    reads 'LAT,Long\n1,2\n' '2 1' --planar
    reads 'x_err,y_m,x_m\n1,2,3\n' '3 2~1'
    reads 'Northing (m) Easting (m)\n1 2\n' '2 1'
    reads 'x,y\nm,m\n1,2\nx,y\n3,4\n' '1 2|3 4'
    reads 'a b c\n1 2 3\n' '3 1~2' --columns C,1
    rejects 'a b c\n1 2 3\n' "no column 'd'" --columns a,d
    rejects 'x1,y1,x2,y2\n1,2,3,4\n' 'ambiguous whether'
}

@test "doubts that do not stop the run get a warning, which -q silences" {
    reads 'Survey of 2031\n1 2\n' '1 2'
    warned 'taken for a title'
    rejects 'depth,easting\n7,2\n' 'names only one of the coordinates'
    reads 'n,x,y\na,1,2\nb,3,4\nTotal,4,6\n' '1 2~a|3 4~b'
    warned 'total of the others'
    reads 'n,x,y\n#1,1,2\n# 2,3,4\n' '1 2~#1'
    warned 'is read as one'
    reads 'Survey of 2031\n1 2\n' '1 2' -q
    [ ! -s warnings ]
}

@test "detection never swallows a real first row" {
    reads '2 5\n1 2\n3 4\n' '2 5|1 2|3 4'
    reads '2 2 1 0\n1 5 6 7\n2 8 9 1\n' '2 2~1~0|1 5~6~7|2 8~9~1'
    reads '2 2 1 0\n1 5 6 7\n2 8 9 1\n' '5 6~7|8 9~1' --from node
    reads '0,1\n1.5,2\n' '0 1|1.5 2'
    reads 'n,x,y\na,1,2\nb,3,4\nTotal,5,6\n' '1 2~a|3 4~b|5 6~Total'
}

@test "a damaged first row is not taken for a header or a comment" {
    for row in '1O4.5 2' 'NaN NaN' 'abc 2' '1O 2O' '#N/A 2' 7; do
        rejects "$row\n1 2\n3 4\n" 'stdin:1: column'
    done
    rejects ',2\n1,2\n' 'stdin:1: column 1: the coordinate is missing'
}

@test "an invalid row stops the run, or with --skip-invalid is counted" {
    rejects 'x,y\n1,2\n3,\n' "stdin:3: column 2 ('y'): the coordinate is missing"
    rejects '1 2 3\n4 5\n6 7 8\n' "stdin:2: '4 5' has 2 fields where the table has 3"
    rejects 'x,y,n\n1,2,"a\n3,4,b\n' 'stdin:2: a quote opens here'
    rejects 'x;y\n1.5;2.5\n3,5;4\n' 'has the other decimal mark'
    reads '1 2\n3 x\nNaN 4\n5 6\n' '1 2|5 6' --skip-invalid
    warned 'stdin:2: skipped 2 invalid rows'
    rejects '[[1, 2], [3, null]]' "'null' is not a number"
    reads '[[1, 2], [3, null]]' '1 2' --skip-invalid
    rejects '{"type": "LineString", "coordinates": []}' "'LineString' is not a Point"
    rejects 'POINT (1 2)\nPOINT EMPTY\n' "stdin:2: 'POINT' is empty"
}

@test "an ambiguous file names the doubt and the flag that settles it" {
    rejects '1,234\t5,678\n' 'decimals or thousands; use --decimal'
    reads '1,234\t5,678\n' '1.234 5.678' --decimal ,
    reads '1,234\t5,678\n' '1234 5678' --decimal .
    rejects '100 200\t3\t4\n' 'one number or two; use --delimiter'
    rejects '12,5,30\n14,25,31,5\n' 'ambiguous which commas'
    rejects 'x,y\n1,5,2,5\n' 'has 2 names but the rows have 4 fields'
}

@test "what shows only late in a file still counts" {
    { seq 500 | sed 's/$/;7;/' && echo '1,5;2;late'; } | pts2dt > got
    contains "$(section points < got | tr '\t' '~')" '500 7~|1.5 2~late'
}

@test "line breaks inside quotes are right in a file that threads share" {
    awk 'BEGIN { print "x,y,n"; for (i = 0; i < 9000; i++) { printf "%d,0,\"", i
        for (k = 0; k < 50; k++) printf "9,9,text\n"; print "\"" } }' | pts2qt -j3 | qdstat > got
    contains "$(cat got)" $'points 9000\nvertices 9000'
    contains "$(cat got)" 'max_y 0'
}

@test "a count in a preamble must be true" {
    rejects '2\n3\n1 2\n3 4\n' 'stdin:2: this line counts 3 points, but 2 follow'
    rejects '3 2 0 0\n1 1 2\n2 3 4\n' 'counts 3 points, but 2 follow'
    rejects 'DIMENSION: 3\nNODE_COORD_SECTION\n1 1 2\nEOF\n' 'counts 3 points, but 1 follow'
    reads 'DIMENSION: 2\nNODE_COORD_SECTION\n5 1 2\n9 3 4\nEOF\n' '1 2~5|3 4~9'
}

@test "a file that is not read is named, with a command that converts it" {
    rejects '\037\0213\010' 'pipe it through: gzip -dc'
    rejects 'PK\003\004' 'xlsx'
    rejects 'NCOLS 2\nNROWS 1\n1 2\n' 'an ESRI grid, which is not read; convert it with: gdal_translate'
    rejects '<gpx><trk><trkpt lat="1" lon="2"/>' 'FILE track_points'
    rejects 'solid a\nfacet normal 0 0 1\n' 'an STL mesh'
    rejects '\0\0\047\012' 'a shapefile is several files'
    rejects '3 rbox\n1\n1 2 3\n' '3-D Qhull input'
    refuses 'NUL byte' pts2dt /dev/zero
}

@test "the limits are stated when they are passed" {
    rejects "$(printf '%0200d' 0 | tr 0 '[')" 'nested deeper than the limit of 100'
    awk 'BEGIN { for (i = 0; i <= 100000; i++) printf "1 " }' | refuses 'more columns than the limit' pts2dt
    refuses 'longer than the limit of 16 MiB' pts2dt <(tr '\0' 1 < /dev/zero)
}

@test "control characters are escaped in messages" {
    rejects '1 2\n3 \033[2J\n' "'\\x1b[2J' is not a number"
}

@test "the locale changes nothing" {
    [ "$(LC_ALL=de_DE.UTF-8 locale decimal_point 2> /dev/null)" = , ] || skip 'the locale de_DE.UTF-8 is not installed'
    pts2dt "$ROOT/tests/points/plain.txt" | dt2ct -c 2.5 | qdstat > expected
    export LC_ALL=de_DE.UTF-8
    pts2dt "$ROOT/tests/points/plain.txt" | dt2ct -c 2.5 | qdstat | cmp - expected
    contains "$(cat expected)" 'c 2.5'
}

@test "OBJ may have tabs and indentation, and WKT empty members" {
    reads 'g a\n  v\t1\t2\t3\n  v 4 5 6\n  v 7 9 9\n\tf 1 2 3\n' '1 2~3|4 5~6|7 9~9'
    reads 'MULTIPOINT (EMPTY, (1 2), EMPTY, 3 4)' '1 2|3 4'
}

@test "a .node file whose rows are wider than it declares stays one" {
    reads '3 2 0 0\n1 5 6 1\n2 7 8 1\n3 9 1 1\n' '5 6~1|7 8~1|9 1~1'
    warned 'declares 3 columns'
}

@test "a .poly file may have words, blank lines, and its vertices beside it" {
    printf '3 2 0 0 vertices\n1 0 0\n\n# a remark\n2 4 0\n3 0 4\n' > a.node
    printf '3 0 segments\n1 1 2\n2 2 3\n3 3 1\n0 holes\n' > rest
    cat a.node rest | poly2cdt > whole 2> warnings
    equal "$(figure area < whole)/$(cat warnings)" 8/
    { echo 0 2 0 0 && cat rest; } > a.poly
    poly2cdt a.poly | cmp - whole
    refuses 'the vertices are in a .node file' poly2cdt < a.poly
}

@test "Geosoft's comments and line marks are no rows, and a path is no comment" {
    reads '/ export\n/ Y X MAG\n/==== ====\n//Flight 1\nLine 10\n1 2 3\nTie 20.1\n4 5 6\n' '2 1~3|5 4~6'
    reads 'file,x,y\n/a/b.png,1,2\n' '1 2~/a/b.png'
    [ ! -s warnings ]
}

@test "the axes of an embedding are its coordinates" {
    for names in UMAP_1,UMAP_2 'tSNE 1,tSNE 2' 'PC1 (61%),PC2 (9%)' X_umap0,X_umap1 Dim.1,Dim.2; do
        reads "genes,$names\n900,1.5,2.5\n" '1.5 2.5~900'
    done
    rejects 'PC1,PC2,UMAP2,UMAP1\n1,2,3,4\n' "--columns 4,3 for 'UMAP1' and 'UMAP2'"
}

@test "formats that are not read are named" {
    rejects 'VERSION 0.7\nFIELDS x y\nDATA binary\n\0' 'a binary PCD'
    rejects 'fgb\03fgb\0' FlatGeobuf
    rejects 'ARROW1\0\0' Arrow
    rejects "\\03\\0174\\01\\02$(printf '\\0%.0s' $(seq 39))C$(printf '\\0%.0s' $(seq 30))" 'a DBF table'
    rejects '1\n1\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n1 2 3 0.5\n' PTX
    rejects '110001+00000007 81..00+00012345 82..00+00054321\n' GSI
    rejects '00NMSDR33 V04-04.02\n' SDR33
}

@test "the command that is advised for LandXML gives its points" {
    printf '<?xml version="1.0"?>\n<LandXML><Pnts><P id="1">5000 1000 10</P>\n<P id="2">5001 1002 11</P></Pnts></LandXML>\n' > FILE
    refuses LandXML pts2dt FILE
    equal "$(bash -c "$(sed 's/.*convert it with: //' refused.err)" | pts2dt | section points | tr '\t' '~')" '1000 5000~10|1002 5001~11'
}

@test "WKB has its further ordinates in the ISO codes too" {
    one=000000000000F03F two=0000000000000040 three=0000000000000840 four=0000000000001040
    reads "id,geom\\n7,01E9030000$one$two$three\\n" '1 2~3~7'
    reads "id,geom\\n7,01B90B0000$one$two$three$four\\n" '1 2~3~4~7'
}

@test "JSON properties that their text alone tells apart need no types" {
    equal "$(echo '[{"x":1,"y":2,"n":3,"s":"a"},{"x":4,"y":6,"n":5.5,"s":"b"}]' | pts2dt | section types)" ''
}

@test "text is UTF-8, or what its byte-order mark or --encoding says" {
    rejects 'name,x,y\nZ\xc3\xbcrich,1,2\n\xa3\xf3d\x9f,3,4\n' 'stdin:3: this line is not UTF-8; name the file'"'"'s encoding, as with --encoding windows-1252'
    reads 'name,x,y\r\xa3\xf3d\x9f,3,4\r' '3 4~Łódź' --encoding windows-1250
    reads '\xef\xbb\xbfname,x,y\nŁódź,3,4\n' '3 4~Łódź' --encoding windows-1252
    for encoding in UTF-16 UTF-32; do
        equal "$(printf 'name,x,y\n𝄞 é,1,2\n' | iconv -f UTF-8 -t "$encoding" | pts2dt | section points)" $'1 2\t𝄞 é'
    done
    rejects '1\0 \0\x32\0\n\0' '--encoding utf-16le'
    reads '1\0 \0\x32\0\n\0' '1 2' --encoding utf-16le
    rejects '1 2\n' "the encoding 'runes' is not known here" --encoding runes
    rejects '1 2 a\n3 4 \xe9\n' "stdin:2: this line is not valid 'ascii'" --encoding ascii
}
