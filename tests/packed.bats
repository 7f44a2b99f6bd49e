# Packed files, with stand-ins for the decoders that a machine may lack.
load helpers

# stand_in NAME SCRIPT
stand_in() {
    mkdir -p bin && printf '#!/bin/sh\n%s\n' "$2" > "bin/$1" && chmod +x "bin/$1"
    PATH=$PWD/bin:$PATH
}

# A LAS file whose format byte says that it is packed.
laz() { head -c 104 "$ROOT/tests/points/four.las" && printf '\203' && tail -c +106 "$ROOT/tests/points/four.las"; }

@test "points, lines and streams open through the decoder that their content names" {
    qdgen survey 300 > points
    while read -r program magic; do
        stand_in "$program" "[ \"\$1\" = -dc ] && tail -c +$(($(printf %b "$magic" | wc -c) + 1))"
        { printf %b "$magic" && cat points; } > "-a \$(b).dat"
        pts2dt -v -- "-a \$(b).dat" 2> warnings | cmp - <(pts2dt points)
        warned "unpacked by $program"
        { printf %b "$magic" && pts2dt points; } > stream
        dt2emst stream | cmp - <(pts2dt points | dt2emst)
        { printf %b "$magic" && echo 'LINESTRING (1 1, 3 2)'; } > line
        equal "$(six_points | pts2dt | dt2cdt --lines line | figure segments)" 1
        refuses "pipe it through: $program -dc" pts2dt < stream
        refuses "pipe it through: $program -dc" dt2emst < stream
    done << 'END'
gzip \0037\0213
bzip2 BZh91AY&SY
xz \03757zXZ
zstd \0050\0265\0057\0375
END
}

@test "a decoder that fails or stops early fails the run, and replaces nothing" {
    qdgen uniform 3000 | gzip > whole.gz
    head -c 9000 whole.gz > cut.gz
    echo mine > out
    refuses 'gzip could not unpack it' pts2dt --skip-invalid cut.gz -o out
    refuses 'gzip could not unpack it' qdtiles --work tiles cut.gz
    equal "$(cat out)" mine
    echo P1 1 1 1 | gzip > image
    stand_in gzip 'echo P1 1 1 1; sleep 0.2; exit 1'
    refuses 'could not unpack' pbm2rq image -o out
    laz > a.laz
    stand_in laszip "head -c 260 '$ROOT/tests/points/four.las'"
    refuses 'cut short' pts2dt a.laz
}

@test "a missing decoder is named" {
    laz > a.laz
    echo 1 2 | gzip > a.gz
    refuses 'install laszip' env PATH=/nowhere "$BUILD/bin/pts2dt" a.laz
    contains "$(cat refused.err)" writers.las.forward=all
    refuses 'install gzip' env PATH=/nowhere "$BUILD/bin/pts2dt" a.gz
    refuses 'laszip -i FILE -olas -stdout' pts2dt < a.laz
}

@test "laszip gets a name that it takes for neither an option nor a pattern" {
    mkdir links
    # shellcheck disable=SC2016  # the script is the stand-in's
    stand_in laszip64 'case $2 in -* | *[*?]*) exit 1 ;; *.laz) cmp "$2" - && cat "$FOUR" ;; esac'
    ln -s "$(command -v cmp)" "$(command -v cat)" bin
    for name in plain.laz '-i *.laz' no-suffix; do
        laz > "./$name"
        env PATH="$PWD/bin" TMPDIR="$PWD/links" FOUR="$ROOT/tests/points/four.las" "$BUILD/bin/pts2dt" -- "$name" |
            cmp - <(pts2dt "$ROOT/tests/points/four.las")
    done
    equal "$(ls -A links)" ''
}

@test "qdtiles reads packed files" {
    qdgen survey 900 > points
    head -n 500 points | gzip > a.gz
    tail -n +501 points > b
    qdtiles -q --work tiles --tile-points 300 --to dt a.gz b | cmp - <(pts2dt points)
}

@test "a tar archive is named as one, also inside gzip" {
    six_points > points
    tar -cf - points | gzip > a.tgz
    refuses 'a.tgz: this is a tar archive' pts2dt a.tgz
}

@test "a decoder gets no options from the environment, and bzip2 may not complain" {
    # shellcheck disable=SC2016  # the variable is the stand-in's
    stand_in xz 'echo "${XZ_OPT:-1} 2"'
    printf '\3757zXZ\0' > a.xz
    equal "$(XZ_OPT=--single-stream pts2dt a.xz | section points)" '1 2'
    stand_in bzip2 'echo 1 2; echo trailing garbage >&2'
    printf 'BZh91AY&SY rest' > a.bz2
    refuses 'bzip2 could not unpack it' pts2dt a.bz2
    stand_in zstd 'echo 3 4'
    printf '\137\052\115\030 rest' > a.zst
    equal "$(pts2dt a.zst | section points)" '3 4'
}

@test "-o a.laz runs the encoder, and an old one is not trusted with what it damages" {
    # shellcheck disable=SC2016  # the arguments are the stand-in's
    stand_in laszip '[ "$1" = -version ] && echo "LAStools version 171231" >&2 || { echo packed; cat "$2"; } > "$4"'
    qdexport "$ROOT/tests/points/four.las" -o a.laz
    cmp a.laz <(echo packed && qdexport --to las "$ROOT/tests/points/four.las")
    laz > ten.laz && patch ten.laz 104 1 138
    refuses 'this laszip is too old' pts2dt ten.laz
    stand_in laszip 'exit 1'
    refuses 'laszip could not pack it' qdexport "$ROOT/tests/points/four.las" -o b.laz
    [ ! -e b.laz ]
}
