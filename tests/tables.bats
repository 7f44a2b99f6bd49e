# A table is understood or refused, and comes back as it was.
load helpers

wells() { printf '%s\n' name,Northing,Easting,yield A,20,5,1.50 B,21,9,2.50 C,20,5,0.75; }

@test "CSV of points is the user's table, with what tools have added" {
    wells | pts2qt | qtthin --distance 0 | qdexport --to csv > got
    equal "$(sed -n 1,3p got | xargs)" 'name,Northing,Easting,yield A,20,5,1.50 B,21,9,2.50'
    equal "$(wells | pts2dt | dt2voronoi -q --box 0,20,10,21 | qdexport --part rows --to csv | cut -d , -f 1,5 | xargs)" 'name,area A,7 B,3 C,7'
    equal "$(echo A 5 20 | qdexport --to csv | xargs)" 'x,y,column3 5,20,A'
}

@test "an exported tree joins each duplicate to its first row" {
    equal "$(wells | pts2dt | dt2emst | qdexport --to csv | cut -c 1-5 | xargs)" 'a,b,l 0,1,4 0,2,0'
}

@test "a column that a later step has outdated is not taken by its name" {
    printf '%s\n' x,y 0,0 1,0 10,0 11,0 | pts2qt | qt2dbscan --distance 50 --min-samples 2 |
        pts2qt | qt2dbscan -q --distance 2 --min-samples 2 > twice
    refuses "a later step added 'cluster_2'; name that one, or the earlier by its number, 3" ptsgroup --by cluster twice
    refuses "'cluster_2'" pts2dt --where cluster=1 twice
    equal "$(ptsgroup --by cluster_2 twice | figure points) $(ptsgroup --by 3 twice | figure points)" '2 1'
    equal "$(printf 'x,y,a,a_2\n1,2,3,4\n' | pts2dt --where a=3 | figure points)" 1
}

@test "a test may compare two columns, but a value that stands in the column is text" {
    printf '%s\n' x,y,pulse,pulses,kind,tree 0,0,1,1.0,tree,oak 1,0,1,2,oak,oak 2,5,3,2,bush, > table
    kept() { qdexport --where "$1" table --to csv | tail -n +2 | cut -c 1 | xargs; }
    equal "$(kept pulse=pulses)|$(kept 'pulse!=pulses')|$(kept 'pulse<pulses')|$(kept 'pulse>=pulses')|$(kept 'x<y')" '0|1 2|1|0 2|2'
    equal "$(kept kind=tree)|$(kept tree=kind)|$(kept 'tree!=kind')" '0|1|0 2'
    misused 'a number or a column' qdexport --where 'pulse<many' table --to csv
}

@test "GeoJSON spells the numbers of a file with decimal commas as JSON does" {
    contains "$(printf '%s\n' 'x;y;sales;share;code;v' '0,5;2;1.500;0,25;007;1.5' '1,5;3;980;;12;2.25' | qdexport --to geojson)" \
        '{"sales":1500,"share":0.25,"code":"007","v":1.5}'
}

@test "a point between semicolons is in doubt beside short whole numbers" {
    rejects 'x;y\n980;640\n1.234;720\n' "whether the point in '1.234' marks decimals or thousands"
    reads 'x;y\n980;640\n1.234;720\n' '980 640|1234 720' --decimal ,
    reads 'x;y\n1,234;5,678\n' '1.234 5.678'
}

@test "a mesh of a cdt has no loose vertex, and segments keep their markers" {
    echo 'POLYGON ((0 0, 4 0, 1 3, 0 0), (1 1, 2 1, 1 2, 1 1))' | poly2cdt > holed
    equal "$(qdexport --to off holed | sed -n '2p;6p')" $'6 6 0\n1 1 0'
    equal "$(qdexport --to obj holed | awk '$1 == "f" { print $2; print $3; print $4 }' | sort -u | xargs)" '1 2 3 4 5 6'
    equal "$(qdexport --to ply holed | figure points)" 6
    printf '%s\n' '3 2 0 0' '1 0 0' '2 4 0' '3 0 3' '3 1' '1 1 2 10' '2 2 3 20' '3 3 1 30' 0 | poly2cdt > duct
    equal "$(qdexport --part segments --to csv duct | xargs)" 'a,b,length,marker 0,1,4,10 0,2,3,30 1,2,5,20'
}

@test "a label may be a column of the --at file alone" {
    printf '%s\n' who,x,y Ann,9,25 > people
    equal "$(wells | pts2qt | qt2knn --at people --label who)" $'Ann\t1\t4'
    equal "$(wells | pts2qt | qt2knn --at people --label who --label name)" $'Ann\tB\t4'
    wells | pts2qt | refuses "no column 'what'" qt2knn --at people --label what
}

@test "surfaces that were scaled differently are not compared" {
    scaled() { printf '%s\n' x,y,z 0,0,1 "$1,0,1" 0,4,2 | ptsproject --scale standard --dimensions 2 | pts2dt; }
    scaled 4 | refuses 'not scaled alike' dtvolume --against <(scaled 9)
}

@test "ptsproject prefers longitude and latitude to x and y" {
    equal "$(printf '%s\n' x,y,lon,lat 1,2,147,-42 | ptsproject | column 1)" 500000
}

@test "an array that could hold its points in rows or in columns is refused" {
    local header="{'descr': '<i1', 'fortran_order': False, 'shape': (2, 4), }"
    { printf '\223NUMPY\1\0' && bytes 2 ${#header} && printf %s "$header" && bytes 1 1 2 3 4 5 6 7 9; } > wide.npy
    refuses 'if each row is a point, use --columns 1,2' pts2dt wide.npy
    equal "$(pts2dt --columns 1,2 wide.npy | column 1,2)" '1,2 5,6'
}
