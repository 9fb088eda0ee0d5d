find_package(antlr4-runtime REQUIRED)
find_program(ANTLR4 NAMES antlr4 antlr REQUIRED)
find_library(UUID_LIBRARY uuid REQUIRED)

set(generate ${ANTLR4} -Dlanguage=Cpp -no-listener -Werror -package sintegrity::grammar
             -o ${CMAKE_CURRENT_BINARY_DIR} -lib ${CMAKE_CURRENT_BINARY_DIR})
add_custom_command(
  OUTPUT SintLexer.cpp SintLexer.h SintParser.cpp SintParser.h
  COMMAND ${generate} SintLexer.g4 SintParser.g4
  DEPENDS SintLexer.g4 SintParser.g4
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Generating the parser")

# One header of ANTLR 4.9, which we do not use, does not compile under Clang. The generated code
# finds this copy of the umbrella header, without it, before the original.
file(READ ${ANTLR4_INCLUDE_DIR}/antlr4-runtime.h umbrella)
string(REPLACE "#include \"misc/InterpreterDataReader.h\"" "" umbrella "${umbrella}")
file(GENERATE OUTPUT antlr4-runtime.h CONTENT "${umbrella}")

add_library(sintegrity_grammar STATIC SintLexer.cpp SintParser.cpp)
target_include_directories(sintegrity_grammar SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR} ${ANTLR4_INCLUDE_DIR})
target_compile_options(sintegrity_grammar PUBLIC -fno-char8_t PRIVATE -w)
# The static runtime starts faster, but is not built to go into a shared library.
set(into_shared "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,SHARED_LIBRARY>")
target_link_libraries(sintegrity_grammar INTERFACE "$<IF:${into_shared},antlr4_shared,antlr4_static>" ${UUID_LIBRARY})
