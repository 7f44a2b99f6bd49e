load helpers

@test "a grown pixel has four sides and four quarter circles" {
    dot | rqdilate -r 2 > dot.curves
    equal "$(figure pieces < dot.curves)" 8
    contains "$(section pieces < dot.curves)" 'line 2.5 -0.5 2.5 0.5|arc 2.5 0.5 0.5 2.5 0.5 0.5'
    contains "$(figure area < dot.curves)" 21.566370614
    contains "$(figure length < dot.curves)" 16.566370614
}

@test "a hole shrinks, and closes exactly at its radius" {
    equal "$(ring | rqdilate -r 0 | figure area)" 8
    equal "$(ring | rqdilate -r 0.49999999999999994 | figure holes)" 1
    equal "$(ring | rqdilate -r 0.5 | figure holes)" 0
    equal "$(echo P1 1 1 0 | pbm2rq | rqdilate -r 3 | figure curves)" 0
}

@test "--grid has the pixels at exactly the radius, clipped to the image" {
    echo P1 4 2 1000 0000 | pbm2rq > corner.rq
    rqdilate -r 1.5 --grid corner.rq | cmp - <(echo P1 4 2 1110 1100 | pbm2rq)
    rqdilate -r 0 --grid corner.rq | cmp - corner.rq
    equal "$(rqdilate -r 1e12 --grid corner.rq | figure black_pixels)" 8
}

@test "the widest shape needs no bitmap" {
    printf '%s\n' 'quadrel rq 1' 'params 2' 'width 4294967296' 'height 4294967296' 'blocks 1' '# . . .' end > wide.rq
    rqdilate -r 1000 --quadtree wide.rq | qdcheck --pass > wide.sq
    equal "$(figure pieces < wide.sq)" 8
    equal "$(located '5 2147484647|5 2147484648|4294967295 4294967295' wide.sq)" '1 0 0'
    rqdilate -r 0.25 --grid wide.rq | cmp - wide.rq
}

@test "wrong kinds and options are explained" {
    echo P1 1 1 1 | refuses 'pipe it through pbm2rq first' rqdilate -r 1
    dot | refuses 'but got rq' pts2dt
    misused 'give the radius' rqdilate
    misused '-r must be from 0' rqdilate -r -1
    misused 'exclude each other' rqdilate -r 1 --grid --quadtree
    misused "name the shape's file" rqlocate
}

@test "shapes export and draw" {
    equal "$(echo P1 2 2 0100 | pbm2rq | qdexport --to csv | tr -d '\r' | tail -n 1)" '0.5,-0.5,1,0,1'
    equal "$(ring | rqdilate -r 0 | qdexport --to csv | tr -d '\r' | cut -d , -f 3,4 | sort | paste -sd ' ' -)" \
        '12,9 4,-1 length,area'
    contains "$(dot | rqdilate -r 0 | qdexport --to geojson)" '"LineString"'
    dot | rqdilate -r 1 | refuses 'cannot be written as pbm' qdexport --to pbm
    ring | rqdilate -r 1 --quadtree | qddraw > ring.svg
    for class in blocks border cells curves; do grep -q "class=\"$class\"" ring.svg; done
}

@test "the corners of an exported curve are at the radius from the shape" {
    echo P1 6 3 000000 000000 000001 | pbm2rq | rqdilate -r 3 | qdexport --to wkt | sed -n '2s/.*(\(.*\)).*/\1/p' | tr , '\n' |
        awk 'function beyond(offset) { return offset > 0.5 ? offset - 0.5 : offset < -0.5 ? offset + 0.5 : 0 }
            (beyond($1 - 5) ^ 2 + beyond($2 - 2) ^ 2 - 9) ^ 2 > 1e-20 { wrong = 1 } END { exit wrong || NR < 60 }'
}
