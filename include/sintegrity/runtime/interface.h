// What the type and the label of an interface channel mean for the environment.
#pragma once

#include "sintegrity/runtime/executable.h"

namespace sintegrity {

/// Whether it is the environment's turn to send.
bool awaitsInput(const Executable &code, const Port &port);
/// The data type of the port's next message, or null.
const DataType *dataOn(const Executable &code, const Port &port);

Message messageOf(SortId sort, std::vector<int64_t> words);

/// Whether `allowedMessages` has them all.
bool listsAll(const Executable &code, const Port &port);

/// The messages that the port's type allows next. Of a large data type, only a few.
std::vector<Message> allowedMessages(const Executable &code, const Port &port);
/// One of all that are allowed, each as likely.
Message randomMessage(const Executable &code, const Port &port, Random &random);

/// What the environment sends by itself on a channel that declassifies.
std::optional<Message> automaticInput(const Executable &code, const Port &port);

/// The message that a word stands for, if the type allows it.
std::optional<Message> messageFor(const Executable &code, const Port &port, std::string_view word);
/// `'green' or 'red'`. Of many, those most like the word that was `refused`.
std::string allowedWords(const Executable &code, const Port &port, std::string_view refused = "");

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
