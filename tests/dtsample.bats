load helpers

@test "duplicates that differ in height follow the rule" {
    echo 4 4 > peak
    for rule in first:4 min:1 max:7 mean:4; do
        equal "$(pyramid 4,4,7 4,4,1 | dtsample --z h --at peak --duplicates "${rule%:*}" | section points | cut -f 2)" "${rule#*:}"
    done
    pyramid 4,4,7 | dtsample --z h --at peak > pts 2> warnings
    warned 'see --duplicates'
}

@test "a sample outside has no height, and a breakline hides what is behind it" {
    printf '%s\n' '2 2' '9 9' > spots
    equal "$(pyramid | dtsample -q --z h --at spots | section points | tr '\t' '~')" '2 2~2|9 9~'
    printf '%s\n' '0 3.5 9' '8 3.5 9' > wall
    echo 3.9 3.4 > spots
    equal "$(pyramid | dt2cdt --z h --lines wall | dtsample --z h --at spots --interpolate nearest | section points | cut -f 2)" 9
}

@test "a raster may have another origin, and a sample its height above the ground" {
    equal "$(roof | dt2raster --cell 4 --origin 431001,-3 | xargs | cut -d ' ' -f 5-8,17-20)" 'xllcorner -3 yllcorner -3 -9999 6 6 -9999'
    equal "$(roof | dtsample --above --at <(printf 'x,y,z\n4,4,11\n20,20,1\n') -q | section points | tr '\t' '~')" '4 4~11~8~3|20 20~1~~'
    roof | refuses 'own heights' dtsample --above --at <(echo 1 1)
}
