#!/bin/sh
# Topics in an embedding of five dimensions, of which the first two show nothing: topics.csv has each
# text with its topic, and topics.svg shows the last two axes.
set -eu
. "$(dirname "$0")/claim.sh"
claim texts.csv topics.pts topics.csv topics.svg

qdgen uniform 2000 --dimensions 5 | awk 'BEGIN { print "text,UMAP_1,UMAP_2,UMAP_3,UMAP_4,UMAP_5" } {
    printf "T%d,%.4f,%.4f,%.4f,%.4f,%.4f\n", NR, $1, $2, $3, $4 + 3 * (NR % 2), $5 + 3 * int(NR % 4 / 2)
}' > texts.csv

pts2qt --dimensions 5 texts.csv | qt2hdbscan --min-cluster-size 100 --min-samples 10 -o topics.pts
qdexport topics.pts -o topics.csv
qddraw --axes UMAP_4,UMAP_5 --color cluster topics.pts -o topics.svg
awk -F , 'NR > 1 && $7 > most { most = $7 } END { print most " topics" }' topics.csv
