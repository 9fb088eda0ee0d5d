#pragma once

#include "sintegrity/core/value.h"

namespace sintegrity::expand {

/// A list of ids and numbers, as the key of a table.
struct Key {
  /// Most keys fit, and so take one allocation.
  Key() { words.reserve(32); }

  std::u32string words;

  Key &operator<<(uint32_t word) {
    words += static_cast<char32_t>(word);
    return *this;
  }
  template <class Tag> Key &operator<<(Id<Tag> id) { return *this << id.index; }
  Key &operator<<(int64_t number) {
    return *this << uint32_t(number) << uint32_t(uint64_t(number) >> 32U);
  }
  Key &operator<<(const Value &value) { return *this << value.name << value.number; }
};

} // namespace sintegrity::expand
