// What the type and the label of an interface channel mean for the environment.
#pragma once

#include "sintegrity/runtime/alphabet.h"

namespace sintegrity {

/// Whether it is the environment's turn to send.
bool awaitsInput(const Executable &code, const Port &port);

/// What may ever travel on a port, or on a channel that it brings.
struct Traffic {
  bool inputs = false;
  bool outputs = false;
  bool channels = false;
};
Traffic trafficOf(const Executable &code, const Port &port);

enum class View : uint8_t { Visible, Paced, Hidden };
/// How an observer sees a channel. With no observer, all is visible.
View viewOf(const Lattice &lattice, Levels label, LevelId observer);

/// A message that crossed the interface.
struct Said {
  std::string word;
  /// A label, or data.
  bool isLabel = false;
  /// A label of a choice whose continuation types are all equal.
  bool uniform = false;
  bool released = false;

  /// The word as an observer sees it.
  std::string_view seen(View view) const {
    return view == View::Paced && isLabel && !released ? "?" : std::string_view(word);
  }
};
/// Describes a message by the port's type before it.
Said said(const Executable &code, const Port &port, const Message &message);
bool lookAlike(const Said &a, const Said &b, View view);

} // namespace sintegrity
