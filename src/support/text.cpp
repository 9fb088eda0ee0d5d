#include "sintegrity/support/text.h"

#include "sintegrity/support/unicode.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <numeric>
#include <utf8proc.h>

namespace sintegrity {
namespace {

constexpr size_t longestSpelt = 64;
constexpr size_t mostSpellings = 12;
constexpr size_t longestList = 12;

std::u32string lowered(std::string_view text) {
  std::u32string codes;
  while (!text.empty() && codes.size() <= longestSpelt) {
    const Character character = firstCharacter(text);
    codes += static_cast<char32_t>(utf8proc_tolower(static_cast<int32_t>(character.code)));
    text.remove_prefix(character.size);
  }
  return codes;
}

/// Insertions, deletions, replacements and swaps of neighbours; `bound` if it takes that many.
size_t editDistance(const std::u32string &a, const std::u32string &b, size_t bound) {
  std::array<std::array<uint8_t, longestSpelt + 1>, 3> rows{};
  std::iota(rows[0].begin(), rows[0].end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    auto &row = rows[i % 3];
    const auto &above = rows[(i - 1) % 3];
    row[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min<int>(row[j], rows[(i - 2) % 3][j - 2] + 1);
    }
    if (*std::min_element(row.begin(), row.begin() + b.size() + 1) >= bound)
      return bound;
  }
  return rows[a.size() % 3][b.size()];
}

} // namespace

std::string quote(std::string_view text) { return fmt::format("'{}'", text); }

std::string shellWord(std::string_view text) {
  const auto isPlain = [](unsigned char byte) {
    return std::isalnum(byte) || byte >= 0x80 ||
           std::string_view("_-+=,./:").find(char(byte)) != std::string_view::npos;
  };
  if (std::all_of(text.begin(), text.end(), isPlain))
    return std::string(text);
  return quote(
      joined(text, "", [](char byte) { return byte == '\'' ? R"('\'')" : std::string(1, byte); }));
}

std::string clip(std::string_view text, size_t size) {
  if (text.size() <= size)
    return std::string(text);
  while (size > 0 && isContinuationByte(text[size]))
    --size;
  return fmt::format("{}...", text.substr(0, size));
}

std::string counted(size_t count, std::string_view noun) {
  if (count == 1)
    return fmt::format("1 {}", noun);
  return fmt::format("{} {}{}s", count, noun, noun.ends_with('s') ? "e" : "");
}

std::string prose(const std::vector<std::string> &items, std::string_view conjunction) {
  if (items.size() <= 1)
    return items.empty() ? "none" : items.front();
  const auto shown = static_cast<ptrdiff_t>(std::min(items.size(), longestList) - 1);
  return fmt::format("{} {} {}", joined({items.begin(), items.begin() + shown}, ", "), conjunction,
                     items.size() > longestList ? counted(items.size() - shown, "other")
                                                : items.back());
}

std::string alternatives(std::string_view word, std::vector<std::string> items,
                         std::string_view conjunction) {
  if (items.size() > longestList) {
    Speller speller(word);
    for (const std::string &item : items)
      speller.consider(item);
    auto next = items.begin();
    for (const std::string &near : speller.nearest()) {
      const auto item = std::find(next, items.end(), near);
      std::rotate(next++, item, item + 1);
    }
  }
  return prose(items, conjunction);
}

Speller::Speller(std::string_view word)
    : word_(lowered(word)), distanceToBeat_(std::max<size_t>(word_.size() / 3, 1) + 1) {}

void Speller::consider(std::string_view candidate) {
  const std::u32string other = lowered(candidate);
  const size_t longer = std::max(word_.size(), other.size());
  if (longer > longestSpelt || longer - std::min(word_.size(), other.size()) >= distanceToBeat_)
    return;
  // Replacing a whole word is no respelling.
  const size_t distance = editDistance(word_, other, distanceToBeat_);
  if (distance >= distanceToBeat_ || distance >= longer ||
      std::ranges::any_of(nearest_, [&](const auto &known) { return known.second == candidate; }))
    return;
  nearest_.emplace(distance, candidate);
  if (nearest_.size() > mostSpellings) {
    distanceToBeat_ = nearest_.rbegin()->first;
    nearest_.erase(std::prev(nearest_.end()));
  }
}

std::vector<std::string> Speller::nearest() const {
  std::vector<std::string> spellings;
  for (const auto &[distance, spelling] : nearest_)
    spellings.push_back(spelling);
  return spellings;
}

std::vector<std::string> Speller::likeliest() const {
  const bool isNumber = std::ranges::all_of(word_, [](char32_t c) { return c >= '0' && c <= '9'; });
  if (isNumber || nearest_.empty() || nearest_.count(nearest_.begin()->first) > 1)
    return {};
  return {nearest_.begin()->second};
}

std::string Speller::hintOr(std::string_view otherwise) const {
  return nearest_.empty() ? std::string(otherwise)
                          : fmt::format("did you mean '{}'?", nearest_.begin()->second);
}

bool isNumeral(std::string_view word) {
  return !word.empty() && std::ranges::all_of(word, [](char c) { return c >= '0' && c <= '9'; });
}

std::string_view withoutLeadingZeros(std::string_view word) {
  return isNumeral(word) ? word.substr(std::min(word.find_first_not_of('0'), word.size() - 1))
                         : word;
}

} // namespace sintegrity
