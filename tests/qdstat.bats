load helpers

summary() { qdstat | tr '\n' '|'; }

@test "qdstat describes a triangulation" {
    equal "$(printf '%s\n' '0 0' '4 0' '0 3' '0 0' | pts2dt | summary)" \
        'kind dt|points 4|vertices 3|duplicates 1|attributes 0|min_x 0|min_y 0|max_x 4|max_y 3|triangles 1|hull_points 3|hull_area 6|least_angle 36.8699|edges 3|weight 12|shortest_edge 3|longest_edge 5|max_degree 2|'
}

@test "qdstat describes the other kinds" {
    contains "$(six_points | to_ct | summary)" 'kind ct|c 8|'
    contains "$(six_points | to_cq | summary)" '|clusters 2|depth 2|cells 8|min_level -2|max_level 2|'
    contains "$(six_points | to_wspd | summary)" '|pairs 7|pairs_per_point 1.4|'
    contains "$(qdgen grid 100 | to_emst | summary)" '|edges 99|weight 99|'
}

@test "figures beyond the range of doubles are right" {
    contains "$(printf '%s\n' '0 0' '2e200 0' '0 3e200' | pts2dt | summary)" '|hull_area 3e400|least_angle 33.6901|'
    contains "$(printf '%s\n' '0 0' '2e-200 0' '0 3e-200' | pts2dt | summary)" '|hull_area 3e-400|least_angle 33.6901|'
}

@test "a file of points is a pts stream to qdstat, qddraw and qdexport" {
    printf 'n;b;a\nFord;0;4\nQuay;1;x\nInn;0;4\n' > sites.csv
    equal "$(qdstat -q --columns a,b --skip-invalid sites.csv | tr '\n' '|')" \
        'kind pts|points 2|vertices 1|duplicates 1|attributes 1|min_x 4|min_y 0|max_x 4|max_y 0|'
    equal "$(qdexport -q --to csv --columns a,b --skip-invalid sites.csv)" $'n,b,a\nFord,0,4\nInn,0,4'
    equal "$(six_points | qddraw --labels | grep -c '<text')" 5
    printf '0 0 1\n1 1 high\n' | refuses "row 2 of the points: the height 'high'" qdexport --to obj --z 3
}

@test "qdstat measures dilation, and the closest pair though it is no edge" {
    graph_of '0 0|0 6|4 3' '0 2' '1 2' > bend
    equal "$(lines_of qdstat --measure dilation bend)" 'dilation 1.66666666667|witness_a 0|witness_b 1|'
    contains "$(qdstat --measure dilation --sample 2 bend)" 'dilation_at_least 1.66666666667'
    contains "$(graph_of '0 0|1 0|5 5' '0 1' | qdstat --measure dilation)" 'dilation inf'
    graph_of '0 0|0 2|5 1' '0 2' '1 2' > spike
    equal "$(lines_of qdstat --measure closest-pair --dilation 6 spike)" 'closest_distance 2|closest_a 0|closest_b 1|'
    misused 'give its --dilation' qdstat --measure closest-pair spike
}
