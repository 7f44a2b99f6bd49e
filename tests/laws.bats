# What must hold for every tool that a user's table passes through. A new tool joins by one line.
load helpers

# Pipelines that start with a table. READ stands for the options and the name of its file, AGAIN for
# the name alone, HAG, CLASS and NAME for three columns.
plane_jobs() {
    cat << 'JOBS'
pts2dt READ | dt2ct | ct2cq | cq2qt | qt2wspd | wspd2emst | emst2dt | qdexport --to csv
pts2qt READ | qt2dt | qdexport --to csv
pts2dt READ | dt2raster --z HAG --cell 9
pts2dt READ | dt2contours --z HAG --interval 40 | qdexport --to wkt
pts2dt READ | dtsample --z HAG --at AGAIN --above --prefix dt_ | values dt_above
pts2dt READ | dt2cdt --z HAG --max-edge 40 | cdtrefine --z HAG --area 90 | qdexport --to obj --z HAG
pts2dt READ | dt2voronoi | qdexport --to csv --fields NAME | tail -n +2
pts2dt READ | dt2graph --rule gabriel | qdexport --to csv --label NAME | tail -n +2
pts2dt READ | dtsplit --where 'HAG>230.5' --where CLASS=2 | qdexport --to csv
pts2dt READ --where HAG=207.125 | figure points
pts2dt READ | dt2emst | emst2linkage --clusters 4 --append | values cluster
pts2raster READ --z HAG --cell 9 --value mean
pts2dt READ | dtvolume --z HAG --level 240.5
qddraw READ --color HAG
qdtiles --work "$(mktemp -d tiles.XXXXXX)" --tile-points 25 --to dt READ | dt2raster --z HAG --cell 9
JOBS
}

any_space_jobs() {
    cat << 'JOBS'
pts2qt READ | qt2knn -k 3 --label NAME
pts2qt READ | qt2knn --at AGAIN -k 2
pts2qt READ | qt2knn --distance 40 --append | values mean_distance
pts2qt READ | qt2dbscan --distance 25 --min-samples 3 | values cluster
pts2qt READ | qt2hdbscan --min-cluster-size 4 | values probability
pts2qt READ | qt2linkage --link ward
pts2qt READ | qt2emst | emst2tour
pts2qt READ | qtthin --distance 20 | values NAME
ptsgroup READ --by CLASS --of HAG | qdexport --part points --to tsv | tail -n +2 | cut -f 1,2,5-
ptsproject --scale standard READ | pts2qt | qt2knn --at AGAIN -k 2
ptsproject --scale unit READ | pts2qt | qt2knn --at AGAIN -k 2
JOBS
}

# Stages that keep every row.
keeping_jobs() {
    cat << 'JOBS'
pts2dt READ | dt2ct | ct2cq | cq2qt | qt2wspd | wspd2emst | emst2dt | dt2voronoi | pts2dt
pts2dt READ | dt2cdt --max-edge 40
pts2dt READ | dtsplit --box -1e9,-1e9,1e9,1e9 | dt2graph --rule relative
pts2qt READ | qtthin --distance 0 | pts2qt --columns x,y,4 | qt2emst | pts2dt --dimensions 2
ptsproject --scale standard READ | pts2qt
ptsproject --sphere READ | pts2qt | qt2knn --to graph
ptsproject --zone 39 READ | pts2dt
qdtiles --work "$(mktemp -d tiles.XXXXXX)" --tile-points 25 --to emst READ
JOBS
}

values() { qdexport --to tsv --part points | awk -F '\t' -v name="$1" 'NR == 1 { while ($(++c) != name) if (c > NF) exit 1; next } { print $c }'; }

# One lopsided set as five files. The heights have three decimals, which could also group thousands.
make_tables() {
    qdgen clustered 60 --seed 5 | awk 'BEGIN { print "x,y,hag,class,name" }
        { printf "%.2f,%.2f,%.3f,%d,P%d\n", 11 + 7 * (NR * 37 % 11) + $1, -31 + 9 * (NR * 13 % 10) + $2, NR == 7 ? 207.125 : 200 + NR * NR % 97 + $1 / 9, NR % 3 ? 2 : 5, NR }' > plain
    awk -F , -v OFS=, '{ print $5, $3, $2, $4, $1 }' plain > reordered
    sed '1s/.*/Wer,Hoehe,Zweite,Art,Erste/' reordered > renamed
    tr ,. ';,' < reordered > commas
    tail -n +2 reordered > bare
}

# job_on TABLE AXES JOB: runs it, with the first two or three coordinates.
job_on() {
    local x=x y=y hag=hag class=class name=name job=$3 columns
    [ "$1" != renamed ] || x=Erste y=Zweite hag=Hoehe class=Art name=Wer
    [ "$1" != bare ] || x=5 y=3 hag=2
    columns=$x,$y
    [ "$2" = 2 ] || columns+=,$hag
    job=${job//READ/-q --columns $columns $1} job=${job//AGAIN/$1}
    job=${job//HAG/$hag} job=${job//CLASS/$class} job=${job//NAME/$name}
    eval "$job" < /dev/null 2> said || { cat said >&2 && false; }
}

# agree AXES < JOBS
agree() {
    local job table
    while read -r job; do
        echo "$job"
        job_on plain "$1" "$job" > expected
        [ -s expected ]
        for table in reordered renamed commas; do job_on "$table" "$1" "$job" | cmp - expected; done
    done
}

@test "results in the plane do not change with the order, the names or the decimal mark of the columns" {
    make_tables
    { plane_jobs && any_space_jobs; } | agree 2
}

@test "nor do results in space" {
    make_tables
    any_space_jobs | grep -v ptsgroup | agree 3
}

@test "a file is at distance 0 from itself" {
    make_tables
    for table in plain reordered renamed commas bare; do
        for start in '2 pts2qt READ' '3 pts2qt READ' '2 ptsproject --sphere READ | pts2qt' '2 ptsproject --zone 39 READ | pts2qt' \
            '3 ptsproject --scale standard READ | pts2qt' '3 ptsproject --scale unit READ | pts2qt'; do
            echo "$table: $start"
            equal "$(job_on "$table" "${start%% *}" "${start#* } | qt2knn --at AGAIN" | cut -d ' ' -f 3 | uniq -c | xargs)" '60 0'
        done
    done
}

@test "the rows of an untouched table are that table" {
    make_tables
    while read -r job; do
        for table in plain reordered renamed commas bare; do
            echo "$table: $job"
            job_on "$table" 2 "$job | qdexport --part rows --to csv" | cmp - "$table"
        done
    done < <(keeping_jobs)
    for table in plain reordered renamed commas bare; do
        job_on "$table" 3 'pts2qt READ | qdexport --part rows --to csv' | cmp - "$table"
    done
}

@test "each export that can be read comes back as the same points" {
    make_tables
    for table in plain renamed commas; do
        for axes in 2 3; do
            job_on "$table" "$axes" 'pts2qt READ' > first
            qt2knn -k 2 first > expected
            for format in csv tsv geojson wkt obj ply node las; do
                named=()
                [ "$axes" = 2 ] || [[ $format != ?sv ]] || named=(--columns '1,2,3')
                echo "$table in $axes dimensions as $format"
                qdexport -q --part points --to "$format" first | pts2qt -q --dimensions "$axes" "${named[@]}" | qt2knn -k 2 | cmp - expected
            done
        done
        job_on "$table" 2 'ptsproject --sphere READ' > globe
        pts2qt globe | qt2knn -k 2 > expected
        for format in csv tsv geojson wkt; do
            qdexport --part points --to "$format" globe | ptsproject -q --sphere | pts2qt | qt2knn -k 2 | cmp - expected
        done
    done
}

@test "every tool that adds columns takes a prefix, and says when a name is taken" {
    make_tables
    while read -r name job; do
        echo "$job"
        awk -v name="$name" '{ print $0 "," (NR == 1 ? name : "old") }' plain > taken
        eval "${job//FILE/taken}" 2> warnings < /dev/null | values "${name}_2" > numbered
        warned "the new one is '${name}_2'"
        eval "${job//FILE/taken} --prefix new_" 2> /dev/null < /dev/null | values "new_$name" | cmp - numbered
    done << 'JOBS'
cluster pts2qt FILE | qt2dbscan --distance 25 --min-samples 3
probability pts2qt FILE | qt2hdbscan --min-cluster-size 4
cluster pts2qt FILE | qt2linkage --link ward --clusters 3 --append
cluster pts2dt FILE | dt2emst | emst2linkage --clusters 3 --append
mean_distance pts2qt FILE | qt2knn --append
above pts2dt FILE | dtsample --z hag --above --at FILE
source_row pts2dt FILE | dtsplit --where class=2 --ids
count ptsgroup --by count FILE
latitude ptsproject --sphere --columns x,y FILE
JOBS
}
