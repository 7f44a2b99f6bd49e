# Streams that are long enough to be read in chunks and written by splicing.
load helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    qdgen uniform 40000 | pts2dt | tee dt | dt2emst > emst
    pts2qt dt | qt2wspd > wspd
}

made() { cat "$BATS_FILE_TMPDIR/$1"; }

# spoilt KIND LINE...: the stream with an x before those lines.
spoilt() { made "$1" | awk -v lines=" ${*:2} " 'index(lines, " " NR " ") { $0 = "x" $0 } { print }'; }

@test "a reader that is slow to start gets the bytes that were written" {
    made dt | pts2qt | qt2wspd | { sleep 1 && cat; } | cmp - <(made wspd)
}

@test "lines may end in CRLF, and arrive in pieces of any size" {
    made wspd | sed 's/$/\r/' | wspd2emst -j4 | cmp - <(made emst)
    made dt | dd bs=999 2> /dev/null | dt2emst -j4 | cmp - <(made emst)
}

@test "a row may be longer than a chunk" {
    qdgen uniform 30000 | awk 'BEGIN { for (long = "a"; length(long) < 700000;) long = long long }
        { print $1 "," $2 "," (NR % 9000 ? "b" : long) }' | pts2dt -q > dt
    dt2emst -j4 dt | emst2dt -j4 | cmp - dt
    pts2dt -j4 -o again dt
    cmp again dt
}

@test "pairs may come in sections of any size" {
    made wspd | awk '/^pairs/ { within = 1; next } /^end/ { within = 0 }
        within && NR % 3 == 0 { print "pairs 0" } within && NR % 1000 == 0 { print "notes 1\npairs 1" }
        within { print "pairs 1" } { print }' | wspd2emst -j4 | cmp - <(made emst)
}

@test "of several bad rows the first is named, whichever thread finds one first" {
    last=$(($(made wspd | wc -l) - 1))
    for threads in 1 2 8; do
        spoilt dt 20000 26500 33000 39500 | refuses "stdin:20000: expected 'X Y'" dt2emst -j "$threads"
        spoilt dt 75000 90000 105000 | refuses "stdin:75000: expected 'A B C'" dt2emst -j "$threads"
        spoilt wspd $((last - 60000)) $((last - 30000)) "$last" |
            refuses "stdin:$((last - 60000)): expected 'U V'" wspd2emst -j "$threads"
    done
}

@test "no row is passed on from a bad one on" {
    spoilt dt 20000 | refuses 'stdin:20000:' dt2emst -j8
    [ "$(wc -l < refused.out)" -lt 20000 ]
    tail -n +2 refused.out | cmp - <(made dt | sed -n "2,$(wc -l < refused.out)p")
}

@test "a wrong pair is named by its line, far into the stream" {
    line=$(($(made wspd | wc -l) - 5))
    made wspd | sed "${line}s/.*/40000 7/" | refuses "stdin:$line: pair 40000 7 is not well separated" wspd2emst -j4
}

@test "a stream that stops among its pairs is cut short" {
    made wspd | sed -n '1,400000p' | refuses 'stdin:400000: the stream stops before' wspd2emst -j4
}
