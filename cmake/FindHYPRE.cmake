# Finds hypre, as the target HYPRE::HYPRE, which brings MPI with it. It looks in HYPRE_ROOT first.
include(FindPackageHandleStandardArgs)
find_package(MPI QUIET COMPONENTS C)
find_path(HYPRE_INCLUDE_DIR HYPRE.h PATH_SUFFIXES hypre)
find_library(HYPRE_LIBRARY HYPRE)

if(EXISTS "${HYPRE_INCLUDE_DIR}/HYPRE_config.h")
  file(READ "${HYPRE_INCLUDE_DIR}/HYPRE_config.h" hypre_config)
  if(hypre_config MATCHES "#define HYPRE_RELEASE_VERSION \"([0-9.]+)")
    set(HYPRE_VERSION "${CMAKE_MATCH_1}")
  endif()
  if(NOT hypre_config MATCHES "\n#define HYPRE_(SEQUENTIAL|SINGLE|LONG_DOUBLE|COMPLEX)[ \n]")
    set(HYPRE_HAS_MPI_AND_DOUBLES TRUE)
  endif()
endif()

find_package_handle_standard_args(HYPRE
  REQUIRED_VARS HYPRE_LIBRARY HYPRE_INCLUDE_DIR HYPRE_HAS_MPI_AND_DOUBLES MPI_C_FOUND
  VERSION_VAR HYPRE_VERSION
  REASON_FAILURE_MESSAGE "Set HYPRE_ROOT, or on Debian install libhypre-dev and libopenmpi-dev.")

if(HYPRE_FOUND AND NOT TARGET HYPRE::HYPRE)
  add_library(HYPRE::HYPRE UNKNOWN IMPORTED GLOBAL)
  set_target_properties(HYPRE::HYPRE PROPERTIES
    IMPORTED_LOCATION "${HYPRE_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${HYPRE_INCLUDE_DIR}"
    INTERFACE_LINK_LIBRARIES "MPI::MPI_C;m")
endif()
