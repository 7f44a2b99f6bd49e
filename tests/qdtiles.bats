# The driver loses nothing of the user's, and exits with 0 only if every file is there.
# shellcheck disable=SC2016  # the jobs expand what is in single quotes
load helpers

small_job() { qdtiles -q --work work --tile-points 40 "$@"; }
some_points() { qdgen uniform 150 --seed "${1:-1}"; }
await_file() { for _ in $(seq 600); do [ -e "$1" ] && return; sleep 0.05; done; false; }

# A Slurm that runs each job at once, notes its calls, and takes arrays of up to 3. It refuses the
# job whose name is in REFUSED, loses the one in LOST, and with HANGS never ends the wait.
stand_in_for_slurm() {
    mkdir bin && PATH=$PWD/bin:$PATH && export CALLS=$PWD/calls
    printf '#!/bin/sh\necho "MaxArraySize            = 3"\n' > bin/scontrol
    printf '#!/bin/sh\necho "$*" > "$CALLS.cancelled"\n' > bin/scancel
    cat > bin/sbatch << 'END'
#!/bin/bash
last=0
for ((; $#; )); do
    case $1 in
    --job-name) name=$2 ;;
    --array) last=${2#0-} && last=${last%%%*} ;;
    --output) log=$2 ;;
    --wrap) script=$2 ;;
    esac
    shift
done
if [ "$name" = "qdtiles-$REFUSED" ] || ((last >= 3)) || [[ $log == *%j* ]]; then echo 'sbatch: refused' >&2 && exit 1; fi
echo "$name" >> "$CALLS"
wc -l < "$CALLS"
if [ "$HANGS" ] && [ "$name" = qdtiles-end ]; then touch "$CALLS.waiting" && exec sleep 30; fi
[ "$name" = "qdtiles-$LOST" ] || for task in $(seq 0 "$last"); do SLURM_ARRAY_TASK_ID=$task sh -c "$script"; done
exit 0
END
    chmod +x bin/*
}

@test "the limit on arrays is that of the cluster that sbatch uses" {
    stand_in_for_slurm
    printf '#!/bin/sh\n[ "$SLURM_CLUSTERS" = small ] && size=3 || size=1000\necho "MaxArraySize = $size"\n' > bin/scontrol
    qdgen uniform 400 > points
    SLURM_CLUSTERS=large SBATCH_CLUSTERS=small qdtiles -q --work job --engine slurm --tile-points 60 --to dt points | cmp - <(pts2dt points)
}

@test "files that only look like results stay, also when the command changes" {
    mkdir old && qdgen grid 100 > 20240115_survey.csv
    echo mine | tee old/00000.csv 00099.csv > .quadrel-abcdef
    for each in 'qdexport --to csv' qdstat; do
        qdtiles -q --work . --tile-points 40 --each "$each" --suffix csv 20240115_survey.csv
    done
    qdgen grid 100 | cmp - 20240115_survey.csv
    equal "$(cat old/00000.csv 00099.csv .quadrel-abcdef | xargs)" 'mine mine mine'
    contains "$(cat 00002.csv)" 'kind cdt'
}

@test "a name that is taken stops the job before it writes" {
    some_points > points
    for name in plan settings stitched each-out 00002.{pts,border,halo,cdt,out,dt-share} .qdtiles; do
        rm -rf work && mkdir work && echo mine > "work/$name"
        refuses "$name: the job needs this name" small_job --each qdstat --to dt points
        equal "$(ls -A work) $(cat "work/$name")" "$name mine"
    done
}

@test "tilecut replaces neither its input nor another stream" {
    mkdir work && some_points > points.csv
    tilecut --work work points.csv
    refuses 'a tile would replace this input' tilecut -q --work work work/00000.pts
    pts2qt points.csv | qt2dbscan --distance 0.1 --min-samples 2 > work/00000.pts
    refuses '00000.pts: the job needs this name' tilecut --work work points.csv
}

@test "a result that the user has changed is not replaced" {
    some_points > points
    small_job --each qdstat points
    echo 'my note' >> work/00001.out
    refuses '00001.out: the new command would replace this' small_job --each qdcheck points
    contains "$(cat work/00000.out)" 'kind cdt'
    echo mine > work/00000.txt
    refuses '00000.txt: the job needs this name' small_job --each qdcheck --suffix txt points
}

@test "a folder serves one run at a time, and a killed run leaves it free" {
    some_points > points
    local each='[ -e ../go ] || { echo half; touch ../started; until [ -e ../go ]; do sleep 0.05; done; }; qdcheck'
    qdtiles -q --work work --tile-points 40 --each "$each" points 2> /dev/null 3>&- &
    await_file started
    refuses 'another run is at work' small_job --each "$each" points
    kill -KILL $! && wait $! || true
    touch go
    small_job --each "$each" points
    equal "$(cat work/*.out | grep -c '^ok')" 4
}

@test "each file that the table of qdtiles.1 says to delete is made again, the same" {
    some_points > points
    small_job --each qdstat --to dt points > whole
    cp -R work before
    for files in 00001.out 00001.dt-share 00001.cdt '00001.halo stitched' '00001.border stitched' '00001.pts plan'; do
        (cd work && xargs rm <<< "$files")
        small_job --each qdstat --to dt points | cmp - whole
        diff -r before work
    done
}

@test "a work folder of version 1 resumes" {
    cp -R "$ROOT/tests/saved-work" work
    qdgen grid 30 > points
    qdtiles -q --work work --tile-points 12 --each qdstat --to dt points | cmp - <(pts2dt points)
    cmp work/00000.out "$ROOT/tests/saved-work/00000.out"
    qdtiles -q --work work --tile-points 12 --each qdcheck points
    equal "$(cat work/*.out | grep -c '^ok')" 3
}

@test "after a failed cut, other options are welcome" {
    printf '%s\n' a,b,c 1,2,3 4,5,7 9,1,1 > points
    refuses 'nothing' small_job --columns a,nothing points
    small_job --columns a,c --to dt points | cmp - <(pts2dt --columns a,c points)
}

@test "any suffix and folder name will do, on every engine" {
    stand_in_for_slurm
    some_points 1 > 'a {}' && some_points 2 > 'b %j'
    for engine in make slurm $(parallel --version 2> /dev/null | grep GNU > /dev/null && echo parallel); do
        qdtiles -q --work "$engine {} %j" --engine "$engine" --jobs 2 --tile-points 70 --each qdcheck \
            --suffix stitched --to dt 'a {}' 'b %j' | cmp - <(pts2dt 'a {}' 'b %j')
        equal "$(cat "$engine {} %j"/*.stitched | grep -c '^ok')" 5
    done
    grep -q qdtiles-deal calls
}

@test "a job that Slurm refuses or loses is a failure, and the others are cancelled" {
    stand_in_for_slurm
    some_points > points
    REFUSED=finish refuses 'the engine refused it' small_job --engine slurm points
    equal "$(cat calls.cancelled)" '1 2'
    LOST=finish refuses '00000.cdt is missing' small_job --engine slurm points
}

@test "a signal cancels what Slurm has" {
    stand_in_for_slurm
    some_points > points
    HANGS=1 qdtiles -q --work work --engine slurm points 3>&- &
    await_file calls.waiting
    kill -TERM $! && wait $! || ended=$?
    equal "$ended $(cat calls.cancelled)" '143 1 2 3 4'
}

@test "files that the engine cuts give the tiles of one file" {
    for seed in 1 2 3; do qdgen clustered 500 --seed "$seed" > "part$seed"; done
    qdtiles -q --work work --tile-points 7 --jobs 2 --each 'exit 1' part? 2> /dev/null || true
    cat part? | tilecut --work whole --tile-points 7
    cmp work/plan whole/plan
    cmp <(cat work/*.pts) <(cat whole/*.pts)
}

@test "--read gets each file and its name, and its failure is the job's" {
    some_points 1 | gzip > 'a $(b).gz' && some_points 2 | gzip > "c'd.gz"
    { some_points 1 && some_points 2; } | pts2dt > whole
    small_job --read 'gzip -dc' --to dt ./*.gz | cmp - whole
    qdtiles -q --work named --read 'gzip -dc "$FILE"' --to dt ./*.gz | cmp - whole
    refuses 'the command of --read failed' qdtiles --work failed --read 'gzip -dc; exit 3' ./*.gz
    refuses 'printed nothing' qdtiles --work failed --read true ./*.gz
}

@test "--where chooses the rows before they are cut" {
    some_points | awk 'BEGIN { print "x,y,class" } { print $1 "," $2 "," NR % 3 }' > points.csv
    small_job --where class=2 --to dt points.csv | cmp - <(grep -v ',[01]$' points.csv | pts2dt)
}

@test "a tool that drops a tile's frame says so" {
    some_points > points && small_job points
    pts2dt work/00000.cdt 2> warnings > /dev/null
    warned tile
    cdtrefine work/00000.cdt 2> warnings > /dev/null
    warned tile
    qdexport --to off work/00000.cdt 2> warnings > /dev/null
    warned tile
}

@test "it takes -j, -o and -v, and reports the share of the borders" {
    qdgen circle 100 > points
    qdtiles --work work --tile-points 40 -j 1 -v -o joined --to dt points 2> warnings
    pts2dt points | cmp - joined
    warned 'finish took'
    warned '100 of the 100 points were on borders, or 100%'
    misused '-o is for the joined stream' small_job -o joined points
}

@test "with one CPU allowed, steps run one at a time" {
    command -v taskset > /dev/null || skip 'taskset is not installed'
    some_points > points
    taskset -c "$(taskset -pc $$ | sed 's/.*[ ,-]//')" qdtiles -q --work work --tile-points 40 \
        --each 'mkdir busy && sleep 0.1 && rmdir busy' points
}

# same_as_whole FILE OPTION...
same_as_whole() {
    local file=$1
    shift
    pts2dt -q "$file" > whole.dt
    qdtiles -q --work work "$@" --to dt "$file" | cmp - whole.dt
    qdtiles -q --work work "$@" --to emst "$file" | cmp - <(dt2emst whole.dt)
}

# survives_a_kill ENGINE: the command of one tile kills its own job, once.
survives_a_kill() {
    qdgen clustered 2000 > points
    # shellcheck disable=SC2016  # the job expands these
    local each='echo half; if [ "$TILE" = 00003 ] && mkdir killed 2> /dev/null; then kill -KILL "$PPID" "$$"; fi; qdcheck'
    refuses 'a step failed' qdtiles --work work --tile-points 300 --engine "$1" --jobs 2 --each "$each" points
    [ ! -e work/00003.out ]
    same_as_whole points --tile-points 300 --engine "$1" --each "$each"
    contains "$(cat work/00003.out)" 'ok: a correct cdt'
}

@test "every family, with duplicates, gives the whole triangulation and tree" {
    for family in $FAMILIES; do
        echo "$family"
        { qdgen "$family" 400 && qdgen "$family" 40; } > points
        rm -rf work
        same_as_whole points --tile-points 130
    done
}

@test "one tile, one point a tile, and one point in all" {
    six_points > points
    for size in 9 1; do rm -rf work && same_as_whole points --tile-points "$size"; done
    qdcheck work/00002.cdt
    echo 1 2 > points
    rm -r work
    same_as_whole points
}

@test "several files with odd names and attributes stay one table" {
    printf '%s\n' name,x,y a,0,0 b,4,0 > "it's a.csv"
    # shellcheck disable=SC2016  # the name is not to be expanded
    printf '%s\n' name,x,y '"c, d",1,3' e,5,3 > '$(b) "*".csv'
    qdtiles -q --work "a 'b' \$c" --tile-points 2 --crs EPSG:25832 --to dt ./*.csv | cmp - <(pts2dt --crs EPSG:25832 ./*.csv)
}

@test "the tiles' rasters make the whole raster, and their contours its length" {
    cells() { awk 'FNR == 3 { x = $2 } FNR == 4 { y = $2 } FNR == 2 { rows = $2 }
        FNR > 6 { for (i = 1; i <= NF; i++) if ($i != -9999) print x + i, y + rows - FNR, $i }' "$@" | sort; }
    qdgen uniform 900 | awk '{ print int($1 * 80) / 2, int($2 * 80) / 2, NR % 17 }' > points
    qdtiles -q --work work --tile-points 120 --each 'dt2raster -q --z 3 --cell 1 --duplicates mean' --suffix asc points
    cmp <(cells work/*.asc) <(pts2dt points | dt2raster --z 3 --cell 1 --duplicates mean | cells)
    qdtiles -q --work work --tile-points 120 --each 'dt2contours -q --z 3 --interval 4 | qdstat' points
    equal "$(awk '$1 == "length" { sum += $2 } END { printf "%.6f", sum }' work/*.out)" \
        "$(pts2dt points | dt2contours -q --z 3 --interval 4 | figure length | awk '{ printf "%.6f", $1 }')"
}

@test "with Make, a killed job is made again" { survives_a_kill make; }

@test "with GNU Parallel, a killed job is made again" {
    parallel --version 2> /dev/null | grep GNU > /dev/null || skip 'GNU Parallel is not installed'
    survives_a_kill parallel
}

@test "changed input or options are noticed" {
    qdgen uniform 100 > points
    qdtiles -q --work work --tile-points 40 points
    refuses 'other input or options' qdtiles --work work --tile-points 41 points
    qdgen uniform 100 --seed 2 > points
    refuses 'other input or options' qdtiles --work work --tile-points 40 points
    misused 'must be dt or emst' qdtiles --work work --to ct points
}

@test "a file named settings is never replaced, whatever its shape" {
    some_points > points
    mkdir work && printf '\nwindow size\n800 600\n' | tee mine > work/settings
    refuses 'work/settings: the job needs this name' small_job points
    cmp mine work/settings
}

@test "a changed file of the job is named before it is used, or reported as done" {
    some_points > points
    small_job --to dt --each qdstat points > good
    cp -R work intact
    while read -r file missing; do
        rm -rf work && cp -R intact work && rm -f "work/$missing"
        awk -v last="$(wc -l < "intact/$file")" 'NR == last - 1 { $0 = $0 "1" } 1' "intact/$file" > "work/$file"
        refuses "$file: it is damaged" small_job --to dt --each qdstat points
    done << 'END'
00001.dt-share none
00001.cdt none
00002.border none
stitched none
plan none
00001.halo 00001.cdt
00001.pts 00001.cdt
END
    rm -rf work && cp -R intact work && echo more >> work/00001.out
    qdtiles --work work --tile-points 40 --to dt --each qdstat points 2> warnings | cmp - good
    warned '00001.out: it has changed since it was made, and stays'
    echo >> work/00002.dt-share
    refuses '00002.dt-share: it is damaged' tilejoin --work work --to dt
}

@test "tiles and shares without checksums are checked once" {
    some_points > points
    small_job --to dt points > good
    rm work/.qdtiles/*.cksum && cp -R work intact
    small_job --to dt points | cmp - good
    for file in 00001.cdt 00001.dt-share; do
        rm -rf work && cp -R intact work
        sed '$d' "intact/$file" > "work/$file"
        refuses "$file: it is damaged" small_job --to dt points
    done
}

@test "a killed run leaves no draft beside its output for good" {
    some_points > points
    mkdir out
    qdtiles -q --work work --to dt -o out/all.dt --each 'touch ../started; [ -e ../again ] || sleep 3' points 3>&- &
    await_file started
    kill -KILL $! && touch again
    wait $! || true
    qdtiles -q --work work --to dt -o out/all.dt --each 'touch ../started; [ -e ../again ] || sleep 3' points
    equal "$(ls -A out)" all.dt
}

@test "Slurm holds no more tasks than --queue, and jobs stay on their cluster" {
    stand_in_for_slurm
    mv bin/sbatch bin/plain
    printf '%s\n' '#!/bin/bash' 'echo "$*" >> "$CALLS.words"' 'plain "$@" | sed "s/$/;east/"' > bin/sbatch
    printf '%s\n' '#!/bin/sh' 'echo "$*" > "$CALLS.cancelled"' > bin/scancel && chmod +x bin/*
    some_points > points
    small_job --engine slurm --queue 4 --to dt --each qdstat points | cmp - <(pts2dt points)
    equal "$(awk '{ held += match($0, /--array 0-[0-9]+/) ? substr($0, RSTART + 10, RLENGTH - 10) + 1 : 1
        most = held > most ? held : most } /qdtiles-end/ { held = 0 } END { print most }' calls.words)" 4
    equal "$(grep -cv -e '--clusters east' calls.words)" 1
    rm -r work calls
    sed -i.old 's/^plain/set -o pipefail; plain/' bin/sbatch
    REFUSED=finish refuses 'refused' qdtiles -q --work work --engine slurm --tile-points 90 points
    equal "$(cat calls.cancelled)" '--clusters east 1 2'
}

@test "every file of a job is a correct stream, a tile's contours stay joined, and no scratch is left" {
    { qdgen uniform 300 && qdgen uniform 300; } | awk '{ print 9 * $1, 4 * $2, $1 + $2 / 3 }' > points
    qdtiles -q --work work --tile-points 200 --each 'dt2contours -q --z 3 --levels 0.6' points
    for file in work/*.{pts,border,halo,cdt,out}; do qdcheck "$file"; done
    for file in work/*.out; do [ "$(figure lines < "$file")" -le 1 ]; done
    equal "$(find work/.qdtiles -mindepth 1 -type d)" ''
}
