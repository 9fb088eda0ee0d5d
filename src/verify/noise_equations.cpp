#include "noise_equations.h"

namespace sintegrity::verify {

using symbolic::Wide;

namespace {

int64_t residueOf(Wide value, int64_t modulus) {
  return int64_t((value % modulus + modulus) % modulus);
}

} // namespace

std::optional<NoiseEquations> NoiseEquations::of(Terms &terms, const TermList &rows) {
  const Cone cone(terms, rows);
  std::set<int64_t> moduli;
  for (const Term term : cone.order())
    if (const Node &node = terms[term]; node.op == Node::Residue)
      moduli.insert(node.modulus);
    else if (node.op != Node::Constant && node.op != Node::Variable)
      return std::nullopt;
  if (moduli.size() != 1)
    return std::nullopt;
  NoiseEquations made(terms, *moduli.begin());
  made.coins = cone.variables();
  const auto isFair = [&](Term coin) { return terms[coin].range.size() % made.modulus_ == 0; };
  const auto showsMore = [&](Term row) {
    return terms[row].op == Node::Variable &&
           !symbolic::Interval{0, made.modulus_ - 1}.contains(terms[row].range);
  };
  if (std::ranges::all_of(made.coins, isFair) || std::ranges::any_of(rows, showsMore))
    return std::nullopt;

  Substitution residues;
  for (const Term coin : made.coins)
    made.residues_.push_back(residues[coin.index] = terms.variable({0, made.modulus_ - 1}));
  made.unmasked_ = made.rows_ = cone.substitute(residues);
  std::set<Term> noise(made.residues_.begin(), made.residues_.end());
  made.changes_ = unmask(terms, made.unmasked_, noise);
  for (const Term row : made.unmasked_)
    noise.erase(row);
  return noise.empty() ? std::optional(std::move(made)) : std::nullopt;
}

std::optional<std::vector<int64_t>>
NoiseEquations::offsets(const std::vector<int64_t> &view) const {
  Terms &terms = *terms_;
  Assignment solution;
  for (size_t i = 0; i < view.size(); ++i)
    if (const Node &row = terms[unmasked_[i]]; row.op == Node::Variable)
      solution.set(row, row.range.clamp(view[i]));
  undo(terms, changes_, solution);
  if (evaluate(terms, rows_, solution) != view)
    return std::nullopt;
  std::vector<int64_t> found(coins.size());
  for (size_t i = 0; i < coins.size(); ++i)
    found[i] =
        residueOf(Wide{solution.of(terms[residues_[i]])} - terms[coins[i]].range.low, modulus_);
  return found;
}

std::vector<Wide> NoiseEquations::counts(const std::vector<int64_t> &view) const {
  std::vector<Wide> found(coins.size());
  const auto first = offsets(view);
  for (size_t i = 0; first && i < coins.size(); ++i)
    found[i] = ((*terms_)[coins[i]].range.size() - (*first)[i] + modulus_ - 1) / modulus_;
  return found;
}

bool NoiseEquations::solve(const std::vector<int64_t> &view, Assignment &noise) const {
  const auto first = offsets(view);
  Assignment solved = noise;
  for (size_t i = 0; first && i < coins.size(); ++i) {
    const Node &coin = (*terms_)[coins[i]];
    if ((*first)[i] >= coin.range.size())
      return false;
    solved.set(coin, coin.range.low + (*first)[i]);
  }
  noise = std::move(solved);
  return first.has_value();
}

std::vector<int64_t> NoiseEquations::viewPast(size_t coin, const Assignment &noise) const {
  Terms &terms = *terms_;
  Assignment residues;
  for (size_t i = 0; i < coins.size(); ++i) {
    const Node &each = terms[coins[i]];
    residues.set(terms[residues_[i]],
                 residueOf(i == coin ? Wide{each.range.high} + 1 : noise.of(each), modulus_));
  }
  return evaluate(terms, rows_, residues);
}

} // namespace sintegrity::verify
