set(layers sintegrity_format sintegrity_views sintegrity_reveals sintegrity_certify sintegrity_ide sintegrity_infer)

if(SINTEGRITY_FUZZ)
  add_executable(sintegrity-fuzz fuzz/fuzz.cpp)
  target_link_libraries(sintegrity-fuzz PRIVATE ${layers} warnings -fsanitize=fuzzer)
  return()
endif()

find_package(GTest REQUIRED)
find_package(Python3 REQUIRED)
file(GLOB llvm_folders /usr/lib/llvm-*)
find_program(FILECHECK FileCheck HINTS ${llvm_folders} PATH_SUFFIXES bin REQUIRED)
find_program(LIT NAMES lit.py lit llvm-lit HINTS ${llvm_folders} PATH_SUFFIXES build/utils/lit REQUIRED)

foreach(suite unit property)
  file(GLOB sources CONFIGURE_DEPENDS ${suite}/*.cpp)
  add_executable(${suite}-tests ${sources})
  set_target_properties(${suite}-tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(${suite}-tests PRIVATE ${layers} warnings GTest::gmock GTest::gtest_main)
endforeach()
# Its time goes to the compiler, and not to running.
target_compile_options(unit-tests PRIVATE -O0)
add_test(NAME unit COMMAND unit-tests)
# Each property is a test of its own, so that ctest spreads them evenly over the cores.
include(GoogleTest)
gtest_discover_tests(property-tests TEST_PREFIX property: TEST_FILTER -Proof.* DISCOVERY_MODE PRE_TEST)

# Compiled, so that it cannot rot, though only the preset `fuzz` links it.
add_library(fuzz-objects OBJECT fuzz/fuzz.cpp)
target_compile_options(fuzz-objects PRIVATE -O0)
target_link_libraries(fuzz-objects PRIVATE ${layers} warnings)

add_executable(bench-baseline bench/baseline.cpp)
target_link_libraries(bench-baseline PRIVATE sintegrity_grammar warnings)
add_executable(bench-empty bench/empty.cpp)

get_filename_component(llvm_tools ${FILECHECK} DIRECTORY)
string(FIND "${CMAKE_CXX_FLAGS}" "-fsanitize" sanitizer)
option(SINTEGRITY_TEST_PACKAGES "Test the tarball and the .deb, which takes Debian's libraries" ON)
set(packages 0)
if(SINTEGRITY_TEST_PACKAGES AND LINUX AND sanitizer EQUAL -1)
  set(packages 1)
  add_executable(bench-empty-static bench/empty.cpp)
  target_link_options(bench-empty-static PRIVATE -static)
  set_target_properties(tarball PROPERTIES EXCLUDE_FROM_ALL OFF)
endif()
add_test(NAME lit COMMAND ${Python3_EXECUTABLE} ${LIT} -sv ${CMAKE_CURRENT_SOURCE_DIR}/lit
         -Dbuild=${PROJECT_BINARY_DIR} -Dllvm=${llvm_tools} -Dpackages=${packages}
         -Dsanitized=$<NOT:$<EQUAL:${sanitizer},-1>>)
