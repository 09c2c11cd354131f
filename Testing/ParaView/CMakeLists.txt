find_program(XVFB_RUN xvfb-run)
get_target_property(paraview_program ParaView::paraview LOCATION)
get_property(has_help_page GLOBAL PROPERTY HCD_HAS_HELP_PAGE)

# hcd_add_paraview_test(NAME COMMAND...) runs test_NAME.py with that command.
function(hcd_add_paraview_test name)
  add_test(NAME ParaView.${name} COMMAND ${ARGN} "${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py")
  set_tests_properties(ParaView.${name} PROPERTIES LABELS paraview TIMEOUT 600)
  set_property(TEST ParaView.${name} PROPERTY ENVIRONMENT
    "HCD_PLUGIN=$<TARGET_FILE:HopfColeDistance>"
    "HCD_BUILD_DIR=${PROJECT_BINARY_DIR}"
    "HCD_PARAVIEW=${paraview_program}"
    "HCD_PVPYTHON=${HCD_PVPYTHON}"
    "HCD_HAS_HELP_PAGE=${has_help_page}"
    PYTHONDONTWRITEBYTECODE=1
    OMPI_ALLOW_RUN_AS_ROOT=1
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1)
endfunction()

set(pvpython "${HCD_PVPYTHON}" --no-mpi --disable-registry)
foreach(name panel blocks openfoam recipes state mpi_symbols examples)
  hcd_add_paraview_test(${name} ${pvpython})
endforeach()

if(MPIEXEC_EXECUTABLE)
  hcd_add_paraview_test(ids_on_ranks
    "${MPIEXEC_EXECUTABLE}" ${MPIEXEC_NUMPROC_FLAG} 2 "${HCD_PVBATCH}" --disable-registry)
endif()

if(XVFB_RUN)
  # Without -noreset, the server refuses a client that comes just after the last one left.
  set(own_display "${XVFB_RUN}" --auto-servernum "--server-args=-screen 0 1280x1024x24 -noreset")
  foreach(name gui macro demo docs)
    hcd_add_paraview_test(${name} ${own_display} ${pvpython})
    # Two of xvfb-run that start together may take the same display.
    set_tests_properties(ParaView.${name} PROPERTIES RESOURCE_LOCK display)
  endforeach()
else()
  message(STATUS "xvfb-run was not found: the tests that draw are left out")
endif()
