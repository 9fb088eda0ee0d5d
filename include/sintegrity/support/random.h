#pragma once

#include <cstddef>
#include <cstdint>

namespace sintegrity {

/// SplitMix64. Unlike the standard distributions, a seed gives the same run on every platform.
class Random {
public:
  explicit Random(uint64_t seed = 0) : state_(seed) {}

  /// Any 64 bits.
  uint64_t word() {
    uint64_t z = state_ += 0x9e3779b97f4a7c15U;
    z = (z ^ z >> 30U) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27U) * 0x94d049bb133111ebU;
    return z ^ z >> 31U;
  }

  /// A number below `bound`, which is positive and fits 32 bits.
  size_t below(size_t bound) { return (word() >> 32U) * bound >> 32U; }

  /// A number from `low` to `high`.
  int64_t between(int64_t low, int64_t high) {
    const uint64_t size = uint64_t(high) - uint64_t(low) + 1;
    return int64_t(uint64_t(low) + (size == 0 ? word() : word() % size));
  }

private:
  uint64_t state_;
};

} // namespace sintegrity
