load helpers

@test "a row of totals is known at the end of a long table" {
    awk 'BEGIN { print "name,x,y"; for (i = 0; i < 200000; i++) { printf "%090d,%d,%d\n", i, i % 7, i % 1000; x += i % 7; y += i % 1000 }
        print "Total," x "," y }' > points.csv
    tilecut --work work points.csv 2> messages
    grep -q 'points.csv:200002: the last row is the total' messages
    equal "$(figure points < work/00000.pts)" 200000
}

@test "a long table is read in parts, and its faults keep their lines" {
    qdgen uniform 450000 | awk 'BEGIN { print "x,y,note" } { print $1 "," $2 ",\"a\nb\"" }' > points.csv
    tilecut --work work points.csv
    equal "$(figure points < work/00000.pts)" 450000
    echo 1,x,c >> points.csv
    refuses 'points.csv:900002:' tilecut --work work points.csv
}
