# bats file_tags=long
load ../helpers

make_here() { MAKEFLAGS='' make --silent -C "$ROOT" BUILD="$BUILD" "$@"; }

# The main job, with only the programs of this prefix.
main_job_runs() {
    PATH=$1/bin:/usr/bin:/bin "$1/share/doc/expic/examples/wakefield-2d.sh" demo 1um
    [[ -s demo/bubble.png ]]
}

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
    make_here deb
    dpkg-deb --field "$BUILD"/expic_*.deb Depends | grep libnetcdf
    dpkg-deb --extract "$BUILD"/expic_*.deb unpacked
    main_job_runs "$PWD/unpacked/usr"
}

# Without optimisation it builds in seconds.
builds_and_runs() {
    MAKEFLAGS='' make --silent -C "$1" BUILD=build CFLAGS=-O0 NVCC=false install PREFIX="$PWD/local"
    rm -rf "$1"
    main_job_runs "$PWD/local"
}

@test "a clone builds, installs and runs the main job" {
    [[ -e $ROOT/.git ]] || skip 'this is no git checkout'
    git clone --quiet "$ROOT" clone
    builds_and_runs clone
}

@test "the tarball builds, installs and runs the main job" {
    make_here dist
    tar -xf "$BUILD"/expic-*.tar.gz
    builds_and_runs expic-*/
}

@test "a compiler that setup brings builds every vector level, with its own flags" {
    printf '#!/bin/sh\necho "$*" >>"%s/calls"\nexec gcc "$@"\n' "$PWD" >package
    printf 'setup:\n\tinstall "%s/package" "%s/late-cc"\n' "$PWD" "$PWD" >setup.mk
    make_here -f Makefile -f "$PWD/setup.mk" BUILD="$PWD/late" CC="$PWD/late-cc" CFLAGS=-O0 setup "$PWD/late/bin/centroid"
    late/bin/centroid --help
    grep -e '-fno-predictive-commoning.*_kernel.c' calls
}
