#pragma once

#include "sintegrity/core/value.h"

namespace sintegrity::expand {

/// A list of ids and numbers, as the key of a table.
struct Key {
  std::u32string words;

  Key &operator<<(uint32_t word) {
    words += static_cast<char32_t>(word);
    return *this;
  }
  template <class Tag> Key &operator<<(Id<Tag> id) { return *this << id.index; }
  Key &operator<<(const Value &value) {
    const auto bits = static_cast<uint64_t>(value.number);
    return *this << value.name << static_cast<uint32_t>(bits) << static_cast<uint32_t>(bits >> 32U);
  }
};

} // namespace sintegrity::expand
