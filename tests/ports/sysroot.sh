#!/bin/sh
# sysroot.sh FOLDER: unpacks Debian's arm64 FFTW, GSL and Check there. apt works from lists of its
# own, so the system's packages and architectures stay as they are.
set -eu

rm -rf "$1"
mkdir -p "$1/apt/lists/partial"
cd "$1/apt"
touch status
cat >apt.conf <<END
APT::Architecture "arm64";
#clear APT::Architectures;
APT::Architectures { "arm64"; };
APT::Sandbox::User "$(id -un)";
Acquire::Languages "none";
Dir::State::Lists "$PWD/lists";
Dir::State::status "$PWD/status";
Dir::Cache "$PWD";
END

# One unreachable source fails the update, though the others may well have the packages.
apt-get -c apt.conf -qq update || true
# The name of GSL's shared library changes with its version.
gsl=$(apt-cache -c apt.conf depends libgsl-dev | sed -n 's/^ *Depends: \(libgsl\)/\1/p')
if test -z "$gsl"; then
    echo "apt's sources offer no packages for arm64; Debian's do" >&2
    exit 1
fi
# shellcheck disable=SC2086 # a list
apt-get -c apt.conf -qq download libfftw3-dev libfftw3-double3 libgsl-dev $gsl \
    check libsubunit-dev libsubunit0
for package in *.deb; do
    dpkg-deb -x "$package" ..
done
cd .. && rm -rf apt
