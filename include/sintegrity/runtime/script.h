#pragma once

#include "sintegrity/runtime/machine.h"

namespace sintegrity {

/// Words for each interface channel, by its name.
using Inputs = std::map<std::string, std::vector<std::string>>;

/// What has crossed one port.
struct Transcript {
  std::vector<Said> inputs;
  std::vector<Said> outputs;
};

/// An environment that sends given words, then falls silent or answers at random.
class Script final : public Environment {
public:
  Script(const Executable &code, Inputs inputs, std::optional<Random> random = {})
      : inputs(std::move(inputs)), code_(&code), random_(random) {}

  std::optional<Message> offer(PortId id, const Port &port) override;
  void crossed(PortId id, const Port &port, const Message &message, bool inward) override;
  const Transcript &transcript(PortId port) const;
  /// How many messages the transcripts hold.
  size_t kept() const { return kept_; }
  bool isFull() const { return bytes_ > mostBytes; }

  Inputs inputs;
  /// A run stops once the words of its transcripts are longer.
  uint64_t mostBytes = UINT64_MAX;
  /// If not empty, outputs are kept only for the channels that have the same root as this one.
  std::string watched;
  /// Why the run cannot go on: a word that its channel's type does not allow.
  std::string error;
  PortId refusedAt;

private:
  const Executable *code_;
  std::optional<Random> random_;
  Table<PortId, Transcript> transcripts_;
  size_t kept_ = 0;
  uint64_t bytes_ = 0;
};

/// Why `name` can never be a channel of the interface, or nothing.
std::string checkChannelName(const Executable &code, const Configuration &start,
                             std::string_view name);
/// The channel of the header from which `x.1.2` descends, or none.
PortId rootPort(const Configuration &configuration, std::string_view name);
PortId portNamed(const Configuration &configuration, std::string_view name);
/// The last number of `x.1.2`.
uint32_t childNumber(std::string_view name);

} // namespace sintegrity
