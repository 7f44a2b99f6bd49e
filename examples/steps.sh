#!/bin/sh
# Prints the steps that each stage of the paper's route takes for a point, at four sizes.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
sizes='2000 8000 32000 128000'

printf '%-30s' points
for size in $sizes; do
    printf '%7d' "$size"
    qdgen uniform "$size" | pts2dt -o "$work/$size.dt"
done
echo

while read -r from to stage; do
    printf '%-30s' "$stage"
    for size in $sizes; do
        # shellcheck disable=SC2086  # the stage has its options
        $stage -v -j1 "$work/$size.$from" -o "$work/$size.$to" 2> "$work/log"
        awk -v size="$size" '$2 == "steps" { printf "%7.0f", $3 / size }' "$work/log"
    done
    echo
done << 'END'
dt ct dt2ct --with-dt
ct cq ct2cq --method paper
cq qt cq2qt
qt wspd qt2wspd -e 0.25
wspd emst wspd2emst --method paper
emst dt emst2dt --method paper
qt dt qt2dt --method paper
emst dt emst2dt --method deterministic
END
