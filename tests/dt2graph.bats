load helpers

@test "the tree is in the relative neighbourhood graph, and that in the Gabriel graph" {
    for family in $FAMILIES; do
        qdgen "$family" 300 | pts2dt > dt
        dt2emst dt | section edges | tr '|' '\n' | sort > tree
        for rule in relative gabriel; do dt2graph --rule "$rule" dt | section edges | tr '|' '\n' | sort > "$rule.edges"; done
        equal "$(comm -23 tree relative.edges; comm -23 relative.edges gabriel.edges)" ''
    done
}

@test "a large set in scattered order, which is renumbered inside, gets the edges of a sorted one" {
    greedy_edges() {
        pts2dt | dt2graph --rule greedy | qdexport --label 3 --to tsv |
            awk 'NR > 1 { print $4 < $5 ? $4 " " $5 : $5 " " $4 }' | sort
    }
    qdgen uniform 70000 | awk '{ print $0, "p" NR }' > points
    greedy_edges < points > scattered
    sort -g points | greedy_edges | cmp - scattered
    equal "$(wc -l < scattered | xargs)" "$(pts2dt points | figure edges)"
}
