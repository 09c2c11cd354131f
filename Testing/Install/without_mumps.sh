#!/bin/bash
# The core builds without MUMPS, METIS and LAPACK, and says what it then cannot do.
source "$(dirname "$0")/common.sh"

install_copy -DHCD_BUILD=Core -DHCD_WITH_MUMPS=OFF -DHCD_WERROR=ON \
  -DCMAKE_SHARED_LINKER_FLAGS=-Wl,--no-undefined -DCMAKE_DISABLE_FIND_PACKAGE_{MUMPS,METIS,LAPACK}=ON
delete_trees
if ldd prefix/lib/libhcd.so | grep -iE 'mumps|metis|scotch|lapack|blas|fortran'; then
  fail "the library needs what it was to do without"
fi
cc -std=c11 -Iprefix/include "$root/Testing/Install/without_mumps.c" -Lprefix/lib -lhcd -lm -o check
LD_LIBRARY_PATH=prefix/lib ./check
