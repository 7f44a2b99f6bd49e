load helpers

@test "graph2ct records both constants, and ct2cq takes its tree" {
    for family in nested clustered spiral extreme; do
        qdgen "$family" 500 | pts2dt | graph2ct --dilation 2 | qdcheck --pass > a.ct
        ct2cq a.ct | cq2qt | cmp - <(pts2qt a.ct)
    done
    equal "$(section params < a.ct)" 'c 8|c2 13'
    equal "$(frame | graph2ct --dilation 1.5 -c 6 | section params)" 'c 4|c2 6'
    graph_of '0 0|1 0|5 5' '0 1' | refuses '2 components' graph2ct --dilation 2
    misused '--dilation' graph2ct
    misused 'must be above 3' graph2ct --dilation 3 -c 3
}

@test "graph2ct takes a hub whose spokes keep doubling" {
    awk 'BEGIN { print 0, 0; for (i = -900; i < 900; i++) printf "%.17g %.17g\n", 2 ^ i * cos(i * 2.4), 2 ^ i * sin(i * 2.4) }' |
        pts2dt > spokes.dt
    mapfile -t spokes < <(seq 1800 | sed 's/^/0 /')
    dt2emst spokes.dt | with_rows edges "${spokes[@]}" | sed '1s/emst/graph/' > hub
    equal "$(qdstat hub | stat_of max_degree)" 1800
    graph2ct --dilation 3 hub | qdcheck
}
