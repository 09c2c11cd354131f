# Debian 13 renames VTK's and ParaView's Python modules, from vtkCommonCore.so to
# vtkCommonCore.cpython-313-….so, and leaves the old names in their CMake files. find_package then
# stops, though nothing here links to those modules. An exported file whose targets all exist is
# skipped, so hcd_declare_renamed_modules(PACKAGE) declares them first.
function(hcd_declare_renamed_modules package)
  # Asking for a version that does not exist lists the packages without loading them.
  find_package(hcd_survey 9999 QUIET NAMES ${package} HINTS "${${package}_DIR}" "${${package}_ROOT}")
  unset(hcd_survey_DIR CACHE)
  if(NOT hcd_survey_CONSIDERED_CONFIGS)
    return()
  endif()
  list(GET hcd_survey_CONSIDERED_CONFIGS 0 config)
  cmake_path(GET config PARENT_PATH folder)
  file(GLOB renamed "${folder}/../../../python3/dist-packages/vtkmodules/vtkCommonCore.*.so"
    "${folder}/../../../../python3/dist-packages/vtkmodules/vtkCommonCore.*.so")
  if(NOT renamed)
    return()
  endif()

  file(GLOB_RECURSE exports "${folder}/*Python*-targets.cmake")
  foreach(export IN LISTS exports)
    file(STRINGS "${export}" declarations REGEX "^add_library\\(")
    foreach(declaration IN LISTS declarations)
      string(REGEX MATCH "\\(([^ ]+) ([A-Z]+) IMPORTED" _ "${declaration}")
      add_library(${CMAKE_MATCH_1} ${CMAKE_MATCH_2} IMPORTED)
    endforeach()
  endforeach()
endfunction()
