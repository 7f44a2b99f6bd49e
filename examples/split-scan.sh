#!/bin/sh
# Splits the triangulation of a classified scan into those of the ground and of everything else.
set -eu
. "$(dirname "$0")/claim.sh"
claim scan.txt ground.dt buildings.dt scan.svg

# The scan: flat ground, and a building whose roof returns have class 6.
qdgen uniform 5000 | awk 'BEGIN { print "x y z class" } {
    roof = $1 > 0.3 && $1 < 0.6 && $2 > 0.2 && $2 < 0.7
    printf "%.2f %.2f %.2f %d\n", 80 * $1, 80 * $2, roof ? 19.5 : 12 + $1, roof ? 6 : 2
}' > scan.txt

pts2dt scan.txt | dtsplit --where class=2 --ids -o ground.dt --rest buildings.dt
qddraw ground.dt buildings.dt --color class -o scan.svg
for part in ground buildings; do
    qdcheck "$part.dt" > /dev/null
    echo "$part: $(qdstat "$part.dt" | grep '^points')"
done
