load helpers

setup() {
    [ -z "${QUADREL_SANITIZE:-}" ] || skip 'only plain builds are installed'
    cd "$BATS_TEST_TMPDIR" || return
}

@test "make install fills a prefix, and make uninstall empties it" {
    make -s -C "$ROOT" install DESTDIR="$PWD/stage area" PREFIX=/opt/q
    prefix="$PWD/stage area/opt/q"
    for tool in $(tools); do
        [ -x "$prefix/bin/$tool" ]
        [ -s "$prefix/share/man/man1/$tool.1" ]
        [ -s "$prefix/share/bash-completion/completions/$tool" ]
    done
    [ -s "$prefix/share/man/man7/quadrel.7" ]
    [ -s "$prefix/share/doc/quadrel/formats/dt.md" ]
    equal "$(PATH=$prefix/bin:/usr/bin:/bin "$ROOT/examples/round-trip.sh" "$ROOT/tests/points/plain.txt")" same
    make -s -C "$ROOT" uninstall DESTDIR="$PWD/stage area" prefix=/opt/q
    equal "$(find 'stage area' ! -type d)" ''
}

@test "the tarball has every source, test and page" {
    make -s -C "$ROOT" dist
    tar -xzf "$BUILD"/quadrel-*.tar.gz
    for part in Makefile README.md cmd lib formats tests examples man; do diff -r "$ROOT/$part" quadrel-*/"$part"; done
}

@test "bash completes options and their choices" {
    # shellcheck source=../cmd/completion.bash
    source "$ROOT/cmd/completion.bash"
    _quadrel qdexport --pa qdexport
    equal "${COMPREPLY[*]}" --part
    _quadrel qdexport o --to
    equal "${COMPREPLY[*]}" 'obj off'
}

@test "make clean removes only a folder that make made" {
    mkdir mine && touch mine/thesis
    for folder in mine new; do make -s -C "$ROOT" BUILD="$PWD/$folder" "$PWD/$folder/flags"; done
    run ! make -s -C "$ROOT" BUILD="$PWD/mine" clean
    make -s -C "$ROOT" BUILD="$PWD/new" clean
    [ -e mine/thesis ]
    [ ! -e new ]
}
