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

# One build without optimisation shows all three. `setup` stands for one that installs the compiler.
@test "the tarball of a clone builds with a compiler that setup brings, installs, and runs the main job" {
    source=$ROOT
    if [[ -e $ROOT/.git ]]; then
        git clone --quiet "$ROOT" clone
        source=clone
    fi
    MAKEFLAGS='' make --silent -C "$source" BUILD="$PWD/packed" dist
    tar -xf packed/expic-*.tar.gz
    printf '#!/bin/sh\necho "$*" >>"%s/calls"\nexec gcc "$@"\n' "$PWD" >package
    printf 'setup:\n\tinstall "%s/package" "%s/late-cc"\n' "$PWD" "$PWD" >setup.mk
    MAKEFLAGS='' make --silent -C expic-*/ -f Makefile -f "$PWD/setup.mk" BUILD=build CC="$PWD/late-cc" CFLAGS=-O0 NVCC=false \
        setup install PREFIX="$PWD/local"
    grep -e '-fno-predictive-commoning.*_kernel.c' calls
    rm -rf clone expic-*/
    main_job_runs "$PWD/local"
}
