# Bash completion for every tool. Options, and lists of choices, are read from its --help.
_quadrel() {
    local tool=$1 word=$2 previous=$3 choices=
    if [[ $previous == --* ]]; then
        choices=$("$tool" --help | sed -n "s/^ *$previous [A-Z]*  *\([a-z-]*\(, [a-z-]*\)\{1,\}\) (.*)\$/\1/p" | tr -d ,)
    fi
    if [[ -z $choices && $word == -* ]]; then
        choices=$("$tool" --help | sed -n 's/^  [ -].[ ,] \(--[a-z0-9-]*\).*/\1/p')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
