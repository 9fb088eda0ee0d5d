#pragma once

#include "sintegrity/runtime/run.h"
#include "sintegrity/support/svg.h"

namespace sintegrity {

/// A diagram shows no more steps than this, so a history need hold no more.
inline constexpr size_t diagramSteps = 150;

/// The n-th output on a channel, to be marked whether it is there or missing.
struct Mark {
  std::string channel;
  size_t index = 0;
};

struct DiagramOptions {
  /// If given, the program is one lane, and only what this observer sees is drawn.
  LevelId observer;
  std::optional<Mark> mark;
  /// Of a long run, the last steps are drawn, and not the first. The history must be whole.
  bool showsEnd = false;
};

/// A sequence diagram of a run: a lane for each process and interface channel, an arrow for each
/// message, and a colour for each running level.
Svg drawRun(const Run &run, const History &history, const DiagramOptions &options = {});

} // namespace sintegrity
