# What a release has written stays: promised.txt has commands, each after the checksum of its output.
load helpers

# Rough ground, lines and parcels that have no symmetry, beside the sample inputs.
make_promised_inputs() {
    make_sample_inputs 420
    qdgen uniform 150 --seed 3 | awk 'BEGIN { print "name,x,y,z,cluster" }
        { printf "P%d,%.2f,%.2f,%.2f,%d\n", NR, 431000 + 90 * $1, 5712000 + 55 * $2, 100 + 9 * $1 + NR * NR % 13 / 4, NR % 13 - 1 }' > site.csv
    pts2dt --crs EPSG:25832 site.csv | tee site.dt | dt2ct -c 2 | tee site.ct | ct2cq | tee site.cq | cq2qt | tee site.qt |
        qt2wspd | tee site.wspd | wspd2emst > site.emst
    echo 'LINESTRING Z (431011 5712007 103, 431052 5712031 108, 431078 5712019 111)' > ridge.wkt
    echo 'POLYGON ((431008 5712004, 431083 5712009, 431071 5712049, 431015 5712041), (431030 5712030, 431036 5712031, 431031 5712037))' > plot.wkt
    dt2cdt -q --lines ridge.wkt --inside plot.wkt site.dt > site.cdt
    dt2cdt -q --max-edge 11 site.dt > gaps.cdt
    dt2voronoi site.dt > site.voronoi
    dt2contours --interval 2 site.dt > site.contours
    qtbalance site.qt > site.bq
    head -n 20 site.csv | pts2dt | dt2tq --neighbors 1 > site.tq
    ln -s "$ROOT/tests/saved" "$ROOT/tests/shapes" .
}

# exports STREAM PART...: each part as a table and as geometries.
exports() {
    local part format
    for part in "${@:2}"; do
        for format in csv geojson wkt; do qdexport -q --part "$part" --to "$format" "$1" || return; done
    done
}

# keeps GREP_ARGUMENT...: the commands that match. A failure shows the line as it would be now.
keeps() {
    local sum command count=0
    make_promised_inputs
    while read -r sum command; do
        eval "$command" > result 2> said < /dev/null || { cat said && false; }
        equal "$(cksum < result | cut -d ' ' -f 1) $command" "$sum $command"
        count=$((count + 1))
    done < <(grep -v '^#' "$ROOT/tests/promised.txt" | grep "$@")
    [ "$count" -gt 20 ]
}

@test "generated points and structures keep their bytes" { keeps -vE 'qdexport|exports|qdstat|qddraw'; }
@test "exports and summaries keep their bytes" { keeps -E 'qdexport|exports|qdstat'; }
@test "pictures keep their bytes" { keeps qddraw; }
