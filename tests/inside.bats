# Points in polygons, and shapefiles.
load helpers

SHAPEFILES=$BATS_TEST_DIRNAME/shapefiles

csv() { qdexport -q --to csv | xargs -d '\n'; }

# Two districts with a slanted common border, the first with a hole; and a zone that overlaps both.
districts() {
    cat << 'END'
WKT,name,people
"POLYGON ((0 1,6 1,4 7,0 7,0 1),(1 2,2 2,2 4,1 2))",West,120
"MULTIPOLYGON (((6 1,9 2,4 7,6 1)),((20 20,22 20,22 23,20 20)))",East,7.5
"POLYGON ((3 5,7 5,7 6,3 6,3 5))","Zone, 1",
END
}

sites() { printf '%s\n' id,x,y a,1,6 hole,1.75,2.5 rim,2,3 border,5,4 far,21.5,21 out,9,9 both,3.5,5.5 a2,1,6; }

@test "a crop keeps each row once, in order, with the boundary and without the holes" {
    districts > districts.csv
    equal "$(sites | ptslocate --inside districts.csv | tee kept | csv)" 'id,x,y a,1,6 rim,2,3 border,5,4 far,21.5,21 both,3.5,5.5 a2,1,6'
    qdcheck kept
    equal "$(sites | ptslocate --inside districts.csv --invert | csv)" 'id,x,y hole,1.75,2.5 out,9,9'
    equal "$(sites | pts2dt | ptslocate --inside districts.csv --where 'x>3' | csv)" 'id,x,y border,5,4 far,21.5,21 both,3.5,5.5'
}

@test "a label comes for each interior, and once on a shared border" {
    districts > districts.csv
    equal "$(sites | ptslocate --inside districts.csv --label name --label people --all | tee kept | csv)" \
        'id,x,y,inside_name,inside_people a,1,6,West,120 hole,1.75,2.5,, rim,2,3,West,120 border,5,4,West,120 far,21.5,21,East,7.5 out,9,9,, both,3.5,5.5,West,120 both,3.5,5.5,"Zone, 1", a2,1,6,West,120'
    qdcheck kept
    sites | refuses people ptslocate --inside districts.csv --label nmae
    sites | refuses 'is a coordinate' ptslocate --inside districts.csv --label 1
    districts | sed 's/"POLYGON/" POLYGON/; s/))",West/)) ",West/' > padded.csv
    sites | ptslocate --inside padded.csv --label name --label people --all | cmp - kept
}

@test "a ring that crosses itself is read by even and odd, and the parts of a feature are united" {
    echo 'POLYGON ((0 0,9 1,9 8,2 7,3 2,7 3,7 5,1 5,0 0))' > loop.wkt
    equal "$(printf '5 4\n8 4\n' | ptslocate --inside loop.wkt | section points)" '8 4'
    printf 'WKT,n\n"MULTIPOLYGON (((0 0,5 1,1 6,0 0)),((1 1,7 2,2 5,1 1)))",k\n' > parts.csv
    equal "$(printf 'x,y\n2,2\n' | ptslocate --inside parts.csv --label n | csv)" 'x,y,inside_n 2,2,k'
}

@test "a table of corners is grouped, and lines and points are no polygons" {
    printf '%s\n' lot,x,y A,0,1 A,4,1 A,0,5 B,4,1 B,5,6 B,0,5 > lots.csv
    equal "$(printf 'x,y\n1,2\n4,4\n' | ptslocate --inside lots.csv --group lot --label lot | csv)" 'x,y,inside_lot 1,2,A 4,4,B'
    sites | refuses '--group lot' ptslocate --inside lots.csv
    sites | refuses 'a line is not closed' ptslocate --inside <(echo 'LINESTRING (0 0,4 1,5 7)')
    sites | refuses 'no polygons' ptslocate --inside <(echo 'POINT (3 4)')
    run -2 ptslocate --inside lots.csv --invert --label lot
    run -2 ptslocate --inside lots.csv --all
    run -2 ptslocate
}

@test "sides are straight in the polygons' own system, and the output keeps that of the points" {
    echo '{"type":"Polygon","coordinates":[[[6,48],[12,48],[12,52],[6,52],[6,48]]]}' > land.json
    printf '%s\n' name,lon,lat In,9,48.001 Edge,9.5,52 Out,9,52.001 > places.csv
    equal "$(ptslocate --inside land.json places.csv | csv)" 'name,lon,lat In,9,48.001 Edge,9.5,52'
    equal "$(ptsproject -q places.csv | ptslocate --inside land.json | csv)" 'name,lon,lat In,9,48.001 Edge,9.5,52'
    equal "$(ptsproject -q --sphere places.csv | ptslocate --inside land.json | csv)" 'name,lon,lat In,9,48.001 Edge,9.5,52'
    # 52 degrees north is at 5761038.2 on the zone's meridian, and 118 m further up at 9.5 east.
    equal "$(printf '500000 5761038\n500000 5761039\n' | ptslocate --crs EPSG:25832 --inside land.json | section points)" '500000 5761038'
    echo 'SRID=32632;POLYGON ((400000 5761100,600000 5761100,600000 5761200,400000 5761200))' > strip.wkt
    equal "$(ptslocate --inside strip.wkt places.csv | csv)" 'name,lon,lat Edge,9.5,52 Out,9,52.001'
    echo 'SRID=3857;POLYGON ((1e6 6.8e6,1.01e6 6.8e6,1.01e6 6.81e6,1e6 6.81e6))' > web.wkt
    equal "$(ptslocate --inside web.wkt places.csv | csv)" 'name,lon,lat Out,9,52.001'
    echo 'POLYGON ((170 -20,190 -21,189 -10,170 -20))' > fiji.wkt
    equal "$(printf 'lon,lat\n-178,-18\n160,-18\n' | ptslocate --inside fiji.wkt | csv)" 'lon,lat -178,-18'
}

@test "polygons in another system are refused, and an empty crop is told" {
    echo 'SRID=25833;POLYGON ((0 0,9 1,1 9,0 0))' > other.wkt
    sites | refuses 'EPSG:25833' ptslocate --crs EPSG:2056 --inside other.wkt
    echo 'SRID=4267;POLYGON ((0 0,9 1,1 9,0 0))' > old.wkt
    printf 'lon,lat\n1,2\n' | refuses 'datum' ptslocate --crs EPSG:25832 --inside old.wkt
    printf '431000 5712000\n431900 5712700\n' | refuses 'degrees' ptslocate --inside <(echo 'POLYGON ((9 50,10 50,9 52))')
    sites | ptslocate --inside <(echo 'POLYGON ((10 10,12 10,10 13))') 2> warnings | qdcheck
    warned 'no point lies in a polygon'
}

@test "scans are cropped with all their fields, and one that lies elsewhere is not read" {
    for strip in 0 1; do
        qdgen uniform 300 --seed "$strip" | awk -v strip="$strip" 'BEGIN { print "x,y,z,intensity" }
            { printf "%.2f,%.2f,%.2f,%d\n", 431000 + 100 * ($1 + 2 * strip), 5712000 + 100 * $2, 9 * $1, NR }' | qdexport --crs EPSG:25832 -o "$strip.las"
    done
    echo 'POLYGON ((431000 5712000,431100 5712000,431000 5712100))' > parcel.wkt
    head -c -900 1.las > cut.las
    ptslocate --inside parcel.wkt cut.las 0.las 1.las | qdexport -o parcel.las
    qdexport --to csv 0.las | awk -F , 'NR == 1 || $1 - 431000 + $2 - 5712000 <= 100' | cmp - <(qdexport --to csv parcel.las)
    refuses cut.las ptslocate --invert --inside parcel.wkt 0.las cut.las
    echo 'SRID=4326;POLYGON ((8 51.55,8.006 51.55,8.006 51.56,8 51.56))' > degrees.wkt
    ptslocate --inside degrees.wkt 0.las cut.las | cmp - <(ptslocate --inside degrees.wkt 0.las)
    pts2dt 0.las | dt2cdt -q --inside parcel.wkt | refuses ptslocate qdexport --to las
    pts2dt 0.las | dt2cdt --max-edge 4 | refuses ptslocate qdexport --to las
    equal "$(pts2dt 0.las | dt2cdt --max-edge 400 | qdexport --to las | qdexport --to csv | wc -l)" 301
}

@test "a shapefile has its rings, heights, attributes and system" {
    poly2cdt "$SHAPEFILES/parcels.shp" 2> warnings > cdt
    warned 'passed over 1 null shape'
    equal "$(qdstat cdt | grep -E '^(crs|area)' | xargs)" 'crs EPSG:25833 area 111.5'
    equal "$(qdexport --part points --to csv cdt | sed -n '1p;4p;$p' | xargs -d '\n')" \
        'x,y,owner,area,floors,sold,z 431010,5712009,Łódź & Co,84.5,3,2019-03-07,9.5 431010,5712000,007,,-2,,8'
    contains "$(echo 431012 5712003 | ptslocate -q --inside "$SHAPEFILES/parcels.shp" --label owner --label floors | qdexport --to geojson)" \
        '"inside_owner":"007","inside_floors":-2'
    equal "$(poly2cdt -q "$SHAPEFILES/roads.shp" | qdexport --part points --to csv | xargs)" 'x,y,id,m 1,2,A,0 4,6,A,5 4,6,A,5 9,6.5,A,10'
    refuses 'parcels.shp:1: ' pts2dt "$SHAPEFILES/parcels.shp"
}

@test "a table's encoding is what its .cpg or the option says, and deleted records are passed over" {
    cp "$SHAPEFILES"/wells.* .
    refuses 'wells.dbf: record 2 is not valid UTF-8' pts2dt wells.shp
    expected='x,y,name,z,m 10.75,59.91,pair,12.5,4 10.76,59.92,pair,13,5 10.7,59.95,Ås,-3,6'
    equal "$(qdexport --encoding latin1 --to csv wells.shp | xargs)" "$expected"
    for page in 88591 8859-1 'ANSI 1252' 1252 ISO-8859-1; do
        printf '%s\r\n' "$page" > wells.cpg
        equal "$(qdexport --encoding cp437 --to csv wells.shp | xargs)" "$expected"
    done
    contains "$(pts2dt wells.shp 2>&1)" 'UTM zone 32N'
    printf '*' | dd of=wells.dbf bs=1 seek=65 conv=notrunc 2> /dev/null
    rm wells.shx
    for suffix in shp dbf cpg; do mv "wells.$suffix" "WELLS.${suffix^^}"; done
    equal "$(qdexport --to csv WELLS.SHP 2> warnings | xargs)" 'x,y,name,z,m 10.7,59.95,Ås,-3,6'
    warned 'passed over 1 deleted record'
}

@test "a damaged shapefile is refused by its cause" {
    with_part() {
        cp "$SHAPEFILES"/parcels.* .
        "${@:2}" > "parcels.$1"
    }
    with_part shp head -c 400 "$SHAPEFILES/parcels.shp"
    refuses 'cut short' poly2cdt parcels.shp
    with_part dbf head -c 300 "$SHAPEFILES/parcels.dbf"
    refuses 'of its 3 records' poly2cdt parcels.shp
    with_part dbf cat "$SHAPEFILES/roads.dbf"
    refuses 'do not belong together' poly2cdt parcels.shp
    with_part shx head -c 116 "$SHAPEFILES/parcels.shx"
    refuses 'its .shx file' poly2cdt parcels.shp
    with_part dbf env LC_ALL=C sed $'s/20190307/2019\xff307/' "$SHAPEFILES/parcels.dbf"
    refuses 'record 1 has a damaged date' poly2cdt parcels.shp
    with_part shx cat "$SHAPEFILES/parcels.shx"
    printf '\377' | dd of=parcels.shp bs=1 seek=149 conv=notrunc 2> /dev/null
    refuses 'record 1 is shorter than its counts say' poly2cdt parcels.shp
    refuses 'the one that ends in .shp' poly2cdt < "$SHAPEFILES/parcels.shp"
}
