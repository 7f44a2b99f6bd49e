load helpers

@test "a full disk leaves no half tile" {
    qdgen uniform 3000 > points
    tilecut --work work --tile-points 2000 points
    (ulimit -f 1 && refuses 'cannot write' tileborder work/00000.pts -o work/00000.border)
    [ ! -e work/00000.border ]
}
