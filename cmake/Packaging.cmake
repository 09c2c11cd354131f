# What is installed for ParaView, and the .deb that `cpack` makes.
set(plugin_folder "${CMAKE_INSTALL_LIBDIR}/${PARAVIEW_PLUGIN_SUBDIR}/HopfColeDistance")
set(shared_folder "${CMAKE_INSTALL_DATADIR}/HopfColeDistance")

install(TARGETS HopfColeDistance DESTINATION "${plugin_folder}" COMPONENT plugin)
install(FILES Plugin/Macros/HopfColeView.py DESTINATION "${shared_folder}" COMPONENT plugin)
install(FILES LICENSE CITATION.cff DESTINATION "${CMAKE_INSTALL_DOCDIR}" COMPONENT plugin)
# The plugin holds a copy of MUMPS, whose licence asks that its notices go with it.
install(FILES /usr/share/doc/libmumps-seq-dev/copyright RENAME LICENSE.MUMPS
  DESTINATION "${CMAKE_INSTALL_DOCDIR}" COMPONENT plugin OPTIONAL)

# Unasked, ParaView looks only in `plugins` and `Macros` beside its own program. Links there make
# it load both when the prefix is its own.
function(hcd_link_beside_paraview folder file)
  get_filename_component(name "${file}" NAME)
  cmake_path(ABSOLUTE_PATH file BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
  file(RELATIVE_PATH target "${CMAKE_INSTALL_FULL_BINDIR}/${folder}" "${file}")
  set(link "${PROJECT_BINARY_DIR}/CMakeFiles/${name}")
  file(CREATE_LINK "${target}" "${link}" SYMBOLIC)
  install(FILES "${link}" DESTINATION "${CMAKE_INSTALL_BINDIR}/${folder}" COMPONENT plugin)
endfunction()
hcd_link_beside_paraview(plugins "${plugin_folder}/HopfColeDistance.so")
hcd_link_beside_paraview(Macros "${shared_folder}/HopfColeView.py")

math(EXPR next_minor "${ParaView_VERSION_MINOR} + 1")
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME paraview-hopf-cole-distance)
set(CPACK_PACKAGE_CONTACT "The HopfColeDistance contributors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "A ParaView plugin, and the C library that it is built on.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# A plugin loads only in the version of ParaView that it was built against.
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS
  "paraview (>= ${ParaView_VERSION_MAJOR}.${ParaView_VERSION_MINOR})"
  "paraview (<< ${ParaView_VERSION_MAJOR}.${next_minor})")
if(ParaView_VERSION VERSION_LESS 5.12) # Qt 5 keeps the help pages in SQLite
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libqt5sql5-sqlite)
endif()
include(CPack)
