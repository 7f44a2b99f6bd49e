load helpers

@test "linkage labels stay with their rows under a title and a skipped row" {
    printf '%s\n' '# houses' name,x,y a,0,0 b,, c,9,0 d,1,0 | pts2dt -q --skip-invalid | dt2emst > emst
    equal "$(emst2linkage --clusters 2 --append emst | column 3,4)" 'a,1 c,2 d,1'
}

@test "emst2linkage writes the matrix, or labels" {
    printf '%s\n' '0 0' '9 0' '1 0' '9 2' '9 0' | pts2dt | dt2emst > a.emst
    equal "$(lines_of emst2linkage a.emst)" '1 4 0 2|0 2 1 2|3 5 2 3|6 7 8 5|'
    equal "$(lines_of emst2linkage --clusters 2 a.emst)" '1|2|1|2|2|'
    equal "$(lines_of emst2linkage --distance 1 a.emst)" '1|2|1|3|2|'
    equal "$(lines_of emst2linkage -q --clusters 5 a.emst)" '1|2|3|4|2|'
    misused 'exclude each other' emst2linkage --clusters 2 --distance 1
}
