# Refusals and warnings that need one command each: a new one joins by a line of messages.txt.
load helpers

@test "each command of messages.txt ends as it should, and names the cause" {
    ln -s "$ROOT/tests/points" .
    printf '%s\n' x,y,z 0,0,1 9,0,10 12,5,3 7,11,20 1,8,6 5,5,30 > hill.csv
    pts2dt hill.csv | tee hill.dt | graph2mst > hill.graph
    pts2qt --dimensions 2 hill.csv > hill.qt
    # A stage before the last may end by SIGPIPE.
    set +o pipefail
    wrong=0 count=0
    while IFS='~' read -r expected text command; do
        got=0 text=${text# } count=$((count + 1))
        eval "$command" > /dev/null 2> said < /dev/null || got=$?
        if [ "$got" != "${expected% }" ] || ! grep -qF -- "${text% }" said; then
            echo "$command: status $got: $(cat said)"
            wrong=$((wrong + 1))
        fi
    done < <(grep '^[0-9]' "$ROOT/tests/messages.txt")
    equal "$wrong" 0
    [ "$count" -gt 80 ]
}
