load helpers

rows() { qdexport --part rows --to csv | tr '\n' '|'; }

@test "ptsgroup gives each value its position and figures, in order of first appearance" {
    printf '%s\n' tree,north,east,h b,1,2,1 a,8,9,5 b,9,8,7 b,5,5,NA b,5,5,4 > trees.csv
    equal "$(ptsgroup --by tree --of h trees.csv 2> warnings | rows)" \
        'tree,north,east,count,radius,min_h,max_h,mean_h,sd_h,sum_h|b,5,5,4,5,1,7,4,2.9999999999999996,12|a,8,9,1,0,5,5,5,,5|'
    warned "1 of the 5 rows have no number in 'h'"
}

@test "without --by all rows are one group, in any dimension" {
    equal "$(printf '%s\n' x,y,z 1,2,3 3,6,7 | ptsgroup --dimensions 3 --of y | rows)" \
        'x,y,z,count,radius,min_y,max_y,mean_y,sd_y,sum_y|2,4,5,2,3,2,6,4,2.8284271247461903,8|'
}

@test "sums lose no small terms, and do not overflow" {
    equal "$(printf '%s\n' x,y,v 0,0,1e17 0,1,3 0,2,-1e17 | ptsgroup --of v | column 7,9)" 1,3
    equal "$(printf '%s\n' 1.5e308\ 1 1.7e308\ 3 | ptsgroup | column 1,2)" 1.6e308,2
}

@test "on the sphere a group may lie across the 180th meridian, or around a pole" {
    printf '%s\n' g,lon,lat a,179,-17 a,-177,-17 b,30,80 b,-150,70 > places.csv
    equal "$(ptsproject --sphere places.csv | ptsgroup --by g | qdexport --part rows --to csv |
        awk -F , 'NR > 1 { printf "%s %.3f %.3f %.0f|", $1, $2, $3, $5 }')" 'a -179.000 -17.010 212669|b -150.000 85.000 1667926|'
}

@test "groups of projected or scaled rows keep the user's coordinates" {
    equal "$(printf '%s\n' lon,lat 11,47 11,48 | ptsproject | ptsgroup | qdexport --part rows --fields count --to csv | tail -n 1)" 11,47.5,2
    equal "$(printf '%s\n' age,pay 20,900 50,100 | ptsproject --scale standard | ptsgroup | qdexport --part rows --fields count --to csv | xargs)" \
        'age,pay,count 35,500,2'
}

@test "no rows make no groups" {
    equal "$(printf 'x,y,g\n1,2,a\n' | ptsgroup -q --where g=b --by g | figure points)" 0
}

@test "the degrees of a group in UTM are averaged across the 180th meridian" {
    printf '%s\n' lon,lat 179.5,-17 -179,-17 | ptsproject -q | ptsgroup | qdexport --part rows --to csv > group.csv
    equal "$(awk -F , 'NR == 2 { printf "%.2f %.2f", $1, $2 }' group.csv)" '-179.75 -17.00'
}
