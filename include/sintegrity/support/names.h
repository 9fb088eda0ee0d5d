#pragma once

#include "sintegrity/support/ids.h"

#include <deque>
#include <string>
#include <string_view>

namespace sintegrity {

using Name = Id<struct NameTag>;

/// Gives each spelling one id. Spellings are equal when their NFC forms are.
class Names {
public:
  Name intern(std::string_view spelling);
  /// None if the spelling was never interned.
  Name find(std::string_view spelling) const;
  /// The spelling, with as many primes after it as make it new.
  std::string unused(std::string spelling) const {
    while (find(spelling))
      spelling += '\'';
    return spelling;
  }
  const std::string &operator[](Name name) const { return spellings_[name.index]; }
  size_t size() const { return spellings_.size(); }

private:
  /// The slot that has the spelling, or the free one where it belongs.
  size_t slotOf(std::string_view spelling) const;

  std::deque<std::string> spellings_;
  /// A hash table with linear probing, at most half full. It takes a fifth of a node-based one.
  std::vector<Name> slots_ = std::vector<Name>(64);
};

} // namespace sintegrity
