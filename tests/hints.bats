# A tool that gets the wrong kind names a remedy, and the remedy works.
load helpers

# follow INPUT TOOL: runs what the tool advises for this input, if it refuses it for its kind.
follow() {
    local input=$1 tool=$2 advice
    eval "$tool" < "$input" > /dev/null 2> message && return
    advice=$(sed -n "s/.*pipe it through \(.*\) first$/\1 | $tool/p; s/.*; use \(.*\) instead$/\1/p" message |
        sed 's/--dilation D/--dilation 2/; s/-r R/-r 1/')
    [ -n "$advice" ] || return 0
    if grep -q 'if it is a PBM' message; then input=$ROOT/tests/grid/plain.pbm; fi
    echo "$advice < $input" | tee -a followed
    bash -o pipefail -c "$advice" < "$input" > /dev/null
}

@test "every hint leads to a pipeline that runs" {
    printf 'x,y,r\n0,0,1\n4,0,1\n0,3,1\n' > points.csv
    for tool in $(samples | grep -vE '^(qdgen|ptsnear|rqlocate|ptsproject|pts2|discs2|poly2|tile|dtvolume)|paper' | sed 's/ [a-z.]*$//; s/qtbalance.*/qtbalance/; s/dt2cdt.*/dt2cdt/; s/--z z/--z 2/; s/--interval/--levels/;  s/--at degrees/--at points.csv/' | sort -u | tr ' ' '~'); do
        for input in points.csv "$ROOT"/tests/saved/version1.*; do follow "$input" "${tool//\~/ }"; done
    done
    [ "$(wc -l < followed)" -gt 150 ]
    refuses 'pipe it through discs2guide first' pts2qt --guide points.csv points.csv
    refuses 'pipe it through pbm2rq first' rqlocate "$ROOT/tests/grid/plain.pbm"
}

@test "the table of hints has every tool" {
    equal "$(sed -n 's/^    {"\([a-z0-9]*\)",.*/\1/p' "$ROOT/lib/cli/catalogue.c" | sort)" "$(tools | sort)"
}

@test "no hint drops a graph's edges without saying so" {
    refuses 'got graph; use graph2ct --dilation D instead' dt2ct "$ROOT/tests/saved/version1.graph"
    refuses 'to drop its edges and use just its points, pipe it through pts2qt first' qt2knn "$ROOT/tests/saved/version1.graph"
}

@test "the stages after one that fails point to its message" {
    printf '0 0\n1 x\n' > bad
    run --separate-stderr bash -c 'pts2dt bad | dt2ct | pts2qt | pbm2rq'
    # shellcheck disable=SC2154  # Bats sets it
    equal "$(grep -c 'the stage before this one gave nothing; if it failed, the first message says why' <<< "$stderr")" 3
    : > empty
    refuses 'empty:1: the input is empty' dt2ct empty
}
