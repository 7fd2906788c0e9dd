#!/bin/sh
# stand_ins.sh FOLDER ZIG TARGET CC [FLAG...]: makes FFTW and GSL for a system whose own are not at
# hand. The headers are this machine's, and the symbols have nothing behind them. That is enough to
# link, so a function that the target's C library lacks is still found out.
set -eu
folder=$1 zig=$2 target=$3
shift 3

rm -rf "$folder"
mkdir -p "$folder"
headers=$(printf '#include <fftw3.h>\n#include <gsl/gsl_version.h>\n' | "$@" -x c -M - | tr ' ' '\n')
ln -s "$(echo "$headers" | grep '/fftw3\.h$')" "$folder"
ln -s "$(dirname "$(echo "$headers" | grep '/gsl_version\.h$')")" "$folder"
cd "$folder"

# library NAME: defines the symbols that standard input lists.
library() {
    sort -u | sed 's/.*/char & = 1;/' >"$1.c"
    "$zig" cc -target "$target" -O2 -fPIC -c "$1.c" -o "$1.o"
    "$zig" ar qcs "lib$1.a" "$1.o"
}

"$@" -E -P fftw3.h | grep -ow 'fftw_[a-z0-9_]*' | library fftw3
grep -how 'gsl_[A-Za-z0-9_]*' gsl/*.h | library gsl
echo cblas_ddot | library gslcblas
# __builtin_cpu_supports reads these. The runtimes of gcc and clang have them, but zig's does not.
printf '%s\n' __cpu_model __cpu_features2 | library cpu
# zig has the header of Apple's iconv, but not its library.
case $target in *macos) printf '%s\n' iconv iconv_open iconv_close | library iconv ;; esac
