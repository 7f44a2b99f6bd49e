#!/bin/sh
# Makes up the files that the README's table of jobs names, so that each row can be tried.
set -eu
. "$(dirname "$0")/claim.sh"
claim sites.csv places.csv survey.csv floor.pbm stops.txt ridge.csv site.wkt city.wkt customers.csv districts.csv homes.csv earlier.csv scan0.las.gz scan1.las.gz

qdgen uniform 60 --seed 4 |
    awk 'BEGIN { print "name,lon,lat" } { printf "Site %d,%.5f,%.5f\n", NR, 10.7 + 0.09 * $1, 59.9 + 0.045 * $2 }' > sites.csv

qdgen uniform 300 --seed 2 |
    awk 'BEGIN { print "name,latitude,longitude" } { printf "Well %d,%.5f,%.5f\n", NR, 47.2 + $1 / 20, 11.3 + $2 / 10 }' > places.csv

qdgen uniform 2000 | awk 'BEGIN { print "id,easting,northing,height,class" } {
    hill = 40 * exp(-12 * (($1 - 0.35) ^ 2 + ($2 - 0.6) ^ 2))
    printf "P%d,%.3f,%.3f,%.2f,%d\n", NR, 431000 + 300 * $1, 5712000 + 300 * $2, 120 + hill, NR % 9 ? 2 : 5
}' > survey.csv

printf 'P1 8 3\n00000000\n00110000\n00000000\n' > floor.pbm
printf '%s\n' '0 0' '7 2' > stops.txt

printf '%s\n' easting,northing,height 431060,5712150,148 431105,5712180,162 431160,5712200,148 > ridge.csv
echo 'POLYGON ((431020 5712030, 431270 5712020, 431280 5712270, 431030 5712280),
               (431200 5712060, 431240 5712060, 431240 5712100, 431200 5712100))' > site.wkt

echo 'POLYGON ((10.69 59.895, 10.8 59.89, 10.81 59.95, 10.69 59.955, 10.69 59.895))' > city.wkt
printf '%s\n' name,lon,lat Mill,10.7216,59.9306 School,10.7738,59.9072 > customers.csv
printf '%s\n' district,WKT 'West,"POLYGON ((10.69 59.89, 10.75 59.89, 10.73 59.95, 10.69 59.95))"' \
    'East,"POLYGON ((10.75 59.89, 10.8 59.89, 10.8 59.95, 10.73 59.95))"' > districts.csv
qdgen uniform 200 --seed 7 |
    awk 'BEGIN { print "lon,lat,people" } { printf "%.5f,%.5f,%d\n", 10.7 + 0.09 * $1, 59.9 + 0.045 * $2, 1 + NR % 5 }' > homes.csv

for strip in 0 1; do "$(dirname "$0")/make-scan.sh" $strip | gzip > scan$strip.las.gz; done

awk -F , -v OFS=, 'NR > 1 { $4 -= 0.5 } 1' survey.csv > earlier.csv
