# A toolchain file: builds for 64-bit Windows with Debian's MinGW, which has no MUMPS, MPI or hypre.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-posix)
set(CMAKE_FIND_ROOT_PATH /usr/x86_64-w64-mingw32)
foreach(kind INCLUDE LIBRARY PACKAGE)
  set(CMAKE_FIND_ROOT_PATH_MODE_${kind} ONLY)
endforeach()
set(HCD_WITH_MUMPS OFF CACHE BOOL "")

# GCC's libraries go inside, so that the DLL needs only those of Windows. Left to itself, CMake would
# name OpenMP's shared ones.
set(CMAKE_SHARED_LINKER_FLAGS_INIT -static)
set(OpenMP_C_FLAGS -fopenmp CACHE STRING "")
set(OpenMP_C_LIB_NAMES gomp CACHE STRING "")
set(OpenMP_gomp_LIBRARY -lgomp CACHE STRING "")
