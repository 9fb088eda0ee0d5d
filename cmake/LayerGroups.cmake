# Gives `layer_groups`, each named after its first layer, `sources_of_GROUP` for each, and all the
# `grouped_layers`.
get_filename_component(root ${CMAKE_CURRENT_LIST_DIR} DIRECTORY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${root}/cmake/layer-groups.txt)
file(STRINGS ${root}/cmake/layer-groups.txt lines REGEX "^[a-z]")
foreach(line IN LISTS lines)
  separate_arguments(layers UNIX_COMMAND ${line})
  list(GET layers 0 group)
  list(APPEND layer_groups ${group})
  list(APPEND grouped_layers ${layers})
  list(TRANSFORM layers REPLACE ".+" ${root}/src/\\0/*.cpp)
  file(GLOB sources_of_${group} CONFIGURE_DEPENDS ${layers})
endforeach()
