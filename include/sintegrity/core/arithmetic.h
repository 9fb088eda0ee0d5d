// The operators on 64-bit numbers. Each is total, so that it is the caller who calls a result bad.
#pragma once

#include <cstdint>

namespace sintegrity::arithmetic {

struct Result {
  int64_t value = 0;
  /// The exact result does not fit 64 bits, or the divisor is 0.
  bool inexact = false;
};

inline Result add(int64_t a, int64_t b) {
  Result sum;
  sum.inexact = __builtin_add_overflow(a, b, &sum.value);
  return sum;
}

inline Result subtract(int64_t a, int64_t b) {
  Result difference;
  difference.inexact = __builtin_sub_overflow(a, b, &difference.value);
  return difference;
}

inline Result multiply(int64_t a, int64_t b) {
  Result product;
  product.inexact = __builtin_mul_overflow(a, b, &product.value);
  return product;
}

/// Rounds down. `n / 0` is 0.
inline Result divide(int64_t a, int64_t b) {
  if (b == 0 || b == -1)
    return b == 0 ? Result{0, true} : subtract(0, a);
  return {a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0)};
}

/// Has the sign of the divisor. `n % 0` is `n`.
inline Result remainder(int64_t a, int64_t b) {
  if (b == 0 || b == -1)
    return {b == 0 ? a : 0, b == 0};
  const int64_t rest = a % b;
  return {rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest};
}

} // namespace sintegrity::arithmetic
