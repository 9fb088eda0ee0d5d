#pragma once

#include "sintegrity/core/policy.h"
#include "sintegrity/core/value.h"

#include <algorithm>

namespace sintegrity {

using EnumId = Id<struct Enumeration>;

/// An enum: a list of names, or else the numbers from `low` to `high`.
struct Enumeration : Word {
  /// As they are written, and by id.
  std::vector<Name> listed;
  std::vector<Name> sorted;
  int64_t low = 0;
  int64_t high = 0;
  /// The first enum with the same members, and the first that also lists them in this order.
  EnumId canonical;
  EnumId sameOrder;

  size_t size() const { return listed.empty() ? high - low + 1 : listed.size(); }

  Value operator[](size_t position) const {
    return listed.empty() ? Value{{}, low + int64_t(position)} : Value{listed[position]};
  }

  bool contains(const Value &value) const {
    return listed.empty() ? !value.name && low <= value.number && value.number <= high
                          : std::binary_search(sorted.begin(), sorted.end(), value.name);
  }
};

} // namespace sintegrity
