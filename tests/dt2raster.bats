load helpers

@test "a raster has heights on edges, and none outside the region" {
    equal "$(pyramid | dt2raster --z h --cell 2 | tail -n 4 | paste -sd '|' -)" '1 1 1 1|1 3 3 1|1 3 3 1|1 1 1 1'
    echo 'POLYGON ((0 0, 8 0, 0 8))' > half
    for method in linear natural nearest; do
        pyramid | dt2cdt --z h --inside half | dt2raster --z h --cell 2 --nodata -1 --interpolate "$method" > grid
        equal "$(tail -n 4 grid | tr ' ' '\n' | grep -c '^-1$')" 6
    done
}

@test "neighbouring rasters fit" {
    qdgen uniform 500 | pts2dt > dt
    for box in 0,0.33,1,1 0,0,1,0.33; do dt2raster --z 1 --cell 0.02 --box "$box" dt | tail -n +7; done > halves
    dt2raster --z 1 --cell 0.02 --box 0,0,1,1 dt | tail -n +7 | cmp - halves
}

@test "the suffix chooses a GeoTIFF, which ends with its floats" {
    pyramid | dt2raster --z h --cell 4 -o a.tif
    equal "$(head -c 3 a.tif)" 'II*'
    equal "$(tail -c 4 a.tif | od -An -tx1 | tr -d ' ')" 00000040
}

@test "an absurd raster, and a missing height, are refused" {
    pyramid | refuses '8000000 by 8000000 cells' dt2raster --z h --cell 1e-6
    pyramid 1,2, | refuses "is not a number; drop such rows" dt2raster --z h --cell 1
    misused 'either --interval' dt2contours --z h
}

@test "an option names a column in any letter case, and heights default to z" {
    printf '%s\n' x,y,Z,HÖHE 0,0,1,5 4,0,1,5 0,4,1,5 | pts2dt > a.dt
    equal "$(dt2raster --cell 2 a.dt | tail -n 1) / $(dt2raster --cell 2 --z höhe a.dt | tail -n 1)" '1 1 / 5 5'
    printf '%s\n' x,y,Ab,aB 0,0,1,2 | pts2dt | refuses 'are both named' dt2raster --cell 2 --z ab
    six_points | pts2dt > b.dt && misused 'name the column of the heights' dt2raster --cell 2 b.dt
}

@test "a height that means no data is refused, with advice that works" {
    for mark in -9999 -32768 -3.4028234663852886e38; do
        printf '%s\n' '0 0 5' "1 0 $mark" '0 1 6' '1 1 7' > ground
        pts2dt ground | refuses 'stands for no data' dt2raster --cell 1
        equal "$(pts2dt --where "$(cut -d \' -f 4 refused.err)" ground | figure points)" 3
    done
    pts2dt ground | refuses 'no data' qdexport --to obj
    equal "$(printf '%s\n' '0 0 -999' '1 0 -990' '0 1 -700' | pts2dt | dt2raster --z 3 --cell 1 2>&1 > /dev/null)" ''
}

@test "the least float serves as nodata" {
    printf '%s\n' '0 0 5' '4 4 5' '0 4 6' | pts2dt | dt2raster --z 3 --cell 1 --nodata=-3.4028235e38 -o a.tif
    equal "$(tail -c 4 a.tif | od -An -tx1 | xargs)" 'ff ff 7f ff'
}

@test "--max-edge leaves the gaps that dt2cdt does" {
    qdgen uniform 900 | awk 'BEGIN { print "x,y,z" } $1 < 0.3 || $2 < 0.45 { print $1 "," $2 "," 3 * $1 + NR % 5 }' | pts2dt > bent
    for job in 'dt2raster --cell 0.03' 'dt2raster --cell 0.03 --interpolate natural' 'dt2contours --interval 1.5'; do
        $job --max-edge 0.12 bent | tee trimmed | cmp - <(dt2cdt --max-edge 0.12 bent | $job)
        run -1 cmp -s trimmed <($job bent)
    done
}
