find_package(OpenMP REQUIRED COMPONENTS C)

add_library(hcd_test_support STATIC grids.c invariance_scenes.c marching.c problems.c shapes.c support.c surfaces.c)
target_include_directories(hcd_test_support PUBLIC "${PROJECT_SOURCE_DIR}/Core/src")
target_link_libraries(hcd_test_support PUBLIC hcd_static PkgConfig::CMOCKA OpenMP::OpenMP_C m)

# These tests stand between the core and one function, which needs the linker's --wrap.
set(wrapped_in_case calloc)
set(wrapped_in_memory calloc)
set(wrapped_in_mumps dmumps_c)
set(wrapped_in_host pthread_create)
check_linker_flag(C "LINKER:--wrap=calloc" HCD_LINKER_WRAPS)

file(GLOB programs CONFIGURE_DEPENDS test_*.c)
foreach(program IN LISTS programs)
  string(REGEX REPLACE ".*/test_(.*)\\.c" "\\1" name "${program}")
  if(wrapped_in_${name} AND NOT HCD_LINKER_WRAPS)
    message(STATUS "This linker has no --wrap: the test core.${name} is left out")
    continue()
  endif()
  add_executable(test_${name} test_${name}.c)
  target_link_libraries(test_${name} PRIVATE hcd_test_support)
  if(wrapped_in_${name})
    target_link_options(test_${name} PRIVATE "LINKER:--wrap=${wrapped_in_${name}}")
  endif()
  add_test(NAME core.${name} COMMAND test_${name})
endforeach()

if(HCD_LINKER_WRAPS)
  target_include_directories(test_mumps PRIVATE "${MUMPS_INCLUDE_DIR}")
  set_tests_properties(core.host PROPERTIES ENVIRONMENT "OMP_STACKSIZE=8G;OMP_PROC_BIND=true")
endif()

add_test(NAME core.layers COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}"
  -P "${CMAKE_CURRENT_SOURCE_DIR}/check_layers.cmake")
