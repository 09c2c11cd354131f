# Finds sequential MUMPS in double precision, as the target MUMPS::sequential.
#
# It defines fake MPI functions, and a host such as ParaView has the real ones. So its static
# archives are linked, and their symbols hidden: with the shared library, a host that loads Fortran
# MPI globally aborts.
include(FindPackageHandleStandardArgs)
find_package(LAPACK QUIET)
find_path(MUMPS_INCLUDE_DIR dmumps_c.h)

set(mumps_variables)
foreach(name dmumps_seq mumps_common_seq pord_seq mpiseq_seq)
  find_library(MUMPS_${name}_LIBRARY "lib${name}.a")
  list(APPEND mumps_variables MUMPS_${name}_LIBRARY)
endforeach()
# Debian's MUMPS calls SCOTCH, whose plain names come only with its own development package.
foreach(name esmumps scotch scotcherr)
  find_library(MUMPS_${name}_LIBRARY NAMES ${name}-7.0 ${name})
  list(APPEND mumps_variables MUMPS_${name}_LIBRARY)
endforeach()
find_library(MUMPS_gfortran_LIBRARY NAMES gfortran libgfortran.so.5)
list(APPEND mumps_variables MUMPS_gfortran_LIBRARY)

find_package_handle_standard_args(MUMPS
  REQUIRED_VARS ${mumps_variables} MUMPS_INCLUDE_DIR LAPACK_FOUND
  REASON_FAILURE_MESSAGE "On Debian, install libmumps-seq-dev and libopenblas-dev.")

if(MUMPS_FOUND AND NOT TARGET MUMPS::sequential)
  add_library(MUMPS::sequential INTERFACE IMPORTED GLOBAL)
  target_include_directories(MUMPS::sequential INTERFACE "${MUMPS_INCLUDE_DIR}")
  foreach(variable IN LISTS mumps_variables)
    target_link_libraries(MUMPS::sequential INTERFACE "${${variable}}")
  endforeach()
  target_link_libraries(MUMPS::sequential INTERFACE ${LAPACK_LIBRARIES})
  target_link_options(MUMPS::sequential INTERFACE "LINKER:--exclude-libs,ALL")
endif()
