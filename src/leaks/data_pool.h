#pragma once

#include "sintegrity/runtime/run.h"

namespace sintegrity {

/// The data that a search tries. A leak through `guess == code` never shows under uniform 64-bit
/// inputs, so it draws from a small pool: 0, 1, the bounds, the program's constants with their
/// neighbours and combinations, and the other inputs of the run.
class DataPool {
public:
  explicit DataPool(const Executable &code);

  /// The few words that the systematic search tries on a port with too many to list.
  std::vector<Message> likely(const Run &run, const Port &port) const;

  /// A random word. It may be a small change to the other run's `model`. With a `palette`, most
  /// numbers are one of so few, and so often equal.
  std::string draw(const Run &run, const Port &port, const std::string *model,
                   std::span<const size_t> palette, Random &random) const;

private:
  std::vector<int64_t> numbersFor(const DataType &type) const;
  /// The last inputs of a run that have a sort.
  std::vector<std::vector<int64_t>> earlier(const Run &run, SortId sort) const;
  int64_t combination(Random &random) const;
  std::vector<int64_t> consecutive(size_t count, Random &random) const;

  const Executable &code_;
  std::vector<int64_t> constantsInOrder_;
  /// The first few of those, each once.
  std::vector<int64_t> constants_;
};

} // namespace sintegrity
