#pragma once

#include "sintegrity/analysis/unit.h"
#include "sintegrity/infer/conflict.h"

namespace sintegrity {

/// Puts the links of a conflict into words.
class PathTeller {
public:
  PathTeller(const Unit &unit, const infer::Conflict &conflict)
      : unit_(unit), program_(unit.program), types_(*unit.facts.types),
        securities_(unit.facts.logic->securities), conflict_(conflict), path_(conflict.path) {}

  /// Gives the error a note for each link but its own, and the path. A long one loses its middle.
  void tell(Diagnostic &error) const;

  Span spanOf(const infer::Link &link) const;
  /// The first written label from which the secret comes, and the last that it may not exceed.
  const infer::Link *source() const;
  const infer::Link *sink() const;
  /// The half of a written label that a link speaks of.
  Security security(const infer::Link &link) const;
  std::string level(const infer::Link &link) const;
  /// `'x'`, or the starting level: a slot of the header, as the callee names it.
  std::string parameter(const infer::Link &link, uint32_t slot) const;
  /// The same, as its caller names it.
  std::string argument(const infer::Link &link, uint32_t slot) const;
  /// A channel where it was first bound, however many calls have passed it on, and in which
  /// process.
  std::pair<ProcId, ChannelId> outermost(const infer::Link &link, ChannelId channel) const;
  /// What a premise asks, as a sentence.
  std::string sentence(const infer::Link &link) const;

private:
  std::string named(ProcId proc) const;
  bool bringsData() const;
  std::string written(const infer::Link &link) const;
  std::string handOver(const infer::Link &link, uint32_t from, uint32_t to) const;
  bool flows(const infer::Link &link, uint32_t from, uint32_t to) const;
  bool isExplained(const infer::Link &call) const;
  std::string learn(const infer::Link &link) const;
  std::string send(const infer::Link &link) const;
  std::string call(const infer::Link &link) const;
  std::vector<infer::Link> throughOneCell() const;
  bool isWorthTelling(const infer::Link &link) const;

  const Unit &unit_;
  const Program &program_;
  const TypeGraph &types_;
  const Securities &securities_;
  const infer::Conflict &conflict_;
  const std::vector<infer::Link> &path_;
};

} // namespace sintegrity
