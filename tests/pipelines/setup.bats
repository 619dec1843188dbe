# bats file_tags=long
load ../helpers

confined() { "$ROOT/tools/setup/confine.sh" path "$@"; }
needs_dpkg() { command -v dpkg-query >/dev/null || skip 'the packages are those of Debian'; }

@test "a confined build has the programs that setup installs, and fails on any other" {
    needs_dpkg
    mkdir own
    printf '#!/bin/sh\n' >own/unlisted
    chmod +x own/unlisted
    echo 'int main(void) { return 0; }' >empty.c
    printf 'good: empty\n\t./empty && echo a | awk 1 | sed p && ncdump 2>&1 | grep -q netcdf\nbad:\n\tunlisted\n' >Makefile
    export PATH=$PWD/own:$PATH MAKEFLAGS=''
    make bad
    confined make good
    run -2 confined make bad
    [[ $output == *'unlisted: No such file'* ]]
}

@test "a package that is installed, but has dropped out of the list, is missed" {
    needs_dpkg
    confined git --version
    cp "$ROOT"/tools/setup/{confine,packages}.sh .
    sed -i '/^git /d' packages.sh
    run -127 ./confine.sh path git --version
}

# stand_in_nvcc OPTION ARCHITECTURE...: it names them when it is given that option, and refuses any other, as nvcc does.
stand_in_nvcc() {
    cat >nvcc <<SCRIPT
#!/usr/bin/env bash
[[ \$1 != --version ]] || exit 0
[[ \$1 != $1 ]] || exec printf 'compute_%s\n' ${*:2}
[[ \$1 != --* ]] || exit 1
for word; do
    [[ ! \$word =~ ^arch=compute_([0-9]+) || ' ${*:2} ' == *" \${BASH_REMATCH[1]} "* ]] ||
        { echo "Unsupported gpu architecture 'compute_\${BASH_REMATCH[1]}'" >&2 && exit 1; }
done
echo "\$*" >"\${!#}"
SCRIPT
    chmod +x nvcc
}

# The code that make asks it for.
targets() {
    rm -rf out
    MAKEFLAGS='' env -u CUDA_ARCHS make --silent -C "$ROOT" BUILD="$PWD/out" NVCC="$PWD/nvcc" "$@" "$PWD/out/lib/expic/cuda-double.so" >&2 &&
        grep -o 'code=[a-z_0-9]*' out/cuda/double/push.o | cut -d = -f 2 | xargs
}

@test "make asks nvcc which architectures it has" {
    stand_in_nvcc --list-gpu-arch 50 52 53 60 61 62 70 72 75 80 86 87 89 90
    [[ $(targets) == 'sm_70 sm_75 sm_80 sm_90 compute_90' ]]
    [[ $(targets CUDA_ARCHS=86) == 'sm_86 compute_86' ]]
    stand_in_nvcc --list-gpu-arch 75 80 86 87 88 89 90 100 110 103 120 121
    [[ $(targets) == 'sm_75 sm_80 sm_90 sm_100 sm_120 compute_120' ]]
    stand_in_nvcc --help 35 37 50 52 53 60 61 62 70 72 75 80
    [[ $(targets) == 'sm_70 sm_75 sm_80 compute_80' ]]
    stand_in_nvcc --help 30 35 50 60
    run -2 targets
    [[ $output == *'names no GPU architecture'*NVCC=false* ]]
}

@test "the lint of includes finds a pair of headers that include each other, and an include of a higher layer" {
    mkdir -p libcore/grid formats
    echo '#include "libcore/grid/b.h"' | tee libcore/grid/a.c >formats/c.c
    "$ROOT/tests/includes.sh" libcore/grid/a.c formats/c.c
    printf '#include "%s"\n' libcore/grid/a.h formats/c.h >libcore/grid/b.h
    run -1 "$ROOT/tests/includes.sh" libcore/grid/a.c libcore/grid/b.h
    [[ $output == *'libcore/grid/a includes its header'* && $output == *'formats/c.h belongs to a higher layer'* ]]
}
