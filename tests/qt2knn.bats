load helpers

@test "each customer finds its depots" {
    printf '%s\n' name,x,y 'North yard,0,10' South,0,0 Annex,0,0 | pts2qt > qt
    printf '%s\n' name,x,y Ann,0,7 Bob,3,-4 > customers.csv
    equal "$(qt2knn --at customers.csv --label name qt | tr '\t\n' '~|')" 'Ann~North yard~3|Bob~South~5|'
    equal "$(qt2knn --at customers.csv --distance 7 qt | paste -sd '|' -)" '0 0 3|0 1 7|0 2 7|1 1 5|1 2 5'
    equal "$(qt2knn --at customers.csv --distance 4 -k 2 qt)" '0 0 3'
    equal "$(qt2knn --distance 0 qt | paste -sd '|' -)" '1 2 0|2 1 0'
}

@test "qt2knn breaks ties by number, and counts duplicates as neighbours" {
    printf '%s\n' '0 0' '0 5' '3 4' '0 0' '0 0' | pts2qt > five.qt
    equal "$(lines_of qt2knn five.qt)" '0 3 0|1 2 3.1622776601683795|2 1 3.1622776601683795|3 0 0|4 0 0|'
    equal "$(qt2knn -k 3 five.qt | lines_of grep '^[24] ')" '2 1 3.1622776601683795|2 0 5|2 3 5|4 0 0|4 3 0|4 1 5|'
    qt2wspd five.qt | qt2knn -k 3 | cmp - <(qt2knn -k 3 five.qt)
    contains "$(qt2knn -k 9 five.qt 2>&1 > all)" 'only 4 neighbours'
    equal "$(wc -l < all)" 20
    misused 'whole number' qt2knn -k 0
}

@test "neighbours as CSV keep labels as text, and as a graph are drawn" {
    printf '%s\n' name,x,y =1+1,0,0 '"a, b",3,4' c,3,4 d,9,4 | pts2qt > a.qt
    equal "$(qt2knn --label name --to csv a.qt | sed -n 1,2p | paste -sd '|' -)" "point,neighbour,distance|'=1+1,\"a, b\",5"
    equal "$(qt2knn --to graph a.qt | qdcheck --pass | section edges)" '0 1|1 3'
    equal "$(qt2knn --to graph --distance 5 a.qt | section edges)" '0 1'
}

@test "too few neighbours get a warning just when a row lacks one" {
    printf '%s\n' '1 2' '4 6' '9 3' | tee points | pts2qt > qt
    equal "$(qt2knn -k 2 qt 2>&1 > /dev/null)$(qt2knn -k 3 --at points qt 2>&1 > /dev/null)" ''
    contains "$(qt2knn -k 3 qt 2>&1 > /dev/null)" 'only 2 neighbours'
    contains "$(qt2knn -k 4 --at points qt 2>&1 > /dev/null)" 'only 3 neighbours'
}
