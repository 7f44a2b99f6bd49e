load helpers

# The marks of one group of a picture.
group() { sed -n "/<g class=\"$1\"/,/^<\/g>/p"; }

@test "each kind is drawn as its structure" {
    for step in dt:triangles dt:hull ct:clusters cq:cells qt:cells wspd:pairs wspd:sides emst:edges; do
        six_points | "to_${step%:*}" | qddraw | group "${step#*:}" > marks
        grep -qE '^<(path|rect|circle)' marks
    done
}

@test "y points up, at any scale and distance" {
    for corners in '0 0\n1 0\n0 1' '0 0\n5e-324 0\n0 5e-324' '-1e308 -1e308\n1e308 -1e308\n-1e308 1e308' \
        '1e15 1e15\n1000000000000001 1e15\n1e15 1000000000000001'; do
        contains "$(printf %b "$corners" | pts2dt | qddraw | group points)" 'd="M20 780h.01M780 780h.01M20 20h.01"'
    done
}

@test "--box zooms and clips, and --size sets the longer side" {
    printf '%s\n' '0 1' '1e300 1' | to_emst | qddraw --box 0,0,4,2 --size 100 > got
    contains "$(head -n 1 got)" 'width="100" height="50"'
    contains "$(group edges < got)" 'd="M0 25L116 25"'
    misused 'a width and a height' qddraw --box 0,0,0,1
}

@test "several files are layers, in their order" {
    six_points | pts2dt > six.dt
    dt2emst six.dt | qddraw six.dt - --labels > got
    equal "$(sed -n 's/^<g class="\([a-z]*\)".*/\1/p' got | tr '\n' ' ')" 'triangles hull edges points labels '
    equal "$(group labels < got | grep -c '<text')" 5
}

@test "--color has a legend in which text stays text" {
    printf 'x,y,k\n0,0,<b>&\n1,1,"\001"\n' | pts2dt | qddraw --color k > got
    contains "$(group legend < got)" '>&#60;b&#62;&#38;</text>'
    contains "$(group legend < got)" '>�</text>'
    equal "$(group points < got | grep -c '^<path')" 2
    contains "$(qdgen grid 400 | pts2dt | qddraw --color y | group legend)" '>18</text>'
}

@test "many small marks are merged, and that is said" {
    qdgen uniform 60000 | pts2dt | qddraw --size 200 --labels > got 2> said
    contains "$(cat said)" 'small marks into pixels'
    contains "$(cat said)" 'no labels'
    [ "$(wc -c < got)" -lt 2000000 ]
}

@test "more than ten clusters get their own colours, and noise is grey" {
    { qdgen grid 25 && qdgen grid 25 && echo 9 9; } | pts2qt | qt2dbscan --distance 0.5 --min-samples 2 | qddraw --color cluster > svg
    equal "$(grep -c '^<path stroke=' svg)" 26
    contains "$(cat svg)" '<path stroke="#b8bdc4"'
}

@test "pictures fill polygons, colour contours, and have round legends" {
    printf '%s\n' 'use,wkt' 'farm,"POLYGON ((0 0, 2 0, 0 2))"' 'wood,"POLYGON ((3 0, 5 0, 3 2))"' > fields.csv
    equal "$(qddraw --color use fields.csv | grep -c '<path fill="#')" 2
    qdgen uniform 50 | awk '{ print $0, 123.999 + 31 * NR / 50 }' | pts2dt > a.dt
    equal "$(qddraw --color 3 a.dt | sed -n 's/.*>\([0-9.]*\)<\/text>/\1/p' | xargs)" '125 130 135 140 145 150 155'
    roof | dt2contours --levels 2,4 > lines
    [ "$(qddraw lines | grep 'class="contours"' | grep -o 'stroke="#[0-9a-f]*' | sort -u | wc -l)" -ge 2 ]
    contains "$(qdexport --to wkt --z level lines)" 'LINESTRING Z (1 10 2,'
}

@test "labels name the nodes too, and keep clear of each other" {
    printf '%s\n' '1 2' '1.01 2' '1.02 2.01' '1 2.015' '9 5' | pts2qt | tee qt | qddraw --labels > got
    equal "$(sed -n 's/.*class="node".*>\(.*\)<.*/\1/p' got | xargs)" "$(seq 5 $((4 + $(figure nodes < qt))) | xargs)"
    awk -F '"' '/^<text/ { for (i = 0; i < n; i++) if ((x[i] - $2) ^ 2 < 49 && (y[i] - $4) ^ 2 < 81) exit 1; x[n] = $2; y[n++] = $4 }' n=0 got
}

@test "--pair shows one pair, and no bell is cut off" {
    pts2qt "$ROOT/examples/fourteen.txt" | qt2wspd > wspd
    equal "$(qddraw --pair 1 wspd | grep -c '<circle')" 2
    equal "$(qddraw --pair 0 --labels wspd | sed -n 's/.*class="node".*>\(.*\)<.*/\1/p' | xargs)" '16 18'
    qddraw wspd | awk -F '"' '/^<svg width/ { width = $2; height = $4 }
        /^<circle/ && ($2 < $6 || $4 < $6 || $2 + $6 > width || $4 + $6 > height) { exit 1 }'
    refuses 'it has 41 pairs' qddraw --pair 41 wspd
    six_points | refuses 'needs a wspd stream' qddraw --pair 0
}
