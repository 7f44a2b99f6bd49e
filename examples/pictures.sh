#!/bin/sh
# Draws one point set as each of the six structures: the pictures in the README.
set -eu

pts2dt "$(dirname "$0")/islands.txt" -o islands.dt
dt2ct -c 2 islands.dt -o islands.ct
ct2cq islands.ct -o islands.cq
cq2qt islands.cq -o islands.qt
qt2wspd islands.qt -o islands.wspd
wspd2emst islands.wspd -o islands.emst
for kind in dt ct cq qt wspd emst; do
    qddraw --box -3,-3,67,67 --size 260 "islands.$kind" -o "$kind.svg"
done
