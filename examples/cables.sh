#!/bin/sh
# The shortest cable network between sites: cables.csv lists the runs, cables.geojson opens in QGIS.
set -eu
. "$(dirname "$0")/claim.sh"
claim sites.csv cables.emst cables.csv cables.geojson cables.svg

# The sites: 60 turbines on a 5 km square.
qdgen uniform 60 --seed 4 |
    awk 'BEGIN { print "name,x,y" } { printf "Turbine %d,%.0f,%.0f\n", NR, 5000 * $1, 5000 * $2 }' > sites.csv

pts2dt sites.csv | dt2emst -o cables.emst
qdexport --label name cables.emst -o cables.csv
qdexport cables.emst -o cables.geojson
qddraw --labels cables.emst -o cables.svg
qdstat cables.emst | awk '$1 == "edges" { runs = $2 } $1 == "weight" { printf "%d runs, %.0f m of cable\n", runs, $2 }'
