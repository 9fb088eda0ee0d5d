#pragma once

#include "input_channel.h"

namespace sintegrity::reveals {

/// The inputs of one run: a sequence for each channel of an `InputSpace`.
using Draw = std::vector<Sequence>;

/// All inputs of a program, chosen in advance. Runs are numbered with the public inputs outermost,
/// then the secrets, then the noise.
class InputSpace {
public:
  /// Throws `Incomplete` or `BadQuestion`.
  InputSpace(const Executable &code, const Question &question, const Observer &observer,
             size_t depth);

  double count() const;
  /// The rest need a count that fits in 64 bits.
  uint64_t count(InputChannel::Role role) const;
  Draw draw(uint64_t run) const;
  Inputs spell(const Draw &draw) const;
  /// The inverse. Throws `BadQuestion`.
  Draw parse(const Inputs &inputs) const;
  /// The position of a channel, or else the number of channels.
  size_t find(std::string_view name) const;

  const Executable *code;
  Observer observer;
  std::vector<InputChannel> channels;

private:
  void add(const Port &port, InputChannel::Role role, const Question &question, size_t depth);
  void addCarried(const Port &port, InputChannel::Role role, const Question &question, size_t depth,
                  size_t inputs);
};

/// Goes through consecutive runs, and fills in only the sequences that change.
class Odometer {
public:
  Odometer(const InputSpace &space, uint64_t run);
  /// To the next run, or with `isCoarse`, to the next secrets.
  void advance(bool isCoarse = false);

  Draw draw;

private:
  const InputSpace &space_;
  std::vector<uint64_t> digits_;
};

} // namespace sintegrity::reveals
