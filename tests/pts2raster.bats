load helpers

cells() { tail -n +7 | tr '\n' '|'; }
scan() { printf '%s\n' x,y,z -0.5,2,7 -0.25,2.5,-3 0,2,1 1.5,3,4 1.75,3.5,5 1.25,3.75,12; }

@test "each point is in the cell that has it inside, or on its west or south side" {
    equal "$(scan | pts2raster --cell 1 | xargs)" \
        'ncols 3 nrows 2 xllcorner -1 yllcorner 2 cellsize 1 NODATA_value -9999 -9999 -9999 12 7 1 -9999'
    equal "$(scan | pts2raster --cell 1 --value min --nodata 0 | cells)" '0 0 4|-3 1 0|'
    equal "$(scan | pts2raster --cell 1 --value mean --nodata 0 | cells)" '0 0 7|2 1 0|'
    equal "$(scan | pts2raster --cell 1 --value count | cells)" '0 0 3|2 1 0|'
    equal "$(scan | pts2raster --cell 1 --value count --origin 0.5,0.25 | cells)" '0 1 1|1 0 1|2 0 0|'
}

@test "the cells are those of awk, from any number of files, and align with dt2raster's" {
    qdgen clustered 3000 --seed 4 | awk '{ printf "%.3f %.3f %.2f\n", 431000 + 90 * $1, -5000 + 170 * $2, NR * 37 % 101 - 20 }' > all
    split -l 700 all part
    pts2raster --cell 0.5 --z 3 part* > got
    cmp <(head -n 6 got) <(pts2dt all | dt2raster -q --cell 0.5 --z 3 | sed -n 1,6p)
    diff <(awk 'NR <= 6 { fact[NR] = $2; next } { for (i = 1; i <= NF; i++) if ($i != -9999) print 2 * fact[3] + i - 1, 2 * fact[4] + fact[2] + 6 - NR, $i + 0 }' got | sort) \
        <(awk '{ cell = int(2 * $1) " " int(2 * $2 + 1e5) - 1e5; if (!(cell in top) || $3 > top[cell]) top[cell] = $3 + 0 } END { for (cell in top) print cell, top[cell] }' all | sort)
}

@test "a box keeps its own points, and may have none" {
    equal "$(scan | pts2raster --cell 1 --box 0,2,2,3 2> warnings | cells)" '1 -9999|'
    warned '5 points are outside the box'
    equal "$(scan | pts2raster -q --cell 1 --box 70,2,72,3 --value count | cells)" '0 0|'
    scan | refuses 'give one with --box' pts2raster --cell 1 --where z=99
}

@test "pts2raster refuses what it cannot bin" {
    printf 'x,y,z\n0,0,1\n1,1,\n' > gap.csv
    equal "$(pts2raster --cell 1 gap.csv 2> warnings | cells)" '1|'
    warned 'left out 1 point without a height'
    equal "$(pts2raster --cell 1 --where 'z>-9999' gap.csv | cells)" '1|'
    printf '0 0\n1e12 1\n' | refuses 'use a larger --cell' pts2raster --cell 1 --value count
    echo 1 2 > bare
    misused 'name the column of the heights' pts2raster --cell 1 bare
}

@test "a long table is read the same in parts as whole" {
    awk 'BEGIN { print "x,y,z,note"; print "0,0,1,6\" pipe"
        for (i = 1; i < 100000; i++) printf "%d,%d,1,\"a\n%080d\"\n", i % 97, i % 89, 0 }' > notes.csv
    equal "$(pts2raster -q --cell 1000 --value count notes.csv | tail -n 1 | xargs)" 100000
    awk 'BEGIN { print "x;y;z;note"; for (i = 0; i < 100000; i++) printf "%d;%d;1;%090d\n", i % 97, i % 89, 0
        print "3,5;4,25;7,5;late" }' > late.csv
    equal "$(pts2raster --cell 1000 late.csv | tail -n 1 | xargs)" 7.5
    sed '2s/^0;/1,234;/; $s/.*/3.5;4.25;7.5;late/' late.csv > grouped.csv
    equal "$(pts2raster -q --cell 1000 --value count grouped.csv | tail -n 1 | xargs)" '100000 1'
}

@test "gaps are counted over all files, and a box needs no points" {
    printf '%s\n' x,y,z 1,2,5 2,3, > gap.csv
    contains "$(pts2raster --cell 5 gap.csv gap.csv 2>&1)" 'left out 2 points without a height'
    equal "$(pts2dt -q --where 'z>9' gap.csv | pts2raster --cell 5 --box 5,10,15,15 | xargs)" \
        'ncols 2 nrows 1 xllcorner 5 yllcorner 10 cellsize 5 NODATA_value -9999 -9999 -9999'
}
