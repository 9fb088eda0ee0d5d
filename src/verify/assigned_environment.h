#pragma once

#include "problem.h"
#include "sintegrity/symbolic/input_model.h"

namespace sintegrity::verify {

/// The messages that come in on one channel.
struct Heard {
  Levels label;
  std::vector<std::string> words{};
  /// Null for a channel, and for `close`.
  std::vector<const symbolic::Input *> inputs{};
};
using AllHeard = std::map<std::string, Heard>;

/// The most steps of a run that confirms something, as for `sintegrity run`.
inline constexpr uint64_t mostSteps = 1'000'000;

/// What the interpreter reads when the environment sends what the variables of the model say.
AllHeard inputsRead(const Executable &code, symbolic::InputModel &inputs, const Assignment &values,
                    Meter &meter);

} // namespace sintegrity::verify
