# The parsers need no VTK. Of the core, they use only base/.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(hcd_parsers STATIC ${sources})
set_target_properties(hcd_parsers PROPERTIES C_VISIBILITY_PRESET hidden)
target_include_directories(hcd_parsers INTERFACE . PRIVATE "${PROJECT_SOURCE_DIR}/Core/src")
target_compile_definitions(hcd_parsers PRIVATE _POSIX_C_SOURCE=200809L)
target_link_libraries(hcd_parsers PUBLIC hcd_static)
