# Damaged input, failed allocations and signals: no crash, no hang, no harm to files.
load helpers

no_drafts() { equal "$(find . -name '.quadrel*')" ''; }

@test "streams, points, images and commands that are cut or damaged crash nothing" {
    "$BUILD/tests/damage" 300 "$ROOT"/tests/saved/* "$ROOT"/tests/points/* "$ROOT"/tests/grid/*
}

@test "inputs that the fuzzer found stay harmless" {
    "$BUILD/tests/damage" 20 "$ROOT"/tests/fuzz/regressions/*
}

@test "a stream cut anywhere is refused" {
    six_points | to_wspd > whole
    for size in $(seq 1 3 $(($(wc -c < whole) - 2))); do
        head -c "$size" whole > part
        refuses 'wspd2emst: part:' wspd2emst part
    done
}

# Fails each allocation in turn, more sparsely as they go on, until the command gets through.
survives_failed_allocations() {
    local tool=$1 doomed=0 status
    shift
    "$tool" "$@" -q -o expected
    while :; do
        echo old > out
        status=0
        FAIL_ALLOCATION=$doomed "$BUILD/faulty/$tool" "$@" -q -o out 2> message || status=$?
        [ "$status" -ne 0 ] || break
        equal "$status $(< out)" '1 old'
        contains "$(< message)" "$tool: out of memory"
        doomed=$((doomed + 1 + doomed / 3))
    done
    [ "$doomed" -gt 0 ] && cmp out expected && no_drafts
}

@test "any failed allocation is reported, and the old output stays" {
    survives_failed_allocations pts2dt "$ROOT/tests/points/features.geojson"
    survives_failed_allocations pts2qt "$ROOT/tests/points/german.csv"
    for step in dt2ct:dt ct2cq:ct cq2qt:cq qt2wspd:qt wspd2emst:wspd emst2dt:emst qdcheck:cq qddraw:wspd; do
        survives_failed_allocations "${step%:*}" "$ROOT/tests/saved/version1.${step#*:}"
    done
    survives_failed_allocations dtsplit --box 0,0,9,9 "$ROOT/tests/saved/version1.dt"
    survives_failed_allocations pbm2rq "$ROOT/tests/grid/plain.pbm"
    survives_failed_allocations rqdilate -r 1 --quadtree "$ROOT/tests/saved/version1.rq"
}

@test "a signal during -o leaves the old file, and no other" {
    mkfifo pipe
    for signal in TERM HUP; do
        echo old > out
        pts2dt -o out pipe 3>&- &
        exec 4> pipe # returns once the tool, with its draft made, opens its input
        [ -n "$(find . -name '.quadrel*')" ]
        kill -s "$signal" $!
        status=0
        wait $! || status=$?
        exec 4>&-
        equal "$(kill -l "$status") $(cat out)" "$signal old"
        no_drafts
    done
}

@test "a file size limit is reported, and the old file stays" {
    echo old > out
    refuses 'out: cannot write' bash -c 'ulimit -f 8 && exec qdgen uniform 9000 -o out'
    equal "$(cat out)" old
    no_drafts
}

@test "-o may name the input" {
    qdgen uniform 9000 > file
    pts2dt file | dt2emst > expected
    pts2dt file -o file
    dt2emst -o file file
    cmp file expected
}
