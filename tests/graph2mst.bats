load helpers

@test "graph2mst takes graphs, triangulations and meshes" {
    qdgen grid 200 | pts2dt > a.dt
    equal "$(graph2mst a.dt | section edges)" "$(dt2emst a.dt | section edges)"
    equal "$(frame | graph2mst | section edges)" '0 1|0 3|1 2'
    graph_of '0 0|1 0|5 5|6 5' '0 1' '1 0' '2 3' > parted
    contains "$(graph2mst parted 2>&1 > forest)" 'a forest of 2 trees'
    equal "$(section edges < forest)" '0 1|2 3'
}

@test "an OFF mesh is a graph and a list of points, and its faults have lines" {
    equal "$(frame | qdstat | stat_of weight)" 8
    equal "$(frame | sed 's/$/\r/' | pts2dt | section hull)" '0|1|2|3'
    frame | sed '$s/3$/4/' | refuses 'stdin:7: the face' graph2mst
    frame | sed '$d' | refuses 'ends after 0 of its 1 faces' graph2mst
    equal "$(frame | sed '4s/0$/4/' | graph2mst | figure longest_edge)" 4.123105625617661
    qdgen uniform 50 | pts2dt > a.dt
    equal "$(qdexport --to off a.dt | graph2mst | section edges)" "$(graph2mst a.dt | section edges)"
}
