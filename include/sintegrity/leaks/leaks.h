#pragma once

#include "sintegrity/runtime/side_by_side.h"
#include "sintegrity/support/svg.h"

#include <functional>

namespace sintegrity {

/// Why a message is sure never to come.
struct Silence {
  enum Cause : uint8_t { Closed, Withheld, Loops, Stops };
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
  static constexpr size_t anyDepth = SIZE_MAX;

  /// None for each level.
  LevelId observer;
  /// The most inputs on one channel.
  size_t depth = anyDepth;
  uint64_t maxSteps = 5'000'000;
  /// Called now and then with the steps so far. False stops the search.
  std::function<bool(uint64_t)> progress;
};

/// What the search of one interface came to.
struct LeakResult {
  std::optional<Witness> witness;
  size_t states = 0;
  uint64_t steps = 0;
  /// What, if anything, kept the search from covering every state.
  bool outOfSteps = false;
  bool cutByDepth = false;
  /// Some data has too many values to try them all, or some difference may be only a release.
  bool cutByData = false;

  bool exhaustive() const { return !witness && !outOfSteps && !cutByDepth && !cutByData; }
  /// `leak`, `pacing-leak` or `none-found`
  std::string_view name() const;
};

/// A leak of one process, with its own header as the interface.
struct InsideLeak {
  /// As `--exec` takes it.
  std::string entry;
  /// What the witness's runs refer to.
  std::shared_ptr<const Unit> unit;
  std::shared_ptr<const Executable> code;
  Witness witness;
  /// The rejected process that it is, or that it calls.
  ast::ProcId rejected;
};

struct Inside {
  /// At most one for each rejected process, in it or in a caller. Pacing leaks come last.
  std::vector<InsideLeak> leaks;
  /// Each thing that was skipped, or whose search was cut, in words.
  std::vector<std::string> leftOut;
};

struct Findings {
  LeakResult atExec;
  /// Only for a rejected program with no leak found at `exec`.
  std::optional<Inside> inside;
  /// The program is rejected, and provably has no leak, outside or inside.
  bool onlyCautious = false;

  const Witness *firstWitness() const;
};

Findings searchForLeaks(const Executable &code, const LeakSearch &search);

std::string renderLeakReport(const Findings &findings, const Replay &replay = {});
/// The parts of that report, for a page to lay out.
std::string headline(const Witness &witness, std::string_view where = "");
std::vector<WitnessRow> rowsOf(const Witness &witness);
/// What one run does where the two differ: `sends 'a'`, or `never sends it: ...`.
std::string behaviour(const Witness &witness, size_t side);

Svg drawWitnessRun(const Witness &witness, size_t side);
/// Both runs side by side, with the difference marked.
std::string drawWitness(const Witness &witness);

} // namespace sintegrity
