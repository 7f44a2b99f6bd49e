load helpers

@test "quadrel lists the everyday tools on one screen, and all on request" {
    quadrel > screen
    [ "$(wc -l < screen)" -le 24 ]
    equal "$(awk 'length > 80' screen)/$(grep -cw -e pts2dt -e tilecut -e dt2ct screen)" /1
    contains "$(tail -n 1 screen)" 'quadrel --all'
    quadrel --all > everything
    for tool in $(tools | grep -vx quadrel); do grep -qw "$tool" everything; done
}

@test "quadrel runs a tool with its options and its status, also off the PATH" {
    six_points | PATH=/nowhere "$BUILD/bin/quadrel" pts2dt -j 1 | cmp - <(six_points | pts2dt)
    echo 1 x | refuses 'pts2dt: stdin:1:' quadrel pts2dt
    misused "there is no tool 'ls'" quadrel ls -l
}

@test "each --help says what the tool takes and makes, and every default" {
    for tool in $(tools); do
        contains "$("$tool" --help | sed -n 1,6p)" '; it makes a '
        equal "$("$tool" --help | grep -E '^  [ -].[ ,] --[a-z-]+ [^ ]' | grep -vE 'default|required' || true)" ''
    done
}

@test "a stream under another format's name is refused" {
    six_points | exits 2 '| qdexport -o FILE' pts2dt -o a.geojson
    [ ! -e a.geojson ]
    equal "$(six_points | pts2dt -o a.dt 2>&1)" ''
}
