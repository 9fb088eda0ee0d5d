#include "sintegrity/leaks/shrink.h"

#include "sintegrity/support/text.h"

namespace sintegrity {
namespace {

/// `[1,2]` gives `[1` and `2]`, so that commas join the parts again.
std::vector<std::string> elementsOf(const std::string &word) {
  std::vector<std::string> elements(1);
  for (const char c : word)
    if (c == ',')
      elements.emplace_back();
    else
      elements.back() += c;
  return elements;
}

/// Words that are more like `model` than `word` is: the model itself, and of an array, the word
/// with either half of the differing elements taken from the model.
std::vector<std::string> moreLike(const std::string &model, const std::string &word) {
  const std::vector<std::string> wanted = elementsOf(model);
  const std::vector<std::string> own = elementsOf(word);
  std::vector<size_t> differing;
  for (size_t i = 0; i < own.size() && own.size() == wanted.size(); ++i)
    if (own[i] != wanted[i])
      differing.push_back(i);
  std::vector<std::string> words{model};
  if (differing.size() < 2)
    return words;
  const std::span all(differing);
  for (const std::span<size_t> half : {all.first(all.size() / 2), all.subspan(all.size() / 2)}) {
    std::vector<std::string> mixed = own;
    for (const size_t i : half)
      mixed[i] = wanted[i];
    words.push_back(joined(mixed, ","));
  }
  return words;
}

} // namespace

void addCloserPairs(const InputPair &inputs, const std::string &channel,
                    std::vector<InputPair> &pairs) {
  if (!inputs[1].contains(channel))
    return;
  const std::vector<std::string> &first = inputs[0].at(channel);
  const std::vector<std::string> &second = inputs[1].at(channel);
  for (size_t i = 0; i < std::min(first.size(), second.size()); ++i)
    if (first[i] != second[i])
      for (std::string &word : moreLike(first[i], second[i]))
        pairs.emplace_back(inputs)[1][channel][i] = std::move(word);
}

void shrink(InputPair &inputs, Witness &witness,
            const std::function<std::vector<InputPair>()> &candidates,
            const std::function<std::optional<Witness>(const InputPair &, uint64_t)> &show) {
  for (bool shrunk = true; std::exchange(shrunk, false);) {
    // A smaller witness is not worth much more work than this one took.
    const uint64_t allowance =
        2'000 + 4 * (witness.runs[0].configuration.steps + witness.runs[1].configuration.steps);
    for (InputPair &candidate : candidates())
      if (std::optional<Witness> smaller = show(candidate, allowance)) {
        witness = std::move(*smaller);
        inputs = std::move(candidate);
        shrunk = true;
        break;
      }
  }
}

} // namespace sintegrity
