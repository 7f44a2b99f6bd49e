# What a stream remembers of the user's columns. laws.bats has what holds for all tools.
load helpers

last_field() { awk '{ print $NF }' | xargs; }

@test "a stream says where its columns came from, unless they are just x and y" {
    equal "$(printf 'x,y\n1,2\n' | pts2dt | section origins)" ''
    equal "$(printf 'x,y,z\n1,2,3.5\n' | pts2qt | qt2dbscan -q --distance 1 --min-samples 1 | section origins | cut -d '|' -f 1,4)" 'axis 1 1 .|added 0 0 .'
    equal "$(printf 'x,y\n1,2\n' | pts2dt --columns x,y | section reading)" 'chosen by-hand'
    equal "$(printf 'y,x\n1,2\n' | pts2dt | section origins)" 'axis 1 2 .|axis 2 1 .'
}

@test "a damaged description of the columns is refused" {
    printf 'b,a,c\n1,2,3\n4,6,9\n' | ptsproject -q --scale standard --columns a,b > good
    sed 's/^axis 1 2/axis 0 2/' good | refuses "expected 'ROLE AXIS PLACE MARK'" pts2qt
    sed 's/^origins 5/origins 4/' good | refuses 'a row for x, y and each attribute' pts2qt
    sed 's/^standard/unit/' good | refuses "the scaling must be" pts2qt
    sed 's/^4 2$/4 -2/' good | refuses "expected 'MEAN DEVIATION'" pts2qt
}

@test "a second file that cannot be read as the first was is refused, unless it can mean only one thing" {
    printf 'a,b,c\n1,2,3\n' | pts2qt --columns c,a > first
    printf 'p,q\n3,5\n' > second
    equal "$(qt2knn --at second first | last_field)" 4
    printf 'p q r\n3 5 9\n' > third
    refuses 'with --columns' qt2knn --at third first
    equal "$(qt2knn --at third --columns p,q first | last_field)" 4
    printf 'x,y,hag\n1,2,3\n' | pts2qt --columns x,y,hag | refuses "no column like 'hag'" qt2knn --at <(printf 'x,y,z\n1,2,9\n')
    printf 'x,y,z\n1,2,3\n' | pts2qt --dimensions 3 | refuses 'read the first with --dimensions 2' qt2knn --at second
}

@test "records and later operands are read by the first file's names" {
    printf 'age,income\n20,30\n' > a.csv
    printf 'income,age\n50,60\n' > b.csv
    equal "$(pts2dt a.csv b.csv | section points)" '20 30|60 50'
    equal "$(pts2qt a.csv | qt2knn --at <(echo '[{"income":34,"age":23}]') | last_field)" 5
    refuses 'in the other order; name them with --columns' qdtiles -q --work tiles a.csv b.csv
    equal "$(echo '[{"id":"A","lat":5,"lon":7,"k":1}]' | qdexport -q --part rows --to csv | xargs)" 'id,lat,lon,k A,5,7,1'
}

@test "a further coordinate has the rules and messages of x and y" {
    printf 'x,y,name,z\n1,2,A,3\n\n4,5,B,NA\n6,7,C,1e999\n' > bad.csv
    refuses "bad.csv:4: column 4 ('z'): 'NA' is not a number; correct it" pts2qt --dimensions 3 bad.csv
    refuses "bad.csv:5: column 4 ('z'): '1e999' is too large" pts2qt --dimensions 3 --where name!=B bad.csv
    equal "$(pts2qt --dimensions 3 --skip-invalid bad.csv 2> warnings | figure points)" 1
    warned 'bad.csv:4: skipped 2 rows'
    printf 'x;y;z\n1.5;2.5;3,5\n' | refuses 'has the other decimal mark' pts2qt --dimensions 3
    printf '[{"x":1,"y":2,"z":3},\n{"x":1,"y":2,"z":"a"}]' | refuses 'stdin:2: column 3' pts2qt --dimensions 3
    equal "$(printf 'x;y;z\n0,5;2;1.234\n' | pts2qt --dimensions 3 2> warnings | figure max_z)" 1234
    warned 'stdin:2: a mark before three digits is read as grouping'
}

@test "heights have the file's decimal mark, unless they can only have the other" {
    height() { printf %b "$1" | pts2dt -q "${@:2}" | dtsample --at <(echo 0 0) 2> warnings | column 3; }
    equal "$(height 'x;y;z\n0;0;1,234\n9;0;2,000\n0;9;3,000\n')" 1.234
    equal "$(height 'x;y;z\n0;0;1,234\n9;0;2,000\n0;9;3,000\n' --decimal .)" 1234
    equal "$(height 'x;y;z\n0;0;1.234\n9,5;0;2.5\n0;9;3\n')" 1.234
    equal "$(height 'x;y;z\n0;0;1.234\n9,5;0;2\n0;9;3\n')" 1234
    printf 'x;y;z\n0,5;0;1,234\n' > commas
    printf 'x,y,z\n9,0,2.125\n0,9,3.125\n' > points
    pts2dt commas points | refuses "ambiguous whether the commas in 'z' mark decimals" dt2raster --cell 1
}

@test "added columns come back with the table's decimal mark" {
    equal "$(printf 'x;y\n0,5;1\n2;1\n' | pts2qt | qt2knn --append | qdexport --part rows --to csv | xargs)" \
        'x;y;kth_distance;mean_distance 0,5;1;1,5;1,5 2;1;1,5;1,5'
    equal "$(printf '1 2 a\n' | pts2qt | qt2dbscan --distance 1 --min-samples 1 | qdexport --part rows --to csv | xargs)" \
        'x,y,column3,cluster,core 1,2,a,1,1'
}

@test "rows that come back are never formulas" {
    equal "$(printf 'n,x,y\n=A1,1,2\n-,3,4\n' | qdexport --part rows --to csv 2> warnings | tr '\n' ' ')" "n,x,y '=A1,1,2 -,3,4 "
    warned 'got an apostrophe in front: 1'
}

@test "--fields chooses attributes, and other options may use the rest" {
    printf 'a,x,b,y,c\n1,2,3,4,5\n6,7,8,9,0\n' > table
    equal "$(pts2dt --fields c,a --where b=3 table | section points)" $'2 4\t5\t1'
    equal "$(pts2dt --fields all table | section columns)" 'a|b|c'
    equal "$(pts2dt table | qdexport --part rows --fields c,a --to csv | sed -n 1p)" a,x,y,c
    equal "$(qdexport --fields c --z b --to wkt table | sed -n 2p)" '"POINT Z (2 4 3)",0,5'
    refuses "there is no column 'd'" pts2dt --fields d table
}

@test "options know the user's names for the coordinates" {
    printf 'PC2,PC3,PC1\n1,2,3\n4,7,6\n' > table
    equal "$(pts2qt --dimensions 3 --where 'PC1>4' table | section points)" $'6 4\t7'
    cmp <(qddraw --dimensions 3 --axes PC3,PC1 table) <(qddraw --dimensions 3 --axes 3,1 table)
    equal "$(printf 'x,y\n1,9\n7,2\n' | pts2dt --columns y,x --where 'x>5' | section points)" '2 7'
}

@test "the numbers of a pandas header are all names or all places" {
    awk 'BEGIN { print "0,1,2,3"; for (i = 1; i < 6; i++) print 10 + i "," 20 + i "," 30 + i "," 40 + i }' > frame
    equal "$(pts2qt -q --columns 0,2,3 frame | section points | cut -d '|' -f 1)" $'11 31\t41\t21'
    refuses 'as pandas numbers its columns, use --columns 0,1; if it is a point, --columns 1,2' pts2dt frame
    equal "$(pts2dt --columns 0,1 frame | figure points) $(pts2dt --columns 1,2 frame | figure points)" '5 6'
    sed '2,$s/,/.5,/g' frame | pts2dt --columns 1,2 2> warnings
    warned "the one named '1' is at place 2"
}

@test "scaling gives the values of its definition, and a second file gets the same" {
    printf 'a,b,c\n1,10,4\n5,70,4\n' > table
    ptsproject --scale standard --dimensions 3 table 2> warnings > scaled
    warned "'c' does not vary"
    equal "$(section scaling < scaled) $(column 1-3 < scaled)" 'standard|3 2|40 30|4 0 -1,-1,0 1,1,0'
    equal "$(pts2qt scaled | qt2knn --at <(printf 'c,b,a\n4,190,11\n') | last_field)" 5
    equal "$(printf '%s\n' 3e300\ -4e300 0\ 0 | ptsproject --scale unit 2> warnings | column 1,2)" '0.6,-0.8 0,0'
    warned 'stay at the origin: 1'
    pts2qt scaled | refuses 'not scaled alike' qt2knn --at <(ptsproject --scale unit --dimensions 3 -q table)
    refuses 'projected or scaled before' ptsproject --scale unit scaled
}

@test "a join brings several labels, and a radius all its neighbours" {
    printf 'code,town,x,y\nAB,Kai,0,1\nCD,"Ost, 2",9,9\n' | pts2qt > towns
    equal "$(qt2knn --at <(echo 6 5) --label code --label town --to csv towns | tr '\n' '|')" 'point,neighbour,distance,neighbour_town|0,CD,5,"Ost, 2"|'
    equal "$(printf '%s\n' '0 7' '1 7' '3 7' '3 7' '90 7' | pts2qt | qt2knn --distance 2 --append | column 3-5)" '1,1,1 2,1.6666666666666667,3 2,1,2 2,1,2 ,,0'
}

@test "the distance that is advised for a printed one finds its pair" {
    qdgen uniform 12 --dimensions 3 | pts2qt --dimensions 3 > cloud
    while read -r point neighbour distance; do
        qt2knn --distance "$distance" cloud 2> warnings > /dev/null
        qt2knn --distance "$(sed 's/.* //' warnings)" cloud 2> again | grep -c "^$point $neighbour "
        [ ! -s again ]
    done < <(qt2knn cloud | grep -E '[0-9]{16}$')
}

@test "an edge on the sphere is cut at 180 degrees, at its own latitude and height" {
    equal "$(printf 'lon,lat,h\n179,10,0\n183,14,8\n' | ptsproject --sphere | pts2qt | qt2emst | qdexport --to wkt --z h | sed -n '2s/".*(\((.*)\)).*/\1/p')" \
        '(179 10 0,180 11 2),(-180 11 2,-177 14 8)'
    equal "$(printf 'lon,lat\n359.9,5\n' | ptsproject --sphere | qdexport --to wkt | tail -n 1)" '"POINT (-0.1 5)",0'
}

@test "a map keeps neighbours together, and its box may cross 180 degrees" {
    places() { printf '%s\n' lon,lat "$@" | ptsproject --sphere | pts2qt | qt2emst; }
    cmp <(places 178,-17 179.5,-20 -178,-16 | qddraw) <(places 8,-17 9.5,-20 12,-16 | qddraw)
    cmp <(places 178,-17 -178,-16 | qddraw --box 175,-20,-175,-10) <(places 8,-17 12,-16 | qddraw --box 5,-20,15,-10)
    printf '%s\n' lon,lat 2.35,48.85 2.36,48.86 | ptsproject --sphere | pts2qt | refuses 'if the latitude comes first' qt2knn --at <(echo 48.9 2.4)
}

@test "advice leads somewhere" {
    six_points | pts2qt > six.qt
    qt2linkage --link ward --clusters 3 six.qt | refuses 'give that tool --append' qdexport --to csv
    qt2knn six.qt -o near.csv
    equal "$(sed -n 1,2p near.csv | xargs)" 'point,neighbour,distance 0,1,4'
    misused 'would get a plain list' qt2knn six.qt -o near.geojson
    misused 'as with PCA or UMAP' pts2qt --dimensions 10
    printf 'PK\3\4%026d%s' 0 arr_0.npy | refuses 'an .npz archive' pts2dt
    { six_points && printf '%s\n' '4 0' '4 0' '4 0'; } | pts2qt | qt2hdbscan --min-cluster-size 3 2> warnings
    warned 'raise --min-samples to 6 or more'
    printf 'x,y,hag\n1,2,3\n' | qdexport --columns x,y,hag --part points --to csv 2> warnings
    warned 'use --columns 1,2,3'
}

@test "a further axis of an embedding is known by its place" {
    printf 'id,UMAP_4,UMAP_2,UMAP_1,UMAP_3\nA,4,2,1,3\n' > table
    equal "$(pts2qt --dimensions 4 table | section origins | tr '\t' '~')" \
        'axis 1 4 .~UMAP_1|axis 2 3 .~UMAP_2|axis 3 5 .|axis 4 2 .|attribute 0 1 -'
    equal "$(pts2dt table | section points)" $'1 2\tA\t4\t3'
}

@test "attributes that --fields has reordered come back in the table's order" {
    equal "$(printf 'x,y,a,b\n1,2,3,4\n' | pts2dt --fields b,a | qdexport --part rows --to csv | xargs)" 'x,y,a,b 1,2,3,4'
}
