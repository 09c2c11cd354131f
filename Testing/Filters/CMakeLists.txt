find_package(Threads REQUIRED)
add_executable(filter_lifetime lifetime.cxx)
target_link_libraries(filter_lifetime
  PRIVATE HopfColeDistance::Filters VTK::CommonDataModel Threads::Threads)
# Sequential MUMPS defines stand-ins for MPI, which VTK's libraries must not see.
hcd_link_if_known(filter_lifetime --exclude-libs,ALL)
foreach(test abort allocations choices threads updates)
  add_test(NAME filter.${test} COMMAND filter_lifetime ${test})
endforeach()

if(NOT HCD_BUILD STREQUAL "Plugin")
  return()
endif()

set(environment "HCD_PLUGIN=$<TARGET_FILE:HopfColeDistance>" PYTHONDONTWRITEBYTECODE=1)
foreach(test accuracy cells composites datasets faults lines max_distance outputs wall_values walls)
  add_test(NAME filter.${test} COMMAND "${HCD_PVPYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/test_${test}.py")
  set_tests_properties(filter.${test} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
foreach(test centres finding_periods free_walls images labels obstacles paths periodic signs straight)
  add_test(NAME filter.${test} COMMAND "${HCD_PVPYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/test_${test}.py")
  set_tests_properties(filter.${test} PROPERTIES ENVIRONMENT "${environment}")
endforeach()

find_program(MPIEXEC_EXECUTABLE mpiexec)
if(NOT MPIEXEC_EXECUTABLE)
  message(STATUS "mpiexec was not found: the parallel tests are left out")
  return()
endif()
# Open MPI: run in containers as root, with more ranks than cores, and through shared memory alone.
list(APPEND environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_btl=self,vader)
foreach(ranks 2 5)
  add_test(NAME filter.ranks${ranks} COMMAND "${MPIEXEC_EXECUTABLE}" -n ${ranks}
    "${HCD_PVBATCH}" --symmetric "${CMAKE_CURRENT_SOURCE_DIR}/test_parallel.py")
  add_test(NAME filter.signs.ranks${ranks} COMMAND "${MPIEXEC_EXECUTABLE}" -n ${ranks}
    "${HCD_PVBATCH}" --symmetric "${CMAKE_CURRENT_SOURCE_DIR}/test_parallel_signs.py")
  # The timeout ends a run in which a rank hangs.
  set_tests_properties(filter.ranks${ranks} filter.signs.ranks${ranks}
    PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 300)
endforeach()
