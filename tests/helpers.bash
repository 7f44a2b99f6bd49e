# Loaded by every test file. Each test runs in an empty folder with the tools on its PATH.
# shellcheck disable=SC2034,SC2154  # the tests use these variables, and Bats sets the others

bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
BUILD=${QUADREL_BUILD:-$ROOT/build}
PATH=$BUILD/bin:$PATH
export TSAN_OPTIONS=atexit_sleep_ms=0 # or it waits a second for the sleeping helpers
FAMILIES='uniform survey clustered grid tilted circle rings rails parabola spiral nested line repeats extreme fan arches far twins coast'

setup() {
    set -o pipefail
    exec < /dev/null
    cd "$BATS_TEST_TMPDIR" || return
}

# A square, a fifth point close to one corner, and a duplicate.
six_points() { printf '%s\n' '0 0' '4 0' '4 4' '0 4' '4.25 4.125' '4 0'; }

# Points, the long way round, to each kind.
to_dt() { pts2dt "$@"; }
to_ct() { to_dt "$@" | dt2ct "$@"; }
to_cq() { to_ct "$@" | ct2cq "$@"; }
to_qt() { to_cq "$@" | cq2qt "$@"; }
to_wspd() { to_qt "$@" | qt2wspd "$@"; }
to_emst() { to_wspd "$@" | wspd2emst "$@"; }

tools() { for source in "$ROOT"/cmd/*.c; do basename "$source" .c; done; }

# The rows of the sections with this name, joined by '|'.
section() {
    awk -v name="$1" 'NR == 1 { next }
        left { left--; if (wanted) printf "%s%s", (shown++ ? "|" : ""), $0; next }
        { left = $2; wanted = $1 == name }'
}

# Copies a stream, with the rows of one section replaced by the other arguments.
with_rows() {
    local name=$1
    shift
    ROWS=$(printf '%s\n' "$name $#" "$@") awk -v name="$name" 'NR == 1 { print; next }
        left { left--; if (!wanted) print; next }
        { left = $2; wanted = $1 == name; print wanted ? ENVIRON["ROWS"] : $0 }'
}

# Copies a stream without the sections that early releases did not always write.
without_origins() { awk 'NR > 1 && !left-- { left = $2; dropped = $1 == "origins" || $1 == "reading" } !dropped'; }

# These two also fail if the $(...) before them did, which the shell would let pass.
equal() {
    local substituted=$?
    [ "$substituted" = 0 ] && [ "$1" = "$2" ] && return
    printf 'got:      %s\nexpected: %s\nstatus:   %s\n' "$1" "$2" "$substituted" >&2
    return 1
}

contains() {
    local substituted=$?
    [ "$substituted" = 0 ] && [[ $1 == *"$2"* ]] && return
    printf 'got:      %s\nexpected: ...%s...\nstatus:   %s\n' "$1" "$2" "$substituted" >&2
    return 1
}

# exits STATUS TEXT COMMAND...: the command ends so, says TEXT, and writes no whole stream.
# Input that it leaves is drained, or the stage before it could die of SIGPIPE.
exits() {
    local expected=$1 text=$2 got=0
    shift 2
    "$@" > refused.out 2> refused.err || got=$?
    cat > /dev/null
    contains "$(cat refused.err)" "$text" && equal "$got" "$expected" && [ "$(tail -n 1 refused.out)" != end ]
}
refuses() { exits 1 "$@"; }
misused() { exits 2 "$@" < /dev/null; }

# reported NAME COMMAND...: the count with this name that the command prints under -v.
reported() {
    local name=$1
    shift
    "$@" -v 2>&1 > /dev/null | sed -n "s/^[a-z0-9]*: $name \([0-9]*\)\$/\1/p"
}

# The lines of samples.txt, and the files that they name, with about this many points.
samples() { grep -v '^#' "$ROOT/tests/samples.txt"; }
make_sample_inputs() {
    local count=$1
    { qdgen clustered $((count * 6 / 7)) && qdgen grid $((count / 7)); } |
        awk 'BEGIN { print "name,x,y,z" } { print "P" NR "," $1 "," $2 "," NR % 7 }' > points.csv
    pts2dt points.csv | tee dt | dt2ct --with-dt | tee ct | ct2cq | tee cq | cq2qt | tee qt | qt2wspd |
        tee wspd | wspd2emst > emst
    graph2mst dt > graph
    pts2qt --dimensions 3 points.csv > space
    qdtiles -q --work tiles --tile-points $((count / 2)) --to emst points.csv > /dev/null
    qdgen uniform "$count" > degrees
    { qdgen coast $((count / 4 + 3)) && echo '>' && qdgen uniform 6; } > ring
    qdgen rings $((count / 20 + 2)) | pts2qt | qt2wspd -e 0.25 > fine.wspd
    qdgen grid "$count" | tee lattice | sed 's/$/ 0.5/' | tee discs | discs2guide > guide
    awk 'NR <= 50 { print "near", $0; print "del", $0; print "closest" }' lattice > commands
    awk -v n="$count" 'BEGIN { side = int(2 * sqrt(n)); print "P1", side, side
        for (state = 1; i++ < side * side;) print (state = state * 16807 % 2147483647) % 25 ? 0 : 1 }' | tee image | pbm2rq > rq
    rqdilate -r 1.25 --quadtree rq > sq
}

# figure NAME: that line of qdstat, for the stream on standard input.
figure() { qdstat | sed -n "s/^$1 //p"; }

# reads INPUT ROWS [OPTION]...: the input, a printf format, gives these rows, with ~ for tab.
reads() {
    local input=$1 rows=$2
    shift 2
    printf %b "$input" | pts2dt "$@" > got 2> warnings
    equal "$(section points < got | tr '\t' '~')" "$rows"
}

rejects() {
    local input=$1 text=$2
    shift 2
    printf %b "$input" | refuses "$text" pts2dt "$@"
}

warned() { contains "$(cat warnings)" "$1"; }

# What the tests of several tools use.
# The values of one column of a pts stream, by its number in the CSV.
column() { qdexport --part points --to csv | tail -n +2 | cut -d , -f "$1" | paste -sd ' ' -; }
lines_of() { "$@" | tr '\n' '|'; }
# A roof with its ridge at x = 5, 10 high; and level ground, 1 high.
roof() { printf '%s\n' x,y,z 0,0,0 5,0,10 10,0,0 0,10,0 5,10,10 10,10,0 | pts2dt; }
level() { printf '%s\n' x,y,z 0,0,1 10,0,1 0,10,1 10,10,1 | pts2dt; }
# A ring of eight pixels around (2, 2).
ring() { echo P1 5 5 00000 01110 01010 01110 00000 | pbm2rq; }
dot() { echo P1 1 1 1 | pbm2rq; }
# A pyramid on a square, 4 high in the middle.
pyramid() { printf '%s\n' x,y,h 0,0,0 8,0,0 8,8,0 0,8,0 4,4,4 "$@" | pts2dt; }
stat_of() { awk -v name="$1" '$1 == name { print $2 }'; }
# A 3 by 1 rectangle with no diagonal.
frame() { printf '%s\n' OFF '4 1 0' '0 0 0' '3 0 0' '3 1 0' '0 1 0' '4 0 1 2 3'; }
# graph_of 'X Y|X Y...' EDGE...
graph_of() {
    tr '|' '\n' <<< "$1" | pts2dt | dt2emst | with_rows edges "${@:2}" | sed '1s/emst/graph/'
}
located() { tr '|' '\n' <<< "$1" | rqlocate "${@:2}" | paste -sd ' ' -; }

# bytes WIDTH NUMBER...: little-endian.
bytes() {
    local width=$1 number k
    for number in "${@:2}"; do
        for ((k = 0; k < width; k++)); do printf %b "\\0$(printf %o $((k < 8 ? number >> 8 * k & 255 : 0)))"; done
    done
}

# patch FILE PLACE WIDTH NUMBER...
patch() { bytes "${@:3}" | dd of="$1" bs=1 seek="$2" conv=notrunc 2> /dev/null; }
