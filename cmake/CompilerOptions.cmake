# The language standards, warnings and instrumentation of every target.
option(HCD_WERROR "Treat warnings as errors" OFF)
option(HCD_SANITIZE "Build with AddressSanitizer and UBSan (for HCD_BUILD=Core)" OFF)
option(HCD_COVERAGE "Count executed lines for gcovr" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The type of build" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# hcd_link_if_known(TARGET OPTION ...) passes those of the options that this linker has.
include(CheckLinkerFlag)
function(hcd_link_if_known target)
  foreach(option IN LISTS ARGN)
    string(MAKE_C_IDENTIFIER "HCD_LINKER_HAS${option}" known)
    check_linker_flag(C "LINKER:${option}" ${known})
    if(${known})
      target_link_options(${target} PRIVATE "LINKER:${option}")
    endif()
  endforeach()
endfunction()

add_compile_options(-Wall -Wextra)
# Inner loops join conditions with & and |, on purpose, to spare branches.
include(CheckCCompilerFlag)
check_c_compiler_flag(-Wbitwise-instead-of-logical HCD_WARNS_OF_BITWISE_LOGIC)
if(HCD_WARNS_OF_BITWISE_LOGIC)
  add_compile_options($<$<COMPILE_LANGUAGE:C>:-Wno-bitwise-instead-of-logical>)
endif()
if(HCD_WERROR)
  add_compile_options(-Werror)
endif()

if(HCD_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
    -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=address,undefined)
endif()

if(HCD_COVERAGE)
  # Threads share the counters.
  add_compile_options(--coverage -fprofile-update=atomic)
  add_link_options(--coverage)
endif()
