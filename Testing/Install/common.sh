# shellcheck shell=bash
# Each test builds a copy of the source, installs it, and deletes both trees before it looks.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# install_copy [CMAKE_OPTION ...] installs in ./prefix. It does not optimise, to be quick.
install_copy() {
  mkdir source
  cp -r "$root"/{CMakeLists.txt,LICENSE,CITATION.cff,cmake,Core,Examples,Filters,Plugin,Readers,xml} \
    source
  cmake -S source -B build -DCMAKE_BUILD_TYPE=None -DCMAKE_INSTALL_LIBDIR=lib -DBUILD_TESTING=OFF "$@"
  cmake --build build
  cmake --install build --prefix "$work/prefix"
}

delete_trees() {
  rm -r source build
}

# run_released_program FOLDER compiles against the header of 1.0, and runs with the library there.
run_released_program() {
  cc -std=c11 "$root/Testing/Install/version_1.0/program.c" "$1/libhcd.so.1" -lm -o released
  LD_LIBRARY_PATH=$1 ./released
}

fail() {
  echo "FAILED: $*" >&2
  exit 1
}
