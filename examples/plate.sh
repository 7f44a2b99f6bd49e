#!/bin/sh
# A mesh of a plate with a bore and a slot: plate.node and plate.ele for a solver, plate.svg to look at.
set -eu
. "$(dirname "$0")/claim.sh"
claim plate.cdt plate.node plate.ele plate.svg

{
    printf '%s\n' '0 0' '120 0' '120 25' '70 60' '0 60' '>' '70 14' '105 14' '105 17' '70 17' '>'
    awk 'BEGIN { for (i = 0; i < 40; i++) printf "%.3f %.3f\n", 32 + 14 * cos(i * 0.15708), 30 + 14 * sin(i * 0.15708) }'
} | poly2cdt | cdtrefine --angle 30 --area 25 -o plate.cdt

qdexport plate.cdt -o plate.node
qdexport plate.cdt -o plate.ele
qddraw --size 400 plate.cdt -o plate.svg
qdstat plate.cdt | grep -E '^(triangles|holes|least_angle) '
