#include "sintegrity/symbolic/view.h"

namespace sintegrity::symbolic {
namespace {

/// The outputs on one channel whose positions are one term. No run has two of them.
struct Slot {
  Term guard;
  /// The kind of message, and then what is seen of it.
  TermList words;
};
using Slots = std::map<Term, Slot>;

Slot seenOf(Terms &terms, const Output &output, bool isSeen) {
  enum Kind : uint8_t { Counted = 1, Close, Channel, Seen };
  const bool hasContent = output.content.size() > 0;
  const int64_t kind = !hasContent ? int64_t{output.kind == Message::Close ? Close : Channel}
                       : !isSeen   ? int64_t{Counted}
                                   : Seen + int64_t(output.kind == Message::Data);
  TermList words{terms.constant(kind)};
  if (hasContent && isSeen)
    words = concatenate(words, output.content.words(terms, output.content.size()));
  return {output.guard, std::move(words)};
}

/// Where no message comes, each word is 0.
Slot merge(Terms &terms, std::vector<Slot> ways) {
  Slot slot = mergeWays(terms, std::move(ways), [&](Slot &first, Slot &second, Term isFirst) {
    first.words.resize(std::max(first.words.size(), second.words.size()), Terms::zero);
    second.words.resize(first.words.size(), Terms::zero);
    for (size_t i = 0; i < first.words.size(); ++i)
      first.words[i] = terms.choice(isFirst, first.words[i], second.words[i]);
  });
  for (Term &word : slot.words)
    word = terms.flat(terms.choice(slot.guard, word, Terms::zero));
  return slot;
}

std::map<std::string, Slots> slotsOf(Terms &terms, const Exploration &exploration, const Path &path,
                                     const Lattice &lattice, const Observer &observer,
                                     const std::function<bool(const Port &)> &isWatched) {
  std::map<std::string, std::map<Term, std::vector<Slot>>> ways;
  terms.meter.spend(path.outputs.size());
  for (const Output &output : path.outputs)
    if (const Port &port = exploration.channels[output.channel]; !port.isHidden && isWatched(port))
      if (const View view = observer.viewOf(lattice, port.label, output.level);
          view != View::Hidden)
        ways[port.name][terms.flat(output.position)].push_back(
            seenOf(terms, output, view == View::Visible || port.releases));
  std::map<std::string, Slots> slots;
  for (auto &[channel, positions] : ways)
    for (auto &[position, each] : positions)
      slots[channel][position] = merge(terms, std::move(each));
  return slots;
}

std::vector<TermList> byPosition(Terms &terms, const Slots &slots) {
  std::vector<std::vector<Linear>> sums;
  for (const auto &[position, slot] : slots) {
    const Interval range = terms[position].range;
    // Each earlier output of a run has a slot of its own.
    for (int64_t i = std::max<int64_t>(range.low, 0); i <= range.high && i < std::ssize(slots);
         ++i) {
      sums.resize(std::max<size_t>(sums.size(), i + 1));
      sums[i].resize(std::max(sums[i].size(), slot.words.size()));
      const Term isHere = terms.equal(position, terms.constant(i));
      for (size_t word = 0; word < slot.words.size(); ++word)
        sums[i][word].parts.push_back({terms.choice(isHere, slot.words[word], Terms::zero)});
    }
  }
  std::vector<TermList> messages(sums.size());
  for (size_t i = 0; i < sums.size(); ++i)
    for (const Linear &word : sums[i])
      messages[i].push_back(terms.flat(terms.sum(word)));
  return messages;
}

void dropKnownAndRepeated(const Terms &terms, TermList &list) {
  std::erase_if(list, [&](Term each) { return terms.known(each).has_value(); });
  std::ranges::sort(list);
  list.erase(std::unique(list.begin(), list.end()), list.end());
}

} // namespace

SymbolicView viewOf(Terms &terms, const Exploration &exploration, const Path &path,
                    const Lattice &lattice, const Observer &observer,
                    const std::function<bool(const Port &)> &isWatched) {
  SymbolicView view;
  bool dataDecides = false;
  for (const auto &entry : slotsOf(terms, exploration, path, lattice, observer, isWatched)) {
    for (const TermList &message : byPosition(terms, entry.second))
      view.exact = concatenate(std::move(view.exact), message);
    for (const auto &[position, slot] : entry.second) {
      dataDecides |= !terms.known(position);
      view.sufficient = concatenate(std::move(view.sufficient), slot.words);
      view.sufficient.push_back(position);
    }
  }
  for (const auto &[channel, guard] : path.cycles)
    if (const Port &port = exploration.channels[channel];
        isWatched(port) && observer.viewOf(lattice, port.label) != View::Hidden) {
      view.exact.push_back(guard);
      view.sufficient.push_back(guard);
    }
  if (!dataDecides)
    view.sufficient.clear();
  dropKnownAndRepeated(terms, view.exact);
  dropKnownAndRepeated(terms, view.sufficient);
  return view;
}

std::map<std::string, std::vector<TermList>> outputsOf(Terms &terms, const Exploration &exploration,
                                                       const Path &path, const Lattice &lattice) {
  std::map<std::string, std::vector<TermList>> outputs;
  for (const auto &[channel, slots] : slotsOf(terms, exploration, path, lattice, {{Lattice::top()}},
                                              [](const Port &) { return true; }))
    outputs[channel] = byPosition(terms, slots);
  return outputs;
}

} // namespace sintegrity::symbolic
