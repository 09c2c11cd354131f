find_package(Threads REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
set(mpi_sources ${sources})
list(FILTER sources EXCLUDE REGEX "_(mpi|hypre)\\.c$")
list(REMOVE_ITEM mpi_sources ${sources})
set(dependencies Threads::Threads OpenMP::OpenMP_C m)

option(HCD_WITH_MUMPS "Offer the paper's schemes, which need MUMPS, METIS and LAPACK" ON)
if(HCD_WITH_MUMPS)
  find_package(MUMPS REQUIRED)
  find_package(METIS REQUIRED)
  list(PREPEND dependencies MUMPS::sequential METIS::METIS)
else()
  list(FILTER sources EXCLUDE REGEX "/(solver_mumps|schur_complement|nested_dissection)\\.c$")
endif()
add_library(hcd_objects OBJECT ${sources})

# hcd_add_libraries(NAME OBJECTS...) makes NAME_static for the plugin and the tests, and the shared
# NAME that other programs take.
function(hcd_add_libraries name)
  foreach(objects IN LISTS ARGN)
    set_target_properties(${objects} PROPERTIES C_VISIBILITY_PRESET hidden)
    target_include_directories(${objects} PRIVATE include src)
    target_compile_definitions(${objects} PRIVATE HCD_VERSION="${PROJECT_VERSION}" _DEFAULT_SOURCE
      HCD_WITH_MUMPS=$<BOOL:${HCD_WITH_MUMPS}> HCD_EXPORTS)
    # Without errno, a square root is one instruction.
    target_compile_options(${objects} PRIVATE -fno-math-errno)
    target_link_libraries(${objects} PRIVATE ${dependencies})
    list(APPEND files $<TARGET_OBJECTS:${objects}>)
  endforeach()
  add_library(${name}_static STATIC ${files})
  add_library(${name} SHARED ${files})
  add_library(hcd::${name} ALIAS ${name})
  set_target_properties(${name} PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  if(WIN32)
    set_target_properties(${name} PROPERTIES PREFIX "")
  endif()
  foreach(library ${name}_static ${name})
    target_link_libraries(${library} PRIVATE ${dependencies})
    target_include_directories(${library} INTERFACE
      "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
      "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  endforeach()
  install(TARGETS ${name} EXPORT hcd COMPONENT core)
  install(FILES include/${name}.h TYPE INCLUDE COMPONENT core)
  file(RELATIVE_PATH prefix_from_pkgconfig "/${CMAKE_INSTALL_LIBDIR}/pkgconfig" "/")
  configure_file(hcd.pc.in ${name}.pc @ONLY)
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/${name}.pc"
    DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig" COMPONENT core)
endfunction()
hcd_add_libraries(hcd hcd_objects)
install(FILES include/hcd_case.h TYPE INCLUDE COMPONENT core)

if(NOT MUMPS_EXPOSES_MPI)
  find_package(HYPRE QUIET)
endif()
option(HCD_WITH_MPI "Build libhcd_mpi, which needs MPI and hypre" ${HYPRE_FOUND})
if(HCD_WITH_MPI)
  find_package(HYPRE REQUIRED)
  add_library(hcd_mpi_objects OBJECT ${mpi_sources})
  target_link_libraries(hcd_mpi_objects PRIVATE HYPRE::HYPRE)
  hcd_add_libraries(hcd_mpi hcd_objects hcd_mpi_objects)
  target_link_libraries(hcd_mpi PRIVATE HYPRE::HYPRE)
  target_link_libraries(hcd_mpi_static PRIVATE HYPRE::HYPRE)
else()
  message(STATUS "Without MPI and hypre, a solve takes one process")
endif()

include(CMakePackageConfigHelpers)
write_basic_package_version_file(hcd-config-version.cmake COMPATIBILITY SameMajorVersion)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/hcd")
install(EXPORT hcd FILE hcd-config.cmake NAMESPACE hcd:: DESTINATION "${package_folder}"
  COMPONENT core)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/hcd-config-version.cmake"
  DESTINATION "${package_folder}" COMPONENT core)
