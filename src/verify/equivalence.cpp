#include "sintegrity/verify/equivalence.h"

#include "assigned_environment.h"
#include "ladder.h"

namespace sintegrity {
namespace verify {
namespace {

constexpr uint64_t workOfComparison = 30'000'000;

/// None if some run was not followed to its end.
Term differenceOf(Terms &terms, symbolic::InputModel &inputs,
                  const std::array<const Executable *, 2> &codes) {
  std::map<std::string, std::array<std::vector<TermList>, 2>> channels;
  for (size_t side = 0; side < 2; ++side) {
    const symbolic::Exploration all =
        explore(*codes[side], terms, inputs, {.mayHold = [](Term) { return true; }});
    if (!all.paths[0].cut.empty() || !all.paths[0].cycles.empty())
      return {};
    for (auto &[channel, messages] : outputsOf(terms, all, all.paths[0], codes[side]->lattice))
      channels[channel][side] = std::move(messages);
  }
  TermList same;
  for (auto &entry : channels) {
    auto &[left, right] = entry.second;
    left.resize(std::max(left.size(), right.size()));
    right.resize(left.size());
    for (size_t i = 0; i < left.size(); ++i) {
      left[i].resize(std::max(left[i].size(), right[i].size()), Terms::zero);
      right[i].resize(left[i].size(), Terms::zero);
      same.push_back(terms.equal(left[i], right[i]));
    }
  }
  return terms.negate(terms.all(same));
}

Equivalence confirmDifference(const std::array<const Executable *, 2> &codes,
                              symbolic::InputModel &inputs, const Assignment &values,
                              Meter &meter) {
  Equivalence found;
  for (const Executable *code : codes)
    for (auto &[channel, heard] : inputsRead(*code, inputs, values, meter))
      if (heard.words.size() > (found.inputs.contains(channel) ? found.inputs[channel].size() : 0))
        found.inputs[channel] = std::move(heard.words);
  std::vector<Run> runs;
  for (const Executable *code : codes)
    if (runs.emplace_back(*code, found.inputs).advanceTo(mostSteps) == Status::OutOfSteps)
      return {};
  for (auto &[channel, words] : viewsSideBySide(runs, {{Lattice::top()}}))
    if (words[0] != words[1])
      return {Result::Refuted, std::move(found.inputs), channel, std::move(words)};
  return {};
}

Equivalence compareAt(const std::array<const Executable *, 2> &codes, size_t depth, Meter &meter) {
  Terms terms(meter);
  symbolic::InputModel inputs(terms, {.depth = depth});
  const Term differs = differenceOf(terms, inputs, codes);
  Pair pair;
  const Answer answer =
      differs ? Prover(terms, meter).decide(differs, UINT64_MAX, pair[0]) : Answer::Unknown;
  if (answer != Answer::Satisfiable)
    return {answer == Answer::Unknown ? Result::Undecided : Result::Proved};
  const Cone cone(terms, std::span(&differs, 1));
  pair[1] = pair[0];
  shrink(terms, cone.variables(), pair, 200,
         [&](Pair &runs) { return cone.evaluate(runs[0]).back() != 0; });
  return confirmDifference(codes, inputs, pair[0], meter);
}

} // namespace
} // namespace verify

Equivalence compareOutputs(const Executable &first, const Executable &second, size_t depth) {
  symbolic::Meter meter(verify::workOfComparison);
  try {
    Equivalence found = verify::compareAt({&first, &second}, depth, meter);
    // A shorter difference is easier to read. An odd depth might cut a round of two inputs short.
    if (found.result == Result::Refuted && depth > 2)
      if (Equivalence shorter = verify::compareAt({&first, &second}, 2, meter);
          shorter.result == Result::Refuted)
        return shorter;
    return found;
  } catch (const PastLimit &) {
    return {};
  }
}

bool haveOneProtocol(const Executable &first, TypeId left, const Executable &second, TypeId right) {
  std::set<std::pair<TypeClass, TypeClass>> seen;
  for (std::vector pending{std::pair(left, right)}; !pending.empty();) {
    const auto [a, b] = pending.back();
    pending.pop_back();
    if (!seen.emplace(first.types.classOf(a), second.types.classOf(b)).second)
      continue;
    const Type &own = first.types.shape(a);
    const Type &other = second.types.shape(b);
    if (own.kind != other.kind || own.releases != other.releases ||
        ((own.data || own.isChoice()) &&
         symbolic::describeAlphabet(first, a) != symbolic::describeAlphabet(second, b)))
      return false;
    for (const Option &option : first.program.options.slice(own.options))
      pending.emplace_back(
          option.next,
          second.types.after(other, second.program.names.find(first.program.spell(option))));
    if (own.next)
      pending.emplace_back(own.next, other.next);
    if (own.payload)
      pending.emplace_back(own.payload, other.payload);
  }
  return true;
}

} // namespace sintegrity
