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

/// How it sees the contents of a message with the level `own`, or none, on a channel that it sees
/// so.
View viewOf(const Lattice &lattice, View channel, LevelId own, LevelId observer);
/// The same for the next message on a port.
View viewOfNext(const Executable &code, const Port &port, LevelId observer);

/// One level, or a coalition, which sees what any of its members does.
struct Observer {
  std::vector<LevelId> members;

  /// How it sees the contents of a message with the level `own`, or none.
  View viewOf(const Lattice &lattice, Levels label, LevelId own = {}) const;
  /// Whether a release on this channel may tell some member a secret.
  bool learnsFrom(const Lattice &lattice, const Port &port) const;
  /// `#ann & #bob`
  std::string spell(const Program &program) const;
};

/// Whether some input that may come on a port, from this type on, is seen; and whether one is not.
struct SeenInputs {
  bool some = false;
  bool notAll = false;
};
SeenInputs seenInputs(const Executable &code, const Port &port, TypeId type,
                      const Observer &observer);

/// A message that crossed the interface.
struct Said {
  std::string word;
  /// A label, or data.
  bool isLabel = false;
  /// A label of a choice whose continuation types are all equal.
  bool uniform = false;
  bool released = false;
  /// Its own, if it has one.
  LevelId level;

  /// The word, given how its contents are seen.
  std::string_view seen(View view) const {
    return view == View::Paced && isLabel && !released ? "?" : std::string_view(word);
  }
};
/// Describes a message by the port's type before it.
Said said(const Executable &code, const Port &port, const Message &message);
bool lookAlike(const Lattice &lattice, const Said &a, const Said &b, View channel,
               LevelId observer);

} // namespace sintegrity
