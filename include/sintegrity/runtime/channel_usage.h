#pragma once

#include "sintegrity/runtime/executable.h"

namespace sintegrity {

/// A static analysis of what a process may still do with one of its channels, on any path and
/// through calls. It proves silence even in a loop whose state never repeats.
class ChannelUsage {
public:
  /// Its work is added to `spent`.
  ChannelUsage(const Executable &code, uint64_t &spent) : code_(code), spent_(spent) {}

  /// Whether it does more with the channel than read its labels.
  bool maySend(ActionId start, uint32_t slot) { return may(Action::Case, {start, slot}); }
  /// Whether it does more with the channel than send it labels, and close it.
  bool mayHear(ActionId start, uint32_t slot) { return may(Action::Select, {start, slot}); }

  const Executable &code() const { return code_; }

private:
  using SlotAt = std::pair<ActionId, uint32_t>;
  bool may(Action::Kind harmless, SlotAt start);
  void addNext(SlotAt at, std::vector<SlotAt> &pending) const;

  const Executable &code_;
  uint64_t &spent_;
  std::map<std::pair<Action::Kind, SlotAt>, bool> known_;
};

} // namespace sintegrity
