load helpers

answers() { printf '%s\n' "$@" | ptsnear | paste -sd '|' -; }

@test "near and closest follow additions and deletions" {
    equal "$(answers 'near 1 1' closest 'add 5 5' closest 'near 0 0' 'add 9 5' 'add 0 0' closest 'del 9 5' closest)" \
        'none|none|none|5 5|5 5 9 5|0 0 5 5'
}

@test "ties go to the least point, and the grid's corners are exact" {
    equal "$(answers 'add 2 0' 'add 0 2' 'add 4 2' 'near 2 2' closest)" '0 2|0 2 2 0'
    equal "$(answers 'add 0 4294967295' 'add 4294967295 1' 'near 4294967295 4294967295' 'near 0 0')" \
        '4294967295 1|0 4294967295'
}

@test "the points come from any point file, and form a set" {
    printf 'name,y,x\na,1,7\nb,1,7\nc,9,9\n' > sites.csv
    printf 'near 0 0\ndel 7 1\nnear 0 0\ndel 7 1\n' | ptsnear sites.csv > got 2> said
    equal "$(paste -sd '|' got)" '7 1|9 9'
    contains "$(cat said)" '1 of the points repeat others'
    contains "$(cat said)" 'stdin:4: there is no point 7 1 to delete'
}

@test "comments, CRLF and a missing last newline are read" {
    equal "$(printf '# start\r\n\r\nadd\t3  4\r\nnear 0 0' | ptsnear)" '3 4'
}

@test "it answers before its input ends" {
    mkfifo asked told
    ptsnear -e 0.5 < asked > told &
    exec 7> asked 8< told
    printf 'add 3 4\nnear 0 0\n' >&7
    read -r -t 20 first <&8
    printf 'add 1 0\nnear 0 0\n' >&7
    read -r -t 20 second <&8
    exec 7>&- 8<&-
    wait $!
    equal "$first|$second" '3 4|1 0'
}

@test "a bad command gets its line and cause, after the earlier answers" {
    printf 'add 1 1\nnear 0 0\nfind 0 0\n' | refuses "stdin:3: expected 'add X Y', 'del X Y'" ptsnear
    equal "$(cat refused.out)" '1 1'
    echo near 1 | refuses "stdin:1: expected 'near X Y'" ptsnear
    echo closest 1 | refuses "expected 'closest'" ptsnear
    for value in 1.5 -1 4294967296 nan; do
        echo "add $value 0" | refuses "got '$value', but coordinates here are whole numbers" ptsnear
    done
}

@test "points off the grid are refused with a hint" {
    printf '1 1\n2.5 3\n' > points
    refuses "row 2 of the points is '2.5 3'" ptsnear points < /dev/null
    contains "$(cat refused.err)" 'scale and round'
    misused '-e must be 0 or more' ptsnear -e -1
}
