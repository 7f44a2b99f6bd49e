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

@test "every pipeline in the README's table of jobs runs, and makes something" {
    "$ROOT/examples/job-files.sh"
    sed -n '/^## I want/,/^## /p' "$ROOT/README.md" | grep '^| ' | tail -n +3 > rows
    [ "$(wc -l < rows)" -ge 10 ]
    while read -r row; do
        # shellcheck disable=SC2016  # the backquotes are Markdown's
        command=$(sed 's/.* | `\(.*\)` |$/\1/; s/\\|/|/g' <<< "$row")
        echo "$command"
        bash -e -o pipefail -c "$command" > printed < /dev/null
        [ -s printed ] || [ -s "${command##* }" ]
    done < rows
}
