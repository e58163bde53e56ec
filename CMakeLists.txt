cmake_minimum_required(VERSION 3.18)
project(sbcheck VERSION 0.2.0 LANGUAGES C
        DESCRIPTION "Judges SBc-AP captures against Cell Broadcast acceptance cases")

option(SBCHECK_WERROR "Treat compiler warnings as errors" OFF)
option(SBCHECK_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(SBCHECK_FUZZ "Build the libFuzzer targets, with the sanitizers (needs clang)" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON) # the plugin links the same libraries as the command
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes)
if(SBCHECK_WERROR)
  add_compile_options(-Werror)
endif()
if(SBCHECK_FUZZ)
  if(NOT CMAKE_C_COMPILER_ID MATCHES Clang)
    message(FATAL_ERROR "SBCHECK_FUZZ needs clang: configure with -DCMAKE_C_COMPILER=clang")
  endif()
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(SBCHECK_SANITIZE OR SBCHECK_FUZZ)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
  add_compile_definitions(SBC_SANITIZED)
endif()

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME command) # the other is "plugin"
if(WIN32)
  include(cmake/windows/Windows.cmake)
endif()
include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET glib-2.0>=2.68)

add_subdirectory(verifier)
add_subdirectory(plugin)

include(CTest)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()

include(cmake/Packaging.cmake)
