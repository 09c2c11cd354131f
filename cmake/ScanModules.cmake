# hcd_scan_modules(FILE...) reads vtk.module files. It sets `hcd_modules` to their modules, and
# `hcd_VTK_components` and `hcd_ParaView_components` to what they depend on. Asking find_package
# for just those keeps Qt and the rest of ParaView's dependencies out of the build.
function(hcd_scan_modules)
  vtk_module_scan(
    MODULE_FILES ${ARGN}
    WANT_BY_DEFAULT ON
    HIDE_MODULES_FROM_CACHE ON
    PROVIDES_MODULES modules
    REQUIRES_MODULES dependencies)
  set(hcd_modules ${modules} PARENT_SCOPE)
  foreach(package VTK ParaView)
    set(components ${dependencies})
    list(FILTER components INCLUDE REGEX "^${package}::")
    list(TRANSFORM components REPLACE "^${package}::" "")
    if(package STREQUAL "VTK" AND TARGET VTK::ParallelMPI)
      list(APPEND components ParallelMPI) # an optional dependency, which the scan leaves out
    endif()
    set(hcd_${package}_components ${components} PARENT_SCOPE)
  endforeach()
endfunction()
