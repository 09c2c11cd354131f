add_test(NAME benchmarks.methods
  COMMAND "${HCD_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/test_methods.py")
set_tests_properties(benchmarks.methods PROPERTIES
  ENVIRONMENT "HCD_PLUGIN=$<TARGET_FILE:HopfColeDistance>")
