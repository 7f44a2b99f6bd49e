#!/bin/sh
# Hands the steps on tiles to an engine. All geometry is in the tile filters, and each of those writes
# its file whole or not at all, so a step is done if its file is there.
set -eu

usage() {
    cat << 'END'
Usage: qdtiles --work DIR [OPTION]... FILE...
Triangulate more points than fit in memory, tile by tile, with the same result.
The options for point input go to tilecut.

      --work DIR         the folder of the tiles; run again to go on
      --tile-points N    at most N rows in a tile (default 2000000)
      --engine ENGINE    make, parallel, slurm (default make)
      --jobs N           run N steps at a time (default: about one a CPU)
      --sshlogin HOSTS   for parallel: the hosts, which must see DIR and the tools
      --to KIND          dt, emst: print the joined stream
      --each COMMAND     pipe each finished tile through COMMAND, into a file
      --suffix SUFFIX    the end of those files' names (default out)
  -q, --quiet            show no progress
  -h, --help             show this text

Example:
  qdgen uniform 1000 > points; qdtiles --work tiles --tile-points 300 --to dt points
END
}

stop() { printf 'qdtiles: %s\n' "$2" >&2 && exit "$1"; }
say() { [ -n "$quiet" ] || printf 'qdtiles: %s\n' "$1" >&2; }

# Prints a word so that the shell reads it back unchanged.
quote() { printf "'%s' " "$(printf '%s' "$1" | sed "s/'/'\\\\''/g")"; }

work='' engine=make jobs='' hosts='' to='' each='' suffix=out quiet='' cut_options='' files=''
while [ $# -gt 0 ]; do
    case $1 in
        --*=*) option=${1%%=*} value=${1#*=} && shift && set -- "$option" "$value" "$@" && continue ;;
        -h | --help) usage && exit ;;
        --version) tilecut --version | sed 's/tilecut/qdtiles/' && exit ;;
        -q | --quiet) quiet=-q ;;
        --skip-invalid) cut_options="$cut_options$1 " ;;
        --work | --engine | --jobs | --sshlogin | --to | --each | --suffix | --tile-points | --from | --columns | --delimiter | --decimal | --crs)
            [ $# -gt 1 ] || stop 2 "$1 needs a value"
            case $1 in
                --work) work=$2 ;; --engine) engine=$2 ;; --jobs) jobs=$2 ;; --sshlogin) hosts=$2 ;;
                --to) to=$2 ;; --each) each=$2 ;; --suffix) suffix=$2 ;;
                *) cut_options="$cut_options$1 $(quote "$2")" ;;
            esac
            shift
            ;;
        --) shift && break ;;
        -*) stop 2 "unknown option $1; see qdtiles --help" ;;
        *) files="$files$(quote "$1")" ;;
    esac
    shift
done
eval "set -- $files\"\$@\""

[ -n "$work" ] || stop 2 'name the folder of the tiles with --work'
[ $# -gt 0 ] || stop 2 'name the files of points'
case $to in '' | dt | emst) ;; *) stop 2 '--to must be dt or emst' ;; esac
case $jobs in *[!0-9]* | 0*) stop 2 '--jobs must be a whole number, 1 or more' ;; esac
case $suffix in '' | *[!A-Za-z0-9]* | pts | border | halo | cdt) stop 2 '--suffix must be letters and digits, and not that of a tile' ;; esac
case $engine in make | parallel) program=$engine ;; slurm) program=sbatch ;; *) stop 2 '--engine must be make, parallel or slurm' ;; esac
[ -z "$hosts" ] || [ "$engine" = parallel ] || stop 2 '--sshlogin is for --engine parallel'
command -v "$program" > /dev/null || stop 1 "the engine $engine needs $program, which is not installed"
for file; do [ -f "$file" ] || stop 1 "$file: not a regular file, which a second run could read again"; done

PATH=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd):$PATH
mkdir -p -- "$work"
work=$(CDPATH='' cd -- "$work" && pwd)

# put NAME: standard input becomes that file of the folder, whole.
put() { cat > "$work/.quadrel-$1" && mv "$work/.quadrel-$1" "$work/$1"; }

settings=$(printf '%s\n' "$cut_options" && for file; do cksum < "$file"; done)
if [ -s "$work/settings" ]; then
    [ "$settings" = "$(cat "$work/settings")" ] || stop 1 "$work: its tiles are from other input or options; remove it, or choose another folder"
else
    [ ! -e "$work/plan" ] || stop 1 "$work: its tiles are from unknown input; remove it, or choose another folder"
    printf '%s\n' "$settings" | put settings
fi

if [ ! -e "$work/plan" ]; then
    say 'cutting'
    eval "tilecut --work \"\$work\" $quiet $cut_options -- \"\$@\""
fi
count=$(qdstat "$work/plan" | sed -n 's/^tiles //p')
[ -n "$count" ] || exit 1
cd "$work"

# The files that --each makes, by their exact names.
results() { awk -v count="$count" -v suffix="$suffix" 'BEGIN { for (i = 0; i < count; i++) printf "%05d.%s\n", i, suffix }'; }

if [ -n "$each" ] && [ "$each" != "$(cat "each-$suffix" 2> /dev/null)" ]; then
    if [ -e "each-$suffix" ]; then
        say "the command has changed, so every .$suffix is made again"
        results | xargs rm -f
    fi
    for name in $(results); do [ ! -e "$name" ] || stop 1 "$work/$name: qdtiles did not make this, and needs its name"; done
    printf '%s\n' "$each" | put "each-$suffix"
fi

# The script that engines run in this folder, with the name of a file to make.
{
    printf '#!/bin/sh\nPATH=%s\nexport PATH\nquiet=%s\n' "$(quote "$PATH")" "$quiet"
    cat << 'END'
tile=${1%.*}
[ -e "$1" ] || case $1 in
    stitched) tilestitch --work . $quiet ;;
    *.border) tileborder -j1 "$tile.pts" -o "$1" ;;
    *.cdt) tilefinish -j1 --halo "$tile.halo" "$tile.pts" -o "$1" ;;
    *.dt-share) tileshare -j1 --to dt "$tile.cdt" -o "$1" ;;
    *.emst-share) tileshare -j1 --to emst "$tile.cdt" -o "$1" ;;
    *) TILE=$tile bash -o pipefail "each-${1#*.}" < "$tile.cdt" > ".quadrel-$1" && sync ".quadrel-$1" && mv ".quadrel-$1" "$1" ;;
esac || { echo "qdtiles: could not make $1" >&2 && exit 1; }
[ -n "$quiet" ] || [ ! -t 2 ] || printf '%s\r' "$1" >&2
END
} | if command -v bash > /dev/null; then cat; else sed 's/bash -o pipefail/sh/'; fi | put step

with_make() {
    { printf 'all:' && sed 's/^/ /' "$1" | tr -d '\n' && printf '\n.DEFAULT: ; @sh ./step $@\n'; } |
        MAKEFLAGS='' make -r -s -j "${jobs:-$(($(getconf _NPROCESSORS_ONLN) + 1))}" -f - >&2
}

with_parallel() {
    parallel --halt soon,fail=1 --workdir "$work" ${jobs:+--jobs "$jobs"} ${hosts:+--sshlogin "$hosts"} sh ./step < "$1" >&2
}

# An array of at most 1,000 tasks, which starts when the one before has succeeded. Task i of n takes
# every nth line from line i.
submitted=''
with_slurm() {
    tasks=$(awk 'END { print NR < 1000 ? NR : 1000 }' "$1")
    submitted=$(sbatch --parsable --job-name "qdtiles-${1#list-}" --output "slurm-${1#list-}.log" --open-mode append \
        --array "0-$((tasks - 1))${jobs:+%$jobs}" ${submitted:+--dependency "afterok:$submitted" --kill-on-invalid-dep yes} \
        --wrap "awk '(NR - 1) % $tasks == ENVIRON[\"SLURM_ARRAY_TASK_ID\"]' $1 | xargs -n 1 sh ./step")
    submitted=${submitted%%;*}
}

# Lists the files with this suffix that are not there, or the one file `stitched`.
missing() {
    awk -v count="$count" -v suffix="$1" 'BEGIN { if (suffix == "stitched") print suffix
        else for (i = 0; i < count; i++) printf "%05d.%s\n", i, suffix }' |
        while read -r name; do [ -e "$name" ] || echo "$name"; done
}

stages="border stitched cdt ${each:+$suffix} ${to:+$to-share}"
for stage in $stages; do
    missing "$stage" | put "list-$stage"
    [ -s "list-$stage" ] || continue
    say "$stage: $(awk 'END { print NR }' "list-$stage") to make, for $count tiles"
    "with_$engine" "list-$stage" || stop 1 'a step failed; after mending the cause, run the same command again'
done
if [ -n "$submitted" ]; then
    sbatch --parsable --wait --job-name qdtiles-end --output /dev/null --dependency "afterany:$submitted" --wrap true > /dev/null
    for stage in $stages; do [ -z "$(missing "$stage")" ] || stop 1 "a step failed; see $work/slurm-$stage.log"; done
fi

[ -z "$to" ] || exec tilejoin --work . --to "$to"
