# The documents' examples are run, and must print what they show.
load helpers

# Reads a transcript: "$ command", continued after a final | or \, then its output.
replay() {
    cat > transcript
    awk 'more || sub(/^\$ /, "") { print; more = /[|\\]$/; next } { print > "expected" }
        END { printf "" >> "expected" }' transcript > script
    bash -e -o pipefail script 2>&1 < /dev/null | diff expected -
}

# in_scratch NAME COMMAND...: runs the command in a new folder that has the examples.
in_scratch() {
    echo "$1"
    local folder
    folder=$(mktemp -d "$PWD/scratch.XXXXXX")
    ln -s "$ROOT/examples" "$folder/examples"
    (cd "$folder" && shift && "$@")
}

@test "the examples in the README, the walk-through and formats/ are true" {
    for page in "$ROOT/README.md" "$ROOT/examples/README.md" "$ROOT"/formats/*.md; do
        awk '/^```/ { inside = /console/; next } inside' "$page" > shown
        [ -s shown ]
        in_scratch "$(basename "$page")" replay < shown
    done
}

@test "the examples in the man pages are true" {
    for page in "$ROOT"/man/*.1 "$ROOT/man/quadrel.7"; do
        awk '/^\.Sh/ { wanted = /EXAMPLES/ } /^\.Ed/ { inside = 0 } inside
            /^\.Bd -literal/ { inside = wanted }' "$page" | sed 's/\\&//g; s/\\(aq/'\''/g; s/\\e/\\/g' > shown
        [ -s shown ]
        in_scratch "$(basename "$page")" replay < shown
    done
}

@test "the example in each --help runs" {
    for tool in $(tools); do
        "$tool" --help | sed -n '/^Example:/{n;p;}' > shown
        in_scratch "$tool" bash -e -o pipefail ../shown > printed
    done
}

@test "every tool and option is in the man pages" {
    for tool in $(tools); do
        grep -q "Xr $tool 1" "$ROOT/man/quadrel.7"
        options=$("$tool" --help | sed -n 's/^  [ -].[ ,] --\([a-z0-9-]*\).*/\1/p')
        equal "$(wc -l <<< "$options")" "$("$tool" --help | sed '1,/^$/d; /^$/,$d' | wc -l)"
        for option in $options; do
            echo "$tool --$option"
            grep -qE "Fl -$option( |\$)" "$ROOT/man/$tool.1" "$ROOT/man/quadrel.7"
        done
    done
}

total() { awk -F , -v name="$1" 'NR == 1 { while ($(++c) != name) if (c > NF) exit 1; next } { sum += $c } END { printf "%.0f", sum }'; }
property() { grep -o "\"$1\":[-0-9.e]*" | awk -F : '{ sum += $2 } END { printf "%.0f", sum }'; }
rows() { awk 'END { print NR - 1 }'; }
highest_cell() { od -A n -v -t f4 -j "$(($(wc -c < "$1") % 4))" "$1" | tr -s ' ' '\n' | awk '$1 > most && $1 < 1000 { most = $1 } END { printf "%.1f", most }'; }
kinds_in() { cut -d , -f "$1" | tail -n +2 | sort | uniq -c | awk '{ print $1 }' | sort -n | xargs; }

@test "every job in the README and among the recipes runs without a warning, and gives its value in jobs.txt" {
    "$ROOT/examples/job-files.sh"
    # shellcheck disable=SC2016  # the backquotes are Markdown's
    sed -n '/^## I want/,/^## /s/^| .* | `\(.*\)` |$/\1/p' "$ROOT/README.md" | sed 's/\\|/|/g' > pipelines
    [ "$(wc -l < pipelines)" -ge 15 ]
    awk '/^\.Ed/ { print ""; inside = 0 } inside { printf "%s", $0 } /^\.Bd/ { inside = 1 }' "$ROOT/man/quadrel-recipes.7" | sed 's/\\(aq/'\''/g' >> pipelines
    [ "$(wc -l < pipelines)" -ge 40 ]
    grep -v '^#' "$ROOT/tests/jobs.txt" > values
    equal "$(wc -l < values)" "$(wc -l < pipelines)"
    while read -r command && IFS='~' read -r expected check <&3; do
        echo "$command"
        bash -e -o pipefail -c "$command" > printed 2> said < /dev/null
        run ! grep warning: said
        equal "$(eval "$check" < printed) " "$expected"
    done < pipelines 3< values
}
