#!/bin/sh
# The part of a 20 km square that is nearest to each depot: areas.geojson for QGIS, areas.svg to look at.
set -eu
. "$(dirname "$0")/claim.sh"
claim depots.csv depots.voronoi areas.geojson areas.svg

qdgen uniform 40 --seed 3 | awk 'BEGIN { print "depot,x,y,firm" } {
    printf "D%d,%.0f,%.0f,Firm %c\n", NR, 20000 * $1, 20000 * $2, 65 + NR % 5
}' > depots.csv

pts2dt depots.csv | dt2voronoi --box 0,0,20000,20000 -o depots.voronoi
qdexport depots.voronoi -o areas.geojson
qddraw --color firm --size 300 depots.voronoi -o areas.svg
qdexport --to csv depots.voronoi |
    awk -F , 'NR > 1 { area[$5] += $3 } END { for (firm in area) printf "%s: %.0f km2\n", firm, area[firm] / 1e6 }' | sort
