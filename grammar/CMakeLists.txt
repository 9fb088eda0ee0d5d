set(generate ${antlr_generator} -Dlanguage=Cpp -no-listener -Werror -package sintegrity::grammar
             -o ${CMAKE_CURRENT_BINARY_DIR} -lib ${CMAKE_CURRENT_BINARY_DIR})
add_custom_command(
  OUTPUT SintLexer.cpp SintLexer.h SintParser.cpp SintParser.h
  COMMAND ${generate} SintLexer.g4 SintParser.g4
  DEPENDS SintLexer.g4 SintParser.g4
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Generating the parser")

add_library(sintegrity_grammar STATIC SintLexer.cpp SintParser.cpp)
target_include_directories(sintegrity_grammar SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(sintegrity_grammar PRIVATE -w)
target_link_libraries(sintegrity_grammar PUBLIC antlr_runtime)
