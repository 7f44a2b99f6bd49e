# Damaged input, failed allocations and signals: no crash, no hang, no harm to files.
load helpers

no_drafts() { equal "$(find . -name '.quadrel*')" ''; }

@test "streams, points, images and commands that are cut or damaged crash nothing" {
    "$BUILD/tests/damage" 300 "$ROOT"/tests/saved/* "$ROOT"/tests/{points,shapes,grid}/*
}

@test "a shapefile that is cut or damaged crashes nothing" {
    for name in parcels wells roads; do cat "$ROOT/tests/shapefiles/$name".{shp,shx,dbf} > "$name"; done
    "$BUILD/tests/damage" 3000 parcels wells roads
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
    local command=$1 doomed=0 status
    eval "$command -q -o expected"
    while :; do
        echo old > out
        status=0
        FAIL_ALLOCATION=$doomed PATH=$BUILD/faulty:$PATH eval "$command -q -o out" 2> message || status=$?
        [ "$status" -ne 0 ] || break
        equal "$status $(< out)" '1 old'
        contains "$(< message)" "${command%% *}: out of memory"
        doomed=$((doomed + 1 + doomed / 3))
    done
    [ "$doomed" -gt 0 ]
    cmp out expected
    no_drafts
}

@test "every tool has a sample command" {
    equal "$(samples | cut -d ' ' -f 1 | sort -u)" "$(tools | sort)"
}

@test "any failed allocation is reported, and the old output stays" {
    make_sample_inputs 70
    while read -r command; do
        echo "$command"
        survives_failed_allocations "$command"
    done < <(samples)
    for file in "$ROOT"/tests/points/*; do survives_failed_allocations "pts2dt '$file'"; done
}

@test "a signal during -o leaves the old file, and no other" {
    mkfifo pipe
    for signal in TERM HUP; do
        sh -c "kill -s $signal \$\$" && continue # the tests' caller ignores it, as nohup does
        echo old > out
        pts2dt -o out pipe 3>&- &
        exec 4> pipe # returns once the tool, with its draft made, opens its input
        kill -s "$signal" $!
        status=0
        wait $! || status=$?
        exec 4>&-
        equal "$(kill -l "$status") $(cat out)" "$signal old"
        no_drafts
    done
}

@test "a signal that the caller ignores does not end the run" {
    mkfifo pipe
    qdgen uniform 50 > points
    (trap '' HUP && exec pts2dt -o out pipe) 3>&- &
    exec 4> pipe
    kill -s HUP $!
    cat points >&4
    exec 4>&-
    wait $!
    pts2dt points | cmp - out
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
