cmake_minimum_required(VERSION 3.22)
project(HopfColeDistance
  VERSION 1.2.0
  DESCRIPTION "The distance to a chosen wall inside any mesh"
  LANGUAGES C)

set(HCD_BUILD Plugin CACHE STRING
  "What to build: Plugin (for ParaView), VTK (a module, with Python) or Core (the C library)")
set(hcd_builds Plugin VTK Core)
set_property(CACHE HCD_BUILD PROPERTY STRINGS ${hcd_builds})
if(NOT HCD_BUILD IN_LIST hcd_builds)
  message(FATAL_ERROR "HCD_BUILD is \"${HCD_BUILD}\": set it to Plugin, VTK or Core.")
endif()
option(BUILD_TESTING "Build the tests" ON)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
if(NOT HCD_BUILD STREQUAL "Core")
  enable_language(CXX)
endif()
include(GNUInstallDirs)
include(CompilerOptions)
include(FakeMPI)

add_subdirectory(Core)
add_subdirectory(Readers/parsers)
if(HCD_BUILD STREQUAL "Plugin")
  include(BuildPlugin)
elseif(HCD_BUILD STREQUAL "VTK")
  include(BuildVTKModule)
endif()
if(PARAVIEW_USE_MPI OR TARGET VTK::ParallelMPI)
  hcd_check_fake_mpi("this ParaView or VTK")
elseif(HCD_WITH_MPI)
  hcd_check_fake_mpi("libhcd_mpi, which -DHCD_WITH_MPI=OFF leaves out")
else()
  hcd_check_fake_mpi()
endif()

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(Testing)
endif()
