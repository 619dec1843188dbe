load ../pipelines/install

# Its `setup` stands for one that installs the compiler.
@test "the tarball of a clone builds with a compiler that setup brings, installs, and runs the main job" {
    local source=$ROOT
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

@test "the Debian package names its libraries, and its programs run the main job" {
    DPKG_DEB_COMPRESSOR_LEVEL=1 make_here deb
    dpkg-deb --field "$BUILD"/expic_*.deb Depends | grep libnetcdf
    dpkg-deb --extract "$BUILD"/expic_*.deb unpacked
    main_job_runs "$PWD/unpacked/usr"
}
