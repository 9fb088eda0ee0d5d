#pragma once

#include "sintegrity/support/names.h"

namespace sintegrity {

/// A choice's label, as an expression sees it: a name, or else a number. Digits that do not fit in
/// 64 bits stay a name.
struct Value {
  Name name;
  int64_t number = 0;

  static Value of(Name label, const Names &names);
  std::string spell(const Names &names) const;
  bool operator==(const Value &) const = default;
  bool operator<(const Value &other) const {
    return name != other.name ? name < other.name : number < other.number;
  }
};

} // namespace sintegrity
