load helpers

@test "wspd2spanner keeps the stretch that it reports" {
    qdgen clustered 300 | pts2qt > a.qt
    for step in 0.25:3 0.1:1.5; do
        qt2wspd -e "${step%:*}" a.qt > a.wspd
        contains "$(wspd2spanner a.wspd 2>&1 > a.graph)" "at most ${step#*:}"
        equal "$(qdcheck --pass a.graph | qdstat | stat_of edges)" "$(qdstat a.wspd | stat_of pairs)"
        qdstat --measure dilation a.graph | awk -v most="${step#*:}" 'NR == 1 { good = $2 > 1 && $2 <= most } END { exit !good }'
    done
}

@test "wspd2spanner refuses pairs that guarantee too little, with the remedy" {
    six_points | pts2qt > six.qt
    qt2wspd -e 0.5 six.qt > wide
    refuses 'use qt2wspd -e 0.25' wspd2spanner wide
    qt2wspd -e 0.25 six.qt > narrow
    refuses 'use qt2wspd -e 0.1' wspd2spanner --stretch 1.5 narrow
    qt2wspd -e 0.1 six.qt | wspd2spanner --stretch 1.5 | qdcheck
}
