#include "free_sums.h"

#include "noise.h"
#include "sampler.h"

namespace sintegrity::verify {
namespace {

using symbolic::Wide;

/// The numbers `low`, `low + stride` and so on, for so many `steps`.
struct Progression {
  Wide low = 0;
  Wide stride = 1;
  Wide steps = 0;
};

/// The values of a term, if all can be listed: by trying each input, or by filling its range.
std::optional<std::set<int64_t>> valuesOf(Terms &terms, Term term) {
  constexpr uint64_t mostTried = 4'096;
  constexpr uint64_t samples = 256;
  const Cone cone(terms, std::span(&term, 1));
  const TermList variables = cone.variables();
  const std::optional<uint64_t> count = countValues(terms, variables, mostTried);
  Sampler sampler(terms, cone, 1);
  std::set<int64_t> values;
  for (uint64_t index = 0; index < count.value_or(samples); ++index) {
    Assignment input;
    if (count)
      assign(terms, variables, index, input);
    else
      input = sampler.draw();
    values.insert(cone.evaluate(input).back());
    if (Wide(values.size()) == terms[term].range.size())
      return values;
  }
  return count ? std::optional(values) : std::nullopt;
}

/// The values of one row's parts of a sum. None if they are unknown, or uneven.
std::optional<Progression> progressionOf(Terms &terms, const Linear &row) {
  const bool isSingle = row.parts.size() == 1;
  const Term term = isSingle ? row.parts[0].term : terms.sum(row);
  const Node &node = terms[term];
  Progression found{node.range.low, 1, node.range.size() - 1};
  if (node.op != Node::Variable) {
    const std::optional<std::set<int64_t>> values = valuesOf(terms, term);
    if (!values || node.mayWrap)
      return std::nullopt;
    found = {*values->begin(), 1, Wide(values->size()) - 1};
    found.stride = found.steps == 0 ? 1 : *std::next(values->begin()) - found.low;
    for (Wide step = 0; const int64_t value : *values)
      if (value != found.low + step++ * found.stride)
        return std::nullopt;
  }
  const Wide factor = isSingle ? row.parts[0].factor : 1;
  return Progression{factor * (factor < 0 ? found.low + found.steps * found.stride : found.low),
                     (factor < 0 ? -factor : factor) * found.stride, found.steps};
}

/// A term over one new variable, with the values of a sum that does not wrap. Or none.
Term asOneVariable(Terms &terms, const Node &sum, const std::set<Term> &variables) {
  const std::vector<Linear> forms = rowsOfSum(terms, sum.parts, variables);
  if (forms.size() < 2)
    return {};
  std::vector<Progression> rows;
  for (const Linear &row : forms) {
    const std::optional<Progression> values = progressionOf(terms, row);
    if (!values)
      return {};
    rows.push_back(*values);
  }
  std::ranges::sort(rows, {}, &Progression::stride);
  Progression total{sum.constant};
  for (const Progression &row : rows) {
    total.stride = total.steps == 0 ? row.stride : total.stride;
    // The sums so far must fill each gap between two values of this row.
    if (row.steps > 0 &&
        (row.stride % total.stride != 0 || row.stride / total.stride > total.steps + 1))
      return {};
    total.low += row.low;
    total.steps += row.steps * (row.stride / total.stride);
  }
  if (total.steps * total.stride > INT64_MAX)
    return {};
  const Term step = terms.variable({0, int64_t(total.steps)});
  return terms.sum({int64_t(total.low), {{step, int64_t(total.stride)}}});
}

} // namespace

TermList withoutFreeSums(Terms &terms, const TermList &view) {
  constexpr size_t mostSums = 64;
  const Cone whole(terms, view);
  Substitution replaced;
  size_t tried = 0;
  for (size_t i = whole.size(); i-- > 0 && tried < mostSums;) {
    const Term sum = whole.order()[i];
    if (terms[sum].op != Node::Sum || terms[sum].mayWrap || terms[sum].parts.size() < 2)
      continue;
    ++tried;
    const TermList own = Cone(terms, std::span(&sum, 1)).variables();
    const Cone rest(terms, view, [&](Term each) { return each == sum; });
    if (std::ranges::none_of(own, [&](Term each) { return rest.contains(each); }))
      if (const Term simple = asOneVariable(terms, terms[sum], {own.begin(), own.end()}))
        replaced[sum.index] = simple;
  }
  return replaced.empty() ? view : whole.substitute(replaced);
}

} // namespace sintegrity::verify
