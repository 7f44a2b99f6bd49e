load helpers

@test "the tree is in the relative neighbourhood graph, and that in the Gabriel graph" {
    for family in $FAMILIES; do
        qdgen "$family" 300 | pts2dt > dt
        dt2emst dt | section edges | tr '|' '\n' | sort > tree
        for rule in relative gabriel; do dt2graph --rule "$rule" dt | section edges | tr '|' '\n' | sort > "$rule.edges"; done
        equal "$(comm -23 tree relative.edges; comm -23 relative.edges gabriel.edges)" ''
    done
}
