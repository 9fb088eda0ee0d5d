// What a register or a message holds, as terms; and how the ways of a run meet.
#pragma once

#include "sintegrity/symbolic/terms.h"

#include <memory>

namespace sintegrity::symbolic {

/// One word or many. A copy shares its words until one of the two changes.
class Content {
public:
  /// Holds nothing, and reads as 0.
  Content() = default;
  explicit Content(Term word) : word_(word) {}
  explicit Content(TermList words);

  size_t size() const { return words_ ? words_->size() : word_ ? 1 : 0; }
  Term word() const { return word_ ? word_ : Terms::zero; }
  /// All of them, which must be `size` unless it holds nothing.
  TermList words(Terms &terms, size_t size) const;

  /// The array has `length` elements of `size` words, and the index wraps round them.
  Content load(Terms &terms, Term index, uint32_t size, uint32_t length) const;
  void store(Terms &terms, Term index, const Content &element, uint32_t size, uint32_t length);
  /// The same, at an offset in words.
  Content loadAt(Terms &terms, size_t offset, uint32_t size) const;
  void storeAt(Terms &terms, size_t offset, const TermList &element, size_t whole);

  static Content choice(Terms &terms, Term condition, const Content &yes, const Content &no);
  bool operator==(const Content &other) const;
  /// Adds ids that tell it from each other content.
  void fingerprint(std::vector<uint32_t> &key) const;

private:
  /// A store of one word at an index that is not known. It is kept apart from the words, so that a
  /// later load compares two indices, and not each position with both.
  struct Write {
    Term guard;
    Term index;
    Term value;
    /// For a write like `a[i] += x`, that `x`. So a counter stays one sum of what was added to it.
    Term increase{};

    bool operator==(const Write &) const = default;
  };

  Term afterWrites(Terms &terms, Term index, Term before) const;
  void addWrite(Terms &terms, Term index, Term value, Term increase);
  bool hasWordsOf(const Content &other) const;

  Term word_;
  std::shared_ptr<TermList> words_;
  std::vector<Write> writes_;
};

using Frame = std::vector<Content>;

/// The guard under which either of two exclusive ways is taken, and a condition that then holds
/// just on the first.
struct Meeting {
  Term guard;
  Term isFirst;
};
Meeting meet(Terms &terms, Term first, Term second);
/// Among exclusive guards, the second of the two neighbours that parted last.
size_t closestPair(const Terms &terms, const TermList &guards);

/// Makes one of some exclusive ways, each of which has a `guard`. `absorb(first, second, isFirst)`
/// gives the first what either has. They meet as they parted, so that their terms nest as the
/// program's `if`s do.
template <class Way, class Absorb>
Way mergeWays(Terms &terms, std::vector<Way> ways, const Absorb &absorb) {
  constexpr size_t mostCompared = 8;
  while (ways.size() > 1) {
    const size_t skipped = ways.size() - std::min(ways.size(), mostCompared);
    TermList guards;
    for (size_t i = skipped; i < ways.size(); ++i)
      guards.push_back(ways[i].guard);
    const auto second = ways.begin() + ptrdiff_t(skipped + closestPair(terms, guards));
    const Meeting meeting = meet(terms, (second - 1)->guard, second->guard);
    absorb(*(second - 1), *second, meeting.isFirst);
    (second - 1)->guard = meeting.guard;
    ways.erase(second);
  }
  return std::move(ways.front());
}

} // namespace sintegrity::symbolic
