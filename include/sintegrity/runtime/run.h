#pragma once

#include "sintegrity/runtime/script.h"

namespace sintegrity {

enum class Status : uint8_t { Finished, Stopped, Waiting, OutOfSteps };
std::string_view nameOf(Status status);

/// A configuration together with its scripted environment.
struct Run {
  Run(const Executable &code, Inputs inputs, uint64_t seed = 0, bool randomInputs = false)
      : code(&code), configuration(initialConfiguration(code, seed)),
        script(code, std::move(inputs),
               randomInputs ? std::optional(Random(~seed)) : std::nullopt) {}

  /// Runs until `steps` have been taken in all, or none can be, or `script.error` is set.
  Status advanceTo(uint64_t steps, History *history = nullptr);
  /// Adds an input, and resumes what waited for it.
  void supply(PortId port, std::string word);
  /// Whether the name of an interface channel has reached its limit, which ends the run.
  bool portsTooDeep() const;
  /// Empty for a channel that has not joined the interface.
  const Transcript &transcript(std::string_view channel) const {
    return script.transcript(portNamed(configuration, channel));
  }

  const Executable *code;
  Configuration configuration;
  Script script;
};

/// The words on one channel, as an observer sees them.
struct Words {
  std::string channel;
  std::vector<std::string_view> words;
};
/// Leaves out hidden channels, and those on which nothing was said.
std::vector<Words> observe(const Run &run, std::vector<Said> Transcript::*direction,
                           LevelId observer);

/// A line for a message at the interface, unless it is hidden.
std::string renderCrossing(const Run &run, const Crossing &crossing, LevelId observer);
/// A line for each place where data has wrapped.
std::string renderWraps(const Run &run);

/// One line for each step; for an observer, one for each message that it sees.
std::string renderTrace(const Run &run, const History &history, LevelId observer);

} // namespace sintegrity
