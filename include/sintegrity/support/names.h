#pragma once

#include "sintegrity/support/ids.h"

#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>

namespace sintegrity {

using Name = Id<struct NameTag>;

/// Gives each spelling one id. Spellings are equal when their NFC forms are.
class Names {
public:
  Name intern(std::string_view spelling);
  /// None if the spelling was never interned.
  Name find(std::string_view spelling) const;
  const std::string &operator[](Name name) const { return spellings_[name.index]; }
  size_t size() const { return spellings_.size(); }

private:
  std::deque<std::string> spellings_;
  std::unordered_map<std::string_view, Name> ids_;
};

} // namespace sintegrity
