#include "sintegrity/core/sort.h"

#include "sintegrity/support/budget.h"
#include "sintegrity/support/limits.h"
#include "sintegrity/support/text.h"

#include <charconv>
#include <fmt/format.h>

namespace sintegrity {

SortId Sorts::arrayOf(SortId element, uint64_t length) {
  assert(length > 0);
  const Sort inner = (*this)[element];
  if (length > limits::arrayWords / inner.words)
    throw PastLimit{fmt::format("{} numbers or bools in an array", limits::arrayWords),
                    "work on so much data piece by piece, in a loop"};
  const auto [entry, isNew] = arrays_.try_emplace({element, length}, sorts_.size());
  if (isNew)
    sorts_.push_back({element, uint32_t(length), uint32_t(length * inner.words), inner.holdsBools});
  return entry->second;
}

std::string Sorts::describe(SortId id) const {
  const Sort &sort = (*this)[id];
  if (!sort.element)
    return sort.holdsBools ? "a bool" : "a number";
  if ((*this)[sort.element].element)
    return "an array " + clip(spell(id), 72);
  return "an array of " + counted(sort.length, sort.holdsBools ? "bool" : "number");
}

std::string Sorts::spell(SortId id) const {
  std::vector<uint32_t> lengths;
  for (; (*this)[id].element; id = (*this)[id].element)
    lengths.push_back((*this)[id].length);
  std::string text = std::string(lengths.size(), '[') + (id == boolean ? "bool" : "int");
  for (auto length = lengths.rbegin(); length != lengths.rend(); ++length)
    text += fmt::format("; {}]", *length);
  return text;
}

namespace {

/// How many arrays start at a position among the words, which is how many end just before it.
size_t bracketsAt(const Sorts &sorts, SortId id, size_t position) {
  size_t count = 0;
  for (; sorts[id].element; id = sorts[id].element)
    count += position % sorts[id].words == 0 ? 1 : 0;
  return count;
}

} // namespace

std::string Sorts::spell(SortId id, std::span<const int64_t> words) const {
  std::string text;
  for (size_t i = 0; i < words.size(); ++i) {
    text.append(i > 0 ? "," : "").append(bracketsAt(*this, id, i), '[');
    text += !(*this)[id].holdsBools ? std::to_string(words[i]) : words[i] != 0 ? "true" : "false";
    text.append(bracketsAt(*this, id, i + 1), ']');
  }
  return text;
}

std::optional<std::vector<int64_t>> Sorts::parse(SortId id, std::string_view text) const {
  const auto skipSpace = [&] {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  };
  const auto take = [&](std::string_view token, size_t count = 1) {
    for (; skipSpace(), count > 0 && text.starts_with(token); --count)
      text.remove_prefix(token.size());
    return count == 0;
  };
  const auto takeWord = [&](int64_t &word) {
    if ((*this)[id].holdsBools)
      return (word = take("true") ? 1 : 0) == 1 || take("false");
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), word);
    text.remove_prefix(end - text.data());
    return error == std::errc();
  };
  std::vector<int64_t> words;
  for (size_t i = 0; i < (*this)[id].words; ++i)
    if (!take(",", i > 0 ? 1 : 0) || !take("[", bracketsAt(*this, id, i)) ||
        !takeWord(words.emplace_back()) || !take("]", bracketsAt(*this, id, i + 1)))
      return std::nullopt;
  return text.empty() ? std::optional(std::move(words)) : std::nullopt;
}

int64_t DataType::wrap(int64_t word) const {
  if (contains(word))
    return word;
  const uint64_t size = width() + 1;
  return int64_t(word > high ? uint64_t(low) + (uint64_t(word) - uint64_t(low)) % size
                             : uint64_t(high) - (uint64_t(high) - uint64_t(word)) % size);
}

} // namespace sintegrity
