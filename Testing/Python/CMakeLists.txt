find_program(PATCHELF patchelf)
if(NOT PATCHELF)
  message(STATUS "patchelf was not found: the tests of the portable plugin are left out")
  return()
endif()

set(bundle "${CMAKE_CURRENT_BINARY_DIR}/a bundle, é")
add_test(NAME Python.bundle COMMAND "${HCD_PYTHON}" -B
  "${PROJECT_SOURCE_DIR}/Python/bundle.py" $<TARGET_FILE:hcd> "${bundle}")
set_tests_properties(Python.bundle PROPERTIES FIXTURES_SETUP bundle)

foreach(name package plugin install)
  add_test(NAME Python.${name} COMMAND "${HCD_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py")
  set_tests_properties(Python.${name} PROPERTIES FIXTURES_REQUIRED bundle TIMEOUT 600)
  set_property(TEST Python.${name} PROPERTY ENVIRONMENT
    "HCD_BUNDLE=${bundle}"
    "HCD_PLUGIN=$<TARGET_FILE:HopfColeDistance>"
    "HCD_LIBRARY=$<TARGET_FILE:hcd>"
    "PYTHONPATH=${bundle}:${PROJECT_SOURCE_DIR}/Testing/Filters"
    PYTHONDONTWRITEBYTECODE=1)
endforeach()
