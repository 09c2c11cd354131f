#!/bin/bash
# The core builds with no C++ compiler and no VTK, and C programs link to the installed copy.
source "$(dirname "$0")/common.sh"

CXX=/bin/false install_copy -DHCD_BUILD=Core \
  -DCMAKE_DISABLE_FIND_PACKAGE_VTK=ON -DCMAKE_DISABLE_FIND_PACKAGE_ParaView=ON
delete_trees

mkdir user
cp "$root/Examples/wall_distance.c" user
cat >user/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.22)
project(WallDistance C)
find_package(hcd 1.0 REQUIRED)
add_executable(wall_distance wall_distance.c)
target_link_libraries(wall_distance hcd::hcd)
END
cmake -S user -B user/build -DCMAKE_PREFIX_PATH="$work/prefix"
cmake --build user/build
user/build/wall_distance | tee through-cmake.txt

read -ra flags < <(PKG_CONFIG_LIBDIR=$work/prefix/lib/pkgconfig pkg-config --cflags --libs hcd)
cc -std=c11 user/wall_distance.c "${flags[@]}" -o wall_distance
LD_LIBRARY_PATH=prefix/lib ./wall_distance >through-pkg-config.txt

grep -q '[0-9]\.[0-9]' through-cmake.txt || fail "the example printed no distance"
diff through-cmake.txt through-pkg-config.txt

cc -std=c11 "$root/Examples/wall_distance_hexahedra.c" "${flags[@]}" -o hexahedra
LD_LIBRARY_PATH=prefix/lib ./hexahedra | diff - <(printf 'cell %s\n' '0: 0.005' '1: 0.020' '2: 0.050' '3: 0.110')

run_released_program prefix/lib

nm --dynamic --defined-only prefix/lib/libhcd*.so >symbols.txt
if grep -vE ' hcd_|^$|:$' symbols.txt; then
  fail "a library exports more than its own functions"
fi
if readelf --dynamic prefix/lib/libhcd.so | grep -iE 'libmpi|hypre'; then
  fail "the serial library links MPI or hypre"
fi
if [[ -f prefix/lib/libhcd_mpi.so ]]; then
  nm --dynamic prefix/lib/libhcd_mpi.so | grep ' U MPI_Comm_rank' ||
    fail "libhcd_mpi does not call the real MPI"
fi

[[ -f prefix/lib/libhcd_mpi.so ]] || exit 0
cp "$root/Examples/wall_distance_mpi.c" user
cat >>user/CMakeLists.txt <<'END'
find_package(MPI REQUIRED)
add_executable(wall_distance_mpi wall_distance_mpi.c)
target_link_libraries(wall_distance_mpi hcd::hcd_mpi MPI::MPI_C)
END
cmake --build user/build
read -ra flags < <(PKG_CONFIG_LIBDIR=$work/prefix/lib/pkgconfig pkg-config --cflags --libs hcd_mpi)
mpicc -std=c11 user/wall_distance_mpi.c "${flags[@]}" -o wall_distance_mpi

# The far corner of slab r is sqrt(r^2 + 1) from the first slab's floor.
for program in user/build/wall_distance_mpi ./wall_distance_mpi; do
  LD_LIBRARY_PATH=prefix/lib mpiexec -n 3 "$program" | sort | diff - <(
    printf 'rank %s\n' '0: 1.000000 at (1, 1, 1)' '1: 1.414214 at (2, 1, 1)' \
      '2: 2.236068 at (3, 1, 1)'
  )
done
