#pragma once

#include <span>
#include <string_view>

namespace sintegrity {

/// A file that is built into the executable.
struct Asset {
  std::string_view name;
  std::string_view bytes;
};

/// Defined by cmake/Embed.cmake, from the list in src/CMakeLists.txt.
std::span<const Asset> assets();

/// Null if there is none by that name.
inline const Asset *assetNamed(std::string_view name) {
  for (const Asset &asset : assets())
    if (asset.name == name)
      return &asset;
  return nullptr;
}

} // namespace sintegrity
