#pragma once

#include "assets.h"

#include <vector>

namespace sintegrity {

/// The text of each Coq file that a certificate holds, in the order of cmake/ProofFiles.cmake.
inline std::vector<std::string_view> proofFiles() {
  std::vector<std::string_view> texts;
  for (const Asset &asset : assets())
    if (asset.name.ends_with(".v"))
      texts.push_back(asset.bytes);
  return texts;
}

} // namespace sintegrity
