paraview_add_plugin(HopfColeDistance
  VERSION "${PROJECT_VERSION}"
  REQUIRED_ON_CLIENT
  REQUIRED_ON_SERVER
  MODULES ${hcd_modules}
  SERVER_MANAGER_XML "${PROJECT_SOURCE_DIR}/xml/HopfColeDistance.xml"
    "${PROJECT_SOURCE_DIR}/xml/Readers.xml"
  XML_DOCUMENTATION OFF) # the help file would need Qt's tools; the panel's tooltips do not

# Sequential MUMPS defines stand-ins for MPI, which must never meet ParaView's real MPI.
target_link_options(HopfColeDistance PRIVATE "LINKER:--exclude-libs,ALL" "LINKER:--no-undefined")

# For scripts/.
file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/plugin-path.txt"
  CONTENT "$<TARGET_FILE:HopfColeDistance>")
