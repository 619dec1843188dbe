#!/usr/bin/env bash
# The packages that expic needs, by their Debian names.
#   packages.sh install       installs the missing ones, as root or through sudo
#   packages.sh check GROUP   names those that a group lacks: build, run, test, lint or fuzz
set -euo pipefail

# A package, its group, and how to tell that it is there.
needs() {
    cat <<'LIST'
gcc                build  compiler
libc6-dev          build  header stdio.h
libnetcdf-dev      build  header netcdf_mem.h
pkgconf            build  optional
libhdf5-dev        build  header hdf5.h
libfftw3-dev       build  header fftw3.h
liblapacke-dev     build  header lapacke.h
libmuparser-dev    build  header muParserDLL.h
librandom123-dev   build  header Random123/philox.h
lowdown            build  command lowdown
libopenmpi-dev     build  optional
libpnetcdf-dev     build  optional
openmpi-bin        test   command mpirun
gnuplot-nox        run    command gnuplot
fonts-dejavu-core  run    optional
g++                test   command c++
bats               test   command bats
libcmocka-dev      test   header cmocka.h
netcdf-bin         test   command ncdump
nco                test   command ncap2
python3-xarray     test   module xarray
python3-netcdf4    test   module netCDF4
bsdutils           test   command script
procps             test   command pgrep
git                test   command git
dpkg-dev           test   command dpkg-shlibdeps
clang-format       lint   command clang-format
clang-tidy         lint   command clang-tidy
libomp-dev         lint   optional
python3-venv       test   module ensurepip
shellcheck         lint   command shellcheck
clang              fuzz   command clang
libclang-rt-dev    fuzz   optional
LIST
}

is_there() {
    local compiler flags
    read -ra compiler <<<"${CC:-cc}"
    read -ra flags <<<"${CPPFLAGS:-}"
    case $1 in
    compiler) command -v "${compiler[0]}" ;;
    command) command -v "$2" ;;
    header) echo "#include <$2>" | "${compiler[@]}" "${flags[@]}" -E - ;;
    module) "${PYTHON:-/usr/bin/python3}" -c "import $2" ;;
    optional) true ;;
    esac >/dev/null 2>&1
}

check() {
    local package group kind name missing=()
    while read -r package group kind name; do
        if [[ $group == "$1" ]] && ! is_there "$kind" "$name"; then
            missing+=("$package")
        fi
    done < <(needs)
    if ((${#missing[@]})); then
        echo "expic: missing: ${missing[*]}. On Debian or Ubuntu, 'make setup' installs them." >&2
        return 1
    fi
}

install() {
    if ! command -v apt-get >/dev/null; then
        echo "expic: 'make setup' needs apt. Install the equivalents of: $(needs | cut -d' ' -f1 | xargs)" >&2
        return 1
    fi
    local package group kind name missing=() as_root=()
    while read -r package group kind name; do
        # gnuplot comes in flavours that conflict, so any command that is there will do.
        if [[ $kind == command ]] && is_there "$kind" "$name"; then
            continue
        fi
        if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
            missing+=("$package")
        fi
    done < <(needs)
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "expic: installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

"$@"
