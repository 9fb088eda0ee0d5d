// The one model of an input, by which `run`, `leaks` and `reveals` list, draw, read and describe
// it.
#pragma once

#include "sintegrity/runtime/executable.h"

#include <functional>

namespace sintegrity {

Message messageOf(SortId sort, std::vector<int64_t> words);

/// The messages that one point of a protocol allows, numbered from 0.
class Alphabet {
public:
  Alphabet(const Executable &code, TypeId type);

  /// Null unless they are data.
  const DataType *data() const { return data_ ? &*data_ : nullptr; }
  /// How many numbers or bools a piece of data has.
  uint32_t words() const { return words_; }
  double size() const;
  Message operator[](uint64_t index) const;
  /// The same for data, with no allocation.
  void writeData(uint64_t index, std::span<int64_t> words) const;

  /// Whether `list` has them all.
  bool isListable() const;
  /// Of a large data type, only a few.
  std::vector<Message> list() const;
  /// Each is as likely, unless `number` picks the numbers of data. Those wrap round the range.
  Message draw(Random &random, const std::function<int64_t(const DataType &)> &number = {}) const;
  std::optional<Message> parse(std::string_view word) const;
  /// `'green' or 'red'`. Of many, those most like the word that was `refused`.
  std::string describe(std::string_view refused = "") const;

  bool hasNumbers() const;
  /// Leaves out the numbers outside a range. False if no message is left.
  bool narrow(int64_t low, int64_t high);

private:
  const Executable *code_;
  TypeId type_;
  std::optional<DataType> data_;
  uint32_t words_ = 0;
  /// The tags that `narrow` has left. Empty for all.
  std::vector<Name> narrowed_;
};

} // namespace sintegrity
