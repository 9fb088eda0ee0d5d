# Writes OUTPUT, which defines assets() of src/tools/assets.h from FILES.
set(arrays "")
set(entries "")
set(count 0)
foreach(path IN LISTS FILES)
  file(READ "${path}" hex HEX)
  string(REGEX REPLACE ".." "0x\\0," bytes "${hex}")
  get_filename_component(name "${path}" NAME)
  string(APPEND arrays "const unsigned char file${count}[] = {${bytes}};\n")
  string(APPEND entries "{\"${name}\", {reinterpret_cast<const char *>(file${count}), sizeof file${count}}},\n")
  math(EXPR count "${count} + 1")
endforeach()
file(WRITE "${OUTPUT}" "#include \"assets.h\"
namespace {
${arrays}}
std::span<const sintegrity::Asset> sintegrity::assets() {
  static const Asset all[] = {${entries}};
  return all;
}
")
