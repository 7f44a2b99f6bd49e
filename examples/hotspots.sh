#!/bin/sh
# From longitudes and latitudes to clusters within 200 m: hotspots.csv has each report with its
# cluster, and hotspots.svg is the picture.
set -eu
. "$(dirname "$0")/claim.sh"
claim reports.csv hotspots.pts hotspots.csv hotspots.svg

# The reports: three in four gather at twelve places, and the rest are scattered over 11 km.
qdgen uniform 1200 --seed 9 | awk 'BEGIN { print "report,longitude,latitude" } {
    place = NR % 16; east = $1; north = $2
    if (place < 12) {
        east = (place % 4 + 0.5) / 4 + 0.04 * $1 * cos(6.2832 * $2)
        north = (int(place / 4) + 0.3 + place % 2 / 3) / 3 + 0.04 * $1 * sin(6.2832 * $2)
    }
    printf "R%d,%.6f,%.6f\n", NR, 11.3 + 0.15 * east, 47.2 + 0.1 * north
}' > reports.csv

pts2qt reports.csv | qt2dbscan --distance 200 --min-samples 6 -o hotspots.pts
qdexport hotspots.pts -o hotspots.csv
qddraw --color cluster hotspots.pts -o hotspots.svg
awk -F , 'NR > 1 { label = $(NF - 1); noise += label < 0; most = label > most ? label : most }
    END { print most " clusters, and " noise " reports outside them" }' hotspots.csv
