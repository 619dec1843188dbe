# What the tests of installing share.
load "${BASH_SOURCE[0]%/*}/../helpers"

# The main job, with only the programs of this prefix.
main_job_runs() {
    PATH=$1/bin:/usr/bin:/bin "$1/share/doc/expic/examples/wakefield-2d.sh" demo 1um
    [[ -s demo/bubble.png ]]
}

# tarball_installs COMPILER: a clone's tarball builds, installs and runs. `setup` stands for one that installs the compiler,
# which is a script with this line.
tarball_installs() {
    local source=$ROOT
    if [[ -e $ROOT/.git ]]; then
        git clone --quiet "$ROOT" clone
        source=clone
    fi
    MAKEFLAGS='' make --silent -C "$source" BUILD="$PWD/packed" dist
    tar -xf packed/expic-*.tar.gz
    printf '#!/bin/sh\necho "$*" >>"%s/calls"\n%s\n' "$PWD" "$1" >package
    printf 'setup:\n\tinstall "%s/package" "%s/late-cc"\n' "$PWD" "$PWD" >setup.mk
    MAKEFLAGS='' make --silent -C expic-*/ -f Makefile -f "$PWD/setup.mk" BUILD=build CC="$PWD/late-cc" CFLAGS=-O0 NVCC=false \
        setup install PREFIX="$PWD/local"
    grep -e '-fno-predictive-commoning.*_kernel.c' calls
    rm -rf clone expic-*/
    main_job_runs "$PWD/local"
}
