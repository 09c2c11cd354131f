# HCD_BUILD=VTK: the filter as a shared library, and as the Python package `hopfcoledistance`.
include(RenamedPythonModules)
include(ScanModules)

hcd_declare_renamed_modules(VTK)
find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore)
hcd_scan_modules("${PROJECT_SOURCE_DIR}/Filters/vtk.module" "${PROJECT_SOURCE_DIR}/Readers/vtk.module")
find_package(VTK 9.1 REQUIRED COMPONENTS ${hcd_VTK_components} Python WrappingPythonCore)

set(BUILD_SHARED_LIBS ON)
vtk_module_build(
  MODULES ${hcd_modules}
  HEADERS_DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/HopfColeDistance")

vtk_module_python_default_destination(HCD_PYTHON_DESTINATION)
file(RELATIVE_PATH package_to_libraries
  "/${HCD_PYTHON_DESTINATION}/hopfcoledistance" "/${CMAKE_INSTALL_LIBDIR}")
list(APPEND CMAKE_INSTALL_RPATH "$ORIGIN/${package_to_libraries}")
vtk_module_wrap_python(
  MODULES ${hcd_modules}
  PYTHON_PACKAGE hopfcoledistance
  MODULE_DESTINATION "${HCD_PYTHON_DESTINATION}"
  INSTALL_HEADERS OFF
  BUILD_STATIC OFF)
