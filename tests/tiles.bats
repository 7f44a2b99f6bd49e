# A set in tiles gives the bytes of the whole.
load helpers

# same_as_whole FILE OPTION...
same_as_whole() {
    local file=$1
    shift
    pts2dt -q "$file" > whole.dt
    qdtiles -q --work work "$@" --to dt "$file" | cmp - whole.dt
    qdtiles -q --work work "$@" --to emst "$file" | cmp - <(dt2emst whole.dt)
}

@test "every family, with duplicates, gives the whole triangulation and tree" {
    for family in $FAMILIES; do
        echo "$family"
        { qdgen "$family" 400 && qdgen "$family" 40; } > points
        rm -rf work
        same_as_whole points --tile-points 130
    done
}

@test "one tile, one point a tile, and one point in all" {
    six_points > points
    for size in 9 1; do rm -rf work && same_as_whole points --tile-points "$size"; done
    qdcheck work/00002.cdt
    echo 1 2 > points
    rm -r work
    same_as_whole points
}

@test "several files with odd names and attributes stay one table" {
    printf '%s\n' name,x,y a,0,0 b,4,0 > "it's a.csv"
    # shellcheck disable=SC2016  # the name is not to be expanded
    printf '%s\n' name,x,y '"c, d",1,3' e,5,3 > '$(b) "*".csv'
    qdtiles -q --work "a 'b' \$c" --tile-points 2 --crs EPSG:25832 --to dt ./*.csv | cmp - <(pts2dt --crs EPSG:25832 ./*.csv)
}

@test "a row of totals is known at the end of a long table" {
    awk 'BEGIN { print "name,x,y"; for (i = 0; i < 200000; i++) { printf "%090d,%d,%d\n", i, i % 7, i % 1000; x += i % 7; y += i % 1000 }
        print "Total," x "," y }' > points.csv
    tilecut --work work points.csv 2> messages
    grep -q 'points.csv:200002: the last row is the total' messages
    equal "$(figure points < work/00000.pts)" 200000
}

@test "a long table is read in parts, and its faults keep their lines" {
    qdgen uniform 450000 | awk 'BEGIN { print "x,y,note" } { print $1 "," $2 ",\"a\nb\"" }' > points.csv
    tilecut --work work points.csv
    equal "$(figure points < work/00000.pts)" 450000
    echo 1,x,c >> points.csv
    refuses 'points.csv:900002:' tilecut --work work points.csv
}

@test "the tiles' rasters make the whole raster, and their contours its length" {
    cells() { awk 'FNR == 3 { x = $2 } FNR == 4 { y = $2 } FNR == 2 { rows = $2 }
        FNR > 6 { for (i = 1; i <= NF; i++) if ($i != -9999) print x + i, y + rows - FNR, $i }' "$@" | sort; }
    qdgen uniform 900 | awk '{ print int($1 * 80) / 2, int($2 * 80) / 2, NR % 17 }' > points
    qdtiles -q --work work --tile-points 120 --each 'dt2raster -q --z 3 --cell 1 --duplicates mean' --suffix asc points
    cmp <(cells work/*.asc) <(pts2dt points | dt2raster --z 3 --cell 1 --duplicates mean | cells)
    qdtiles -q --work work --tile-points 120 --each 'dt2contours -q --z 3 --interval 4 | qdstat' points
    equal "$(awk '$1 == "length" { sum += $2 } END { printf "%.6f", sum }' work/*.out)" \
        "$(pts2dt points | dt2contours -q --z 3 --interval 4 | figure length | awk '{ printf "%.6f", $1 }')"
}

# survives_a_kill ENGINE: the command of one tile kills its own job, once.
survives_a_kill() {
    qdgen clustered 2000 > points
    # shellcheck disable=SC2016  # the job expands these
    local each='echo half; if [ "$TILE" = 00003 ] && mkdir killed 2> /dev/null; then kill -KILL "$PPID" "$$"; fi; qdcheck'
    refuses 'a step failed' qdtiles --work work --tile-points 300 --engine "$1" --jobs 2 --each "$each" points
    [ ! -e work/00003.out ]
    same_as_whole points --tile-points 300 --engine "$1" --each "$each"
    contains "$(cat work/00003.out)" 'ok: a correct cdt'
}

@test "with Make, a killed job is made again" { survives_a_kill make; }

@test "with GNU Parallel, a killed job is made again" {
    parallel --version 2> /dev/null | grep GNU > /dev/null || skip 'GNU Parallel is not installed'
    survives_a_kill parallel
}

@test "a full disk leaves no half tile" {
    qdgen uniform 3000 > points
    tilecut --work work --tile-points 2000 points
    (ulimit -f 1 && refuses 'cannot write' tileborder work/00000.pts -o work/00000.border)
    [ ! -e work/00000.border ]
}

@test "changed input or options are noticed" {
    qdgen uniform 100 > points
    qdtiles -q --work work --tile-points 40 points
    refuses 'other input or options' qdtiles --work work --tile-points 41 points
    qdgen uniform 100 --seed 2 > points
    refuses 'other input or options' qdtiles --work work --tile-points 40 points
    misused 'must be dt or emst' qdtiles --work work --to ct points
}

@test "a missing, damaged or foreign tile is named" {
    qdgen grid 100 > points
    qdtiles -q --work work --tile-points 40 points
    qdtiles -q --work other --tile-points 41 points
    sed 's/^1 1$/1 1.5/' work/00000.pts > changed
    refuses 'changed: this tile is damaged' tileborder changed
    refuses '00001.halo: this is tile 1, where tile 0' tilefinish --halo work/00001.halo work/00000.pts
    cp other/00001.border work
    refuses '00001.border: this tile belongs to another job' tilestitch --work work
    rm work/00001.border
    refuses '00001.border: cannot open' tilestitch --work work
}

@test "on a curve the stitch says what it needs" {
    qdgen circle 12000 > points
    qdtiles --work work --tile-points 5000 points 2> warnings
    warned '12000 of the 12000 points are on borders'
}

@test "tileshare and tilejoin give the whole by hand, and name a foreign or cut share" {
    qdgen grid 100 > points
    qdtiles -q --work work --tile-points 40 points
    for tile in work/*.cdt; do tileshare --to dt "$tile" -o "${tile%.cdt}.dt-share"; done
    tilejoin --work work --to dt | cmp - <(pts2dt points)
    pts2dt points | dt2cdt | refuses 'this stream is no tile' tileshare --to dt
    sed '$d' work/00001.dt-share > short
    cp work/00000.dt-share work/00001.dt-share
    refuses '00001.dt-share: this is tile 0, where tile 1' tilejoin --work work --to dt
    cp short work/00001.dt-share
    refuses '00001.dt-share:' tilejoin --work work --to dt
}
