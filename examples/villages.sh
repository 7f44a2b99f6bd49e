#!/bin/sh
# Groups houses into villages, by gaps of over 150 m. villages.csv has each house with its village.
set -eu
. "$(dirname "$0")/claim.sh"
claim houses.csv houses.emst houses.linkage villages.pts villages.csv villages.svg

# The houses: 200 scattered around each of five centres.
qdgen uniform 1000 --seed 7 | awk 'BEGIN { print "house,x,y" } {
    village = NR % 5; reach = 300 * $1; angle = 6.2832 * $2
    printf "H%d,%.1f,%.1f\n", NR, 900 * village + reach * cos(angle), 1100 * (village % 2) + reach * sin(angle)
}' > houses.csv

pts2dt houses.csv | dt2emst -o houses.emst
emst2linkage houses.emst -o houses.linkage # for SciPy's dendrogram
emst2linkage --distance 150 --append houses.emst -o villages.pts
qdexport villages.pts -o villages.csv
qddraw --color cluster villages.pts -o villages.svg
awk -F , 'NR > 1 { houses[$4]++ } END { for (v = 1; v in houses; v++) print "village " v ": " houses[v] " houses" }' villages.csv
