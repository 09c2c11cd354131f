# hcd_scan_modules(FILE...) reads vtk.module files. It sets `hcd_modules` to their modules and
# `hcd_dependencies` to what they need of VTK and ParaView. Asking find_package for just those
# keeps Qt and the rest of ParaView's dependencies out of the build.
function(hcd_scan_modules)
  vtk_module_scan(
    MODULE_FILES ${ARGN}
    WANT_BY_DEFAULT ON
    HIDE_MODULES_FROM_CACHE ON
    PROVIDES_MODULES modules
    REQUIRES_MODULES dependencies)
  set(hcd_modules ${modules} PARENT_SCOPE)
  set(hcd_dependencies ${dependencies} PARENT_SCOPE)
endfunction()
