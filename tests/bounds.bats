#!/usr/bin/env bats
# The bounds, as step counts on the inputs that once beat them.

load helpers

# grows_linearly FAMILY PREPARATION COMMAND...: ten times the points take under 14 times the steps.
grows_linearly() {
    local family=$1 preparation=$2 count steps=()
    shift 2
    for count in 5000 50000; do
        qdgen "$family" "$count" | eval "$preparation" > input
        steps+=("$(reported steps "$@" input)")
    done
    echo "$family: ${steps[*]}"
    [ "${steps[1]}" -gt "${steps[0]}" ]
    [ "${steps[1]}" -lt $((14 * steps[0])) ]
}

@test "pts2dt leaves the grid's cuts when they are lopsided" {
    qdgen fan 40000 > points
    [ "$(reported steps pts2dt points)" -lt $((40000 * 120)) ]
    pts2dt points | qdcheck
}

@test "emst2dt follows the tree in nearly linear steps" {
    for family in uniform arches circle line; do
        grows_linearly "$family" 'pts2dt | dt2emst' emst2dt --method paper
    done
    qdgen arches 100000 | pts2dt | tee dt | dt2emst > emst
    [ "$(reported steps emst2dt emst)" -lt $((100000 * 100)) ]
    emst2dt emst | cmp - dt
    emst2dt --method paper emst | cmp - dt
}

@test "the paper's method needs its tree: without a true one it takes far more steps" {
    qdgen uniform 50000 | pts2dt | dt2emst > emst
    awk '/^edges/ { print; for (i = 0; i < $2; i++) print i, i + 1; print "end"; exit } 1' emst > useless
    [ "$(reported steps emst2dt --method paper emst)" -lt $((50000 * 26)) ]
    [ "$(reported steps emst2dt --method paper useless)" -gt $((50000 * 26 * 2)) ]
}

# per_point NAME POINTS COMMAND...: the count that the command reports, for each hundred points.
per_point() { echo $((100 * $(reported "$1" "${@:3}") / $2)); }

@test "the deterministic way takes level steps, or steps that follow the pairs" {
    for family in rails fan twins circle grid; do
        steps=() pairs=()
        for count in 20000 200000; do
            qdgen "$family" "$count" | pts2qt > qt
            steps+=("$(per_point steps "$count" qt2dt --method deterministic qt)")
            pairs+=("$(per_point pairs "$count" qt2wspd -e 0.25 qt)")
        done
        echo "$family: ${steps[*]}, ${pairs[*]}"
        [ "$family" = grid ] || pairs=(1 1)
        [ $((10 * steps[1] * pairs[0])) -lt $((11 * steps[0] * pairs[1])) ]
    done
}

@test "red points with many neighbours are put aside, and merged in" {
    awk 'BEGIN { for (i = 0; i < 3000; i++) print i, i * i / 1e6; for (i = 0; i < 3000; i += 70) print i + 0.5, 150 + i / 99 }' | pts2dt > dt
    dt2emst dt > emst
    emst2dt -v --method deterministic emst 2> log | cmp - dt
    grep -q 'per cent of them inserted 9[0-9]$' log
    seq 0 3 3040 > kept
    dtsplit --keep kept --method deterministic dt | cmp - <(dtsplit --keep kept dt)
}

@test "the deterministic way refuses a tree that would mislead it" {
    printf '0 0\n9 1\n4 2\n5 -1\n' | pts2dt | dt2emst > emst
    with_rows edges '0 1' '0 2' '0 3' < emst | refuses 'edge 0 1 cannot be in the minimum spanning tree' emst2dt --method deterministic
    with_rows edges '0 1' '0 2' '0 3' < emst > star
    emst2dt star | cmp - <(emst2dt emst)
    qdgen circle 8 | pts2dt | dt2emst | with_rows edges '0 '{1..7} | refuses 'a seventh edge at a point' emst2dt --method deterministic
    qdgen circle 4 | pts2dt | dt2emst | with_rows edges '0 1' '0 2' '1 2' | refuses 'cycle' emst2dt --method deterministic
}

@test "cq2qt takes level steps when every cluster lies across a border" {
    steps=()
    for side in 71 224; do
        awk -v n="$side" 'BEGIN { for (i = 0; i < 4 * n * n; i++)
            printf "%.17g %.17g\n", int(i / 4) % n + (i % 2 - 0.5) / 512, int(i / 4 / n) + (i % 4 > 1 ? 1 : -1) / 1024 }' > points
        to_cq < points > cq
        cq2qt cq | cmp - <(pts2qt points)
        steps+=("$(per_point steps $((4 * side * side)) cq2qt cq)")
    done
    echo "${steps[*]}"
    [ $((10 * steps[1])) -lt $((11 * steps[0])) ]
}

@test "searches prune where rounded distances tie" {
    grows_linearly far 'pts2qt | qt2wspd' wspd2emst
    grows_linearly far pts2qt qt2knn -k 3
    grows_linearly far 'pts2qt | qt2wspd' qt2knn -k 3 --method paper
}

@test "neighbours from the pairs are those from the quadtree" {
    for family in $FAMILIES; do
        qdgen "$family" 500 | pts2qt | qt2wspd > wspd
        qt2knn -k 4 --method paper wspd | cmp - <(qt2knn -k 4 wspd)
    done
}

@test "a shift skips empty levels" {
    for family in twins spiral; do
        qdgen "$family" 4000 | pts2qt > qt
        [ "$(reported steps qtbalance --square -1e7,-1.1e7,3.3e7 qt)" -lt $((4000 * 150)) ]
    done
}

@test "a guide stays linear when samples cross an axis" {
    awk 'BEGIN { for (i = 0; i < 20000; i++) print 3 * (i * 7919 % 20000), -0.25, 1 }' > discs
    discs2guide discs > guide
    awk '{ print $1, 0.25 }' discs > samples
    [ "$(reported steps pts2qt --guide guide samples)" -lt $((20000 * 30)) ]
    pts2qt --guide guide samples | cmp - <(pts2qt samples)
}

@test "a guide's steps follow the logarithm of the depth, for discs of unequal sizes" {
    # Each layer has disjoint discs of its own size, so no point is in more discs than there are layers.
    layered() {
        awk -v n="$1" -v layers="$2" 'BEGIN { srand(1); for (layer = 0; layer < layers; layer++) {
            step = 1.37 ^ (layer % 8); side = int(sqrt(n / layers) / step)
            for (i = 0; i < side * side; i++) {
                x = step * (i % side) + layer / 7; y = step * int(i / side) + layer / 11
                print x, y, 0.49 * step > "discs"; print x + step * (rand() - 0.5) * 0.6, y + step * (rand() - 0.5) * 0.6
            } } }' > samples
        discs2guide discs > guide
        echo $((10 * $(reported steps pts2qt --guide guide samples) / $(wc -l < samples)))
    }
    few=$(layered 20000 8) many=$(layered 200000 8) deep=$(layered 200000 128)
    echo "tenths of steps a disc: $few $many $deep"
    [ "$many" -lt $((few + 10)) ]
    [ "$deep" -lt $((many + 4 * 30)) ]
}

@test "deleting from the closest pair does not search from every point" {
    awk 'BEGIN { for (i = 0; i < 3000; i++) print i * (i + 1) / 2, 0 }' > points
    awk 'NR < 3000 { print "closest"; print "del", $0 }' points > commands
    [ "$(reported recomputations ptsnear points < commands)" -lt $((3000 * 20)) ]
}

@test "pairs that cover the wrong points in the right number are refused" {
    printf '0 0\n1 0\n3 0\n' | pts2qt | qt2wspd | with_rows pairs '0 1' '0 2' '0 1' > wspd
    refuses 'do not cover all points exactly once' wspd2emst wspd
}

@test "qdcheck refuses a cq that cq2qt would" {
    six_points | to_cq | sed 's/^c .*/c 1.5/' > cq
    run -1 cq2qt cq
    run -1 qdcheck cq
}

@test "a rank cannot come twice" {
    printf '1 1 0.5\n' | discs2guide | with_rows ranks '0 1 1 3' | refuses 'given twice' qdcheck
}

@test "a radius without the dilation gives the dilation's answers, also on crowded squares" {
    awk 'BEGIN { srand(1); print "P1 128 128"
        for (i = 0; i < 128 * 128; i++) print ((i % 128 - 60) ^ 2 + (i / 128 - 70) ^ 2 < 700 && rand() < 0.15) }' | pbm2rq > rq
    qdgen grid 16384 > queries
    for radius in 3 13 25.5 40; do
        rqdilate -r "$radius" --quadtree rq > sq
        rqlocate -r "$radius" rq < queries | cmp - <(rqlocate sq < queries)
    done
}

@test "the dilation's steps for a block are level over sizes and radii" {
    for side in 160 1600; do
        awk -v n="$side" 'BEGIN { print "P1", n, n
            for (y = 0; y < n; y++) { row = ""; for (x = 0; x < n; x++) row = row (sin(x / 9 + sin(y / 13)) + sin(y / 7.3 + x / 31) > 1.1); print row } }' | pbm2rq > rq
        blocks=$(section blocks < rq | tr -cd '|' | wc -c)
        for radius in 1.5 15 150; do
            taken=$(per_point steps "$blocks" rqdilate --method paper -r "$radius" rq)
            echo "$side $radius $taken"
            [ $((10 * taken)) -lt $((12 * ${first:=$taken})) ]
            rqdilate --method paper -r "$radius" rq | cmp - <(rqdilate -r "$radius" rq)
        done
    done
}

@test "steps grow as the points do" {
    for points in 1000 10000; do qdgen spiral "$points" | pts2dt | dt2ct --with-dt > "$points.ct"; done
    few=$(reported steps ct2cq --method paper 1000.ct)
    many=$(reported steps ct2cq --method paper 10000.ct)
    [ "$many" -gt $((5 * few)) ]
    [ "$many" -lt $((15 * few)) ]
}

@test "round outlines, lakes, roads and far lines take few steps" {
    qdgen circle 20000 | awk '{ print $0, NR % 7 }' | tee ring | pts2dt > lake.dt
    [ "$(reported steps cdtrefine <(poly2cdt ring))" -lt 3000000 ]
    [ "$(reported steps dt2raster --z 3 --cell 0.1 --interpolate nearest lake.dt)" -lt 400000 ]
    [ "$(reported steps dt2raster --z 3 --cell 0.1 --interpolate natural lake.dt)" -lt 3000000 ]
    awk 'BEGIN { for (i = 0; i < 20000; i++) print i / 5000 - 2, 1.5 + i % 2 / 1000 }' > fence
    [ "$(reported steps dt2cdt --z 3 --lines fence lake.dt)" -lt 10000000 ]
    qdgen uniform 40000 | tee houses | awk '{ print $1, $1 }' | pts2qt > road.qt
    [ "$(reported steps qt2knn --at houses road.qt)" -lt 16000000 ]
    qt2knn --at <(head -n 300 houses) road.qt | cut -d ' ' -f 1,2 | cmp - <(awk 'NR == FNR { at[NR] = $1; next } FNR <= 300 {
        least = 9; for (i = 1; i <= 40000; i++) { d = ($1 - at[i]) ^ 2 + ($2 - at[i]) ^ 2; if (d < least) { least = d; best = i } }
        print FNR - 1, best - 1 }' houses houses)
    [ "$(reported steps qt2dbscan --distance 0.3 --min-samples 20000 <(pts2qt houses))" -lt 90000000 ]
}

# directions COUNT DIMENSIONS RADIUS: points on a sphere; RADIUS is awk, and may use NR and rand().
directions() {
    qdgen uniform "$1" --dimensions "$2" | awk '{ sum = 0; for (k = 1; k <= NF; k++) sum += ($k -= 0.5) ^ 2
        radius = '"$3"'; for (k = 1; k <= NF; k++) printf "%.17g%s", radius * $k / sqrt(sum), k < NF ? " " : "\n" }'
}

# takes_little_more SHAPE COMMAND...: four times the points take under seven times the steps.
takes_little_more() {
    local count steps=()
    for count in 5000 20000; do
        "$1" "$count" > input
        steps+=("$(reported steps "${@:2}" -j1 input)")
    done
    echo "$*: ${steps[*]}"
    [ "${steps[1]}" -gt "${steps[0]}" ]
    [ "${steps[1]}" -lt $((7 * steps[0])) ]
}

@test "a point that is equally far from all others slows no linkage" {
    hub() { directions "$1" 2 'NR > 1' | pts2qt; }
    globe() { directions "$1" 3 'NR > 1' | pts2qt --dimensions 3; }
    for shape in hub globe; do
        for link in complete ward; do takes_little_more "$shape" qt2linkage --link "$link"; done
    done
}

@test "a shell around a core, and a ring around its slanted axis, slow no spanning tree" {
    cored() { directions "$1" 3 'NR % 2 ? 1 : 1e-9 * rand()' | pts2qt --dimensions 3; }
    wheel() {
        directions "$1" 2 1 | awk '{ x = $1; y = $2; z = 0 } NR % 2 { x = y = 0; z = 2 * rand() - 1 }
            { t = 0.6 * z - 0.8 * x; printf "%.17g %.17g %.17g\n", 0.6 * x + 0.8 * z, 0.8 * y - 0.6 * t, 0.6 * y + 0.8 * t }' | pts2qt --dimensions 3
    }
    for shape in cored wheel; do
        takes_little_more "$shape" qt2hdbscan --min-cluster-size 9
        takes_little_more "$shape" qt2emst
        "$shape" 3000 | tee qt | qt2emst > tree
        qt2wspd qt | wspd2emst | cmp - tree
    done
}

@test "a vertex of high degree does not slow the greedy triangulation" {
    comb() { seq 0 "$1" | awk -v n="$1" '{ print $1, $1 ? 0 : n / 3 }' | pts2dt; }
    snail() { seq 0 "$1" | awk -v n="$1" '{ r = $1 ? 1 + $1 / n : 0; printf "%.17g %.17g\n", r * cos(2.5 * $1 / n), r * sin(2.5 * $1 / n) }' | pts2dt; }
    for shape in comb snail; do takes_little_more "$shape" dt2graph --rule greedy; done
}

@test "a graph of too many edges is refused before it is made" {
    qdgen uniform 60000 | pts2qt | refuses 'about 1.8e+09 edges, and the limit is 1e9' qt2knn --distance 5 --to graph
}

@test "an overlong line or a NUL in a pipe is refused before the rest has come" {
    endless() { printf 'x,y\n1,2\n3,' && { tr '\0' "$1" < /dev/zero || true; }; }
    for tool in pts2dt 'pts2raster --cell 1 --to asc'; do
        # shellcheck disable=SC2086  # the tool has its options
        refuses ':3: the line is longer than the limit' $tool <(endless 7)
        # shellcheck disable=SC2086
        refuses ':3: there is a NUL byte' $tool <(endless '\0')
    done
    refuses ':3: the line is longer than the limit' pts2dt --encoding latin1 <(endless 7)
}

@test "a file far larger than memory is refused for its overlong line or its NUL" {
    [ -z "${QUADREL_SANITIZE:-}" ] || skip 'sanitizers need the address space'
    qdgen uniform 250000 > sparse
    dd of=sparse bs=1048576 seek=3000 count=0 2> /dev/null
    (ulimit -v 1000000 && refuses ':250001: there is a NUL byte' pts2dt sparse)
    (ulimit -v 1000000 && refuses ':250001: the line is longer than the limit' pts2dt --encoding latin1 sparse)
}

@test "a table with as many columns as the limit comes back whole" {
    awk 'BEGIN { for (row = 0; row < 4; row++) for (i = 0; i < 100000; i++)
        printf "%s%s", (row ? row * row * (i % 7) + row : i > 1 ? "g" i : i ? "y" : "x"), (i < 99999 ? "," : "\n") }' > wide.csv
    qdexport --to csv wide.csv | cmp - wide.csv
}

@test "figures for very many neighbours are those of their list" {
    qdgen tilted 6000 | sed -n 'p;1~500p' | pts2qt > qt
    qt2knn -k 5900 --append qt | qdexport --part points --to tsv | sed -n '2p;$p' | cut -f 3 > got
    qdexport --part points --to tsv qt | sed -n '2p;$p' | qt2knn -k 5901 --at - qt | awk 'NR % 5901 == 0 { print $3 }' | cmp - got
}
