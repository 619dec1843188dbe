#!/usr/bin/env bash
# Packs what is installed under FOLDER/debian/expic, and leaves the package beside FOLDER. Usage: deb.sh FOLDER VERSION
set -euo pipefail
cd "$1"
root=debian/expic

strip --strip-unneeded "$root"/usr/bin/*
gzip -9n "$root"/usr/share/man/man?/*
mkdir -m 755 "$root/DEBIAN"
touch debian/control # dpkg-shlibdeps looks for one
libraries=$(dpkg-shlibdeps -O "$root"/usr/bin/*)
module=$root/usr/lib/expic/mpi.so
[[ ! -e $module ]] || parallel=$(strip --strip-unneeded "$module" && dpkg-shlibdeps -O "$module")
cat >"$root/DEBIAN/control" <<CONTROL
Package: expic
Version: $2
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-The expic developers}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: ${libraries#*=}
Recommends: gnuplot-nox | gnuplot, fonts-dejavu-core${parallel:+, mpi-default-bin, ${parallel#*=}}
Section: science
Priority: optional
Description: particle-in-cell code for laser-plasma physics
 Small Unix programs that pass netCDF states down a pipe, in 1D, 2D and 3D.
CONTROL
dpkg-deb --root-owner-group -Zgzip --build "$root" ..
