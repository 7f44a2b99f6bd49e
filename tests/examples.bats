load helpers

@test "round-trip.sh comes back to the same triangulation" {
    qdgen clustered 2000 > points
    equal "$("$ROOT/examples/round-trip.sh" points)" same
}

@test "terrain.sh makes a mesh, a raster and contours" {
    contains "$("$ROOT/examples/terrain.sh")" 'levels 2'
    equal "$(awk '$1 == "v" && $4 > 110 && $4 < 171' terrain.obj | wc -l)" 1519
    [ "$(wc -c < terrain.tif)" -gt $((299 * 299 * 4)) ]
    contains "$(head -n 1 contours.geojson)" 'EPSG::25832'
}

@test "service-areas.sh shares out the whole square" {
    equal "$("$ROOT/examples/service-areas.sh" | grep -c km2)" 5
    equal "$(figure area < depots.voronoi | awk '{ printf "%.0f", $1 }')" 400000000
}

@test "cables.sh joins all sites" {
    contains "$("$ROOT/examples/cables.sh")" '59 runs'
    qdcheck cables.emst
}

@test "split-scan.sh keeps every return" {
    equal "$("$ROOT/examples/split-scan.sh" | awk '$3 > 0 { sum += $3; parts++ } END { print parts, sum }')" '2 5000'
}

@test "villages.sh finds the five villages" {
    equal "$("$ROOT/examples/villages.sh" | grep -c ': 200 houses')" 5
}

@test "margin.sh closes the narrow door and leaves the wide one open" {
    equal "$("$ROOT/examples/margin.sh" | awk -F , '$4 == 1 { print $1 }' | paste -sd ' ' -)" 'narrow-door shelf'
    qdcheck margin.sq
}

@test "pictures.sh draws the README's pictures" {
    "$ROOT/examples/pictures.sh"
    for picture in "$ROOT"/examples/pictures/*; do cmp "$picture" "$(basename "$picture")"; done
}

@test "plate.sh meshes around both holes" {
    contains "$("$ROOT/examples/plate.sh")" 'holes 2'
    qdcheck plate.cdt
}

@test "hotspots.sh finds the twelve places" {
    contains "$("$ROOT/examples/hotspots.sh")" '12 clusters'
}

@test "ground-model.sh makes rasters of the ground, without the trees" {
    equal "$("$ROOT/examples/ground-model.sh" | wc -l)" 5
    for strip in 0 1 2; do gzip -d "scan$strip.las.gz"; done
    qdtiles -q --work again --tile-points 1500 --where classification=2 --to dt scan?.las > ground.dt
    equal "$(figure points < ground.dt)" 6000
    dt2raster -q --z z --cell 1 --duplicates min --max-edge 50 --to tif again/00003.cdt | cmp - ground/00003.tif
    equal "$(pts2qt -q ground/*.above | figure points)" 9000
    tail -c $((4 * 60 * 60)) canopy.tif | od -A n -v -t f4 | xargs -n 1 | awk '$1 > 19 && $1 < 21 { trees++ } $1 > 25 { exit 1 } END { exit trees < 1800 }'
}

@test "no example replaces a file of the user's" {
    for example in cables clean-scan hotspots job-files margin pictures plate service-areas split-scan stockpile terrain villages walk-through; do
        mkdir "$example" "$example/first" && (cd "$example/first" && "$ROOT/examples/$example.sh" > /dev/null)
        [ "$example" != pictures ] || rm "$example"/first/{terrain,plate,depots,contours,areas,ditch}.* "$example/first/survey.csv"
        for made in "$example"/first/*; do
            echo mine > "$example/${made##*/}"
            (cd "$example" && run ! "$ROOT/examples/$example.sh")
            equal "$(cat "$example/${made##*/}")" mine
            rm "$example/${made##*/}"
        done
    done
}

@test "the examples beyond the plane find what was put there" {
    equal "$("$ROOT/examples/scan-objects.sh")" '6 objects'
    equal "$("$ROOT/examples/topics.sh")" '4 topics'
    equal "$("$ROOT/examples/airports.sh")" '3000 towns have their airport'
}

@test "walk-through.sh draws the pictures of the walk-through" {
    "$ROOT/examples/walk-through.sh"
    equal "$(grep -o 'walk-[a-z]*\.svg' "$ROOT/examples/README.md" | sort)" "$(ls walk-*.svg)"
    for picture in walk-*.svg; do cmp "$picture" "$ROOT/examples/walk-through/$picture"; done
}

@test "clean-scan.sh keeps most points, with their fields and their height above the ground" {
    "$ROOT/examples/clean-scan.sh"
    qdexport --part points --fields classification,ground_above,number_of_returns --to tsv clean.las | awk -F '\t' 'NR > 1 && $4 != "" {
        rows++; wrong += $5 != 1 || ($4 - ($3 == 5 ? 20 : 0)) ^ 2 > 4 } END { exit wrong > 5 || rows < 2000 || NR > 2900 }'
    equal "$(figure crs < clean.las)" EPSG:25832
}

@test "stockpile.sh finds the volume of the cone" {
    "$ROOT/examples/stockpile.sh" | awk '$1 == "net" { found = $2 > 3750 && $2 < 3790 } END { exit !found }'
}
