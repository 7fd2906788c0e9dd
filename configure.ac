# Finds the compiler's abilities and the libraries, and writes config.mk for the Makefile.
AC_PREREQ([2.69])
AC_INIT([hankel], m4_esyscmd_s([sed -n 's/^.define HANKEL_VERSION "\(.*\)"/\1/p' src/hankel.h]))
AC_CONFIG_SRCDIR([src/hankel.h])
AS_IF([test ! -f src/hankel.h], [AC_MSG_ERROR([run configure in the source directory])])

AC_PROG_CC
AC_CHECK_TOOL([AR], [ar], [ar])
AC_CHECK_TOOL([OBJCOPY], [objcopy], [objcopy])
AC_ARG_VAR([PKG_CONFIG], [path to pkg-config])
AC_PATH_TOOL([PKG_CONFIG], [pkg-config], [false])

# HANKEL_IF_FLAGS(FLAGS, CONDITION, ACTION, [LINK]): ACTION if the compiler takes FLAGS without a
# warning and the preprocessor's CONDITION then holds. With LINK, the linker must take them too.
AC_DEFUN([HANKEL_IF_FLAGS], [
  AC_MSG_CHECKING([whether $CC takes $1])
  saved_CFLAGS=$CFLAGS
  CFLAGS="$CFLAGS -Werror $1"
  AC_LANG_CONFTEST([AC_LANG_SOURCE([[
#if !($2)
#error
#endif
int main(void) { return 0; }]])])
  m4_ifval([$4], [AC_LINK_IFELSE([], [taken=yes], [taken=no])],
    [AC_COMPILE_IFELSE([], [taken=yes], [taken=no])])
  rm -f conftest.$ac_ext
  CFLAGS=$saved_CFLAGS
  AC_MSG_RESULT([$taken])
  AS_IF([test $taken = yes], [$3])])

# HANKEL_LIBRARY(MODULE, DEFAULT LIBS, HEADER, CALL): sets found, found_cflags and found_libs.
# pkg-config is asked first; without it, CPPFLAGS and LDFLAGS must lead to the library.
AC_DEFUN([HANKEL_LIBRARY], [
  AC_MSG_CHECKING([for $1])
  found_cflags=$($PKG_CONFIG --cflags $1 2>/dev/null)
  found_libs=$($PKG_CONFIG --libs $1 2>/dev/null) || found_libs="$2"
  saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
  CPPFLAGS="$CPPFLAGS $found_cflags $DEP_CFLAGS" LIBS="$found_libs $LIBS"
  AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <$3>]], [[$4;]])],
    [found=yes], [found=no found_cflags= found_libs=])
  CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS
  AC_MSG_RESULT([$found])])

missing= DEP_CFLAGS=
AC_DEFUN([HANKEL_MISSING], [missing="$missing
  $1"])

HANKEL_IF_FLAGS([-std=c11], [__STDC_VERSION__ >= 201112L], [have_c11=yes])
AS_IF([test "$have_c11" != yes], [HANKEL_MISSING([a C11 compiler (gcc or clang)])])
AC_MSG_CHECKING([whether CFLAGS keep IEEE arithmetic])
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[
#ifdef __FAST_MATH__
#error
#endif
int unused;]])], [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([-ffast-math and -Ofast break double-double arithmetic: take them out of CFLAGS])])

AC_SEARCH_LIBS([cos], [m])

# Apple's linker has names and options of its own, and iconv is a library of its own there.
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[int apple = __APPLE__;]])],
  [OBJECT_FORMAT=mach-o], [OBJECT_FORMAT=elf])
HANKEL_LIBRARY([iconv], [], [iconv.h], [iconv_open("", "")])
AS_IF([test $found = no], [HANKEL_LIBRARY([libiconv], [-liconv], [iconv.h], [iconv_open("", "")])])
AS_IF([test $found = no], [HANKEL_MISSING([iconv])])
IO_LIBS=$found_libs

HANKEL_LIBRARY([gsl], [-lgsl -lgslcblas], [gsl/gsl_sf_bessel.h], [gsl_sf_bessel_J0(1.0)])
AS_IF([test $found = no], [HANKEL_MISSING([GSL (Debian: libgsl-dev; Fedora: gsl-devel)])])
DEP_CFLAGS=$found_cflags LIBS="$found_libs $LIBS"

HANKEL_LIBRARY([fftw3], [-lfftw3], [fftw3.h], [fftw_cleanup()])
AS_IF([test $found = no], [HANKEL_MISSING([FFTW3 (Debian: libfftw3-dev; Fedora: fftw-devel)])])
DEP_CFLAGS="$found_cflags $DEP_CFLAGS" LIBS="$found_libs $LIBS"

AS_IF([test -n "$missing"], [AC_MSG_ERROR([these are missing:$missing
On Debian and Ubuntu, 'make deps' installs them. For a library in a place of its own, set
PKG_CONFIG_PATH, or CPPFLAGS and LDFLAGS.])])

HANKEL_LIBRARY([check], [-lcheck], [check.h], [suite_create("")])
CHECK_CFLAGS=$found_cflags CHECK_LIBS=$found_libs
AS_IF([test $found = no],
  [AC_MSG_WARN([Check is missing (Debian: check; Fedora: check-devel): 'make check' needs it])])

# For the tests that play a host program.
HANKEL_LIBRARY([dl], [-ldl], [dlfcn.h], [dlerror()])
HOST_TEST_LIBS=$found_libs
HANKEL_LIBRARY([fftw3_threads], [-lfftw3_threads -pthread], [fftw3.h], [fftw_init_threads()])
AS_IF([test $found = yes], [CHECK_CFLAGS="$CHECK_CFLAGS -DHAVE_FFTW_THREADS"])
HOST_TEST_LIBS="$found_libs $HOST_TEST_LIBS"

HANKEL_LIBRARY([quadmath], [-lquadmath], [quadmath.h], [volatile __float128 x = 2; x = j0q(x)])
QUADMATH_LIBS=$found_libs

AC_ARG_ENABLE([threads], [AS_HELP_STRING([--disable-threads], [never start a thread])])
AC_ARG_ENABLE([openmp], [AS_HELP_STRING([--disable-openmp], [the same as --disable-threads])])
threads=${enable_threads:-${enable_openmp:-yes}}
AS_IF([test "$threads" = no], [THREAD_DEFINES=-DHANKEL_NO_THREADS])

# `omp simd` only marks loops that may be vectorised: it needs no runtime.
TUNING_CFLAGS=-Wno-unknown-pragmas
HANKEL_IF_FLAGS([-fopenmp-simd], [1], [TUNING_CFLAGS=-fopenmp-simd])

# Neither changes a value: sqrt may be vectorised, and calls within the library may be inlined.
for flag in -fno-math-errno -fno-semantic-interposition; do
  HANKEL_IF_FLAGS([$flag], [1], [TUNING_CFLAGS="$TUNING_CFLAGS $flag"])
done

# clang's -Wconversion would object to `x * COUNT` where COUNT is an enum's, which in C is an int.
HANKEL_IF_FLAGS([-Wno-enum-float-conversion], [defined __clang__],
  [UNWANTED_WARNINGS=-Wno-enum-float-conversion])

# Every library that is loaded adds to the start-up time.
HANKEL_IF_FLAGS([-Wl,--as-needed], [1], [AS_NEEDED=-Wl,--as-needed], [LINK])

# The Python extension takes its own copy of FFTW, if there is a static one that a shared library
# can hold. Other packages in the process then share no planner with it.
AC_MSG_CHECKING([for a static FFTW for the Python extension])
OWN_FFTW_LIBS="-Wl,-Bstatic -lfftw3 -Wl,-Bdynamic"
saved_LIBS=$LIBS LIBS="-fPIC -shared -Wl,-z,text $OWN_FFTW_LIBS $LIBS"
AC_LINK_IFELSE([AC_LANG_CALL([], [fftw_plan_guru64_dft])], [found=yes], [found=no OWN_FFTW_LIBS=])
LIBS=$saved_LIBS
AC_MSG_RESULT([$found])
AC_SUBST([OWN_FFTW_LIBS])

KERNEL_SETS=plain
KERNEL_FLAGS_avx2="-mavx2 -mfma"
KERNEL_FLAGS_avx512="-mavx512f -mavx512dq -mavx512vl -mfma -mprefer-vector-width=512"
HANKEL_IF_FLAGS([$KERNEL_FLAGS_avx2], [defined __x86_64__],
  [KERNEL_SETS="$KERNEL_SETS avx2" KERNEL_DEFINES=-DHAVE_AVX2_KERNELS])
HANKEL_IF_FLAGS([$KERNEL_FLAGS_avx512], [defined __x86_64__],
  [KERNEL_SETS="$KERNEL_SETS avx512" KERNEL_DEFINES="$KERNEL_DEFINES -DHAVE_AVX512_KERNELS"])
KERNEL_FLAGS_neon=-DVEC_NEON
HANKEL_IF_FLAGS([$KERNEL_FLAGS_neon], [defined __aarch64__ && defined __ARM_NEON],
  [KERNEL_SETS="$KERNEL_SETS neon" KERNEL_DEFINES=-DHAVE_NEON_KERNELS])

m4_foreach_w([name], [OBJECT_FORMAT IO_LIBS DEP_CFLAGS TUNING_CFLAGS THREAD_DEFINES AS_NEEDED
  KERNEL_SETS KERNEL_DEFINES KERNEL_FLAGS_avx2 KERNEL_FLAGS_avx512 KERNEL_FLAGS_neon
  CHECK_CFLAGS CHECK_LIBS HOST_TEST_LIBS QUADMATH_LIBS UNWANTED_WARNINGS], [AC_SUBST(name)])
AC_CONFIG_FILES([config.mk:build-aux/config.mk.in])
AC_OUTPUT
AC_MSG_NOTICE([kernels: $KERNEL_SETS; threads: $threads; prefix: $prefix])
