# The pages that the panel's ? button opens. They need Qt's tools; the plugin does not.

function(hcd_find_help_tools found)
  set(${found} OFF PARENT_SCOPE)
  if(NOT PARAVIEW_USE_QT)
    return()
  elseif(PARAVIEW_QT_MAJOR_VERSION GREATER 5)
    find_package(Qt6 QUIET COMPONENTS Help Tools)
    find_program(HCD_XSLT_PROGRAM xsltproc)
  else()
    find_package(Qt5 QUIET COMPONENTS Help)
    find_program(HCD_XSLT_PROGRAM NAMES xmlpatterns-qt5 xmlpatterns HINTS "${Qt5_DIR}/../../../bin")
  endif()
  mark_as_advanced(HCD_XSLT_PROGRAM)
  if(HCD_XSLT_PROGRAM AND (Qt5_FOUND OR (Qt6_FOUND AND ParaView_VERSION VERSION_GREATER_EQUAL 6.1)))
    # Debian's qtchooser leaves a link of that name even where the program is not installed.
    execute_process(COMMAND "${HCD_XSLT_PROGRAM}" -version
      RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
    if(status EQUAL 0)
      set(${found} ON PARENT_SCOPE)
    endif()
  endif()
endfunction()

# Sets `options` to what paraview_add_plugin needs for the pages of the filters in the file `xml`,
# and in any further files, whose proxies are of ParaView's own classes.
function(hcd_help_page options xml)
  hcd_find_help_tools(found)
  set_property(GLOBAL PROPERTY HCD_HAS_HELP_PAGE ${found})
  if(NOT found)
    message(STATUS "Qt's help tools were not found: the plugin gets no help page")
    set(${options} XML_DOCUMENTATION OFF PARENT_SCOPE)
    return()
  endif()

  # ParaView describes only proxies of its own classes, so it is shown the filters as such.
  set(plain "${CMAKE_CURRENT_BINARY_DIR}/filters_for_help.xml")
  file(READ "${xml}" text)
  string(REPLACE "HopfColeDistanceProxy" "SourceProxy" text "${text}")
  # It would call optional arrays required, and print an array's number with its name.
  string(REGEX REPLACE "<InputArrayDomain[^>]*>|[01];0;0;0;" "" text "${text}")
  file(CONFIGURE OUTPUT "${plain}" CONTENT "${text}" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${xml}")

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/filter_pages")
  configure_file(index.html "${folder}/index.html" COPYONLY)
  set(_paraview_client_doc_xmls_list "${plain}" ${ARGN}) # their sources; ParaView leaves it empty
  paraview_client_documentation(TARGET filter_pages OUTPUT_DIR "${folder}" XMLS "${plain}" ${ARGN})
  set(${options} DOCUMENTATION_DIR "${folder}"
    DOCUMENTATION_DEPENDENCIES "${folder}/filter_pages.xslt" "${folder}/index.html" PARENT_SCOPE)
endfunction()
