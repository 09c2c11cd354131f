#!/bin/bash
# MUMPS and METIS are found as others lay them out. The prefixes are mocked from Debian's files.
source "$(dirname "$0")/common.sh"
debian=$(dirname "$HCD_MUMPS_DMUMPS_LIBRARY")

# mock_mumps PREFIX SUFFIX EXTENSION
mock_mumps() {
  mkdir -p "$1"/{lib,include}
  cp "$HCD_MUMPS_INCLUDE_DIR"/{dmumps_c.h,mumps_*.h} "$1/include"
  for name in dmumps mumps_common pord mpiseq; do
    cp "$debian/lib${name}_seq.$3" "$1/lib/lib$name$2.$3"
  done
}

# configure [CMAKE_OPTION ...] writes what CMake says to ./log, on one line.
configure() {
  rm -f build/CMakeCache.txt build/Core/CMakeFiles/*/link.txt
  cmake -S "$root" -B build -DHCD_BUILD=Core -DCMAKE_BUILD_TYPE=None -DBUILD_TESTING=OFF "$@" 2>&1 |
    tr -s ' \n' ' ' >log
}

says() {
  grep -qF -- "$1" log || fail "CMake did not say \"$1\": $(<log)"
}

# finds PREFIX [CMAKE_OPTION ...]
finds() {
  configure -DMUMPS_ROOT="$work/$1" "${@:2}" || fail "$(<log)"
  says "Found MUMPS: $work/$1/lib/libdmumps"
  grep -q "MUMPS_INCLUDE_DIR:PATH=$work/$1/include" build/CMakeCache.txt || fail "wrong header"
}

links_without() {
  if grep -r --include=build.ninja --include=link.txt -- "$1" build; then
    fail "the link has $1"
  fi
}

solves() {
  cmake --build build --target hcd
  run_released_program build/Core
}

echo "== Upstream's build folder: static, without SCOTCH, and METIS with 64-bit indices"
mock_mumps upstream "" a
mkdir -p upstream/libseq wide/{lib,include}
mv upstream/lib/libmpiseq.a upstream/libseq
nm --undefined-only upstream/lib/*.a 2>/dev/null |
  sed -nE 's/^ *U ((scotch|esmumps).*)/void \1(void) {}/Ip' | sort -u >no_scotch.c
cc -c -fPIC no_scotch.c
ar rs upstream/lib/libmumps_common.a no_scotch.o
sed 's/define IDXTYPEWIDTH 32/define IDXTYPEWIDTH 64/' "$HCD_METIS_INCLUDE_DIR/metis.h" \
  >wide/include/metis.h
cc -shared -fPIC -DREAL_METIS="\"$HCD_METIS_LIBRARY\"" "$root/Testing/Install/narrowing_metis.c" \
  -o wide/lib/libmetis.so
finds upstream -DMETIS_ROOT="$work/wide"
says "Found METIS: $work/wide"
links_without libscotch
solves
if nm --dynamic build/Core/libhcd.so | grep -i ' mpi_'; then
  fail "the fake MPI is exported"
fi
if nm --extern-only build/CMakeFiles/libmpiseq_hidden.a | grep ' MPI_'; then
  fail "the fake MPI would answer our own calls of the real one"
fi

echo "== Spack and conda-forge: shared, so the fake MPI shows"
mock_mumps spack "" so
mock_mumps conda _seq so
for prefix in spack conda; do
  finds $prefix
  says "Do not load this build in a program that uses MPI"
done
solves
if configure -DMUMPS_ROOT="$work/conda" -DHCD_BUILD=Plugin; then
  fail "a fake MPI may meet ParaView's"
fi
says "cannot be hidden: the shared library"

echo "== A linker without --exclude-libs"
cat >plain_cc <<'END'
#!/bin/sh
case "$*" in *--exclude-libs* | *--no-undefined*) exit 1 ;; esac
exec cc "$@"
END
chmod +x plain_cc
finds upstream -DCMAKE_C_COMPILER="$work/plain_cc"
links_without exclude-libs
says "this linker has no --exclude-libs"

echo "== A static MUMPS that lacks a library"
mock_mumps broken "" a
ar d broken/lib/libmpiseq.a mpi.o
if configure -DMUMPS_ROOT="$work/broken"; then
  fail "a MUMPS that does not link was accepted"
fi
says "MUMPS_EXTRA_LIBRARIES"
says "undefined"
