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

@test "every job in the README and among the recipes runs, and makes something" {
    "$ROOT/examples/job-files.sh"
    # shellcheck disable=SC2016  # the backquotes are Markdown's
    sed -n '/^## I want/,/^## /s/^| .* | `\(.*\)` |$/\1/p' "$ROOT/README.md" | sed 's/\\|/|/g' > pipelines
    [ "$(wc -l < pipelines)" -ge 15 ]
    awk '/^\.Ed/ { print ""; inside = 0 } inside { printf "%s", $0 } /^\.Bd/ { inside = 1 }' "$ROOT/man/quadrel-recipes.7" | sed 's/\\(aq/'\''/g' >> pipelines
    [ "$(wc -l < pipelines)" -ge 40 ]
    while read -r command; do
        echo "$command"
        bash -e -o pipefail -c "$command" > printed < /dev/null
        [ -s printed ] || [ -s "${command##* }" ]
    done < pipelines
}
