load helpers

@test "refinement leaves a sharp corner, and says so" {
    printf '%s\n' '0 0' '100 0' '100 3' | poly2cdt | cdtrefine 2> warnings | qdcheck
    warned 'the input has 1 corner sharper'
    qdgen uniform 100 | pts2dt | cdtrefine --area 1e-9 --max-points 50 2> warnings > cdt
    warned 'raise --max-points'
    equal "$(figure points < cdt)" 150
    misused 'from 0 to 34' cdtrefine --angle 40
}

@test "an area that needs too many points is refused at once" {
    level | refuses 'need about 7.5e+13 points' cdtrefine --area 1e-12
    equal "$(level | cdtrefine -q --area 1e-12 --max-points 50 | figure points)" 54
}

@test "refinement takes heights from the given surface" {
    roof | cdtrefine --area 0.7 | qdexport --to csv --part points |
        awk -F , 'NR > 1 { off = $3 - 10 + 2 * ($1 > 5 ? $1 - 5 : 5 - $1); if (off * off > 1e-18) exit 1 } END { exit NR < 100 || off * off > 1e-18 }'
}

@test "the regions of a .poly file keep their numbers and limits, also through an export" {
    printf '%s\n' '4 2 0 0' '1 0 0' '2 4 0' '3 4 4' '4 0 4' '5 0' '1 1 2' '2 2 3' '3 3 4' '4 4 1' '5 1 3' 0 2 '1 3 1 7 0.1' '2 1 3 -2.5 -1' |
        poly2cdt | tee first.cdt | qdexport --to poly | poly2cdt > again.cdt
    cmp <(qdexport --to ele first.cdt) <(qdexport --to ele again.cdt)
    cdtrefine again.cdt | qdexport --to ele > mesh.ele
    [ "$(awk '$5 == 7' mesh.ele | wc -l)" -ge 80 ]
    [ "$(awk '$5 == -2.5' mesh.ele | wc -l)" -lt 80 ]
    equal "$(awk 'NR > 1 && $5 != 7 && $5 != -2.5' mesh.ele)" ''
}
