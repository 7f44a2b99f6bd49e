load helpers

@test "the supergraph is sparse and holds the tree" {
    qdgen uniform 500 | pts2qt | qt2wspd -e 0.06 > a.wspd
    wspd2emst --method paper --supergraph a.wspd | qdcheck --pass | section edges | tr '|' '\n' > super
    wspd2emst a.wspd | section edges | tr '|' '\n' > tree
    equal "$(grep -cxFf tree super)" 499
    [ "$(wc -l < super)" -lt 4000 ]
    [ "$(reported k wspd2emst --method paper a.wspd)" -ge 1 ]
}

@test "the paper's method finds the tree of every family at the greatest epsilon" {
    for family in $FAMILIES; do
        qdgen "$family" 900 > points
        pts2qt points | qt2wspd -e 0.25 | wspd2emst --method paper | cmp - <(pts2dt points | dt2emst)
    done
    pts2qt points | qt2wspd -e 0.26 | refuses 'at most 0.25' wspd2emst --method paper
}

@test "the cones share out the supergraph by direction" {
    qdgen uniform 400 | tee points | pts2qt | qt2wspd -e 0.25 > wspd
    edges() { wspd2emst --method paper --supergraph "$@" wspd | section edges | tr '|' '\n' && echo; }
    for cone in 0 1 2 3 4 5 6 7; do
        edges --direction "$cone" | tee -a all | cmp - <(edges --direction $((cone + 8)))
        edges --direction "$cone" | awk -v cone="$cone" 'NR == FNR { x[NR - 1] = $1; y[NR - 1] = $2; next }
            { off = (atan2(y[$2] - y[$1], x[$2] - x[$1]) * 57.29578 - 22.5 * cone - 11.25 + 450) % 180 - 90 }
            off > 25.75 || off < -25.75 { exit 1 }' points -
    done
    cmp <(sort all) <(edges | sort)
    misused 'needs --method paper --supergraph' wspd2emst --direction 1
}

@test "the counts of the paper's method are those of all cones" {
    qdgen uniform 300 | pts2qt | qt2wspd -e 0.25 > wspd
    sum=0 most=0
    for cone in 0 1 2 3 4 5 6 7; do
        sum=$((sum + $(reported 'pairs kept' wspd2emst --method paper --supergraph --direction "$cone" wspd)))
        most=$(printf '%s\n' "$most" "$(reported k wspd2emst --method paper --supergraph --direction "$cone" wspd)" | sort -n | tail -n 1)
    done
    equal "$(reported 'pairs kept' wspd2emst --method paper wspd) $(reported k wspd2emst --method paper wspd)" "$sum $most"
}
