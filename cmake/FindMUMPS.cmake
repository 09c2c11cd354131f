# Finds sequential MUMPS in double precision, as the target MUMPS::sequential: static or shared,
# under the names of upstream and Spack (dmumps) or of Debian and conda-forge (dmumps_seq). The target
# has LAPACK too, for the Schur complement.
#
# MUMPS_ROOT             where to look first: a prefix, or the folder in which MUMPS was built
# MUMPS_EXTRA_LIBRARIES  what a static MUMPS needs beyond LAPACK, METIS, SCOTCH and gfortran
#
# Its library mpiseq defines fake MPI functions. MUMPS_EXPOSES_MPI is set to the reason why they
# could not be hidden from the real ones, and is empty if they were.
include(CheckLinkerFlag)
include(FindPackageHandleStandardArgs)
find_package(LAPACK QUIET)
find_package(METIS QUIET)
find_package(OpenMP QUIET COMPONENTS C)
find_package(Threads QUIET)
set(MUMPS_EXTRA_LIBRARIES "" CACHE STRING "More libraries that a static MUMPS needs")

# mpiseq marks a sequential MUMPS, so the rest must lie beside it, and be of its kind.
function(mumps_find_parts)
  find_library(MUMPS_mpiseq_LIBRARY NAMES libmpiseq_seq.a libmpiseq.a mpiseq_seq mpiseq
    NAMES_PER_DIR PATH_SUFFIXES libseq)
  if(NOT MUMPS_mpiseq_LIBRARY)
    return()
  endif()
  cmake_path(GET MUMPS_mpiseq_LIBRARY PARENT_PATH folder)
  cmake_path(GET MUMPS_mpiseq_LIBRARY EXTENSION LAST_ONLY CMAKE_FIND_LIBRARY_SUFFIXES)
  foreach(name dmumps mumps_common pord)
    find_library(MUMPS_${name}_LIBRARY NAMES ${name}_seq ${name}
      PATHS "${folder}" "${folder}/../lib" NO_DEFAULT_PATH)
  endforeach()
  find_path(MUMPS_INCLUDE_DIR dmumps_c.h HINTS "${folder}/../include" PATH_SUFFIXES MUMPS mumps)
endfunction()

# Sets `links` to whether a shared library can call `function` in the other arguments, and `log`.
function(mumps_try_link function)
  set(folder "${CMAKE_BINARY_DIR}/CMakeFiles/FindMUMPS")
  file(WRITE "${folder}/call.c" "void ${function}(void);\nint main(void) { ${function}(); }\n")
  check_linker_flag(C "LINKER:--no-undefined" MUMPS_LINKER_CHECKS_SYMBOLS)
  if(MUMPS_LINKER_CHECKS_SYMBOLS)
    set(options -shared "LINKER:--no-undefined")
  endif()
  try_compile(MUMPS_TRIAL "${folder}" "${folder}/call.c" COMPILE_DEFINITIONS -fPIC
    LINK_OPTIONS ${options} LINK_LIBRARIES ${ARGN} OUTPUT_VARIABLE log)
  set(links ${MUMPS_TRIAL} PARENT_SCOPE)
  set(log "${log}" PARENT_SCOPE)
  unset(MUMPS_TRIAL CACHE)
endfunction()

# In an archive, the fake MPI_Comm_rank would answer our own calls of the real one. MUMPS calls only
# the Fortran functions, so a copy with the C functions made local serves it. The linker then keeps
# the rest from being exported.
function(mumps_hide_static_mpi)
  check_linker_flag(C "LINKER:--exclude-libs,ALL" MUMPS_LINKER_HIDES_ARCHIVES)
  if(NOT MUMPS_LINKER_HIDES_ARCHIVES)
    set(MUMPS_EXPOSES_MPI "this linker has no --exclude-libs" PARENT_SCOPE)
    return()
  endif()
  set(mumps_link_options "LINKER:--exclude-libs,ALL" PARENT_SCOPE)
  set(copy "${CMAKE_BINARY_DIR}/CMakeFiles/libmpiseq_hidden.a")
  execute_process(RESULT_VARIABLE failed COMMAND "${CMAKE_OBJCOPY}" --enable-deterministic-archives
    --wildcard "--localize-symbol=MPI_*" "${MUMPS_mpiseq_LIBRARY}" "${copy}.new")
  if(failed)
    set(MUMPS_EXPOSES_MPI "objcopy could not edit a copy of ${MUMPS_mpiseq_LIBRARY}" PARENT_SCOPE)
    return()
  endif()
  file(COPY_FILE "${copy}.new" "${copy}" ONLY_IF_DIFFERENT)
  set(mumps_mpiseq "${copy}" PARENT_SCOPE)
endfunction()

# Sets MUMPS_LIBRARIES to a list that links, or else `mumps_advice`.
function(mumps_complete_libraries)
  set(libraries "${MUMPS_dmumps_LIBRARY}" "${MUMPS_mumps_common_LIBRARY}")
  if(MUMPS_pord_LIBRARY)
    list(APPEND libraries "${MUMPS_pord_LIBRARY}")
  endif()
  list(APPEND libraries "${mumps_mpiseq}")

  set(runtime ${MUMPS_EXTRA_LIBRARIES} ${LAPACK_LIBRARIES})
  find_library(MUMPS_gfortran_LIBRARY NAMES gfortran libgfortran.so.5 NAMES_PER_DIR)
  if(MUMPS_gfortran_LIBRARY)
    list(APPEND runtime "${MUMPS_gfortran_LIBRARY}")
  endif()
  foreach(target METIS::METIS OpenMP::OpenMP_C Threads::Threads)
    if(TARGET ${target})
      list(APPEND runtime ${target})
    endif()
  endforeach()

  # On Debian, SCOTCH's plain names come only with its own development package.
  foreach(name esmumps scotch scotcherr)
    find_library(MUMPS_${name}_LIBRARY NAMES ${name}-7.0 ${name} NAMES_PER_DIR)
    if(MUMPS_${name}_LIBRARY)
      list(APPEND scotch "${MUMPS_${name}_LIBRARY}")
    endif()
  endforeach()

  foreach(needs "" "${runtime};m" "${scotch};${runtime};m")
    mumps_try_link(dmumps_c ${libraries} ${needs})
    if(links)
      set(MUMPS_LIBRARIES ${libraries} ${needs} PARENT_SCOPE)
      return()
    endif()
  endforeach()
  string(REGEX MATCH "[^\n]*(undefined (reference|symbol)|recompile with)[^\n]*" complaint "${log}")
  string(CONCAT advice "${MUMPS_dmumps_LIBRARY} does not link into a shared library. It must be "
    "compiled with -fPIC, and MUMPS_EXTRA_LIBRARIES must list what else it needs. ${complaint}")
  set(mumps_advice "${advice}" PARENT_SCOPE)
endfunction()

string(CONCAT mumps_advice "A sequential MUMPS is needed, which has a library mpiseq. Set "
  "MUMPS_ROOT, or on Debian install libmumps-seq-dev and libopenblas-dev. To do without the "
  "paper's schemes instead, set HCD_WITH_MUMPS to OFF.")
set(MUMPS_EXPOSES_MPI "")
mumps_find_parts()
if(MUMPS_dmumps_LIBRARY AND MUMPS_mumps_common_LIBRARY)
  set(mumps_mpiseq "${MUMPS_mpiseq_LIBRARY}")
  if(mumps_mpiseq MATCHES "\\.a$")
    mumps_hide_static_mpi()
  else()
    mumps_try_link(mpi_init_ "${mumps_mpiseq}")
    if(links)
      set(MUMPS_EXPOSES_MPI "the shared library ${mumps_mpiseq} exports them")
    endif()
  endif()
  mumps_complete_libraries()
endif()

find_package_handle_standard_args(MUMPS
  REQUIRED_VARS MUMPS_dmumps_LIBRARY MUMPS_mpiseq_LIBRARY MUMPS_INCLUDE_DIR MUMPS_LIBRARIES
  REASON_FAILURE_MESSAGE "${mumps_advice}")

if(MUMPS_FOUND AND NOT TARGET MUMPS::sequential)
  add_library(MUMPS::sequential INTERFACE IMPORTED GLOBAL)
  target_include_directories(MUMPS::sequential INTERFACE "${MUMPS_INCLUDE_DIR}")
  target_link_libraries(MUMPS::sequential INTERFACE ${MUMPS_LIBRARIES} ${LAPACK_LIBRARIES})
  target_link_options(MUMPS::sequential INTERFACE ${mumps_link_options})
  set_property(TARGET MUMPS::sequential PROPERTY EXPOSES_MPI "${MUMPS_EXPOSES_MPI}")
endif()
