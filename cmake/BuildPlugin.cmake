# HCD_BUILD=Plugin: one loadable file that holds the core and the VTK modules.
include(RenamedPythonModules)
include(ScanModules)

hcd_declare_renamed_modules(ParaView)
find_package(ParaView 5.11 REQUIRED COMPONENTS RemotingCore)
hcd_scan_modules(
  "${PROJECT_SOURCE_DIR}/Filters/vtk.module"
  "${PROJECT_SOURCE_DIR}/Readers/vtk.module"
  "${PROJECT_SOURCE_DIR}/Plugin/Remoting/vtk.module")
find_package(ParaView 5.11 REQUIRED COMPONENTS ${hcd_ParaView_components})
find_package(VTK REQUIRED COMPONENTS ${hcd_VTK_components})
if(NOT TARGET protobuf::libprotobuf) # conda-forge's ParaView links it, and does not look for it
  find_package(Protobuf CONFIG QUIET)
endif()

set(BUILD_SHARED_LIBS OFF)
vtk_module_build(MODULES ${hcd_modules} INSTALL_HEADERS OFF)

set(BUILD_SHARED_LIBS ON)
paraview_plugin_scan(
  PLUGIN_FILES "${PROJECT_SOURCE_DIR}/Plugin/paraview.plugin"
  ENABLE_BY_DEFAULT ON
  HIDE_PLUGINS_FROM_CACHE ON
  PROVIDES_PLUGINS hcd_plugins)
paraview_plugin_build(
  PLUGINS ${hcd_plugins}
  LIBRARY_SUBDIRECTORY "${PARAVIEW_PLUGIN_SUBDIR}"
  ADD_INSTALL_RPATHS OFF
  INSTALL_HEADERS OFF)

# ParaView would install the archives that are already inside the plugin. Excluding their folders
# drops those rules, and Packaging installs the one file.
foreach(folder Filters Readers Plugin Plugin/Remoting)
  set_property(DIRECTORY ${folder} PROPERTY EXCLUDE_FROM_ALL ON)
endforeach()
set_property(TARGET HopfColeDistance PROPERTY EXCLUDE_FROM_ALL OFF)

# A path to the plugin that does not change with ParaView's version.
get_target_property(plugin_folder HopfColeDistance LIBRARY_OUTPUT_DIRECTORY)
file(RELATIVE_PATH plugin_file "${PROJECT_BINARY_DIR}" "${plugin_folder}/HopfColeDistance.so")
file(CREATE_LINK "${plugin_file}" "${PROJECT_BINARY_DIR}/HopfColeDistance.so" SYMBOLIC)

include(Packaging)
