// Writing files, so that nothing is lost.
#pragma once

#include <string>
#include <vector>

namespace sintegrity {

/// Replaces a file's content whole or not at all. Its links, owner, mode and attributes stay.
void replaceFile(const std::string &path, std::string_view bytes);
/// The same, but a device or an open descriptor gets the bytes where it stands. `-` is standard
/// output.
void writeFile(const std::string &path, std::string_view bytes);
/// Whether `writeFile` would replace something.
bool isStoredFile(const std::string &path);
/// Refuses to write a result over one of the inputs.
void refuseOverwrite(const std::string &output, const std::vector<std::string> &inputs);

} // namespace sintegrity
