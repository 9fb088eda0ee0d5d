// Ranges over all the integers, to tell whether an operation can wrap.
#pragma once

#include "sintegrity/symbolic/terms.h"

#include <algorithm>

namespace sintegrity::symbolic {

struct WideInterval {
  Wide low;
  Wide high;

  bool fits() const { return low >= INT64_MIN && high <= INT64_MAX; }
  /// The range of the result once it has wrapped at 64 bits.
  Interval wrapped() const { return fits() ? Interval{int64_t(low), int64_t(high)} : Interval(); }
};

inline Interval hull(Interval a, Interval b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

inline WideInterval productOf(Interval a, Interval b) {
  const auto [low, high] = std::minmax(
      {Wide{a.low} * b.low, Wide{a.low} * b.high, Wide{a.high} * b.low, Wide{a.high} * b.high});
  return {low, high};
}

/// None if it does not fit even 128 bits.
inline std::optional<WideInterval> rangeOf(const Terms &terms, const Linear &form) {
  WideInterval total{form.constant, form.constant};
  for (const Part &part : form.parts)
    if (const WideInterval each = productOf(terms[part.term].range, {part.factor, part.factor});
        __builtin_add_overflow(total.low, each.low, &total.low) ||
        __builtin_add_overflow(total.high, each.high, &total.high))
      return std::nullopt;
  return total;
}

/// For a positive divisor.
inline Wide floorOf(Wide value, Wide divisor) {
  return value / divisor - (value % divisor < 0 ? 1 : 0);
}

} // namespace sintegrity::symbolic
