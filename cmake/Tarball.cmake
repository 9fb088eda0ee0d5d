# The target `tarball`: one static executable, with the files that an install has.
set(name sintegrity-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(stage ${PROJECT_BINARY_DIR}/tarball/${name})

add_executable(sintegrity-static EXCLUDE_FROM_ALL src/tools/main.cpp src/static_fmt.cpp)
set_target_properties(sintegrity-static PROPERTIES ALL_STATIC ON)
target_compile_definitions(sintegrity-static PRIVATE SINTEGRITY_QUICK_EXIT)
target_link_libraries(sintegrity-static PRIVATE sintegrity_tools warnings)
target_include_directories(sintegrity-static SYSTEM PRIVATE $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
# The linker warns of libevent's name lookups, which `serve` never makes.
target_link_options(sintegrity-static PRIVATE -static -s LINKER:--gc-sections)
tune_antlr(sintegrity-static)

add_custom_target(tarball
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${stage}
  COMMAND ${CMAKE_COMMAND} --install . --component files --prefix ${stage} > /dev/null
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${stage}/THIRD-PARTY-NOTICES -DCOMPLETE=ON -P ${notices_script}
  COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:sintegrity-static> ${stage}/bin/sintegrity
  COMMAND tar --owner=0 --group=0 --numeric-owner --sort=name -C ${stage}/.. -czf ${name}.tar.gz ${name}
  VERBATIM)
add_dependencies(tarball sintegrity-static sintegrity-man-page)
