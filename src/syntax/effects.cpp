#include "effects.h"

#include "lowering.h"

namespace sintegrity {
namespace {

using Effects = std::vector<const Grammar::OperandContext *>;

void addEffects(const Grammar::ExprContext *tree, Effects &found);

void addEffects(const Grammar::OperandContext &tree, Effects &found) {
  if (tree.channel || (tree.range && !effectsIn(tree.elements[0]).empty())) {
    found.push_back(&tree);
  } else if (tree.range) {
    addEffects(tree.range->first, found);
    addEffects(tree.range->high, found);
  } else {
    addEffects(tree.inner, found);
    for (const Grammar::ExprContext *part : tree.id ? tree.arguments : tree.elements)
      addEffects(part, found);
  }
  for (const Grammar::SuffixContext *suffix : tree.suffixes)
    if (suffix->index != memberOf(tree))
      addEffects(suffix->index, found);
}

void addEffects(const Grammar::ExprContext *tree, Effects &found) {
  for (size_t i = 0; tree && i < tree->operands.size(); ++i) {
    if (const size_t sign = i > 0 ? tree->operators[i - 1]->start->getType() : 0;
        sign == Grammar::AND || sign == Grammar::OR || sign == Grammar::QUESTION)
      return;
    addEffects(*tree->operands[i], found);
  }
}

} // namespace

Effects effectsIn(const Grammar::ExprContext *tree) {
  Effects found;
  addEffects(tree, found);
  return found;
}

const Grammar::OperandContext *soleEffect(const Grammar::ExprContext &tree) {
  const Grammar::OperandContext &first = *tree.operands[0];
  const size_t ownSuffixes = memberOf(first) && !first.released ? 1 : 0;
  return tree.operators.empty() && first.channel && first.prefixes.empty() &&
                 first.suffixes.size() == ownSuffixes
             ? &first
             : nullptr;
}

} // namespace sintegrity
