#pragma once

#include "sintegrity/reveals/reveals.h"

namespace sintegrity::reveals {

/// Why there can be no exact figures.
struct Incomplete {
  std::string why;
};

/// All that the environment sends on one channel in one run.
struct Sequence {
  struct Item {
    Message::Kind kind;
    Name label;
    SortId sort;
    /// Where its data lies in `words`.
    uint32_t offset;
  };

  void add(const Message &message);
  Message message(const Executable &code, size_t position) const;
  /// With `close` and `channel`, or only the values.
  std::vector<std::string> spell(const Executable &code, bool all = true) const;

  std::vector<Item> items;
  std::vector<int64_t> words;
  double odds = 1;
};

/// The sequences that a channel's type allows the environment, numbered from 0.
class InputChannel {
public:
  /// In the order in which runs nest them.
  enum Role : uint8_t { Public, Secret, Noise };

  /// Throws `Incomplete` if what may come in depends on what the program sends.
  InputChannel(const Executable &code, const Port &port, Role role);

  /// Gives whether the channel has numbers, and each of its types keeps some.
  bool narrow(int64_t low, int64_t high);
  /// Throws `BadQuestion` at a word that the protocol does not allow.
  Sequence parse(const std::vector<std::string> &words) const;
  /// Leaves one sequence: these words, and then any `close`.
  void fix(const std::vector<std::string> &words);
  /// Sets how many inputs an endless protocol gets. Call it before any of the functions below.
  void cutAt(size_t depth);

  double count() const { return fixed_ ? 1 : counts_.back()[0]; }
  /// The most inputs in one sequence.
  size_t length() const { return fixed_ ? fixed_->items.size() : counts_.size() - 1; }
  bool isEndless() const { return isEndless_ && !fixed_; }
  /// Whether its sequences differ only in their values, and so are equally likely.
  bool isUniform() const;
  bool carriesValues() const;
  /// The first type of data that it carries, or null.
  const DataType *firstData() const;

  void fill(Sequence &sequence, uint64_t index) const;
  /// Makes it the next sequence, if that differs only in its last number.
  bool increment(Sequence &sequence) const;
  /// Numbers near 0, near the ends of their range and in `hints` are likelier than the rest.
  void fillAtRandom(Sequence &sequence, Random &random, const std::vector<int64_t> &hints) const;

  std::string name;
  Role role;

private:
  /// A point of the protocol, as the environment knows it.
  struct Point {
    /// None where nothing more comes in.
    std::optional<Alphabet> alphabet;
    /// The point after each message, or one for all.
    std::vector<uint32_t> next;

    double width() const { return alphabet ? alphabet->size() : 0; }
    const DataType *data() const { return alphabet ? alphabet->data() : nullptr; }
  };

  void addPoints(TypeId start);
  const Point &after(const Point &point, const Message &message) const;

  const Executable *code_;
  bool programProvides_;
  std::vector<Point> points_;
  bool isEndless_ = false;
  /// How many sequences start at a point, by the inputs that are left.
  std::vector<std::vector<double>> counts_;
  std::optional<Sequence> fixed_;
  /// The top of the last number's range, where each sequence ends with that, or then a `close`.
  std::optional<int64_t> lastHigh_;
};

} // namespace sintegrity::reveals
