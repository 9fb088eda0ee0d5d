# A layer sees its own headers and those of the layers that it links, and no others: its include
# folder holds one link, to its own part of include/sintegrity.
function(add_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "main\\.cpp$")
  add_library(sintegrity_${name} STATIC ${sources})
  # Most of a file's compile time goes to the headers that it shares with its neighbours.
  set_target_properties(sintegrity_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  set(view ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${view}/sintegrity)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/include/sintegrity/${name} ${view}/sintegrity/${name} SYMBOLIC)
  target_include_directories(sintegrity_${name} PUBLIC ${view})
  target_link_libraries(sintegrity_${name} PRIVATE warnings ${ARGN})
endfunction()

add_layer(tools Boost::program_options PkgConfig::libevent
          PUBLIC sintegrity_format sintegrity_views sintegrity_reveals sintegrity_certify
                 sintegrity_ide)
target_include_directories(sintegrity_tools PRIVATE tools)
target_compile_definitions(sintegrity_tools PRIVATE SINTEGRITY_VERSION="${PROJECT_VERSION}")
set_source_files_properties(syntax/runtime_overrides.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(SINTEGRITY_GROUP_LAYERS)
  include(${PROJECT_SOURCE_DIR}/cmake/LayerGroups.cmake)
  add_library(sintegrity_layers STATIC)
  foreach(group IN LISTS layer_groups)
    target_sources(sintegrity_layers PRIVATE ${sources_of_${group}})
    set_source_files_properties(${sources_of_${group}} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  foreach(layer IN LISTS grouped_layers)
    add_library(sintegrity_${layer} ALIAS sintegrity_layers)
  endforeach()
  set_target_properties(sintegrity_layers PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  target_include_directories(sintegrity_layers PUBLIC ${PROJECT_SOURCE_DIR}/include PRIVATE syntax)
  target_include_directories(sintegrity_layers SYSTEM PRIVATE ${utf8proc_INCLUDE_DIRS} ${CADICAL_INCLUDE_DIR})
  target_link_libraries(sintegrity_layers PUBLIC nlohmann_json::nlohmann_json fmt::fmt
                        PRIVATE warnings sintegrity_grammar ${utf8proc_LDFLAGS} ${CADICAL_LIBRARY})
else()
  # utf8proc goes by name, so that the static executable gets its archive. That one has its own fmt.
  add_layer(support ${utf8proc_LDFLAGS} PUBLIC nlohmann_json::nlohmann_json
            $<$<NOT:$<BOOL:$<TARGET_PROPERTY:ALL_STATIC>>>:fmt::fmt>)
  target_include_directories(sintegrity_support SYSTEM PRIVATE ${utf8proc_INCLUDE_DIRS})

  # The other layers, from the top down: Ninja starts them in this order, and the upper ones take longest.
  add_layer(ide PUBLIC sintegrity_fixes)
  add_layer(reveals Threads::Threads PUBLIC sintegrity_leaks)
  add_layer(leaks PUBLIC sintegrity_verify)
  add_layer(verify PUBLIC sintegrity_symbolic)
  add_layer(symbolic PUBLIC sintegrity_runtime sintegrity_solver)
  add_layer(certify PUBLIC sintegrity_runtime)
  add_layer(runtime PUBLIC sintegrity_passes)
  add_layer(views sintegrity_format PUBLIC sintegrity_passes)
  add_layer(fixes sintegrity_errors PUBLIC sintegrity_passes)
  add_layer(passes sintegrity_expand sintegrity_errors PUBLIC sintegrity_analysis)
  add_layer(errors PUBLIC sintegrity_infer)
  add_layer(infer sintegrity_solver PUBLIC sintegrity_analysis)
  add_layer(solver ${CADICAL_LIBRARY})
  target_include_directories(sintegrity_solver SYSTEM PRIVATE ${CADICAL_INCLUDE_DIR})
  add_layer(expand PUBLIC sintegrity_analysis)
  add_layer(analysis PUBLIC sintegrity_kernel sintegrity_ir sintegrity_syntax)
  add_layer(format sintegrity_grammar PUBLIC sintegrity_syntax)
  target_include_directories(sintegrity_format PRIVATE syntax) # It walks the parse trees.
  add_layer(syntax sintegrity_grammar PUBLIC sintegrity_ast)
  add_layer(ir PUBLIC sintegrity_values)
  add_layer(values PUBLIC sintegrity_ast)
  add_layer(ast PUBLIC sintegrity_core)
  add_layer(kernel PUBLIC sintegrity_core)
  add_layer(core PUBLIC sintegrity_support)
endif()

file(GLOB assets CONFIGURE_DEPENDS tools/playground/page/* ${PROJECT_SOURCE_DIR}/examples/*.sint
     ${PROJECT_SOURCE_DIR}/docs/*.md)
include(${PROJECT_SOURCE_DIR}/cmake/ProofFiles.cmake)
list(APPEND assets ${proof_files} ${MARKED_DIR}/marked.min.js
     ${CODEMIRROR_DIR}/lib/codemirror.js ${CODEMIRROR_DIR}/lib/codemirror.css
     ${CODEMIRROR_DIR}/addon/hint/show-hint.js)
add_custom_command(
  OUTPUT assets.cpp
  COMMAND ${CMAKE_COMMAND} "-DFILES=${assets}" -DOUTPUT=assets.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${assets} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  COMMENT "Embedding assets" VERBATIM)
# Apart from `tools`, which would otherwise wait for this source. Ninja generates it last.
add_library(sintegrity_assets STATIC assets.cpp)
target_include_directories(sintegrity_assets PRIVATE tools)
target_link_libraries(sintegrity_assets PRIVATE warnings)
target_link_libraries(sintegrity_tools INTERFACE sintegrity_assets)

add_executable(sintegrity tools/main.cpp)
target_link_libraries(sintegrity PRIVATE sintegrity_tools warnings)
tune_antlr(sintegrity)
# Flags of the user's may ask for a sanitizer or for coverage, which report at a normal exit.
if(NOT CMAKE_CXX_FLAGS)
  target_compile_definitions(sintegrity PRIVATE $<$<CONFIG:Release>:SINTEGRITY_QUICK_EXIT>)
endif()

add_executable(sintegrity-man-page tools/man_page_main.cpp)
target_link_libraries(sintegrity-man-page PRIVATE sintegrity_tools warnings)
set_target_properties(sintegrity-man-page PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_custom_command(TARGET sintegrity-man-page POST_BUILD
                   COMMAND sintegrity-man-page > ${PROJECT_BINARY_DIR}/sintegrity.1)

# The installed library is shared, and hides the layers, so that its users need none of our packages.
add_library(sintegrity_library SHARED sintegrity.cpp)
target_link_libraries(sintegrity_library PRIVATE sintegrity_fixes sintegrity_verify warnings)
if(NOT APPLE)
  target_link_options(sintegrity_library PRIVATE LINKER:--exclude-libs,ALL)
endif()
target_compile_features(sintegrity_library INTERFACE cxx_std_17)
target_sources(sintegrity_library PUBLIC FILE_SET HEADERS BASE_DIRS ${PROJECT_SOURCE_DIR}/include
               FILES ${PROJECT_SOURCE_DIR}/include/sintegrity/sintegrity.h)
set_target_properties(sintegrity_library PROPERTIES OUTPUT_NAME sintegrity EXPORT_NAME sintegrity
                      VERSION ${PROJECT_VERSION} SOVERSION 0)
