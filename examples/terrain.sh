#!/bin/sh
# A terrain model from a survey: terrain.obj opens in Blender or MeshLab, terrain.svg in a browser.
set -eu

# The survey: 4,000 readings on a 300 m square with a hill and a stream bed.
qdgen uniform 4000 | awk 'BEGIN { print "id,easting,northing,height" } {
    hill = 40 * exp(-12 * (($1 - 0.35) ^ 2 + ($2 - 0.6) ^ 2))
    bed = 6 * exp(-200 * ($1 - 0.8 + 0.1 * sin(6 * $2)) ^ 2)
    printf "P%d,%.3f,%.3f,%.2f\n", NR, 431000 + 300 * $1, 5712000 + 300 * $2, 120 + hill - bed
}' > survey.csv

pts2dt survey.csv -o survey.dt
qdexport --to obj --z height survey.dt -o terrain.obj
qddraw --color height survey.dt -o terrain.svg
qdstat survey.dt | grep -E '^(points|triangles|hull_area) '
