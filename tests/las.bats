# LAS files as writers really make them.
load helpers

# bytes WIDTH NUMBER...: little-endian.
bytes() {
    local width=$1 number k
    for number in "${@:2}"; do
        for ((k = 0; k < width; k++)); do printf %b "\\0$(printf %o $((k < 8 ? number >> 8 * k & 255 : 0)))"; done
    done
}

record() { cat > data && bytes 2 0 && printf 'LASF_Projection\0' && bytes 2 "$1" "$(wc -c < data)" && bytes 32 0 && cat data; }
keys() { bytes 2 1 1 0 $(($# / 4)) "$@" | record 34735; }
wkt() { printf '%s\0' "$1" | record 2112; }

# las RECORD_COUNT < RECORDS: four points at a scale of 1. The last has the class byte CLASS.
las() {
    cat > records
    local format=${FORMAT:-0} size=${SIZE:-20} i
    printf LASF && bytes 2 0 "${ENCODING:-0}" && bytes 16 0 && bytes 1 1 2 && bytes 68 0
    bytes 2 227 && bytes 4 $((227 + $(wc -c < records))) "$1" && bytes 1 "$format" && bytes 2 "$size" && bytes 4 4 && bytes 20 0
    bytes 8 0x3ff0000000000000 0x3ff0000000000000 0x3ff0000000000000 0 0 "${Z_OFFSET:-0}" && bytes 48 0
    cat records
    for i in 0 1 2 3; do bytes 4 $((5000 + i)) $((i * i)) 7 && bytes 3 0 && bytes $((size - 15)) $((i == 3 ? ${CLASS:-2} : 2)); done
}

system() { pts2dt 2> warnings | section crs; }

@test "a code in another unit than the coordinates is not carried" {
    equal "$(keys 3072 0 1 26995 3076 0 1 9003 | las 1 | system)" ''
    warned 'in US survey feet, but EPSG:26995 is in metres, so no system is carried; name the right one with --crs'
    equal "$(keys 3072 0 1 2994 3076 0 1 9001 | las 1 | system)" ''
    equal "$(wkt 'PROJCS["a",UNIT["foot",0.3048],AUTHORITY["EPSG","26910"]]' | las 1 | system)" ''
    equal "$(keys 3072 0 1 2994 3076 0 1 9002 | las 1 | system)/$(cat warnings)" EPSG:2994/
}

@test "metres never get the geographic system under them" {
    equal "$(keys 1024 0 1 1 2048 0 1 4269 3072 0 1 0 | las 1 | system)" ''
    warned 'has no EPSG code'
    equal "$(keys 2048 0 1 4269 | las 1 | system)" ''
    warned 'its coordinates cannot be degrees'
}

@test "the WKT bit says which record counts" {
    { keys 3072 0 1 26911 && wkt 'PROJCS["a",AUTHORITY["EPSG","26910"]]'; } > both
    equal "$(ENCODING=16 las 2 < both | system)/$(las 2 < both | system)" EPSG:26910/EPSG:26911
    warned 'it names EPSG:26911 and EPSG:26910'
}

@test "WKT is read with spaces, in version 2, compound and bound" {
    local projected='PROJCRS["a [b], c",BASEGEOGCRS["d",ID["EPSG",4289]],AXIS["x",east,LENGTHUNIT["m",1]],ID["EPSG",28992]]'
    for text in $'PROJCS ["a",\n GEOGCS["b", AUTHORITY["EPSG", "4289"]],\n AUTHORITY ["EPSG", "28992"]]' \
        "COMPOUNDCRS[\"e\",$projected,VERTCRS[\"f\",ID[\"EPSG\",5709]]]" "BOUNDCRS[SOURCECRS[$projected],TARGETCRS[GEOGCRS[\"g\",ID[\"EPSG\",4326]]]]" \
        'COMPD_CS["e",PROJCS["a",UNIT["m",1]],AUTHORITY["EPSG","7415"]]'; do
        equal "$(wkt "$text" | las 1 | system)" EPSG:28992
    done
    equal "$(wkt 'PROJCS["a",GEOGCS["b",AUTHORITY["EPSG","4289"]],UNIT["Foot",0.3048]]' | las 1 | system)" ''
    warned 'in feet has no EPSG code'
}

@test "withheld points are left out and counted, in old and new point formats" {
    CLASS=130 las 0 > old.las && CLASS=4 FORMAT=6 SIZE=30 las 0 > new.las
    for file in old.las new.las; do
        equal "$(pts2dt "$file" 2> warnings | figure max_x) $(pts2dt --keep-withheld "$file" | figure max_x)" '5002 5003'
        warned 'left out 1 withheld point'
    done
}

@test "zeros may pad the points, and an offset may be rounding noise" {
    las 0 | pts2dt > plain
    { las 0 && bytes 64 0; } | pts2dt | cmp - plain
    { las 0 && bytes 64 1; } | refuses 'more follow here' pts2dt
    Z_OFFSET=0x3c80000000000000 las 0 | pts2dt | cmp - plain
}

@test "extra bytes are said to be dropped" {
    SIZE=26 las 0 | pts2dt 2> warnings | qdcheck
    warned 'the 6 extra bytes of each point are dropped'
}
