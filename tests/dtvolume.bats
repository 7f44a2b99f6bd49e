load helpers

# ground SEED COUNT: rough and tilted, in UTM, over one lopsided quadrilateral.
ground() {
    { printf '%s\n' '0 0' '1 0' '1 1' '0 1' && qdgen uniform "$2" --seed "$1"; } | awk -v seed="$1" 'BEGIN { print "x,y,z" } {
        printf "%.3f,%.3f,%.2f\n", 431000 + 90 * $1, 5712000 + 50 * $2, 100 + 7 * $1 - seed * $2 + NR * seed * 37 % 11 / 3 }'
}
figures() { awk '{ printf "%s%.6f", (NR > 1 ? " " : ""), $2 }'; }

@test "a roof against a slope has the volumes of geometry" {
    equal "$(roof | dtvolume --level 4 | figures)" '100.000000 180.000000 80.000000 100.000000'
    printf '%s\n' x,y,z 0,-5,0 20,-5,40 0,30,0 20,30,40 3,3,6 | pts2dt > slope
    equal "$(roof | dtvolume --against slope | figures)" '100.000000 0.000000 500.000000 -500.000000 0.000000 600.000000'
    equal "$(roof | dtvolume --against <(roof) | xargs)" 'area 100 above 0 below 0 net 0 uncovered 0 uncovered_against 0'
}

@test "swapping the surfaces swaps above and below, and net is the difference over a level" {
    for seed in 1 2 3; do
        ground "$seed" 300 | pts2dt > a && ground $((seed + 3)) 40 | pts2dt > b
        dtvolume a --against b > ab && dtvolume b --against a > ba
        equal "$(figures < ab | cut -d ' ' -f 1-3)" "4500.000000 $(figures < ba | awk '{ print $3, $2 }')"
        equal "$(grep net ab | figures)" "$({ dtvolume --level 103 a && dtvolume --level 103 b; } | stat_of net | xargs | awk '{ printf "%.6f", $1 - $2 }')"
        [ "$(stat_of above < ab | cut -d . -f 1)" -gt 100 ]
        [ "$(stat_of below < ab | cut -d . -f 1)" -gt 100 ]
    done
}

@test "a boundary, a hole and --max-edge limit the region, and the rest is reported" {
    echo 'POLYGON ((1 1, 9 1, 9 7, 1 7, 1 1), (2 2, 4 2, 4 3, 2 3, 2 2))' > site.wkt
    level | dt2cdt -q --inside site.wkt > site
    equal "$(roof | dtvolume --against site 2> warnings | figures)" '46.000000 230.000000 0.000000 230.000000 54.000000 0.000000'
    warned 'does not cover an area of 54, or 54% of the surface'
    ground 1 300 | pts2dt > a && ground 2 200 | pts2dt > b
    cmp <(dtvolume -q --max-edge 9 a --against b | figures) <(dt2cdt --max-edge 9 a | dtvolume -q --against <(dt2cdt --max-edge 9 b) | figures)
    equal "$(roof | dtvolume -q --against <(printf 'x,y,z\n0,0,0\n' | pts2dt) | stat_of uncovered)" 100
}

@test "the figures of tiles add up to those of the whole" {
    ground 1 400 > a.csv && ground 5 90 | pts2dt > b
    qdtiles -q --work tiles --tile-points 60 --each 'dtvolume -q --max-edge 20 --against ../b' a.csv
    equal "$(cat tiles/*.out | awk '{ sum[(NR - 1) % 6] += $2 } END { for (i = 0; i < 6; i++) print i, sum[i] }' OFMT=%.9f | figures)" \
        "$(pts2dt a.csv | dtvolume -q --max-edge 20 --against b | figures)"
}

@test "degenerate families overlay themselves, and each other, without a gap" {
    for family in grid tilted circle rails fan arches; do
        qdgen "$family" 400 | awk '{ print $0, NR % 5 }' | tee points | pts2dt > a
        awk 'NR % 7 { print $1, $2, 9 }' points | pts2dt > b
        dtvolume -q --z 3 a --against a | awk 'NR == 1 { area = $2 } NR > 1 && ($2 / area) ^ 2 > 1e-24 { exit 1 }'
        { dtvolume -q --z 3 b --against a && figure area < b; } | awk '$1 == "area" { area = $2 } NF == 1 { exit (area / $1 - 1) ^ 2 > 1e-12 }'
    done
}

@test "heights in feet over metres give cubic metres" {
    in_unit() { ground 1 9 | pts2dt --crs EPSG:25832 | awk -v unit="$1" '/^points / { print "vertical 1\nunit " unit } 1'; }
    feet=$(in_unit foot | dtvolume --level 0 2> warnings | stat_of net)
    warned 'volumes in cubic metres'
    equal "$(in_unit metre | dtvolume --level 0 | awk -v feet="$feet" '$1 == "net" { printf "%.9f", feet / $2 }')" 0.304800000
}
