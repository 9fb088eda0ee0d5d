#pragma once

#include "sintegrity/runtime/run.h"

#include <functional>

namespace sintegrity {

/// Why a message is sure never to come.
struct Silence {
  enum Cause : uint8_t { Closed, Withheld, Loops };
  Cause cause = Closed;
  /// The channel whose input is withheld.
  std::string channel;
};

/// Two runs whose inputs look alike to the observer, and whose outputs do not.
struct Witness {
  LevelId observer;
  std::string channel;
  /// Visible for a leak, Paced for a pacing leak.
  View view = View::Visible;
  /// Which output on the channel differs.
  size_t index = 0;
  /// The runs as the interpreter replayed them.
  std::vector<Run> runs;
  /// For a run that lacks that output.
  std::array<std::optional<Silence>, 2> silence;

  std::string_view name() const { return view == View::Visible ? "leak" : "pacing-leak"; }
  const std::string &observerName() const {
    const Program &program = runs[0].code->program;
    return program.spell(program.levels[observer]);
  }
};

struct LeakSearch {
  /// None for each level.
  LevelId observer;
  size_t depth = 5;
  uint64_t maxSteps = 5'000'000;
  /// Called now and then with the steps so far. False stops the search.
  std::function<bool(uint64_t)> progress;
};

struct LeakResult {
  std::optional<Witness> witness;
  size_t states = 0;
  uint64_t steps = 0;
  /// What, if anything, kept the search from covering every state.
  bool outOfSteps = false;
  bool cutByDepth = false;

  bool exhaustive() const { return !witness && !outOfSteps && !cutByDepth; }
  /// `leak`, `pacing-leak` or `none-found`
  std::string_view name() const;
};

LeakResult searchForLeaks(const Executable &code, const LeakSearch &search);

/// The result for a reader. `command` starts each line that replays a run; if empty, there is none.
std::string renderLeakReport(const LeakResult &result, const LeakSearch &search,
                             std::string_view command);
/// Both runs side by side, with the difference marked.
std::string drawWitness(const Witness &witness);

} // namespace sintegrity
