#!/bin/sh
# The nearest airport for places all over the world: nearest.geojson has each place with its airport
# and the metres to it.
set -eu
. "$(dirname "$0")/claim.sh"
claim airports.csv towns.csv nearest.geojson

# made_up COUNT SEED PREFIX: named places, evenly spread over the globe.
made_up() {
    qdgen circle "$1" --dimensions 3 --seed "$2" | awk -v prefix="$3" 'BEGIN { print "name,longitude,latitude" } {
        printf "%s%d,%.4f,%.4f\n", prefix, NR, 57.29577 * atan2($2, $1), 57.29577 * atan2($3, sqrt($1 ^ 2 + $2 ^ 2))
    }'
}
made_up 400 1 Airport > airports.csv
made_up 3000 2 Town > towns.csv

pts2qt airports.csv | qt2knn --at towns.csv --label name --append |
    qdexport -o nearest.geojson
echo "$(grep -c '"nearest_name":"Airport' nearest.geojson) towns have their airport"
