include(HelpPage.cmake)
set(filters_xml "${PROJECT_SOURCE_DIR}/xml/HopfColeDistance.xml"
  "${PROJECT_SOURCE_DIR}/xml/ShortestPaths.xml")
hcd_help_page(help_options ${filters_xml})

paraview_add_plugin(HopfColeDistance
  VERSION "${PROJECT_VERSION}"
  REQUIRED_ON_CLIENT
  REQUIRED_ON_SERVER
  MODULES ${hcd_modules}
  SERVER_MANAGER_XML ${filters_xml} "${PROJECT_SOURCE_DIR}/xml/Readers.xml"
  ${help_options})

# Sequential MUMPS defines stand-ins for MPI, which must never meet ParaView's real MPI.
hcd_link_if_known(HopfColeDistance --exclude-libs,ALL --no-undefined)

# For scripts/.
file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/plugin-path.txt"
  CONTENT "$<TARGET_FILE:HopfColeDistance>")
