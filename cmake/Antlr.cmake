# Finds ANTLR, and holds all that differs between its versions, 4.9 to 4.13. It gives the command
# `antlr_generator`, the library `antlr_runtime`, and the function `tune_antlr`.
find_package(antlr4-runtime REQUIRED)
set(ANTLR4_JAR "" CACHE FILEPATH "ANTLR's complete jar, in place of the command antlr4")
if(ANTLR4_JAR)
  find_package(Java REQUIRED COMPONENTS Runtime)
  get_filename_component(jar ${ANTLR4_JAR} ABSOLUTE)
  set(antlr_generator ${Java_JAVA_EXECUTABLE} -jar ${jar})
else()
  find_program(ANTLR4 NAMES antlr4 antlr)
  set(antlr_generator ${ANTLR4})
endif()

set(remedy "Get antlr-${ANTLR_VERSION}-complete.jar from https://www.antlr.org/download/, and configure \
again with -DANTLR4_JAR=path/to/that.jar.")
execute_process(COMMAND ${antlr_generator} OUTPUT_VARIABLE banner ERROR_VARIABLE banner)
if(NOT banner MATCHES "Version ([0-9]+\\.[0-9]+)")
  message(FATAL_ERROR "ANTLR's generator is missing, or does not run: ${antlr_generator}\n${banner}${remedy}")
endif()
set(generator_version ${CMAKE_MATCH_1})
string(REGEX MATCH "^[0-9]+\\.[0-9]+" runtime_version "${ANTLR_VERSION}")
if(runtime_version VERSION_LESS 4.9)
  message(FATAL_ERROR "ANTLR's C++ runtime is ${ANTLR_VERSION}. Install one from 4.9 to 4.13.")
endif()
# The 4.9 runtime also takes what 4.7 and 4.8 generate, which is how Debian 12 pairs them.
if(NOT generator_version VERSION_EQUAL runtime_version AND NOT
   (runtime_version VERSION_EQUAL 4.9 AND generator_version MATCHES "^4\\.[78]$"))
  message(FATAL_ERROR "ANTLR's generator is ${generator_version}, which does not match its C++ runtime, "
                      "${ANTLR_VERSION}. ${remedy}")
endif()

add_library(antlr_runtime INTERFACE)
find_package(Threads REQUIRED)
if(TARGET antlr4_shared AND TARGET antlr4_static)
  # The static runtime starts faster, but need not be built to go into a shared library.
  set(into_shared "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,SHARED_LIBRARY>")
  set(library "$<IF:${into_shared},antlr4_shared,antlr4_static>")
elseif(TARGET antlr4_static)
  set(library antlr4_static)
else()
  set(library antlr4_shared)
endif()
target_link_libraries(antlr_runtime INTERFACE ${library} Threads::Threads)
target_include_directories(antlr_runtime SYSTEM INTERFACE ${ANTLR4_INCLUDE_DIR})

if(runtime_version VERSION_EQUAL 4.9)
  # One header, which we do not use, does not compile under Clang. This copy of the umbrella header,
  # without it, is found before the original.
  file(READ ${ANTLR4_INCLUDE_DIR}/antlr4-runtime.h umbrella)
  string(REPLACE "#include \"misc/InterpreterDataReader.h\"" "" umbrella "${umbrella}")
  file(GENERATE OUTPUT antlr/antlr4-runtime.h CONTENT "${umbrella}")
  target_include_directories(antlr_runtime SYSTEM BEFORE INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/antlr)
  target_compile_options(antlr_runtime INTERFACE -fno-char8_t)
  if(LINUX)
    target_link_libraries(antlr_runtime INTERFACE uuid)
  endif()
endif()

# See src/syntax/runtime_overrides.cpp. It depends on symbols of 4.9, and on GNU's linker flags.
function(tune_antlr executable)
  if(runtime_version VERSION_EQUAL 4.9 AND LINUX AND CMAKE_SIZEOF_VOID_P EQUAL 8 AND TARGET antlr4_static)
    set(slow _ZN6antlr44misc11IntervalSet3addEll)
    target_link_options(${executable} PRIVATE LINKER:--wrap=${slow},-u,__wrap_${slow})
  endif()
endfunction()
