#pragma once

#include "sintegrity/support/random.h"

#include <algorithm>
#include <vector>

namespace sintegrity::reveals {

/// Stands for a list of words. At 128 bits, two lists of one count never share it in practice.
struct Digest {
  uint64_t low = 0;
  uint64_t high = 0;

  void append(uint64_t word) {
    // Neither half waits for the other's new value, so the processor mixes both at once.
    high = Random(high + low - word).word();
    low = Random(low ^ word).word();
  }
  /// Adds another, in a way that forgets their order.
  void combine(const Digest &other) {
    low += other.low;
    high += other.high;
  }
  bool operator==(const Digest &) const = default;
  bool operator<(const Digest &other) const {
    return low != other.low ? low < other.low : high < other.high;
  }
};

/// Numbers digests in the order in which they come. It takes a third of a standard map's memory.
class DigestTable {
public:
  uint32_t idOf(const Digest &digest) {
    if (2 * digests_.size() >= slots_.size()) {
      slots_.assign(std::max<size_t>(2 * slots_.size(), 8), 0);
      for (uint32_t id = 0; id < digests_.size(); ++id)
        slotFor(digests_[id]) = id + 1;
    }
    uint32_t &slot = slotFor(digest);
    if (slot == 0) {
      digests_.push_back(digest);
      slot = size();
    }
    return slot - 1;
  }
  uint32_t size() const { return uint32_t(digests_.size()); }

private:
  uint32_t &slotFor(const Digest &digest) {
    for (uint64_t at = digest.low;; ++at)
      if (uint32_t &slot = slots_[at & (slots_.size() - 1)];
          slot == 0 || digests_[slot - 1] == digest)
        return slot;
  }

  std::vector<Digest> digests_;
  /// One more than an id, or 0.
  std::vector<uint32_t> slots_;
};

} // namespace sintegrity::reveals
