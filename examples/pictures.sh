#!/bin/sh
# Draws the pictures in the README: one point set as each of the six structures, a survey, and three jobs.
set -eu
. "$(dirname "$0")/claim.sh"
claim survey.svg
for kind in dt ct cq qt wspd emst; do claim "islands.$kind" "$kind.svg"; done

pts2dt "$(dirname "$0")/islands.txt" -o islands.dt
dt2ct -c 2 islands.dt -o islands.ct
ct2cq islands.ct -o islands.cq
cq2qt islands.cq -o islands.qt
qt2wspd islands.qt -o islands.wspd
wspd2emst islands.wspd -o islands.emst
for kind in dt ct cq qt wspd emst; do
    qddraw --box -3,-3,67,67 --size 260 "islands.$kind" -o "$kind.svg"
done

qdgen uniform 700 --seed 5 | awk 'BEGIN { print "x,y,height" } {
    hill = 40 * exp(-12 * (($1 - 0.35) ^ 2 + ($2 - 0.6) ^ 2)) + 25 * exp(-30 * (($1 - 0.8) ^ 2 + ($2 - 0.3) ^ 2))
    printf "%.1f,%.1f,%.0f\n", 600 * $1, 300 * $2, 120 + hill
}' | pts2dt | qddraw --color height --size 600 -o survey.svg

for job in terrain service-areas plate; do "$(dirname "$0")/$job.sh" > /dev/null; done
