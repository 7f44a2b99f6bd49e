load helpers

@test "a row at exactly the distance goes, and the kept rows keep their text" {
    printf 'x,y,name\n0.0,0,a\n3,4,b\n+6,8,c\n6,8,d\n' | pts2qt > qt
    equal "$(qtthin --distance 5 qt | qdcheck --pass | section points | tr '\t' '~')" '0.0 0~a|+6 8~c'
    equal "$(qtthin --distance 0 qt | figure points)" 3
    misused 'give the spacing' qtthin
}

@test "on the sphere the spacing is in metres, across the 180th meridian" {
    printf 'lon,lat\n179.9999,0\n-179.9999,0\n' | ptsproject --sphere | pts2qt > qt
    equal "$(qtthin --distance 22.2 qt | figure points)" 2
    equal "$(qtthin --distance 22.3 qt | figure points)" 1
}

@test "steps do not grow with the distance" {
    qdgen uniform 40000 | pts2qt > qt
    for distance in 0.001 0.02 0.5; do
        [ "$(reported steps qtthin --distance "$distance" qt)" -lt $((40000 * 50)) ]
    done
}
