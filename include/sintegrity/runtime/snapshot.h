#pragma once

#include "sintegrity/runtime/channel_usage.h"

namespace sintegrity {

/// All that decides which messages will cross some ports, in a form that does not depend on where
/// in its pools things lie, or on how ports are named. Levels decide no message, so they are left
/// out, and so is all that lies beyond a channel on which its holder will never listen, or beyond a
/// process that waits for a withheld input.
struct Snapshot {
  std::u32string text;
  /// The ports that have a bearing, in the order of the text.
  std::vector<PortId> ports;
  /// Ends at which messages are piling up.
  std::vector<EndId> congested;
  /// The first congested end whose queue is so long that it seems to grow without end.
  EndId flooded;
};

/// The channels on which no more input will come.
using Withheld = std::set<std::string>;

/// A port that is closed adds nothing.
Snapshot snapshot(const Configuration &state, IdRange<PortId> ports, ChannelUsage &usage,
                  const Withheld &withheld);

/// For each end that a message carries, the end in whose inbox it lies.
Table<EndId, EndId> carriers(const Configuration &state);

} // namespace sintegrity
