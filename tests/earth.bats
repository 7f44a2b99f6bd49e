# Longitude and latitude are measured on the Earth, and leave as they came.
load helpers

town() { printf '%s\n' name,lat,lon A,60.00,10 East,60,10.15 North,60.1,10.0; }
# On a sphere of 6,371,008.8 m a degree of the equator is 111,195.08 m.
continent() { printf '%s\n' name,lon,lat A,-120,38 B,-122,47 C,-116,43 D,-110,47 E,-112,36 F,-80,35 G,-75,44 H,-95,30; }
rounded() { awk -v unit="$1" '{ printf "%s%.0f", (NR > 1 ? " " : ""), $NF / unit }'; }
field() { awk -F , -v name="$1" 'NR == 1 { while ($(++c) != name) if (c > NF) exit 1; next } { print $c }'; }

@test "a town is measured in its zone, by every route, and a continent on the sphere" {
    equal "$(town | pts2qt 2> warnings | qt2knn | rounded 1)" '8367 8367 11137'
    warned 'in UTM zone 32N'
    cmp <(town | pts2qt) <(town | pts2dt | dt2ct | ct2cq | cq2qt)
    equal "$(town | pts2qt --planar | qt2knn | rounded 0.01)" '10 15 10'
    equal "$(printf '%s\n' lon,lat 170,0 -150,0 -149,0 | pts2qt | qt2knn | rounded 1)" '4447803 111195 111195'
    equal "$(printf '%s\n' lon,lat 170,0 -150,0 | ptsgroup | qdexport --to csv | tail -n 1 | cut -c 1-16)" -170,0,2,2223901
    cmp <(continent | pts2dt | pts2qt) <(continent | pts2qt)
    cmp <(continent | pts2qt | pts2dt) <(continent | pts2dt)
}

@test "Web Mercator is measured by its inverse, and comes back as it was" {
    printf '%s\n' x,y 1000000,8399738 1000200,8399738 > tiles.csv
    pts2qt --crs EPSG:3857 tiles.csv > qt
    equal "$(qt2knn qt | rounded 0.1) $(qt2knn --at tiles.csv qt | rounded 0.1)" '1002 1002 0 0'
    qdexport --part rows --to csv qt | cmp - tiles.csv
    contains "$(qdexport --part points --to geojson qt)" '[8.9831528'
}

@test "names outrank the order of --columns" {
    cmp <(town | pts2qt --columns lat,lon) <(town | pts2qt --columns lon,lat)
    equal "$(echo '[{"lat":60,"lon":9}]' | pts2dt --columns lat,lon | column 1)" 500000
}

@test "nothing is measured in degrees unless --planar says so" {
    echo 'SRID=4326;POLYGON ((10 30, 12 30, 12 90, 10 90, 10 30))' > wedge.wkt
    equal "$(figure area < wedge.wkt | rounded 1e6)" 708425
    equal "$(qdstat --planar wedge.wkt | stat_of area)" 120
    equal "$(poly2cdt wedge.wkt | qdexport --part segments --to csv | field length | sort -g | tail -n 1 | rounded 1)" 6671705
    poly2cdt wedge.wkt | refuses 'or else add --planar' cdtrefine
    equal "$(poly2cdt wedge.wkt | cdtrefine --planar | figure area | rounded 0.001)" 120000
    refuses 'add --project' poly2cdt --snap 1 wedge.wkt
    town > town.csv
    refuses 'ptsproject --zone' qdtiles --work tiles town.csv
    refuses '--cell would be in degrees' pts2raster --cell 100 --value count town.csv
    ptsproject --sphere town.csv | refuses 'on the sphere' pts2raster --cell 100000 --value count
    continent | pts2dt | refuses 'pts2qt | qt2emst' dt2emst
    continent | pts2dt | refuses '--projected' qdexport --to obj
    printf '%s\n' lon,lat 0,-30 120,-30 240,-30 0,80 | refuses 'no hemisphere' pts2dt
}

@test "cells across a continent have the sphere's areas" {
    continent | pts2dt > dt
    equal "$(dt2voronoi --box=-150,20,-60,65 dt | qdexport --to csv | field area | sed -n 3p | rounded 1e7)" 50764
    equal "$(dt2voronoi --box=-150,20,-60,65 dt | figure area | rounded 1e9)" 35978
    equal "$(dt2voronoi --clip hull dt | figure area | rounded 1e8)" "$(figure hull_area < dt | rounded 1e8)"
    equal "$(printf '%s\n' lon,lat 0,0 40,0 70,0 | pts2dt | dt2voronoi --box=-10,0,80,30 | qdexport --to csv | field area | rounded 1e9)" '10626 12397 8855'
    refuses 'too far round the Earth' dt2voronoi --box=-180,-90,180,90 dt
    refuses 'too far round the Earth' dt2voronoi --box=-150,20,60,65 dt
}

@test "what came as degrees leaves as degrees, with its own digits" {
    town | pts2dt > dt
    contains "$(qdexport --to geojson dt)" '[[[10,60.00],[10.15,60],[10.0,60.1],[10,60.00]]]'
    contains "$(qdexport --projected --to geojson dt)" 'EPSG::32632'
    equal "$(town | ptsproject | qdexport --projected --to csv | sed -n 1p)" x,y,name,longitude,latitude
    dt2voronoi --box 9.9,59.9,10.3,60.2 dt | qdexport --to geojson | qdstat --planar > figures
    equal "$(grep -E '^(m.._.|area) ' figures | rounded 1e-5)" '990000 5990000 1030000 6020000 12000'
    equal "$(cdtrefine --area 1e7 dt | qdexport --part rows --to csv | awk -F , 'NR > 4 { n++; bad += $2 < 59.999 || $2 > 60.1 || $3 < 9.999 } END { print (n > 0), bad }')" '1 0'
    contains "$(printf '%s\n' lon,lat,z 9,50,0 9.01,50,2 9,50.01,2 | pts2dt | dt2contours --levels 1 | qdexport --to wkt)" '9.00500'
}

@test "a shape runs on across the 180th meridian, and closes over a pole" {
    contains "$(printf '%s\n' lon,lat 179.9,-17 -179.9,-17 179.9,-16.9 | pts2dt | qdexport --to wkt)" '179.9 -17,180.1 -17,179.9 -16.9'
    contains "$(printf '%s\n' lon,lat 0,89 120,89 -120,89 | pts2dt | qdexport --to wkt)" '0 89,120 89,240 89,360 89,360 90,0 90,0 89'
}

@test "plane points stay in the plane through GeoJSON" {
    equal "$(printf 'x,y\n0,0\n3,4\n' | qdexport --to geojson | pts2qt | qt2knn | xargs)" '0 1 5 1 0 5'
}

@test "second inputs and boxes follow the points" {
    town > town.csv
    sed 1s/.*/name,Y,X/ town.csv > unnamed.csv
    equal "$(ptsproject unnamed.csv | pts2qt | qt2knn --at unnamed.csv | rounded 1)" '0 0 0'
    equal "$(pts2dt town.csv | dtsplit --box 9,59,10.1,61 | figure points)" 2
    echo 'POLYGON ((7 59, 11 59, 11 61, 7 61, 7 59))' > land.wkt
    equal "$(pts2dt town.csv | dt2voronoi --inside land.wkt | figure area | rounded 1e8)" 497
    pts2dt town.csv | qddraw land.wkt - > /dev/null
    pts2qt town.csv | refuses 'start that pipeline with ptsproject --sphere' qt2knn --at <(printf 'lon,lat\n40,30\n')
    pts2qt town.csv | refuses 'on another datum' qt2knn --at town.csv --crs EPSG:4230
    printf '%s\n' x,y 500000,5200000 500100,5200100 | pts2dt --crs EPSG:25832 | refuses 'seems to be in degrees' dt2voronoi --box 8,46,10,48
}

@test "a datum is kept, or none is named" {
    equal "$(echo -122.3 47.6 | ptsproject --crs EPSG:4269 | section crs)" EPSG:26910
    printf '%s\n' '139.7 35.68' '139.71 35.69' | pts2dt --crs EPSG:4301 > tokyo
    equal "$(section crs < tokyo)/$(section projection < tokyo)" '/utm 54N|from EPSG:4301'
    contains "$(dt2emst tokyo | qdexport --to geojson)" EPSG::4301
}

@test "a system without a code is carried into every file, and compared" {
    prj() { echo "PROJCS[\"$1\",GEOGCS[\"g\",DATUM[\"d\",SPHEROID[\"s\",6378137,298.257222101]]],PARAMETER[\"central_meridian\",$2],UNIT[\"foot\",0.3048]]"; }
    prj county -93.2 > a.prj && prj COUNTY -93.20 > same.prj && prj other -94 > other.prj
    for system in a same other; do roof | qdexport --part points --to csv | qdexport --crs $system.prj -o $system.las; done
    equal "$(pts2dt a.las same.las | section system)" "$(cat a.prj)"
    refuses 'different coordinate systems' pts2dt a.las other.las
    for code in 25832 25833; do roof | qdexport --part points --to csv | qdexport --crs EPSG:$code -o $code.las; done
    refuses 'different coordinate systems' pts2dt a.las 25832.las
    refuses 'different coordinate systems' pts2dt 25832.las a.las
    refuses 'it is in EPSG:25833' pts2dt 25832.las 25833.las
    pts2dt a.las | dt2raster --cell 5 -o dem.tif
    grep -aq 'ESRI PE String = PROJCS."county"' dem.tif
    pts2raster --cell 5 a.las -o dem.asc
    cmp dem.prj a.prj
    refuses 'dem.prj names another coordinate system' pts2raster --cell 5 other.las -o dem.asc
    equal "$(pts2dt a.las | dt2contours --interval 4 | qdexport --to geojson | poly2cdt --open | section system)" "$(cat a.prj)"
}

@test "LAS from format 6 on names its system in WKT, or is refused" {
    printf '%s\n' x,y,z,nir 500000,5200000,3,4 > scan.csv
    qdexport --crs EPSG:25832 scan.csv -o a.las
    grep -aq 'PROJCS."ETRS89 / UTM zone 32N"' a.las
    refuses 'add --crs a.prj' qdexport --crs EPSG:27700 scan.csv -o b.las
}
