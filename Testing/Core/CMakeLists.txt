find_package(OpenMP REQUIRED COMPONENTS C)

add_library(hcd_test_support STATIC grids.c shapes.c support.c)
target_include_directories(hcd_test_support PUBLIC "${PROJECT_SOURCE_DIR}/Core/src")
target_link_libraries(hcd_test_support PUBLIC hcd_static PkgConfig::CMOCKA OpenMP::OpenMP_C m)

foreach(name accuracy elements faults geometry interface memory mumps properties viscous walls)
  add_executable(test_${name} test_${name}.c)
  target_link_libraries(test_${name} PRIVATE hcd_test_support)
  add_test(NAME core.${name} COMMAND test_${name})
endforeach()
target_link_options(test_memory PRIVATE "LINKER:--wrap=calloc")
target_link_options(test_mumps PRIVATE "LINKER:--wrap=dmumps_c")
target_include_directories(test_mumps PRIVATE "${MUMPS_INCLUDE_DIR}")
