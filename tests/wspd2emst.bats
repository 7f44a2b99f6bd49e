load helpers

@test "the supergraph is sparse and holds the tree" {
    qdgen uniform 500 | pts2qt | qt2wspd -e 0.06 > a.wspd
    wspd2emst --method paper --supergraph a.wspd | qdcheck --pass | section edges | tr '|' '\n' > super
    wspd2emst a.wspd | section edges | tr '|' '\n' > tree
    equal "$(grep -cxFf tree super)" 499
    [ "$(wc -l < super)" -lt 4000 ]
    [ "$(reported k wspd2emst --method paper a.wspd)" -ge 1 ]
}
