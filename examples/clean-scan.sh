#!/bin/sh
# Cleans a lidar scan: drops its outliers, thins it, adds each point's height above the ground, and
# writes clean.las with every field that the scan had. Name a LAS or LAZ file, or one is made up.
set -eu
. "$(dirname "$0")/claim.sh"

claim clean.las inliers.pts
if [ $# = 0 ]; then
    claim scan.las
    "$(dirname "$0")/make-scan.sh" 1 > scan.las
    set -- scan.las
fi

# An outlier is over three deviations further from its 8 nearest than points are on average.
pts2qt "$1" | qt2knn -k 8 --append -o inliers.pts
limit=$(ptsgroup --of mean_distance inliers.pts | qdexport --to tsv --fields mean_mean_distance,sd_mean_distance |
    awk 'NR == 2 { print $4 + 3 * $5 }')
pts2qt --where "mean_distance<=$limit" inliers.pts | qtthin --distance 2 -o inliers.pts

pts2dt --where classification=2 "$1" |
    dtsample -q --duplicates min --above --prefix ground_ --at inliers.pts | qdexport -o clean.las
rm inliers.pts
qdstat -q clean.las | grep '^points'
