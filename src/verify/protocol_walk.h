// All the inputs on a channel, whether or not the program reads them.
#pragma once

#include "problem.h"
#include "sintegrity/symbolic/input_model.h"

namespace sintegrity::verify {

struct ProtocolWalk {
  /// One thing that may come at a position.
  struct Step {
    /// On the tags before it.
    Term guard;
    Message::Kind kind;
    /// Null for a channel, and for `close`.
    const symbolic::Input *input;
  };

  ProtocolWalk(const Executable &code, Terms &terms, symbolic::InputModel &inputs,
               const Port &port);

  /// The steps at one position differ.
  std::vector<std::vector<Step>> positions;
  /// From here on, what comes depends on what the program sends, and so the guards mean nothing.
  size_t exactUpTo = SIZE_MAX;
  /// Some tag of the environment decides how the protocol goes on.
  bool isSteered = false;
};

} // namespace sintegrity::verify
