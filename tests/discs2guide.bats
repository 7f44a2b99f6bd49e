load helpers

@test "a guide gives the quadtree of any samples" {
    qdgen grid 900 | sed 's/$/ 0.5/' | discs2guide | qdcheck --pass > grid.guide
    qdgen uniform 900 | paste - <(qdgen grid 900) | awk '{ print $3 + $1 / 3, $4 - $2 / 3, NR }' > samples
    pts2qt --guide grid.guide samples | cmp - <(pts2qt --dimensions 2 samples)
}

@test "samples must fit their discs" {
    printf 'x,y,name,radius\n0,0,a,5\n9,0,b,0\n' | discs2guide > two.guide
    printf '3 4\n9 0\n' | pts2qt --guide two.guide | qdcheck
    printf '3 4.0000001\n9 0\n' | refuses 'two.guide:11: sample 0 of stdin' pts2qt --guide two.guide
    echo '3 4' | refuses 'there are 1 samples for the 2 discs' pts2qt --guide two.guide
    echo '0 0 -1' | refuses "disc 0: the radius '-1'" discs2guide
    echo '0 0' | refuses 'no third column' discs2guide
    with_rows starts '0 0 0 0' '1 1 1 1' < two.guide | refuses 'centres before that corner' qdcheck
}
