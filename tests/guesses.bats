# Which columns are the coordinates, and which lines are rows: right, or said aloud.
load helpers

quiet() { equal "$(cat warnings)" ''; }

@test "the names that people use are known, with the northing first" {
    for names in N,E UTM_N,UTM_E UTMY,UTMX Y/Northing,X/Easting cy,cx Local_N,Local_E Hochwert,Rechtswert \
        Norte,Este Nord,Est Norte,Leste Noord,Oost 'X (Northing),Y (Easting)' Ordonnée,Abscisse; do
        reads "p,$names\n7,1,2\n" '2 1~7'
        quiet
    done
    for names in GPSLatitude,GPSLongitude decimallatitude,decimallongitude Breitengrad,Längengrad Latitud,Longitud \
        latitudine,longitudine breedtegraad,lengtegraad; do
        reads "p,$names\n7,1,2\n" '2 1~7' --planar
        equal "$(section projection < got)" 'degrees|planar'
    done
}

@test "an id or an error is never a coordinate" {
    reads 'X_sd,Y_sd,a,b\n1,2,3,4\n' '3 4~1~2'
    reads 'Punktnummer,featureID,a,b\n1,2,3,4\n' '3 4~1~2'
    rejects 'id,easting\n7,2\n' 'not two columns of numbers besides ids'
    rejects 'e,f,n\n1,2,3\n' "as with --columns 1,2 for 'e' as x and 'f' as y"
    reads 'e,f,Elevation (m)\n1,2,3\n' '1 2~3'
}

@test "without a header, ids and flags are refused as coordinates, and plain rows are not" {
    rejects '40,5200001.5,400002.5,3\n7,5200003.5,400004.5,4\n' 'looks like ids; pass over it with --columns 3,2, or take it with --columns 1,2'
    rejects '1 5.5 6.5\n2 5.25 6.5\n9 5.75 6.25\n20 5.125 6.75\n' 'looks like ids'
    rejects '1 50 60\n2 55 61\n3 52 66\n4 51 68\n5 57 62\n' 'looks like a row counter'
    reads '1 50 60\n2 55 61\n9 52 66\n20 51 68\n' '1 50~60|2 55~61|9 52~66|20 51~68'
    rejects 'a 1 3 500 600\nb 0 9 510 610\nc 1 2 520 630\n' 'looks like flags; pass over it with --columns 4,5'
    rejects 'A,5200001.5,400002.5\n' 'looks like a northing; say so with --columns 3,2'
    reads '0 0 5.5\n1 0 6.5\n2 0 7.5\n3 0 1.5\n' '0 0~5.5|1 0~6.5|2 0~7.5|3 0~1.5'
    quiet
    reads '4.5 1.5 3\n2.5 7.5 9\n' '4.5 1.5~3|2.5 7.5~9'
    quiet
}

@test "-v reports the format, the delimiter and the columns" {
    reads 'n;y;x\na;1;2\n' '2 1~a' -v
    warned "stdin: format table, delimiter ';', with a header, x from 'x', y from 'y'"
    reads '[[1, 2]]' '1 2' -v
    warned 'stdin: format json'
}

@test "a geometry column is the coordinates, or is refused by its name" {
    reads '1,2,"MULTIPOINT ((3 4), (5 6))"\n' '3 4~1~2|5 6~1~2'
    reads 'g,a\nPOINT (1 2),p\nPOINT ZM (3 4 120 500),q\n' '1 2~~~p|3 4~120~500~q'
    equal "$(section columns < got)" 'z|m|a'
    reads '7,SRID=25832;POINTM(1 2 3)\n' '1 2~3~7'
    equal "$(section crs < got)" EPSG:25832
    reads '0101000000000000000000F03F0000000000000040\n' '1 2'
    rejects 'a,b,g\n1,2,"POLYGON ((0 0,1 0,0 1,0 0))"\n' "'POLYGON' is not a Point"
    rejects 'a,b,g\n1,2,0102000000FFFFFFFF000000000000F03F0000000000000040\n' 'a count in it is wrong'
    rejects 'a,b,g\n1,2,"{""type"":""Point"",""coordinates"":[1,2]}"\n' 'GeoJSON is not read inside a table'
    rejects 'SRID=1;POINT(1 2)\nSRID=2;POINT(1 2)\n' 'stdin:2: this is in EPSG:2'
    reads 'x,y,g\n1,2,POINT (3 4)\n' '1 2~POINT (3 4)'
    warned "for the geometry in 'g' instead, use --columns 3,3"
    reads 'n,x,y\nPoint (north),1,2\n' '1 2~Point (north)'
    quiet
}

@test "--skip-invalid is advised only where no good row would go" {
    rejects 'x,y\n1,2\nNA,3\n' --skip-invalid
    for table in 'CP1,1.5,2.5\n2,3.5,4.5\n3,5.5,6.5\n' 'n,x,y\nA,1,2\nB, east,3,4\n' 'x,y\n1,2\n47°3,4\n' 'x;y\n1.5;2.5\n3,5;4\n' \
        '{"type": "LineString", "coordinates": []}' '[{"a": 1}]'; do
        rejects "$table" stdin:
        run ! grep -e --skip-invalid refused.err
    done
}

@test "stray and ditto quotes swallow no row" {
    reads 'a\tx\ty\n"\t1\t2\nb\t3\t4\n"\t5\t6\n"\t7\t8\n' '1 2~"|3 4~b|5 6~"|7 8~"'
    warned 'such quotes are read as text'
    reads 'a,x,y\n"Big,1,2\n12",3,4\n' '1 2~"Big|3 4~12"'
    reads 'a\tb\tx\ty\tz\np\tq\t0\t0\t1\n"\t"\t1\t2\t3\n' '0 0~p~q~1|1 2~"~"~3'
    reads 'x,y,a\n1,2,"see\n3,4,5\nabove"\n' '1 2~see\n3,4,5\nabove'
    warned 'lines that look like rows'
}

@test "a name that starts like a comment keeps its row" {
    reads 'n,x,y\n% Arabica,1,2\n# of piers,3,4\n# a remark\n>5,5,6\n' '1 2~% Arabica|3 4~# of piers|5 6~>5'
    reads 'n,x,y\n1,1,2\n# 2,3,4\n' '1 2~1'
    warned 'whole row behind a comment mark'
    reads '1 2\n# 3 4\n' '1 2'
    quiet
}

@test "headers, units and preambles do not become points" {
    reads '0,1,label\n1.5,2.5,0\n' '1.5 2.5~0'
    warned 'as pandas numbers its columns'
    reads '0,1\n1.5,2.5\n1.0,2.0\n3.0,4.0\n' '1.5 2.5|1.0 2.0|3.0 4.0'
    reads 'n,a,b\n-,m,m\nP,1,2\n' '1 2~P'
    reads 'n,x,y\n,-,-\nP,1,2\n' '1 2~P'
    warned "stdin:2: ',-,-' is taken for a row of units"
    reads 'x y\n4 1.5 2\n9 3.5 4\n' '1.5 2~4|3.5 4~9'
    reads '3 2\n1 5 6\n2 7 8\n3 9 0\n' '5 6|7 8|9 0'
    reads '3\n2\n5 6\n7 8\n9 0\n' '5 6|7 8|9 0'
    reads '2 3\n5.5 6\n7 8\n9 0\n' '5.5 6|7 8|9 0'
    rejects '2 3\n5 6\n7 8\n9 0\n' 'if it is the dimension and the count, --from qhull'
    reads '2 3\n5 6\n7 8\n9 0\n' '2 3|5 6|7 8|9 0' --from table
    reads '2 3\n5 6\n7 8\n9 0\n' '5 6|7 8|9 0' --from qhull
    rejects '3 2 0 1\n1 0 0 1\n2 4 0 1\n3 0 3 1\n4 5 5 1\n' 'counts 3 points, but 4 follow'
    rejects '1\n1 2 3\n2\n4 5 6\n' 'stdin:3: this line counts 2 points, but 1 follow'
}

@test "JSON records are found inside an object, if only one list has them" {
    rejects '{"a": [{"x": 1, "y": 2}], "b": [{"x": 3, "y": 4}]}' "whether 'a' or 'b' holds the points"
    rejects '{"x": 0, "y": 0, "near": [{"x": 1, "y": 2}]}' "or stands for those in 'near'"
    reads '[{"x": 0, "y": 0, "near": [{"x": 1, "y": 2}]}]' '0 0~[{"x":1,"y":2}]'
}
