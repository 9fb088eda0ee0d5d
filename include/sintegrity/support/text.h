#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace sintegrity {

/// `'text'`
std::string quote(std::string_view text);
/// The text as one word of a shell command.
std::string shellWord(std::string_view text);
/// At most `size` bytes of whole characters, then `...` if any are missing.
std::string clip(std::string_view text, size_t size);
bool isNumeral(std::string_view word);

/// `07` is `7`. Any other word stays as it is.
std::string_view withoutLeadingZeros(std::string_view word);

/// `1 channel`, `2 channels`
std::string counted(size_t count, std::string_view noun);
/// `a, b or c`, with a long list cut short.
std::string prose(const std::vector<std::string> &items, std::string_view conjunction);
/// The same, for what `word` should have been: a list that is cut keeps the items most like it.
std::string alternatives(std::string_view word, std::vector<std::string> items,
                         std::string_view conjunction);

/// The spelling of each item, with `separator` between them.
template <class Items, class Spell>
std::string joined(const Items &items, std::string_view separator, Spell spell) {
  std::string text;
  std::string_view before;
  for (const auto &item : items) {
    text.append(before).append(spell(item));
    before = separator;
  }
  return text;
}

inline std::string joined(const std::vector<std::string> &items, std::string_view separator) {
  return joined(items, separator, [](const std::string &item) { return item; });
}

/// Finds the candidates that a misspelt word most likely meant.
class Speller {
public:
  explicit Speller(std::string_view word);
  void consider(std::string_view candidate);
  /// A few that came close, the closest first.
  std::vector<std::string> nearest() const;
  /// The closest alone. None if two are equally close, or for a number, which is no misspelling.
  std::vector<std::string> likeliest() const;
  /// `did you mean 'word'?`, if a candidate came close.
  std::string hintOr(std::string_view otherwise) const;

private:
  std::u32string word_;
  size_t distanceToBeat_;
  std::multimap<size_t, std::string> nearest_;
};

} // namespace sintegrity
