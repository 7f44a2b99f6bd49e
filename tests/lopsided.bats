# Laws on data without level ground, an equator or a symmetry that could hide a swapped pair.
load helpers

@test "lines that lie in a tilted plane leave it a plane, whichever are draped" {
    plane() { awk -v OFS=, -v OFMT=%.17g '{ print $1, $2, 3 * $1 - 7 * $2 + 11 }'; }
    { echo x,y,z && { printf '%s\n' '-1 -1' '2 -1' '2 2' '-1 2' && qdgen uniform 60; } | plane; } | pts2dt > ground
    printf '%s\n' 'LINESTRING Z (0.1 0.2 9.9, 0.9 0.7 8.8)' 'LINESTRING Z (0.3 0.9 5.6, 0.6 0.1 12.1)' > raised
    echo 'LINESTRING (0.05 0.6, 0.95 0.15, 0.8 0.95)' > flat
    dt2cdt -q --split-crossings --lines raised --lines flat ground | qdcheck --pass | qdexport -q --part points --to csv |
        awk -F , 'NR > 1 && ($3 - 3 * $1 + 7 * $2 - 11) ^ 2 > 1e-18 { exit 1 } END { exit NR < 90 }'
}

@test "a line with heights is not draped where one without runs along it, in either order" {
    printf '%s\n' x,y,z 0,0,1 10,0,4 0,10,2 10,10,9 5,4,3 6,9,8 | pts2dt > ground
    echo 'LINESTRING Z (1 6 12, 9 7 16)' > raised
    echo 'LINESTRING (1 6, 9 7)' > flat
    for order in 'raised flat' 'flat raised'; do
        dt2cdt -q --lines "${order% *}" --lines "${order#* }" ground > cdt
        equal "$(figure segments < cdt) $(echo 3 6.25 | dtsample --at - cdt | column 3)" '1 13'
    done
}

@test "--snap leads a segment through the points on both sides, in order, and moves no surveyed one" {
    for way in '1 1' '-1 1' '1 -1' '-1 -1'; do
        turned() { awk -v sx="${way% *}" -v sy="${way#* }" '{ print sx * $1, sy * $2 }'; }
        printf '%s\n' '2 1.04' '4 1.96' '6 3.04' '8 3.96' '5 2.8' '5.02 2.81' '-1 6' '11 -1' | turned | tee survey | pts2dt > dt
        for ends in '0 0|10 5' '10 5|0 0'; do
            tr '|' '\n' <<< "$ends" | turned > line
            dt2cdt -q --snap 0.1 --lines line dt > cdt
            equal "$(section points < cdt | cut -d '|' -f 1-8)" "$(paste -sd '|' survey)"
            contains "$(section segments < cdt | sed 's/[89]/E/g')" '0 1|0 E|1 2|2 3|3 E'
        done
    done
}

# Two places on one meridian, a quarter of the way round the Earth apart: 10,007,557 m.
quarter() { printf '%s\n' lon,lat 37,-23 37,67 | ptsproject --sphere | pts2qt; }

@test "on the sphere a given distance is an arc, and no chord" {
    for case in '10007500 1 2' '10007600 1 1'; do
        read -r distance labels <<< "$case"
        equal "$(quarter | qt2dbscan --distance "$distance" --min-samples 1 | qdexport --part rows --to csv | cut -d , -f 3 | tail -n +2 | xargs)" "$labels"
        equal "$(quarter | qt2linkage --link complete --distance "$distance" | xargs)" "$labels"
        equal "$(quarter | qt2emst | emst2linkage --distance "$distance" | xargs)" "$labels"
    done
}

@test "antipodes are half the way round apart, however their chord is rounded" {
    qdgen uniform 40 | while read -r a b; do
        awk -v a="$a" -v b="$b" 'BEGIN { lon = int(170 * a); lat = int(160 * b) - 80; print lon, lat; print lon - 180, -lat }' |
            ptsproject --sphere | pts2qt | qt2knn | awk '{ printf "%.0f\n", $3 }'
    done > lengths
    equal "$(sort -u lengths)" 20015114
}

@test "an edge is cut at the 180th meridian between the latitudes of its ends" {
    printf '%s\n' lon,lat 179,-10 -177,-30 | ptsproject --sphere | pts2qt | qt2emst | qdexport --to wkt > cut.csv
    equal "$(grep -o -e '180 [-0-9.]*' cut.csv | awk '{ printf "%.0f ", $2 }')" '-15 -15 '
}

@test "a merge at just the height of Ward's limit is made" {
    printf '%s\n' '1 2' '4 6' '90 70' | pts2qt > qt
    equal "$(qt2linkage --link ward --distance 5 qt | xargs) / $(qt2linkage --link ward --distance 4.999 qt | xargs)" '1 1 2 / 1 2 3'
}

@test "the greedy triangulation is that of its definition" {
    for family in uniform clustered coast; do qdgen "$family" 70 --seed 3 -o "$family"; done
    # Here the mesh must be made Delaunay again after an ear is cut, or an edge is missed.
    printf '%s\n' '236 53' '286 67' '34 0' '147 286' '166 300' '0 173' > ear
    for file in uniform clustered coast ear; do
        tee points < "$file" | pts2dt | dt2graph --rule greedy | section edges | tr '|' '\n' | sort > got
        awk '{ x[NR - 1] = $1; y[NR - 1] = $2 } END { for (a = 0; a < NR; a++) for (b = a + 1; b < NR; b++)
            printf "%.17g %d %d\n", (x[a] - x[b]) ^ 2 + (y[a] - y[b]) ^ 2, a, b }' points | LC_ALL=C sort -g |
            awk 'function side(a, b, c) { return (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]) }
                NR == FNR { x[NR - 1] = $1; y[NR - 1] = $2; next }
                { for (i = 0; i < n; i++) if (side($2, $3, p[i]) * side($2, $3, q[i]) < 0 && side(p[i], q[i], $2) * side(p[i], q[i], $3) < 0) next
                  p[n] = $2; q[n++] = $3; print $2, $3 }' n=0 points - | sort | cmp - got
    done
}

@test "qdtiles notices an input that changes while it is read" {
    qdgen uniform 200 > points
    # shellcheck disable=SC2016  # the job expands it
    refuses 'points: it changed while it was read' qdtiles -q --work tiles --read 'cat; echo 0.3 0.7 >> "$FILE"' points
}
