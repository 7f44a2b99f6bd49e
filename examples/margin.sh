#!/bin/sh
# Finds where a robot of radius 6 cannot go on a floor plan, and which of its stops are unsafe.
set -eu
. "$(dirname "$0")/claim.sh"
claim floor.rq margin.sq margin.geojson blocked.pbm margin.svg stops.csv

# The plan: 240 by 160 cells, with a wall that has two doors, and rows of round pillars.
awk 'BEGIN {
    print "P1 240 160"
    for (y = 0; y < 160; y++) {
        for (x = 0; x < 240; x++) {
            wall = x >= 118 && x < 122 && (y < 30 || (y >= 40 && y < 100) || y >= 124)
            pillar = (x % 60 - 30) ^ 2 + (y % 80 - 40) ^ 2 <= 49
            printf "%d", wall || pillar
        }
        print ""
    }
}' | pbm2rq -o floor.rq

rqdilate -r 6 --quadtree floor.rq -o margin.sq
qdexport --to geojson --part curves margin.sq -o margin.geojson
rqdilate -r 6 --grid floor.rq | qdexport --to pbm -o blocked.pbm
rqdilate -r 6 floor.rq | qddraw -o margin.svg

printf '%s\n' name,x,y dock,10,80 narrow-door,120,35 wide-door,120,112 shelf,40,44 > stops.csv
{ echo unsafe && rqlocate margin.sq < stops.csv; } | paste -d , stops.csv -
