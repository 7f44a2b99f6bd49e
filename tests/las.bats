# LAS files as writers really make them.
load helpers

record() { cat > data && bytes 2 0 && printf 'LASF_Projection\0' && bytes 2 "$1" "$(wc -c < data)" && bytes 32 0 && cat data; }
keys() { bytes 2 1 1 0 $(($# / 4)) "$@" | record 34735; }
wkt() { printf '%s\0' "$1" | record 2112; }
key_words() { od -A n -v -t u2 | xargs; }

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
    warned 'in US survey feet, but EPSG:26995 is in metres, so its system is carried without that code'
    equal "$(keys 3072 0 1 2994 3076 0 1 9001 | las 1 | system)" ''
    equal "$(wkt 'PROJCS["a",UNIT["foot",0.3048],AUTHORITY["EPSG","26910"]]' | las 1 | system)" ''
    equal "$(keys 3072 0 1 2994 3076 0 1 9002 | las 1 | system)/$(cat warnings)" EPSG:2994/
}

@test "metres never get the geographic system under them" {
    equal "$(keys 1024 0 1 1 2048 0 1 4269 3072 0 1 0 | las 1 | system)" ''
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
    Z_OFFSET=0x3c80000000000000 las 0 | pts2dt | section points | cmp - <(section points < plain)
}

@test "extra bytes are carried" {
    contains "$(SIZE=26 las 0 | pts2dt | section columns)" '|extra_byte_6'
}

# A table with every field of format 8, two extras, and values that tell each bit from the others.
all_fields() {
    echo x,y,z,classification,intensity,return_number,number_of_returns,scan_direction_flag,edge_of_flight_line,synthetic,key_point,withheld,overlap,scanner_channel,scan_angle,user_data,point_source_id,gps_time,red,green,blue,nir,tree,width
    echo 431000.125,5712000.5,-3.25,200,65535,9,14,1,0,1,0,0,1,2,-30.006,7,300,1234.5678,1,2,3,4,-5,0.25
    echo 431010,5712003.001,4,2,17,1,2,0,1,0,1,0,0,1,0.012,255,9,-2,65535,256,0,513,9007199254740993,
}
hex_at() { od -A n -t x1 -j "$2" -N "$3" "$1" | xargs; }

@test "each field has its place in the record, and comes back" {
    all_fields | qdexport -o a.las
    equal "$(hex_at a.las 104 3) $(hex_at a.las 247 8) $(hex_at a.las 319 1)" '08 36 00 02 00 00 00 00 00 00 00 01'
    equal "$(hex_at a.las $((375 + 54 + 2 * 192 + 12)) 10)" 'ff ff e9 69 c8 07 77 ec 2c 01'
    qdexport --fields all --to csv a.las | cmp - <(all_fields)
    pts2qt --dimensions 3 --fields all a.las | qdexport --to las | cmp -i 58 - a.las
    printf '%s\n' x,y,z,classification,return_number,number_of_returns,edge_of_flight_line,key_point,scan_angle_rank,user_data,point_source_id,blue \
        1,2,3,19,2,5,1,1,-7,8,9,10 | qdexport -o b.las
    equal "$(hex_at b.las 24 2) $(hex_at b.las 104 11)" '01 02 02 1a 00 01 00 00 00 00 00 00 00'
    equal "$(hex_at b.las $((227 + 14)) 12)" 'aa 53 f9 08 09 00 00 00 00 00 0a 00'
}

@test "the bounds in the header are true" {
    printf '%s\n' x,y,z 1,-2,0.5 4,8,-16 | qdexport -o two.las
    head -c 227 two.las | tail -c 48 > bounds
    equal "$(od -A n -t f8 bounds | xargs)" '4 1 8 -2 0.5 -16'
}

@test "any field can be tested, and --fields narrows what is carried" {
    all_fields | qdexport -o a.las
    equal "$(pts2dt -q --where 'GPS_time>0' --where tree=-5 --fields z,intensity a.las | section points | tr '\t' '~')" '431000.125 5712000.5~-3.25~65535'
    equal "$(qdexport --part points --fields nir,z --to csv a.las | xargs)" 'x,y,nir,z 431000.125,5712000.5,4,-3.25 431010,5712003.001,513,4'
    refuses "no column 'gps'" pts2dt --fields gps a.las
    pts2dt a.las | qdexport --to las | cmp - <(qdexport --to las a.las)
}

@test "the scale and offset stay while they hold the values" {
    Z_OFFSET=0x3fe0000000000000 las 0 < /dev/null > whole.las
    qdexport --fields all --to las whole.las > again.las
    equal "$(hex_at again.las 131 48)" "$(hex_at whole.las 131 48)"
    printf '%s\n' x,y,z 0.001,5e6,1 9e6,5000000.0625,0.12345678901 | qdexport -o wide.las 2> warnings
    warned 'x is rounded to steps of 0.01'
    warned 'z is rounded to steps of 1e-09'
    equal "$(column 1-3 < wide.las)" '0,5000000,1 9000000,5000000.0625,0.123456789'
    echo 1e300 2 | refuses 'too large for LAS' qdexport --to las
}

@test "what LAS cannot hold is named" {
    printf '%s\n' x,y,z,who,intensity,user_data 1,2,3,me,0.5,0 4,5,6,you,2,8 > a.csv
    sed '2s/0$//' a.csv | refuses "'user_data' is empty in some rows" qdexport --to las
    qdexport a.csv -o a.las 2> warnings
    warned "'who' is left out"
    warned "it becomes the extra bytes 'intensity_2'"
    equal "$(qdexport --part points --fields intensity_2,user_data,return_number --to csv a.las | xargs)" 'x,y,intensity_2,user_data,return_number 1,2,0.5,0,1 4,5,2,8,1'
    FORMAT=4 SIZE=57 las 0 < /dev/null | tee waves.las | refuses 'wave packets cannot be kept; to write the rest, add --fields all' qdexport -o b.las
    FORMAT=1 SIZE=28 las 0 < /dev/null > plain.las
    refuses 'wave packets cannot be kept' qdexport plain.las waves.las -o b.las
    qdexport --fields all waves.las -o b.las
    equal "$(hex_at b.las 104 1)" 01
}

@test "extra bytes are scaled, may be missing, and need no description" {
    # An int16 with the scale 0.5, the offset 1 and the mark 2 for no data, and a byte after it.
    { bytes 2 0 && printf 'LASF_Spec\0\0\0\0\0\0\0' && bytes 2 4 192 && bytes 32 0 && bytes 2 0 && bytes 1 4 25 && printf echo && bytes 32 0 &&
        bytes 72 -2 && bytes 24 0x3fe0000000000000 0x3ff0000000000000 && bytes 32 0; } > described
    CLASS=0x09fffb0000000002 SIZE=23 las 1 < described > a.las
    printf '\376\377' | dd of=a.las bs=1 seek=$((227 + 246 + 20)) conv=notrunc 2> /dev/null
    equal "$(qdexport --fields echo,extra_byte_3 --to csv a.las | cut -d , -f 3- | xargs)" 'echo,extra_byte_3 ,0 1,0 1,0 -1.5,9'
    qdexport --fields all --to las a.las | tail -c $((4 * 23)) | cmp - <(tail -c $((4 * 23)) a.las)
}

feet() { keys 3072 0 1 26910 4096 0 1 6360 | las 1; }
metres() { wkt "COMPD_CS[\"a\",PROJCS[\"b\",AUTHORITY[\"EPSG\",\"26910\"]],VERT_CS[\"c\",VERT_DATUM[\"d\",2005,AUTHORITY[\"EPSG\",\"${1:-5103}\"]],UNIT[\"metre\",1]]]" | las 1; }

@test "heights carry their unit and datum, and are not mixed" {
    feet > feet.las && metres > metres.las && metres 5102 > old.las
    equal "$(pts2dt feet.las | section vertical) $(pts2dt metres.las | section vertical)" 'unit us-foot|datum EPSG:5103 unit metre|datum EPSG:5103'
    equal "$(keys 4096 0 1 5703 4099 0 1 9002 | las 1 | pts2dt -q | section vertical)" 'unit foot|datum EPSG:5103'
    refuses 'ptsproject --heights us-foot' pts2dt feet.las metres.las
    refuses 'ptsproject --heights us-foot' qdtiles --work tiles feet.las metres.las
    # The scans' heights are 7: in metres, and 7 US survey feet are 2.1336 m.
    equal "$(pts2dt metres.las | dtsample --above --at feet.las | qdexport --to csv | tail -n 1 | sed 's/.*,//' | cut -c 1-6)" -4.866
    equal "$(pts2qt --dimensions 3 metres.las | qt2knn --at feet.las | sed -n 1p | cut -c 1-10)" '0 0 4.8664'
    refuses 'datum EPSG:5103, but those of old.las EPSG:5102' pts2dt old.las metres.las
    pts2qt --dimensions 3 feet.las > cloud
    equal "$(column 3 < cloud)" '2.1336 2.1336 2.1336 2.1336'
    qdexport --to las cloud | cmp - <(qdexport --to las feet.las)
    equal "$(pts2dt feet.las | qdexport --to obj | sed -n 2p)" 'v 5000 0 2.1336'
}

@test "converted heights say so in LAS and GeoTIFF" {
    feet | ptsproject --heights metre --fields all --dimensions 3 | qdexport -o a.las
    metres | ptsproject --heights foot --fields all | qdexport -o b.las
    equal "$(column 3 < a.las) $(column 3 < b.las | cut -d ' ' -f 1)" '2.1336 2.1336 2.1336 2.1336 22.9659'
    equal "$(pts2dt a.las | section vertical) $(pts2dt b.las | section vertical)" 'unit metre|datum EPSG:5103 unit foot|datum EPSG:5103'
    equal "$(system < a.las) $(system < b.las)" 'EPSG:26910 EPSG:26910'
    contains "$(feet | pts2dt | dt2raster --cell 1 --to tif | key_words)" '3072 0 1 26910 4096 0 1 6360 4099 0 1 9003'
    contains "$(pts2raster --cell 1 --to tif a.las | key_words)" '3072 0 1 26910 4096 0 1 5703 4099 0 1 9001'
    echo 1 2 3 | refuses 'does not say what unit' ptsproject --heights metre
}

@test "a file without points is passed over among others" {
    feet > a.las
    pts2dt -q --where z=9 a.las | qdexport -q -o none.las
    pts2dt none.las a.las none.las 2> warnings | cmp - <(pts2dt a.las)
    warned 'none.las: it has no points, and is passed over'
    equal "$(qdtiles -q --work tiles --to dt none.las a.las | figure points)" 4
    refuses 'no points' pts2dt none.las
}

@test "of two counts the legacy one is taken, aloud" {
    all_fields | qdexport -o a.las
    patch a.las 107 4 1
    equal "$(pts2dt a.las 2> warnings | figure points)" 1
    warned 'counts both 1 and 2 points'
}

@test "records after the points are found where a decoder has left their place stale" {
    all_fields | qdexport -o a.las
    { bytes 2 0 && printf 'LASF_Projection\0' && bytes 2 34735 && bytes 8 16 && bytes 32 0 && bytes 2 1 1 0 1 3072 0 1 28355 && bytes 8 -1; } >> a.las
    patch a.las 243 4 1
    for place in 830 921 5000; do
        patch a.las 235 8 "$place"
        equal "$(system < a.las)" EPSG:28355
    done
    printf 'lon,lat\n147,-42\n' > hobart.csv
    equal "$(pts2qt --dimensions 2 a.las | qt2knn -q --at hobart.csv --append | column 1)" 500000
}

# late_system CODE X Y STEP: 400 by 400 points, too many for one part, and after them their system and a note.
late_system() {
    awk -v x="$2" -v y="$3" -v step="$4" 'BEGIN { print "x,y,z,classification,nir"
        for (i = 0; i < 160000; i++) printf "%.5f,%.5f,%d,%d,1\n", x + i % 400 * step, y + int(i / 400) * step, i % 7, 1 + i % 2 }' | qdexport -o late.las
    patch late.las 235 8 "$(wc -c < late.las)" && patch late.las 243 4 2
    {
        bytes 2 0 && printf 'LASF_Projection\0' && bytes 2 34735 && bytes 8 16 && bytes 32 0 && bytes 2 1 1 0 1 $(($1 == 4326 ? 2048 : 3072)) 0 1 "$1"
        bytes 2 0 && printf ACME && bytes 12 0 && bytes 2 9 && bytes 8 4 && bytes 32 0 && printf last
    } >> late.las
}

@test "a scan that is read in parts loses nothing that follows its points" {
    late_system 32632 499800.5 5300000 1
    echo '{"type":"Polygon","coordinates":[[[9,47],[10,47],[10,48],[9,48]]]}' > east.geojson
    ptslocate --inside east.geojson late.las | qdexport -o east.las
    equal "$(figure points < east.las) $(tail -c 4 east.las)" '80000 last'
    equal "$(qdexport --where classification=2 --to las late.las | tail -c 4)" last
    late_system 4326 9.5 47.1 0.0001
    equal "$(pts2dt --planar --where classification=2 late.las | section projection)" 'degrees|planar'
}

@test "PLY keeps colours, normals and results, or stops" {
    printf '%s\n' 'x,y,z,red,green,alpha,nx,cluster,gps time,who' 1,2,3,65535,256,255,0.5,-1,7,a 4,5,6,511,0,9,1,2,0.25,b > a.csv
    equal "$(qdexport --to ply a.csv 2> warnings | sed 1,6d | tr '\n' '|')" \
        'property ushort red|property ushort green|property uchar alpha|property float nx|property int cluster|property double gps_time|end_header|1 2 3 65535 256 255 0.5 -1 7|4 5 6 511 0 9 1 2 0.25|'
    warned "'who' is left out"
    sed '2s/,7,/,,/' a.csv | refuses "'gps time' has empty values" qdexport --to ply
    sed '2s/,7,/,9926595690882924545,/' a.csv | refuses 'over 53 bits' qdexport --to ply
}

@test "a pair of extra bytes has a scale and an offset for each, and a taken name gets a number" {
    # Two bytes, with the scales 0.5 and 2 and the offsets 1 and 4; then a byte that is called z.
    { bytes 2 0 && printf 'LASF_Spec\0\0\0\0\0\0\0' && bytes 2 4 384 && bytes 32 0 && bytes 2 0 && bytes 1 11 24 && printf tilt && bytes 104 0 &&
        bytes 8 0x3fe0000000000000 0x4000000000000000 0 0x3ff0000000000000 0x4010000000000000 0 && bytes 32 0 &&
        bytes 2 0 && bytes 1 1 0 && printf z && bytes 187 0; } > described
    CLASS=0x0705030000000002 SIZE=23 las 1 < described > a.las
    equal "$(qdexport --fields tilt_1,tilt_2,z_3 --to csv a.las | tail -n 1 | cut -d , -f 3-)" 2.5,14,7
}

@test "heights in two units are a matter only where z is a coordinate" {
    equal "$(feet | pts2dt 2>&1 > /dev/null)$(metres | pts2qt --dimensions 3 2>&1 > /dev/null)" ''
}

@test "heights in a unit that their datum's systems lack do not get one of those systems" {
    keys 3072 0 1 25832 4096 0 1 7837 | las 1 | ptsproject --heights foot --fields all > feet.pts
    qdexport feet.pts -o a.las
    pts2raster --cell 1 feet.pts -o a.tif
    keys_of() { od -A n -v -t x1 | tr -d ' \n'; }
    for file in a.las a.tif; do
        contains "$(keys_of < "$file")" "$(bytes 2 4096 0 1 32767 4098 0 1 1170 4099 0 1 9002 | keys_of)"
    done
    equal "$(pts2dt a.las | section vertical)" 'unit foot|datum EPSG:1170'
    # The code of this datum, RH2000, lies among those of systems.
    equal "$(keys 3072 0 1 3006 4096 0 1 5613 | las 1 | ptsproject --heights foot | section vertical)" 'unit foot|datum EPSG:5208'
}

@test "a datum without a unit is written, and no key for the unit" {
    keys 3072 0 1 25832 4096 0 1 32767 4098 0 1 1170 | las 1 | pts2raster --cell 1 -o a.tif
    contains "$(key_words < a.tif)" '1 1 1 5 1024 0 1 1 1025 0 1 1 3072 0 1 25832 4096 0 1 32767 4098 0 1 1170'
}

@test "an odd unit of length is not called degrees" {
    equal "$(keys 3072 0 1 25832 3076 0 1 9005 | las 1 | system)" ''
    run ! grep -q degrees warnings
    warned 'but EPSG:25832 is in metres'
}

@test "a datum or system of heights that is not listed goes under its own key" {
    tif_keys() { pts2raster --cell 1 --to tif | key_words; }
    # Mean lower low water, and depths below NAVD88 in US survey feet.
    contains "$(metres 1089 | tif_keys)" '26910 4096 0 1 32767 4098 0 1 1089 4099 0 1 9001'
    keys 3072 0 1 26910 4096 0 1 6358 4099 0 1 9003 | las 1 > depths.las
    contains "$(tif_keys < depths.las)" '26910 4096 0 1 6358 4099 0 1 9003'
    contains "$(ptsproject --heights us-foot depths.las | tif_keys)" '26910 4096 0 1 6358 4099 0 1 9003'
    contains "$(ptsproject --heights metre depths.las | tif_keys)" '26910 4096 0 1 6357 4099 0 1 9001'
}

@test "a scan keeps its project, its date and other programs' records, but no index" {
    other() { bytes 2 0 && printf %s "$1" && bytes $((16 - ${#1})) 0 && bytes 2 9 4 && printf note && bytes 28 0 && printf %s "$2"; }
    { other ACME mine && other copc tree && keys 3072 0 1 26910; } | las 3 > a.las
    patch a.las 8 8 0x1122334455667788 && patch a.las 90 2 77 2031
    pts2dt a.las | qdexport -o b.las
    equal "$(hex_at b.las 8 8) $(hex_at b.las 90 4) $(hex_at b.las 100 1)" "$(hex_at a.las 8 8) $(hex_at a.las 90 4) 02"
    cmp <(head -c 285 a.las | tail -c 58) <(head -c 285 b.las | tail -c 58)
    all_fields | qdexport -o wide.las
    patch wide.las 235 8 "$(wc -c < wide.las)" && patch wide.las 243 4 1
    { bytes 2 0 && printf ACME && bytes 12 0 && bytes 2 9 && bytes 8 4 && bytes 32 0 && printf last; } >> wide.las
    qdexport --to las wide.las | tail -c +227 | cmp - <(tail -c +227 wide.las)
}

@test "LAS 1.5 has the range of its times, without zeros" {
    printf '%s\n' x,y,z,gps_time,nir 1,2,3,0,1 4,6,5,8.5,1 7,3,4,2.25,1 | qdexport -o a.las
    pts2dt a.las | sed 's/^header 4 /header 5 /' | qdexport -o b.las
    equal "$(od -A n -t f8 -j 375 -N 16 b.las | xargs)" '8.5 2.25'
    equal "$(qdexport --fields gps_time --to csv b.las | xargs)" 'x,y,gps_time 1,2,0 4,6,8.5 7,3,2.25'
}

@test "the first scan speaks for a merger, and a record with a code for the system" {
    keys 3072 0 1 26910 | las 1 | tee a.las > b.las
    patch a.las 8 1 7 && patch b.las 8 1 9
    qdexport a.las b.las -o both.las
    equal "$(hex_at both.las 8 1)" 07
    equal "$({ keys 1024 0 1 1 && keys 3072 0 1 26910; } | las 2 | system)" EPSG:26910
}

@test "two records of extra bytes follow one another" {
    extra() { bytes 2 0 && printf 'LASF_Spec\0\0\0\0\0\0\0' && bytes 2 4 192 && bytes 32 0 && bytes 2 0 && bytes 1 "$1" 0 && printf %s "$2" && bytes 184 0; }
    { extra 3 wide && extra 1 fine; } | CLASS=0x0703e80000000002 SIZE=23 las 2 > a.las
    equal "$(qdexport --fields wide,fine --to csv a.las | tail -n 1)" 5003,9,1000,7
}

@test "scans of different formats merge, unless their times count differently" {
    printf '%s\n' x,y,z,gps_time,overlap 1,2,3,5.5,1 | qdexport -o six.las
    printf '%s\n' x,y,z,gps_time,overlap,red 4,5,6,7.5,0,900 | qdexport -o seven.las
    qdexport six.las seven.las -o both.las
    equal "$(hex_at both.las 104 1) $(qdexport --fields gps_time,red --to csv both.las | xargs)" '07 x,y,gps_time,red 1,2,5.5,0 4,5,7.5,900'
    patch seven.las 6 2 17
    refuses 'GPS times are of another kind' pts2dt six.las seven.las
    equal "$(pts2dt --fields z six.las seven.las | figure points)" 2
}

@test "long integers, gaps and returns arrive in LAS as they were meant" {
    printf '%s\n' x,y,z,return_number,cell,n,r 1,2,1,3,9926595690882924545,,0.5 2,3,5,1,,-4, | qdexport -o a.las
    equal "$(qdexport --fields number_of_returns,cell,n,r --to csv a.las | cut -d , -f 3- | xargs)" 'number_of_returns,cell,n,r 3,9926595690882924545,,0.5 1,,-4,'
    printf '%s\n' x,y,z,cell 1,2,1,99265956908829245451 | refuses 'no field of LAS holds' qdexport --to las
}

@test "depths stay depths" {
    keys 3072 0 1 26910 4096 0 1 5715 | las 1 > depths.las
    keys 3072 0 1 26910 4096 0 1 5714 | las 1 > heights.las
    contains "$(pts2raster --cell 9 --to tif depths.las | key_words)" '4096 0 1 5715'
    refuses 'it has heights, but depths.las has depths' pts2dt depths.las heights.las
}
