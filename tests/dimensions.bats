#!/usr/bin/env bats
# Points beyond the plane, and on the sphere, through every tool that takes them.

load helpers

floors() { printf 'name,x,y,note,z\nA,0,0,,0\nB,1,0,,0\nC,0,0,,100\nD,1,0,,100\n'; }
rows() { section points | tr '\t|' '~ '; }

@test "two floors are two clusters, unless the plane is asked for" {
    equal "$(floors | pts2qt --dimensions 3 | qt2dbscan --distance 2 --min-samples 2 | qdexport --part points --to csv | cut -d , -f 3,4,6 | paste -sd ' ' -)" \
        'z,name,cluster 0,A,1 0,B,1 100,C,2 100,D,2'
    cmp <(floors | pts2qt) <(floors | pts2qt --dimensions 3)
    equal "$(floors | pts2qt --dimensions 2 2>&1 > /dev/null)" ''
    equal "$(printf 'x,y,z\n0,0,5\n1,0,5\n' | pts2qt 2>&1 > /dev/null)" ''
}

@test "further coordinates come by option or by name, and are refused if they compete" {
    printf 'id,x,y,a,UMAP_1,UMAP_2,UMAP_3\n1,2,3,4,5,6,7\n' > table
    equal "$(pts2qt --columns 6,a,x table | rows)" '6 4~2~1~3~5~7'
    equal "$(pts2qt --dimensions 3 table | rows)" '5 6~7~1~2~3~4'
    equal "$(printf 'x;y;id;t\n1,5;2;7;3,25\n' | pts2qt --dimensions 3 2> warnings | rows)" '1.5 2~3.25~7'
    printf 'x,y,s,t\n1,2,3,4\n' | refuses "as with --columns 'x,y,s'" pts2qt --dimensions 3
    refuses 'could be coordinates, not 8' pts2qt --dimensions 8 table
    refuses 'names a column twice' pts2qt --columns x,y,x table
    misused 'at most 2 coordinates' pts2dt --dimensions 3
    misused '--columns names 3' pts2qt --columns a,b,c --dimensions 4
}

@test "Qhull's and a mesh's third coordinate are taken without a warning" {
    equal "$(printf '3 rbox\n2\n0.1 0.2 0.3\n1 2 3\n' | pts2qt --dimensions 3 2>&1 | rows)" '0.1 0.2~0.3 1 2~3'
    equal "$(printf 'OFF\n3 1 0\n0 0 1\n1 0 2\n0 1 3\n3 0 1 2\n' | pts2qt --dimensions 3 2>&1 > /dev/null)" ''
}

@test "a row without its third coordinate is refused, or skipped" {
    printf 'x,y,z\n0,0,1\n1,1,\n2,2,3\n' > table
    refuses "table:3: column 3 ('z'): the coordinate is missing" pts2qt --dimensions 3 table
    equal "$(pts2qt --dimensions 3 --skip-invalid table | rows)" '0 0~1 2 2~3'
    equal "$(pts2qt --dimensions 3 --where 'z>2' table table | rows)" '2 2~3 2 2~3'
}

@test "NumPy arrays are read in either order, and a cut one is refused" {
    npy() { printf '\223NUMPY\1\0\100\0%-63s\n' "{'descr': '$1', 'fortran_order': $2, 'shape': (2, 3), }"; }
    { npy '|i1' False && printf '\1\2\3\4\5\377'; } > a.npy
    { npy '>f2' True && printf '\074\0\100\0\102\0\104\0\070\0\300\0'; } > b.npy
    equal "$(pts2qt --dimensions 3 a.npy | rows)" '1 2~3 4 5~-1'
    equal "$(pts2qt --columns 3,1,2 b.npy | rows)" '0.5 1~3 -2 2~4'
    head -c 78 a.npy | refuses 'cut short' pts2qt
    npy '<c8' False | refuses 'plain floats or integers' pts2qt
}

@test "planar tools refuse with a remedy that works" {
    floors | pts2qt --dimensions 3 > qt
    equal "$(head -n 3 qt)" $'quadrel qt 2\nparams 1\ndimensions 3'
    for tool in qt2cq dt2emst qtbalance; do refuses 'pts2dt --dimensions 2' "$tool" qt; done
    equal "$(pts2dt qt | figure duplicates)" 2
    qdgen uniform 9 --dimensions 4 | pts2qt --dimensions 4 | refuses 'use qt2emst' qt2wspd
}

@test "lengths count every coordinate" {
    printf '0 0 0 0 0\n1 1 1 1 0\n1 1 1 1 7\n' | pts2qt --dimensions 5 | tee qt | qt2emst > emst
    equal "$(figure weight < emst) $(figure max_5 < emst)" '9 7'
    equal "$(emst2linkage emst)" $'0 1 2 2\n2 3 7 3'
    equal "$(graph2mst emst | qdexport --to csv | paste -sd ' ' -)" 'a,b,length 0,1,2 1,2,7'
    equal "$(echo 1 1 1 1 6 | qt2knn --at - --distance 6 qt)" $'0 2 1\n0 1 6'
    equal "$(qdstat --measure closest-pair emst | sed -n 1p)" 'closest_distance 2'
    qddraw --axes 1,5 emst | cmp - <(printf '0 0 0\n1 0 1\n1 7 1\n' | pts2qt --dimensions 3 | qt2emst | qddraw)
    equal "$(floors | pts2qt --dimensions 3 | qt2emst | qdexport --to obj | grep '^v' | tail -n 1)" 'v 1 0 100'
}

@test "on the sphere distances are great circles, and maps are in degrees" {
    printf 'name,lon,lat\nA,179.5,0\nB,-179.5,0\nN,20,90\nM,-75,90\n' | ptsproject --sphere | pts2qt > qt
    equal "$(qt2knn qt | awk '{ printf "%d %.2f ", $2, $3 }')" '1 111195.08 0 111195.08 3 0.00 2 0.00 '
    equal "$(echo 0 -90 | qt2knn --at - -k 4 qt | awk 'END { printf "%.0f", $3 }')" 20015114
    equal "$(qt2knn --distance 111195 qt | wc -l) $(qt2knn --distance 111196 qt | wc -l) $(qt2knn --distance 3e7 qt | wc -l)" '2 4 12'
    contains "$(qt2emst qt | qdexport --to geojson)" '"MultiLineString","coordinates":[[[179.5,0],[180,0]],[[-180,0],[-179.5,0]]]'
    contains "$(qdexport --to geojson qt)" '"coordinates":[20,90]},"properties":{"name":"N"}'
    refuses 'on a sphere' qt2dt qt
    printf 'lon,lat\n-85,0\n0,0\n85,0\n' | refuses 'use --sphere' ptsproject
}

@test "ptsnear takes three coordinates" {
    echo 0 0 4294967295 > points
    equal "$(printf 'add 0 1 5\nnear 0 0 9\nclosest\n' | ptsnear --dimensions 3 points)" $'0 1 5\n0 0 4294967295 0 1 5'
    echo 'near 1 2' | refuses "expected 'near X Y Z'" ptsnear --dimensions 3
}

@test "--append gives each row its distances, and the nearest label" {
    printf 'x,y,name\n0,0,a\n3,0,b\n0,4,c\n' | pts2qt > qt
    equal "$(qt2knn -k 2 --append --label name qt | qdexport --to csv | paste -sd ' ' -)" \
        'x,y,name,kth_distance,mean_distance,nearest_name 0,0,a,4,3.5,b 3,0,b,5,4,a 0,4,c,5,4.5,a'
    equal "$(printf '0 5\n9 9\n0 5\n' | qt2knn --at - --distance 2 --append --label name qt | qdcheck --pass | rows)" '0 5~1~1~c~1 9 9~~~~0 0 5~1~1~c~1'
}

@test "saved streams of version 2 open" {
    for file in "$ROOT"/tests/saved/version2.*; do qdcheck "$file"; done
    equal "$(figure sphere < "$ROOT/tests/saved/version2.pts")" 6371008.8
}
