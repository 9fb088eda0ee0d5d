// Writing files, so that nothing is lost.
#pragma once

#include <string>
#include <vector>

namespace sintegrity {

/// Replaces a file's content. Its links, owner, mode and attributes stay. If that takes writing in
/// place, a whole draft is kept until it is done; otherwise the change is whole or not at all.
void replaceFile(const std::string &path, std::string_view bytes);
/// The same, but a device or an open descriptor gets the bytes where it stands. `-` is standard
/// output.
void writeFile(const std::string &path, std::string_view bytes);
/// Makes a new file in the temporary folder, and gives its path. Nothing, if it cannot.
std::string saveTemporary(std::string_view prefix, std::string_view suffix, std::string_view bytes);
/// Whether `writeFile` would replace something.
bool isStoredFile(const std::string &path);
/// Refuses to write a result over one of the inputs.
void refuseOverwrite(const std::string &output, const std::vector<std::string> &inputs);

} // namespace sintegrity
