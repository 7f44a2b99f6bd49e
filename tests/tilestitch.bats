load helpers

@test "a missing, damaged or foreign tile is named" {
    qdgen grid 100 > points
    qdtiles -q --work work --tile-points 40 points
    qdtiles -q --work other --tile-points 41 points
    sed 's/^1 1$/1 1.5/' work/00000.pts > changed
    refuses 'changed: this tile is damaged' tileborder changed
    refuses '00001.halo: this is tile 1, where tile 0' tilefinish --halo work/00001.halo work/00000.pts
    cp other/00001.border work
    refuses '00001.border: this tile belongs to another job' tilestitch --work work
    rm work/00001.border
    refuses '00001.border: cannot open' tilestitch --work work
}

@test "on a curve the stitch says what it needs" {
    qdgen circle 12000 > points
    qdtiles --work work --tile-points 5000 points 2> warnings
    warned '12000 of the 12000 points are on borders'
}
