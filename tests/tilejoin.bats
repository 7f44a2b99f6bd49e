load helpers

@test "tileshare and tilejoin give the whole by hand, and name a foreign or cut share" {
    qdgen grid 100 > points
    qdtiles -q --work work --tile-points 40 points
    for tile in work/*.cdt; do tileshare --to dt "$tile" -o "${tile%.cdt}.dt-share"; done
    tilejoin --work work --to dt | cmp - <(pts2dt points)
    pts2dt points | dt2cdt | refuses 'this stream is no tile' tileshare --to dt
    sed '$d' work/00001.dt-share > short
    cp work/00000.dt-share work/00001.dt-share
    refuses '00001.dt-share: this is tile 0, where tile 1' tilejoin --work work --to dt
    cp short work/00001.dt-share
    refuses '00001.dt-share:' tilejoin --work work --to dt
}
