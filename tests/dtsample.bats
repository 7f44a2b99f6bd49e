load helpers

@test "duplicates that differ in height follow the rule" {
    echo 4 4 > peak
    for rule in first:4 min:1 max:7 mean:4; do
        equal "$(pyramid 4,4,7 4,4,1 | dtsample --z h --at peak --duplicates "${rule%:*}" | section points | cut -f 2)" "${rule#*:}"
    done
    pyramid 4,4,4 4,4,7 4,4,1 | dtsample --z h --at peak > pts 2> warnings
    warned '2 duplicates differ in height from the first row in that place, as point 6 from point 4; the first height is used; see --duplicates'
}

@test "a sample outside has no height, and a breakline hides what is behind it" {
    printf '%s\n' '2 2' '9 9' > spots
    equal "$(pyramid | dtsample -q --z h --at spots | section points | tr '\t' '~')" '2 2~2|9 9~'
    printf '%s\n' '0 3.5 9' '8 3.5 9' > wall
    echo 3.9 3.4 > spots
    equal "$(pyramid | dt2cdt --z h --lines wall | dtsample --z h --at spots --interpolate nearest | section points | cut -f 2)" 9
}

@test "a raster may have another origin, and a sample its height above the ground" {
    equal "$(roof | dt2raster --cell 4 --origin 431001,-3 | xargs | cut -d ' ' -f 5-8,17-20)" 'xllcorner -3 yllcorner -3 -9999 6 6 -9999'
    equal "$(roof | dtsample --above --at <(printf 'x,y,z\n4,4,11\n20,20,1\n') -q | section points | tr '\t' '~')" '4 4~11~8~3|20 20~1~~'
    roof | refuses 'own heights' dtsample --above --at <(echo 1 1)
}

# scan SEED WEST: LAS, with ground of class 2.
scan() {
    qdgen uniform 300 --seed "$1" | awk -v west="$2" 'BEGIN { print "x,y,z,classification" } {
        printf "%.2f,%.2f,%.2f,%d\n", west + 100 * $1, 5712000 + 70 * $2, 9 * $1 + NR % 7, NR % 3 ? 2 : 5 }' | qdexport --to las
}

@test "tiles give each row of several files the height that the whole gives it" {
    scan 1 431000 > a.las && scan 2 431100 > b.las
    qdtiles -q --work tiles --tile-points 70 --where classification=2 --each 'dtsample -q --max-edge 15 --above --at ../*.las | qdexport --to csv' a.las b.las
    pts2dt --where classification=2 a.las b.las | dt2cdt --max-edge 15 | dtsample -q --above --at a.las --at b.las | qdexport --to csv > whole
    equal "$(wc -l < whole)" 601
    diff <(sort -u tiles/*.out) <(sort whole)
    equal "$(cat tiles/*.out | grep -cv ^x)" 600
}

@test "a tile does not read a LAS file beside it, and notices bounds that lie" {
    scan 1 431000 > a.las && scan 2 431100 > b.las
    qdtiles -q --work tiles --tile-points 200 a.las b.las
    head -c 400 b.las > cut.las
    equal "$(dtsample --above --fields z --at cut.las tiles/00000.cdt | qdexport --to csv)" x,y,z,z_2,above
    { head -c 179 a.las && head -c 227 a.las | tail -c 48 && tail -c +228 b.las; } > lying.las
    refuses 'outside the bounds in its header' dtsample --at lying.las tiles/00000.cdt
}

@test "the points may be a stream in space" {
    equal "$(printf 'x,y,z\n2,3,9\n2,3,5\n' | pts2qt --dimensions 3 | dtsample --above --at - <(roof) | qdcheck --pass | column 5)" '5 1'
}

@test "natural neighbours are bilinear in a rectangle, where linear heights are not" {
    printf '%s\n' x,y,z 30,-8,1 38,-8,5 30,-4,17 38,-4,3 | pts2dt > saddle
    equal "$(echo 32 -7 | dtsample --interpolate natural --at - saddle | column 3 | xargs printf %.9f)" 4.875000000
}
