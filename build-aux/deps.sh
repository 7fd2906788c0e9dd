#!/bin/sh
# Installs the system packages that are missing: on Debian and Ubuntu itself, elsewhere by saying
# what to install. Each need is tested by use, so a library from a module system counts.
# Arguments add groups of needs: "ports" for check-ports, "valgrind" for check-valgrind, and "ci"
# for those two, lint and the installation tests.
set -eu

cc=${CC:-cc}
groups=" $* "
packages=
names=

have() {
    command -v "$1" >/dev/null 2>&1
}

wanted() {
    case $groups in *" $1 "* | *" ci "*) ;; *) return 1 ;; esac
}

# compiles COMPILER HEADER FLAGS...
compiles() {
    compiler=$1 header=$2
    shift 2
    # shellcheck disable=SC2086 # each variable may hold several words
    printf '#include <%s>\nint main(void) { return 0; }\n' "$header" |
        $compiler ${CPPFLAGS:-} ${LDFLAGS:-} -x c - -o /dev/null "$@"
}

# library MODULE HEADER
library() {
    pkg-config --exists "$1" || compiles "$cc" "$2" "-l$1"
}

has_python_headers() {
    python3 -c 'import sysconfig; open(sysconfig.get_path("include") + "/Python.h")'
}

# need PACKAGE NAME TEST...
need() {
    package=$1 name=$2
    shift 2
    if ! "$@" >/dev/null 2>&1; then
        packages="$packages $package"
        names="$names
  $name"
    fi
}

need build-essential "a C11 compiler" compiles "$cc" stdio.h
need pkg-config pkg-config have pkg-config
test -f configure || need autoconf autoconf have autoconf
need libfftw3-dev "FFTW3, with its headers" library fftw3 fftw3.h
need libgsl-dev "GSL, with its headers" library gsl gsl/gsl_version.h
need gnuplot-nox "gnuplot (for --plot and the tests)" have gnuplot
need check "Check, with its headers (for the tests)" library check check.h
need groff-base "groff (for the tests)" have groff
need python3-venv "Python 3.10 or later, with venv (for the tests)" python3 -c 'import ensurepip'
seen_by_configure=$packages
need python3-dev "Python's headers (for the Python package and the tests)" has_python_headers
need gfortran "gfortran (for the tests)" have gfortran
need g++ "a C++ compiler (for the tests)" have c++
need cmake "CMake (for the tests)" have cmake
if wanted ports; then
    need gcc-aarch64-linux-gnu "gcc for aarch64" have aarch64-linux-gnu-gcc
    need libc6-dev-arm64-cross "glibc for aarch64" compiles aarch64-linux-gnu-gcc stdio.h
    need qemu-user "qemu's user-mode emulator" have qemu-aarch64
fi
if wanted valgrind; then
    need valgrind Valgrind have valgrind
fi
if wanted ci; then
    need git git have git
    need clang clang have clang
    need clang-format clang-format have clang-format
    need clang-tidy clang-tidy have clang-tidy
fi
test -n "$packages" || exit 0

if ! have apt-get; then
    cat >&2 <<END
Install these with the system's package manager:$names
Fedora, RHEL: dnf install gcc make autoconf pkgconf fftw-devel gsl-devel gnuplot \\
                  check-devel groff-base python3-devel gcc-gfortran gcc-c++ cmake
Arch:         pacman -S base-devel fftw gsl gnuplot check python gcc-fortran cmake
macOS:        brew install autoconf pkgconf fftw gsl gnuplot check groff gcc cmake
END
    exit 1
fi

sudo=
if test "$(id -u)" != 0; then
    if ! have sudo; then
        echo "Packages are missing, and so is sudo. As root, run: apt-get install$packages" >&2
        exit 1
    fi
    sudo=sudo
fi

echo "Installing:$packages"
# One unreachable source fails the update, though the others may well have the packages.
$sudo apt-get -qq update || true
# shellcheck disable=SC2086 # a list
$sudo env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 \
    install --yes --no-install-recommends $packages

# An earlier configuration knows nothing of the new packages: make will redo it.
test -z "$seen_by_configure" || test ! -f config.mk || touch -t 200001010000 config.mk
