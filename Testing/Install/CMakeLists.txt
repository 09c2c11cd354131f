foreach(name core vtk_module plugin)
  add_test(NAME Install.${name} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh")
  set_tests_properties(Install.${name} PROPERTIES
    LABELS install
    TIMEOUT 1200
    ENVIRONMENT "HCD_PYTHON=${HCD_PYTHON};HCD_PVPYTHON=${HCD_PVPYTHON};HCD_VTK_DIR=${VTK_DIR}")
endforeach()
