#!/bin/sh
# From packed lidar scans to one ground model: rasters in ground/, which fit without a seam.
# For real scans, name them as arguments, leave out --tile-points, and perhaps add --engine slurm.
set -eu
. "$(dirname "$0")/claim.sh"

claim ground.vrt
if [ $# = 0 ]; then
    claim scan0.las.gz scan1.las.gz scan2.las.gz
    for strip in 0 1 2; do "$(dirname "$0")/make-scan.sh" $strip | gzip > scan$strip.las.gz; done
    set -- scan0.las.gz scan1.las.gz scan2.las.gz
fi

qdtiles --work ground --tile-points 1500 --where classification=2 \
    --each 'dt2raster -q --z z --cell 1 --duplicates min --to tif' --suffix tif "$@"

# QGIS opens the rasters as they are. GDAL, if it is there, makes them one layer.
if command -v gdalbuildvrt > /dev/null; then gdalbuildvrt -q ground.vrt ground/*.tif; fi
ls ground/*.tif
