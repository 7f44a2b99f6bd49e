#!/bin/sh
# Sends points through all six structures and back, certifying each on the way.
# Usage: round-trip.sh [POINTS]    (default: 100,000 generated survey points)
set -eu
first=$(mktemp)
trap 'rm -f "$first"' EXIT

if [ $# -gt 0 ]; then pts2dt "$1"; else qdgen survey 100000 | pts2dt; fi > "$first"

qdcheck --pass "$first" |
    dt2ct | qdcheck --pass |
    ct2cq | qdcheck --pass |
    cq2qt | qdcheck --pass |
    qt2wspd | qdcheck --pass |
    wspd2emst | qdcheck --pass |
    emst2dt | cmp - "$first"
echo same
