#!/bin/sh
# Makes the streams and pictures of the walk-through in README.md, beside this script.
set -eu
. "$(dirname "$0")/claim.sh"
claim a.dt a.ct a.cq a.qt a.wspd fine.wspd cone.graph h.graph a.emst circle.wkt
for name in dt ct cq qt stray parted pair cone h emst; do claim "walk-$name.svg"; done

pts2dt "$(dirname "$0")/fourteen.txt" -o a.dt
dt2ct -c 2 a.dt -o a.ct
ct2cq a.ct -o a.cq
cq2qt a.cq -o a.qt
qt2wspd a.qt -o a.wspd
qt2wspd -e 0.25 a.qt -o fine.wspd
wspd2emst --method paper --supergraph --direction 1 fine.wspd -o cone.graph
wspd2emst --method paper --supergraph fine.wspd -o h.graph
wspd2emst --method paper fine.wspd -o a.emst

draw() {
    name=$1
    shift
    qddraw --box -1,-1,17,17 --size 420 --labels "$@" -o "walk-$name.svg"
}
# The circle through points 2, 3 and 11.
awk 'BEGIN { x = 5.97222; y = 8.60185; radius = sqrt((x - 3) ^ 2 + (y - 6.5) ^ 2); printf "LINESTRING ("
    for (i = 0; i <= 90; i++) printf "%.3f %.3f%s", x + radius * cos(i * 0.0698132), y + radius * sin(i * 0.0698132), i < 90 ? ", " : ")\n" }' > circle.wkt
draw dt circle.wkt a.dt
for kind in ct cq qt emst; do draw "$kind" "a.$kind"; done
qddraw --box -0.5,7.5,8.5,16.5 --size 300 --labels a.cq -o walk-stray.svg
qddraw --box -0.5,7.5,8.5,16.5 --size 300 --labels a.qt -o walk-parted.svg
draw pair --pair 0 a.wspd
draw cone cone.graph
draw h h.graph
