#pragma once

#include "digest.h"
#include "input_space.h"

namespace sintegrity::reveals {

/// An interface channel, as the observer has it.
struct WatchedPort {
  WatchedPort(const InputSpace &space, const Port &port)
      : key(std::hash<std::string>()(port.name)), input(space.find(port.name)),
        releases(port.releases), view(space.observer.viewOf(space.code->lattice, port.label)),
        label(port.label), space(&space) {}

  /// How the observer sees a message with a level of its own.
  [[gnu::noinline]] View viewAt(LevelId own) const {
    return space->observer.viewOf(space->code->lattice, label, own);
  }

  uint64_t key;
  /// Its place in a `Draw`.
  size_t input;
  bool releases;
  View view;
  Levels label;
  const InputSpace *space;
  /// How many messages have come in, and gone out.
  uint32_t read = 0;
  uint32_t written = 0;
};

/// Takes in the outputs of one run, and gives the digest of what the observer sees of them.
struct ViewRecorder {
  [[gnu::always_inline]] void see(WatchedPort &watch, Message::Kind kind, Name label,
                                  std::span<const int64_t> words, LevelId own) {
    if (watch.view == View::Hidden)
      return;
    // Channels have no order among them, but the messages of each do.
    Digest message{watch.key + watch.written * 0x9e3779b97f4a7c15U, watch.key + watch.written};
    ++watch.written;
    const bool isValue = kind == Message::Label || kind == Message::Data;
    if (isValue && !watch.releases && (own ? watch.viewAt(own) : watch.view) == View::Paced)
      message.append(UINT64_MAX);
    else if (kind != Message::Data)
      message.append(uint64_t{label.index} << 8U | kind);
    else
      for (const int64_t word : words)
        message.append(word);
    view.combine(message);
  }

  Digest view;
};

} // namespace sintegrity::reveals
