// What `fmt` and `fix` share: each makes a new text of each file, and prints or stores it.
#pragma once

#include "sintegrity/syntax/encoding.h"
#include "sintegrity/tools/command.h"

#include <functional>

namespace sintegrity {

inline constexpr Flag inPlaceFlag{"in-place,i", "",
                                  "rewrite each file, keeping its mode, encoding and line ends"};

struct SavedFile {
  std::string path;
  std::string bytes;
  Decoded decoded;
};

/// Gives the worst of the results. A file that cannot be read or written stops no other.
ExitCode forEachFile(const Arguments &arguments, std::string_view command,
                     const std::function<ExitCode(const SavedFile &)> &work);
/// Prints the new text in the file's encoding, or with `-i` puts it in the file's place.
void deliver(const Arguments &arguments, const SavedFile &file, const std::string &text);

} // namespace sintegrity
