#!/bin/sh
# From a survey with a breakline to terrain.tif and contours.geojson for QGIS, terrain.obj for Blender
# or MeshLab, and contours.svg for a browser.
set -eu
. "$(dirname "$0")/claim.sh"
claim survey.csv ditch.csv terrain.cdt terrain.tif terrain.contours contours.geojson terrain.obj contours.svg

ground='function ground(x, y) { return 120 + 10 * x + 40 * exp(-12 * ((x - 0.35) ^ 2 + (y - 0.6) ^ 2)) }'

# The survey: 1,500 readings on a 300 m square with a hill.
qdgen uniform 1500 | awk "$ground"' BEGIN { print "id,easting,northing,height" } {
    printf "P%d,%.3f,%.3f,%.2f\n", NR, 431000 + 300 * $1, 5712000 + 300 * $2, ground($1, $2)
}' > survey.csv

# The bottom of a ditch, 4 m deep, which the triangles must not bridge.
awk "$ground"' BEGIN { print "easting,northing,height"
    for (i = 1; i < 20; i++) {
        x = 0.8 - 0.1 * sin(0.3 * i)
        printf "%.3f,%.3f,%.2f\n", 431000 + 300 * x, 5712000 + 15 * i, ground(x, i / 20) - 4
    }
}' > ditch.csv

pts2dt --crs EPSG:25832 survey.csv | dt2cdt --lines ditch.csv --max-edge 45 -o terrain.cdt
dt2raster --cell 1 terrain.cdt -o terrain.tif
dt2contours --interval 2 terrain.cdt -o terrain.contours
qdexport terrain.contours -o contours.geojson
qdexport terrain.cdt -o terrain.obj
qddraw --size 300 terrain.contours -o contours.svg
qdstat terrain.contours | grep -E '^(levels|lines) '
