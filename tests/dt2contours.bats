load helpers

@test "contours close counterclockwise around a hill, and a peak at the level has none" {
    pyramid | dt2contours --z h --interval 2 > map
    equal "$(section lines < map)" '2 5'
    equal "$(section vertices < map)" '2 2|6 2|6 6|2 6|2 2'
    equal "$(pyramid | dt2contours --z h --interval 0.1 | section lines | cut -d '|' -f 3)" '0.3 5'
    with_rows vertices '2 2' '2 2' '6 6' '2 6' '2 2' < map | refuses 'repeats the one before' qdcheck
}
