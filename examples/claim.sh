# shellcheck shell=sh
# Loaded by the examples. claim NAME...: stops if the example would replace one of these files.
claim() {
    for name; do
        if [ -e "$name" ] || [ -L "$name" ]; then
            echo "${0##*/}: $name is already here; run this example in an empty folder" >&2
            exit 1
        fi
    done
}
