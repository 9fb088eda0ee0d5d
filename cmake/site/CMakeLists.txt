# The playground as static files, with the checker as WebAssembly. utils/site configures this under
# Emscripten, and gives it Debian's sources of the libraries.
cmake_minimum_required(VERSION 3.25)
project(sintegrity-site LANGUAGES C CXX)

set(SOURCES "" CACHE PATH "Where the sources of ANTLR's runtime, CaDiCaL and utf8proc are unpacked")
set(SITE "" CACHE PATH "Where the site goes")
get_filename_component(root ${CMAKE_CURRENT_SOURCE_DIR}/../.. ABSOLUTE)
set(codemirror /usr/share/javascript/codemirror)
file(GLOB antlr ${SOURCES}/antlr4-cpp-runtime-*/runtime/src)
file(GLOB cadical ${SOURCES}/cadical-*/src)
file(GLOB utf8proc LIST_DIRECTORIES true ${SOURCES}/utf8proc-*)

set(CMAKE_CXX_STANDARD 20)
add_compile_options(-Os -DNDEBUG -fwasm-exceptions)
# Each library and each group of layers is one unit, since most of a file's time goes to its headers.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# Of the system's headers, the build sees only these.
foreach(name fmt nlohmann utf8cpp)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/headers)
  file(CREATE_LINK /usr/include/${name} ${PROJECT_BINARY_DIR}/headers/${name} SYMBOLIC)
endforeach()
include_directories(SYSTEM ${PROJECT_BINARY_DIR}/headers ${PROJECT_BINARY_DIR}/headers/utf8cpp)

add_library(utf8proc OBJECT ${utf8proc}/utf8proc.c)
target_include_directories(utf8proc SYSTEM PUBLIC ${utf8proc})

file(GLOB files ${cadical}/*.cpp)
list(FILTER files EXCLUDE REGEX "/(c?cadical|mobical|ipasir|signal)\\.cpp$")
add_library(cadical OBJECT ${files})
target_compile_definitions(cadical PRIVATE NBUILD QUIET NTRACING NUNLOCKED)
target_compile_options(cadical PRIVATE -w)
# These two repeat the private names of others.
set_source_files_properties(${cadical}/internal.cpp ${cadical}/probe.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
configure_file(${cadical}/cadical.hpp headers/cadical.hpp COPYONLY)

file(GLOB_RECURSE files ${antlr}/*.cpp)
add_library(antlr OBJECT ${files})
target_compile_definitions(antlr PRIVATE GUID_LIBUUID)
target_compile_options(antlr PRIVATE -w INTERFACE -fno-char8_t)
set_target_properties(antlr cadical PROPERTIES CXX_STANDARD 14)
target_include_directories(antlr SYSTEM PUBLIC ${antlr})

set(generate antlr4 -Dlanguage=Cpp -no-listener -package sintegrity::grammar
             -o ${PROJECT_BINARY_DIR} -lib ${PROJECT_BINARY_DIR})
add_custom_command(
  OUTPUT SintLexer.cpp SintLexer.h SintParser.cpp SintParser.h
  COMMAND ${generate} SintLexer.g4 SintParser.g4
  DEPENDS ${root}/grammar/SintLexer.g4 ${root}/grammar/SintParser.g4
  WORKING_DIRECTORY ${root}/grammar)
add_library(grammar OBJECT SintLexer.cpp SintParser.cpp)
# The linker then merges each rule into its one caller, so the deepest nesting fits a browser's stack.
target_compile_options(grammar PRIVATE -w -flto)
target_include_directories(grammar SYSTEM PUBLIC ${PROJECT_BINARY_DIR})
target_link_libraries(grammar PUBLIC antlr)

include_directories(${root}/include ${root}/src/syntax ${root}/src/tools)
add_compile_definitions(FMT_CONSTEVAL=)
include(${root}/cmake/LayerGroups.cmake)
foreach(group IN LISTS layer_groups)
  list(FILTER sources_of_${group} EXCLUDE REGEX "runtime_overrides")
  add_library(${group} OBJECT ${sources_of_${group}})
  target_link_libraries(${group} PRIVATE grammar utf8proc)
endforeach()

file(GLOB assets CONFIGURE_DEPENDS ${root}/examples/*.sint)
include(${root}/cmake/ProofFiles.cmake)
list(APPEND assets ${proof_files})
add_custom_command(
  OUTPUT assets.cpp
  COMMAND ${CMAKE_COMMAND} "-DFILES=${assets}" -DOUTPUT=assets.cpp -P ${root}/cmake/Embed.cmake
  DEPENDS ${assets} VERBATIM)
set(playground ${root}/src/tools/playground)
add_executable(sintegrity ${playground}/static/worker_main.cpp ${playground}/api.cpp ${playground}/play.cpp
               ${playground}/releases.cpp ${playground}/task.cpp
               ${root}/src/tools/inputs.cpp ${root}/src/static_fmt.cpp assets.cpp)
set_source_files_properties(${root}/src/static_fmt.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# A check spends little of its time in these groups, so their size matters more than their speed.
foreach(target IN ITEMS ir certify sintegrity)
  target_compile_options(${target} PRIVATE -Oz)
endforeach()
target_link_libraries(sintegrity PRIVATE ${layer_groups} grammar antlr cadical utf8proc)
target_link_options(sintegrity PRIVATE -Os -fwasm-exceptions --no-entry
  -sSTACK_SIZE=8MB -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB -sFILESYSTEM=0
  -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=worker
  -sEXPORTED_FUNCTIONS=_sintegrityAnswer,_sintegrityReply,_free
  -sEXPORTED_RUNTIME_METHODS=stringToNewUTF8,UTF8ToString)

file(GLOB page CONFIGURE_DEPENDS ${playground}/page/* ${root}/docs/*.md)
file(GLOB own CONFIGURE_DEPENDS ${playground}/static/*.js)
add_custom_target(site ALL
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${SITE}
  COMMAND ${CMAKE_COMMAND} -E make_directory ${SITE}
  COMMAND ${CMAKE_COMMAND} -E copy ${page} ${own} sintegrity.js sintegrity.wasm
          /usr/share/javascript/marked/marked.min.js ${codemirror}/lib/codemirror.js ${codemirror}/lib/codemirror.css
          ${codemirror}/addon/hint/show-hint.js ${SITE}
  COMMAND ${CMAKE_COMMAND} -E touch ${SITE}/.nojekyll
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${SITE}/THIRD-PARTY-NOTICES.txt -DCOMPLETE=ON
          -DEMSCRIPTEN=${EMSCRIPTEN_ROOT_PATH} -P ${root}/cmake/Notices.cmake
  DEPENDS sintegrity VERBATIM)
