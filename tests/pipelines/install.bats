# bats file_tags=long
load install

make_here() { MAKEFLAGS='' make --silent -C "$ROOT" BUILD="$BUILD" "$@"; }

@test "an installation runs the main job and completes options, and uninstall leaves no file" {
    make_here install DESTDIR="$PWD/stage area" PREFIX=/opt/expic
    prefix="$PWD/stage area/opt/expic"
    main_job_runs "$prefix"
    [[ -s $prefix/share/man/man1/pic-step.1 && -s $prefix/share/man/man7/expic.7 ]]
    # shellcheck source=tools/setup/completion.bash
    source "$prefix/share/bash-completion/completions/pic-step"
    complete -p pic-step
    _expic pic-step --ever
    [[ ${COMPREPLY[*]} == '--every --every-steps' ]]
    make_here uninstall DESTDIR="$PWD/stage area" PREFIX=/opt/expic
    [[ -z $(find 'stage area' -type f) ]]
}

@test "the Debian package names its libraries, and its programs run the main job" {
    DPKG_DEB_COMPRESSOR_LEVEL=1 make_here deb
    dpkg-deb --field "$BUILD"/expic_*.deb Depends | grep libnetcdf
    dpkg-deb --extract "$BUILD"/expic_*.deb unpacked
    main_job_runs "$PWD/unpacked/usr"
}

# Nothing is compiled twice: the compiler checks that the tarball has each source and its headers, and then takes
# the object of the build that is being tested. `make soak` compiles them all.
@test "the tarball of a clone builds with a compiler that setup brings, installs, and runs the main job" {
    cat >reuse <<'SCRIPT'
#!/bin/sh
for object; do :; done
case $object in
build/*/*.o)
    built=$TESTED/${object#build/}
    ls $(sed 's/^.*://; s/\\$//' "${built%.o}.d") >/dev/null && cp "$built" "$object" ;;
build/*) exec $LINKER -Wl,--strip-debug "$@" ;;
*) exec gcc "$@" ;;
esac
SCRIPT
    TESTED=$BUILD LINKER=${CC:-gcc} tarball_installs "exec sh '$PWD/reuse' \"\$@\""
}
