#!/bin/sh
# From packed lidar scans to a ground model and a canopy model: rasters in ground/, which fit without
# a seam, and canopy.tif.
# For real scans, name them as arguments, leave out --tile-points, and perhaps add --engine slurm.
set -eu
. "$(dirname "$0")/claim.sh"

claim ground.vrt canopy.tif
if [ $# = 0 ]; then
    claim scan0.las.gz scan1.las.gz scan2.las.gz
    for strip in 0 1 2; do "$(dirname "$0")/make-scan.sh" $strip | gzip > scan$strip.las.gz; done
    set -- scan0.las.gz scan1.las.gz scan2.las.gz
fi

qdtiles --work ground --tile-points 1500 --where classification=2 \
    --each 'dt2raster -q --cell 1 --duplicates min --max-edge 50 --to tif' --suffix tif "$@"

# The same tiles give every return its height above the ground, and the highest in a cell is the canopy.
# Their command runs in the folder, so it reaches the scans by links.
mkdir -p ground/scans
number=0
for scan; do
    number=$((number + 1)) # two scans may share a name
    ln -sf "$(cd "$(dirname "$scan")" && pwd)/${scan##*/}" "ground/scans/$number-${scan##*/}"
done
qdtiles --work ground --tile-points 1500 --where classification=2 \
    --each 'dtsample -q --duplicates min --max-edge 50 --above --fields z --at scans/*' --suffix above "$@"
pts2raster --z above --cell 5 ground/*.above -o canopy.tif

# QGIS opens the rasters as they are. GDAL, if it is there, makes them one layer.
if command -v gdalbuildvrt > /dev/null; then gdalbuildvrt -q ground.vrt ground/*.tif; fi
ls ground/*.tif
