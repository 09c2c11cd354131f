if(CMOCKA_FOUND)
  add_library(hcd_reader_support STATIC files.c samples.c)
  target_include_directories(hcd_reader_support PUBLIC ../Core)
  target_link_libraries(hcd_reader_support PUBLIC hcd_parsers hcd_test_support)
  set(names fuzz gmsh numbers su2)
  if(HCD_LINKER_WRAPS)
    list(APPEND names damage)
  endif()
  foreach(name IN LISTS names)
    add_executable(test_readers_${name} test_${name}.c)
    target_link_libraries(test_readers_${name} PRIVATE hcd_reader_support)
    add_test(NAME readers.${name} COMMAND test_readers_${name})
  endforeach()
  if(HCD_LINKER_WRAPS)
    target_link_options(test_readers_damage PRIVATE "LINKER:--wrap=calloc")
  endif()
  # Of two archives with one symbol, the plugin's linker silently takes the first. Here it fails.
  target_sources(test_readers_numbers
    PRIVATE $<TARGET_OBJECTS:hcd_parsers> $<TARGET_OBJECTS:hcd_objects>)
endif()

if(NOT HCD_BUILD STREQUAL "Plugin")
  return()
endif()

# hcd_add_reader_test(NAME COMMAND...) runs test_NAME.py with that command.
function(hcd_add_reader_test name)
  add_test(NAME readers.${name} COMMAND ${ARGN} "${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py")
  set_tests_properties(readers.${name} PROPERTIES TIMEOUT 300)
  set_property(TEST readers.${name} PROPERTY ENVIRONMENT
    "HCD_PLUGIN=$<TARGET_FILE:HopfColeDistance>" PYTHONDONTWRITEBYTECODE=1)
endfunction()

hcd_add_reader_test(opening "${HCD_PVPYTHON}")
hcd_add_reader_test(saved_by_gmsh "${HCD_PVPYTHON}")
if(MPIEXEC_EXECUTABLE)
  hcd_add_reader_test(ranks "${MPIEXEC_EXECUTABLE}" -n 2 "${HCD_PVBATCH}" --symmetric)
endif()
