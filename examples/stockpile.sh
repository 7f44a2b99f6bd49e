#!/bin/sh
# Measures a stockpile: the volume between a survey of it and one of the bare yard, inside its toe.
# The surveys are made up: a cone of radius 20 m and height 9 m, so 3770 cubic metres, on a slope.
set -eu
. "$(dirname "$0")/claim.sh"
claim yard.dt pile.csv toe.wkt

survey() {
    qdgen uniform "$1" --seed "$1" | awk -v peak="$2" 'BEGIN { print "easting,northing,z" } {
        x = 80 * $1; y = 60 * $2; cone = peak * (1 - sqrt((x - 35) ^ 2 + (y - 28) ^ 2) / 20)
        printf "%.3f,%.3f,%.3f\n", 431000 + x, 5712000 + y, 120 + x / 40 - y / 25 + (cone > 0 ? cone : 0)
    }'
}
survey 400 0 | pts2dt -o yard.dt
survey 6000 9 > pile.csv
echo 'POLYGON ((431012 5712005, 431058 5712006, 431059 5712051, 431013 5712052, 431012 5712005))' > toe.wkt

pts2dt pile.csv | dt2cdt --drape --inside toe.wkt | dtvolume --against yard.dt
