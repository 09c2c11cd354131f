if(NOT HCD_WITH_MUMPS)
  message(STATUS "The tests need MUMPS, and are left out")
  return()
endif()

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(CMOCKA QUIET IMPORTED_TARGET cmocka)
endif()
if(CMOCKA_FOUND)
  set(suites Core)
else()
  message(STATUS "cmocka was not found: the core's tests are left out")
endif()

if(HCD_WITH_MPI)
  list(APPEND suites Ranks)
endif()

if(NOT HCD_BUILD STREQUAL "Core")
  # The Python that VTK was built for, which need not be the first on PATH.
  set(HCD_PYTHON "${Python3_EXECUTABLE}")
  list(APPEND suites Filters)
endif()

if(HCD_BUILD STREQUAL "Plugin")
  get_target_property(HCD_PVPYTHON ParaView::pvpython LOCATION)
  get_target_property(HCD_PVBATCH ParaView::pvbatch LOCATION)
  list(APPEND suites ParaView Python Install Benchmarks)
endif()

foreach(suite IN LISTS suites ITEMS Readers)
  add_subdirectory(${suite})
endforeach()
set_property(DIRECTORY APPEND PROPERTY
  TEST_INCLUDE_FILES "${CMAKE_CURRENT_SOURCE_DIR}/open_mpi.cmake")
