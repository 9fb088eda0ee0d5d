cmake_minimum_required(VERSION 3.25)
# At -O3, GCC 12 warns falsely inside std::string.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Flags of the Release build")
project(sintegrity VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Checker for session-typed programs with information flow control")

option(SINTEGRITY_TESTS "Build the tests and the benchmark's baseline" OFF)
option(SINTEGRITY_FUZZ "Build the libFuzzer target (needs Clang)" OFF)
option(SINTEGRITY_GROUP_LAYERS "Compile several layers as one unit: a quicker first build, but slower edits" OFF)
option(SINTEGRITY_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Or GCC inlines no function that has external linkage, in position-independent code.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_package(PkgConfig REQUIRED)
include(cmake/Antlr.cmake)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json REQUIRED)
# Static where that is cheap: each shared library adds to the start-up of every check.
option(Boost_USE_STATIC_LIBS "Link Boost statically" ON)
find_package(Boost REQUIRED COMPONENTS program_options)
block()
  list(PREPEND CMAKE_FIND_LIBRARY_SUFFIXES ${CMAKE_STATIC_LIBRARY_SUFFIX})
  pkg_check_modules(libevent REQUIRED IMPORTED_TARGET libevent_extra libevent_core)
  find_library(CADICAL_LIBRARY cadical REQUIRED)
endblock()
find_path(CADICAL_INCLUDE_DIR cadical.hpp REQUIRED)
pkg_check_modules(utf8proc REQUIRED libutf8proc)

find_path(CODEMIRROR_DIR lib/codemirror.js REQUIRED NO_CMAKE_FIND_ROOT_PATH
          PATHS /usr/share/javascript/codemirror DOC "CodeMirror 5, for the playground")
find_path(MARKED_DIR marked.min.js REQUIRED NO_CMAKE_FIND_ROOT_PATH
          PATHS /usr/share/javascript/marked DOC "marked, for the manual in the playground")

add_library(warnings INTERFACE)
# The IR leaves a field out of an initializer to mean none.
target_compile_options(warnings INTERFACE -Wall -Wextra -Wpedantic -Wno-missing-field-initializers
                       $<$<BOOL:${SINTEGRITY_WERROR}>:-Werror>)
# A new Clang warns of what an older libstdc++ uses in its own stable_sort.
if(CMAKE_CXX_COMPILER_ID STREQUAL Clang AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 19)
  target_compile_options(warnings INTERFACE -Wno-deprecated-declarations)
endif()

add_subdirectory(grammar)
add_subdirectory(src)
include(cmake/Package.cmake)
if(LINUX)
  include(cmake/Tarball.cmake)
endif()
if(SINTEGRITY_TESTS OR SINTEGRITY_FUZZ)
  enable_testing()
  add_subdirectory(test)
endif()
