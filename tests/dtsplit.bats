load helpers

# Points with a class from 0 to 2 as their attribute.
classed() { qdgen "$1" 600 | awk '{ print $0, NR * NR % 7 % 3 }'; }

@test "dtsplit --keep gives the bytes of pts2dt on those rows" {
    seq 0 599 | awk '$1 % 5 != 2' > keep
    for family in $FAMILIES; do
        classed "$family" > points
        awk '(NR - 1) % 5 != 2' points | pts2dt > expected
        pts2dt points | dtsplit --keep keep | cmp - expected
    done
}

@test "--where, --invert and --rest" {
    classed uniform > points
    pts2dt points | dtsplit --where 3=1 --rest rest.dt > chosen.dt
    awk '$3 == 1' points | pts2dt | cmp - chosen.dt
    awk '$3 != 1' points | pts2dt | cmp - rest.dt
    pts2dt points | dtsplit --where 3=1 --invert | cmp - rest.dt
}

@test "--box includes its border, and selections combine" {
    qdgen grid 16 | pts2dt > grid.dt
    equal "$(dtsplit --box 2,1,1,0 grid.dt | section points)" '1 0|2 0|1 1|2 1'
    equal "$(dtsplit --box 1,0,2,1 --where y=1.0 grid.dt | section points)" '1 1|2 1'
}

@test "a duplicate takes the place of a first row that goes" {
    printf '0\n2\n5\n' > keep
    equal "$(six_points | pts2dt | dtsplit --keep keep | section triangles)" '0 2 1'
}

@test "--ids adds source_row, which --where can name" {
    printf '%s\n' '0 0 a' '1 0 b' '5 5 c' | pts2dt | dtsplit --box 1,0,9,9 --ids > got
    equal "$(section columns < got)" 'column3|source_row'
    equal "$(dtsplit --where source_row=2 got | section points)" $'5 5\tc\t2'
}

@test "an empty subset is a valid stream" {
    six_points | pts2dt | dtsplit --box 9,9,9,9 | qdcheck --pass > got
    equal "$(tr '\n' '|' < got)" 'quadrel dt 1|points 0|duplicates 0|triangles 0|hull 0|end|'
}

@test "dtsplit reuses the triangles that stay" {
    qdgen grid 100 | pts2dt > grid.dt
    equal "$(reported 'triangles reused' dtsplit --box 0,0,4,9 grid.dt)" 70
}

@test "bad selections are refused" {
    six_points | pts2dt > six.dt
    printf '1\n6\n' > keep
    refuses "keep:2: '6' is not a point number" dtsplit --keep keep six.dt
    refuses "no column 'class'" dtsplit --where class=2 six.dt
    misused 'choose the points' dtsplit six.dt
    misused 'X0,Y0,X1,Y1' dtsplit --box 1,2,3 six.dt
    misused 'cannot both go' dtsplit --box 0,0,1,1 -o same --rest ./same six.dt
    [ ! -e same ]
}

@test "--where compares numbers, may be repeated, and passes no missing value" {
    printf 'x;y;z;a<b\n0;0;1,5;p\n1;0;2;q\n2;0;;p\n3;0;NaN;q\n4;0;10;p\n' | pts2dt > some.dt
    kept() { dtsplit "$@" some.dt | section points | tr '|' '\n' | cut -c 1 | paste -sd ' ' -; }
    equal "$(kept --where 'z<2')/$(kept --where 'z<=2')/$(kept --where 'z > 2')/$(kept --where 'z>=2')" '0/0 1/4/1 4'
    equal "$(kept --where 'z!=2.0')" '0 4'
    equal "$(kept --where '4!=p' --where 'x<3')" 1
    equal "$(kept --where 'a<b=q')" '1 3'
    misused 'and a number' dtsplit --where 'z<=high' some.dt
    printf 'x y z\n0 0 1,234\n' | pts2dt | refuses 'ambiguous whether the commas' dtsplit --where 'z>2'
}

@test "= takes plain numbers by value, codes by text, and lists" {
    printf '%s\n' x,y,class 0,0,2.000000 1,0,2 2,0,002 3,0,9 '4,0,"2,9"' 5,0, 6,0,9007199254740993 | pts2dt > some.dt
    kept() { dtsplit -q "$@" some.dt | section points | tr '|' '\n' | cut -c 1 | xargs; }
    equal "$(kept --where class=2)/$(kept --where class=002)/$(kept --where class=2,9)" '0 1/2/0 1 3 4'
    equal "$(kept --where 'class!=2,9')/$(kept --where x=1,3)/$(kept --where class=9007199254740992)" '2 5 6/1 3/'
    dtsplit --where class=7 some.dt 2> warnings | qdcheck
    warned 'no row passes'
}

@test "--where on point input gives the bytes of dtsplit, over several files" {
    qdgen clustered 600 | awk 'BEGIN { print "x,y,class" } { print $1 "," $2 "," (NR < 200 ? 5 : NR % 3) }' > all.csv
    head -n 100 all.csv > trees.csv
    sed 2,100d all.csv > rest.csv
    pts2dt all.csv | dtsplit --where class=1,2 --where 'x>0.1' > expected
    pts2dt --where class=1,2 --where 'x>0.1' trees.csv rest.csv | cmp - expected
    equal "$(qdstat --where class=5 all.csv | grep '^points')" 'points 199'
    for tool in pts2dt pts2qt qdstat qddraw ptsproject 'qdexport --to csv'; do
        $tool --where class=7 all.csv > /dev/null 2> warnings
        warned 'no row passes --where, of 600'
    done
    misused 'rows of the --at file' qt2knn --where class=2
    misused 'or use dtsplit' qdstat --where class=2 expected
}

@test "--where chooses features of a file of shapes" {
    printf '%s\n' name,WKT 'a,"POLYGON ((0 0, 1 0, 0 1))"' 'b,"POLYGON ((5 0, 9 0, 9 4, 5 4), (6 1, 7 1, 7 2, 6 2))"' > plots.csv
    equal "$(poly2cdt --where name=b plots.csv | figure area)" 15
}

@test "the numbers of --keep may be parted by commas, blanks and any line end" {
    printf '0,1\r\n3\t4' > list
    equal "$(six_points | pts2dt | dtsplit --keep list | section points)" '0 0|4 0|0 4|4.25 4.125'
}
