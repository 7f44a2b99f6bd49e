# The height is found once, and every tool takes it.
load helpers

site() { printf '%s\n' "easting,northing,$1" 0,0,100 10,0,100 10,10,100 0,10,100 5,5,102; }
# shellcheck disable=SC2120  # it may get options
net() { dtvolume -q --level 100 "$@" | awk '$1 == "net" { printf "%.4f", $2 }'; }
cells() { tail -n +7 | xargs; }

@test "a column that is named like a height serves every tool" {
    for name in 'Elevation (m)' height Z_m Höhe; do
        equal "$(site "$name" | pts2dt | dt2ct | ct2cq | cq2qt | qt2dt | net)" 66.6667
        equal "$(site "$name" | qdexport --to las | column 3)" '100 100 100 100 102'
        equal "$(site "$name" | pts2dt | qdexport --to obj | sed -n 5p)" 'v 5 5 102'
    done
    equal "$(site h | tail -n +2 | pts2dt | net)" 66.6667
    equal "$(site depth | pts2dt | section vertical)" 'column 3|direction down'
    equal "$(printf '%s\n' x,y,level 0,0,high 1,0,low | qdexport --to obj | xargs)" 'v 0 0 0 v 1 0 0'
}

@test "two candidates are refused where one is needed, and the choice is carried" {
    site height | sed '1s/$/,alt/; 2,$s/$/,7/' | pts2dt > both
    misused "'height' and 'alt' could both be the heights" dtvolume --level 0 both
    misused 'could both be the heights' qdexport --to obj both
    equal "$(dt2cdt --z height --max-edge 20 both | net)" 66.6667
}

@test "a cloud is searched in space, a table of sites on the map, and the plane once chosen stays" {
    printf '%s\n' x,y,z 0,0,0 3,0,4 > cloud
    equal "$(pts2qt cloud | qt2knn | xargs)" '0 1 5 1 0 5'
    equal "$(sed 1s/z/elevation/ cloud | pts2qt | qt2knn | xargs)" '0 1 3 1 0 3'
    equal "$(tail -n +2 cloud | pts2qt | qt2knn | xargs)" '0 1 5 1 0 5'
    equal "$(printf '%s\n' PC1,PC2,PC3,PC4 0,0,0,0 1,2,2,4 | pts2qt | qt2knn | xargs)" '0 1 5 1 0 5'
    equal "$(pts2qt --dimensions 2 cloud | qtthin --distance 1 | ptsgroup | column 4)" 1.5
    equal "$(pts2dt cloud | ptsgroup | column 5)" 2.5
    printf '%s\n' '0.5 0.5 1.5 7' '2.5 1.5 0.5 9' | refuses '4 columns could be coordinates' pts2qt
    sed '3s/4$/-9999/' cloud | refuses 'stands for no data' pts2qt
}

@test "a mesh is not written back without its faces" {
    roof | qdexport -o roof.ply
    refuses 'add --part points' qdexport roof.ply --to obj
    equal "$(qdexport roof.ply --part points --to obj | sed -n 2p)" 'v 5 0 10'
}

@test "marks of missing heights and noise are left out of rasters and figures" {
    printf '%s\n' x,y,z,classification 1,1,5,2 2,2,-9999,2 3,3,32767,2 4,4,798,7 5,5,6,5 6,6,900,18 > scan.csv
    equal "$(pts2raster --cell 10 --value mean scan.csv | cells)" 427.25
    equal "$(ptsgroup --dimensions 2 --of z scan.csv | column 5,6)" 5,900
    grep -vE '9999|32767' scan.csv | qdexport -o scan.las
    equal "$(pts2raster --cell 10 scan.las | cells) $(pts2raster --cell 10 --where 'classification<9' scan.las | cells)" '6 798'
    equal "$(pts2raster --cell 10 --fields z scan.las | cells) $(pts2dt scan.las | pts2raster --cell 10 | cells)" '6 6'
    equal "$(pts2raster --cell 10 --z 4 scan.las | cells)" 5
    refuses "'intensity', 'return_number', 'number_of_returns'" pts2raster --cell 10 --z intensty scan.las
    equal "$(qdstat scan.csv | tail -n 6 | xargs)" 'min_height 5 max_height 900 class_2 3 class_5 1 class_7 1 class_18 1'
}

@test "a mark stands a tenth apart from all heights, and the advice names its column" {
    deep() { printf '%s\n' "x,y,$1" 0,0,-999 "9,1,$2" 2,8,-500; }
    equal "$(deep z -899.5 | pts2raster --cell 10 --value min | cells)" -999
    equal "$(deep z -899 | pts2raster --cell 10 --value min | cells)" -899
    deep z_m -899 | pts2dt | refuses "with --where 'z_m!=-999'" dt2raster --cell 1
    deep 'z (m)' -899 | pts2dt | refuses "with --where '3!=-999'" dt2raster --cell 1
}

@test "a point on a cell's side, as the user wrote both, is in that cell" {
    awk 'BEGIN { for (i = 0; i < 30; i++) printf "%.1f %.2f\n", -1.2 + i / 10, 4000000.35 }' > tenths
    equal "$(pts2raster --cell 0.1 --origin 0,4000000.05 --value count tenths | cells | tr -d ' ')" "$(printf '1%.0s' {1..30})"
    equal "$(printf '%s\n' '0.29999999999999993 0' '0.3 0' '0.3 0' | pts2raster --cell 0.1 --value count | cells)" '1 2'
}

@test "a drawing's zeros are draped, but a shore at 0 is not" {
    echo 'POLYGON Z ((1 1 0, 9 1 0, 9 9 0, 1 9 0, 1 1 0))' > plot.wkt
    equal "$(site z | pts2dt | dt2cdt --inside plot.wkt | net)" 59.7333
    equal "$(site z | sed 's/,100$/,1/; s/,102$/,4/' | pts2dt | dt2cdt --inside plot.wkt | dtvolume --level 0 | awk '$1 == "net" { printf "%.4f", $2 }')" 85.3333
}

@test "ground beyond the hull is not invented" {
    echo 'POLYGON ((-10 -7, 20 -7, 20 5, -10 5, -10 -7))' > plot.wkt
    site z | pts2dt | dt2cdt --inside plot.wkt | qdcheck --pass > cdt
    equal "$(figure area < cdt) $(net < cdt)" '50 33.3333'
    equal "$(qdexport --to obj cdt | grep -c '^v')" 5
}

@test "a draped boundary takes the height of a breakline that it crosses or runs along" {
    echo 'LINESTRING Z (2 8 101, 8 8 107)' > wall.wkt
    echo 'POLYGON ((3 1, 9 1, 9 9, 3 9, 3 1))' > crossing.wkt
    contains "$(site z | pts2dt | dt2cdt --split-crossings --lines wall.wkt --inside crossing.wkt | section points | tr '\t' '~')" '|3 8~102'
    echo 'POLYGON ((4 8, 6 8, 5 2, 4 8))' > along.wkt
    contains "$(site z | pts2dt | dt2cdt --split-crossings --lines wall.wkt --inside along.wkt | section points | tr '\t' '~')" '|4 8~103|6 8~105|'
    echo 'POLYGON ((4 7, 6 7, 5 9, 4 7))' > near.wkt
    contains "$(site z | pts2dt | dt2cdt --split-crossings --lines wall.wkt --inside near.wkt | section points | tr '\t' '~')" '|4.5 8~103.5'
}

@test "a breakline gives its height to a surveyed point that has none, before anything is draped" {
    echo 'LINESTRING Z (2 10 104, 18 10 108)' > wall.wkt
    echo 'POLYGON ((5 5, 17 4, 16 8, 5 5))' > plot.wkt
    printf '%s\n' x,y,z 0,0,100 20,1,104 21,20,109 1,19,102 10,10, | pts2dt | dt2cdt --lines wall.wkt --inside plot.wkt > cdt
    contains "$(section points < cdt | tr '\t' '~')" '|5 5~103|'
}

@test "a segment that is snapped through several points is bent by any of them" {
    printf '%s\n' 'LINESTRING (0 0, 10 0)' 'POINT (3 0.05)' 'POINT (7 0)' | poly2cdt --snap 0.1 2> warnings > cdt
    warned 'bent 1 segment'
    equal "$(section segments < cdt)" '0 2|1 3|2 3'
}
