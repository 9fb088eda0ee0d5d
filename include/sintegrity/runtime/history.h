// What a run did, for traces and diagrams.
#pragma once

#include "sintegrity/runtime/interface.h"

namespace sintegrity {

/// What one step did.
struct Step {
  uint32_t number = 0;
  /// It has no action if the step relays an input from one port to another.
  Cursor at;
  ProcId proc;
  /// For a step of a box, the cell that it holds.
  Name cell;
  uint32_t serial = 0;
  Levels before;
  Levels after;
  /// What it sent or received.
  std::optional<Message> message;
  /// What a Compute has bound, whether an If held, or which parameter `--exec` was given.
  std::string outcome;
  /// For a call that is no tail call, the new process.
  uint32_t childSerial = 0;
  Levels childStart;

  bool regrades(const Lattice &lattice) const {
    return before && after && !lattice.below(before.confidentiality, after.confidentiality);
  }
};

struct Crossing {
  uint32_t step;
  uint32_t sentAt;
  PortId port;
  Said said;
  bool inward;
  /// The environment sent it by itself, on a channel that declassifies.
  bool automatic = false;
};

struct History {
  std::vector<Step> steps;
  std::vector<Crossing> crossings;
};

} // namespace sintegrity
