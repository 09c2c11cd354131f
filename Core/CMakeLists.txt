find_package(MUMPS REQUIRED)
find_package(METIS REQUIRED)
find_package(Threads REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
list(FILTER sources EXCLUDE REGEX "/src/ranks/(mpi|solver_hypre)\\.c$")
add_library(hcd_objects OBJECT ${sources})
set_target_properties(hcd_objects PROPERTIES C_VISIBILITY_PRESET hidden)
target_include_directories(hcd_objects PRIVATE include src)
target_compile_definitions(hcd_objects PRIVATE HCD_VERSION="${PROJECT_VERSION}" _DEFAULT_SOURCE)
# Without errno, a square root is one instruction.
target_compile_options(hcd_objects PRIVATE -fno-math-errno)
set(dependencies MUMPS::sequential METIS::METIS Threads::Threads OpenMP::OpenMP_C m)
target_link_libraries(hcd_objects PRIVATE ${dependencies})

# The plugin and the tests take the archive; other programs take the installed shared library.
add_library(hcd_static STATIC $<TARGET_OBJECTS:hcd_objects>)
add_library(hcd SHARED $<TARGET_OBJECTS:hcd_objects>)
add_library(hcd::hcd ALIAS hcd)
set_target_properties(hcd PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
foreach(library hcd_static hcd)
  target_link_libraries(${library} PRIVATE ${dependencies})
  target_include_directories(${library} INTERFACE
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endforeach()

include(CMakePackageConfigHelpers)
write_basic_package_version_file(hcd-config-version.cmake COMPATIBILITY SameMajorVersion)
file(RELATIVE_PATH prefix_from_pkgconfig "/${CMAKE_INSTALL_LIBDIR}/pkgconfig" "/")
configure_file(hcd.pc.in hcd.pc @ONLY)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/hcd")
install(TARGETS hcd EXPORT hcd LIBRARY COMPONENT core)
install(FILES include/hcd.h TYPE INCLUDE COMPONENT core)
install(EXPORT hcd FILE hcd-config.cmake NAMESPACE hcd:: DESTINATION "${package_folder}"
  COMPONENT core)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/hcd-config-version.cmake"
  DESTINATION "${package_folder}" COMPONENT core)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/hcd.pc"
  DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig" COMPONENT core)
