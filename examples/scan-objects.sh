#!/bin/sh
# Objects in a 3-D scan, some above others: objects.csv has each return with its object, and
# objects.svg shows them from the side.
set -eu
. "$(dirname "$0")/claim.sh"
claim hall.csv objects.pts objects.csv objects.svg

# The scan: three crates on the floor, and a lamp above each.
qdgen uniform 6000 --dimensions 3 | awk 'BEGIN { print "x,y,z" } {
    printf "%.3f,%.3f,%.3f\n", 3 * (NR % 3) + $1, $2, NR % 2 ? $3 : 4 + $3 / 4
}' > hall.csv

pts2qt hall.csv | qtthin --distance 0.03 | pts2qt |
    qt2dbscan --distance 0.3 --min-samples 5 -o objects.pts
qdexport objects.pts -o objects.csv
qddraw --axes x,z --color cluster objects.pts -o objects.svg
awk -F , 'NR > 1 && $4 > most { most = $4 } END { print most " objects" }' objects.csv
