# Finds METIS, with indices of 32 or 64 bits, as the target METIS::METIS. It looks in METIS_ROOT
# first.
include(FindPackageHandleStandardArgs)
find_library(METIS_LIBRARY metis)
cmake_path(GET METIS_LIBRARY PARENT_PATH metis_folder)
# Only the library's own header gives its width.
find_path(METIS_INCLUDE_DIR metis.h HINTS "${metis_folder}/../include" PATH_SUFFIXES metis)
# From 5.2 on, a part of METIS is a library of its own.
find_library(METIS_GKlib_LIBRARY GKlib HINTS "${metis_folder}")
find_package_handle_standard_args(METIS
  REQUIRED_VARS METIS_LIBRARY METIS_INCLUDE_DIR
  REASON_FAILURE_MESSAGE "Set METIS_ROOT, or on Debian install libmetis-dev.")

if(METIS_FOUND AND NOT TARGET METIS::METIS)
  add_library(METIS::METIS UNKNOWN IMPORTED GLOBAL)
  set_target_properties(METIS::METIS PROPERTIES
    IMPORTED_LOCATION "${METIS_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${METIS_INCLUDE_DIR}")
  if(METIS_GKlib_LIBRARY)
    target_link_libraries(METIS::METIS INTERFACE "${METIS_GKlib_LIBRARY}")
  endif()
endif()
