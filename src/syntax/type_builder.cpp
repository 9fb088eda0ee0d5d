// Lowers types.
#include "lowering.h"

namespace sintegrity {
namespace {

IdRange<ast::OptionId> optionsOf(const Lowering &lowering, const Grammar::SimpleContext &tree) {
  size_t count = 0;
  for (const Grammar::ChoiceContext *choice : tree.choices)
    count += choice->tags.size();
  const IdRange<ast::OptionId> options = lowering.program.options.extend(count);
  size_t filled = 0;
  for (const Grammar::ChoiceContext *choice : tree.choices) {
    if (choice->tags.size() > 1)
      lowering.shorthand(spanOf(choice->tags[1]), "this tag shares its type");
    const uint32_t first = filled;
    for (const Grammar::TagContext *tag : choice->tags)
      lowering.program.options[options[filled++]] = {lowering.word(tag), {}};
    const ast::TypeId next = lowering.type(*choice->next);
    for (size_t i = first; i < filled; ++i)
      lowering.program.options[options[i]].next = next;
  }
  return options;
}

ast::TypeId simpleType(const Lowering &lowering, const Grammar::SimpleContext &tree) {
  if (tree.inner)
    return lowering.type(*tree.inner);
  ast::Type simple{.span = spanOf(&tree)};
  const size_t first = tree.start->getType();
  if (!tree.choices.empty()) {
    simple.kind = first == Grammar::PLUS ? ast::Type::Plus : ast::Type::With;
    simple.options = optionsOf(lowering, tree);
  } else if (first != Grammar::ONE && first != Grammar::UNIT) {
    simple.kind = ast::Type::Named;
    simple.definition = lowering.ref<ast::TypeDefId>(&tree);
    simple.arguments = lowering.typeArguments(tree.given);
  }
  return lowering.program.types.add(simple);
}

} // namespace

ast::TypeId Lowering::type(const Grammar::TypeContext &tree) const {
  const auto infix = [&](ast::Type::Kind kind, ast::TypeId payload, ast::TypeId next,
                         uint32_t begin) {
    program.typeArguments.add(payload);
    program.typeArguments.add(next);
    return program.types.add(
        {.kind = kind,
         .span = {begin, spanOf(&tree).end},
         .arguments = program.typeArguments.since(program.typeArguments.size() - 2)});
  };
  ast::TypeId next;
  auto release = tree.releases.rbegin();
  for (size_t i = tree.operands.size(); i-- > 0;) {
    const ast::TypeId operand = simpleType(*this, *tree.operands[i]);
    next = !next ? operand
                 : infix(tree.signs[i]->getType() == Grammar::TENSOR ? ast::Type::Tensor
                                                                     : ast::Type::Lolli,
                         operand, next, spanOf(tree.operands[i]).begin);
    const uint32_t from = i == 0 ? 0 : spanOf(tree.signs[i - 1]).end;
    for (; release != tree.releases.rend() && spanOf(*release).begin >= from; ++release) {
      shorthand(spanOf(*release), "this declassifies");
      next = infix(ast::Type::Declassify, namedType((*release)->payload), next,
                   spanOf(*release).begin);
    }
  }
  return next;
}

ast::TypeId Lowering::namedType(const Grammar::NameContext *name) const {
  return program.types.add(
      {.kind = ast::Type::Named, .span = spanOf(name), .definition = ref<ast::TypeDefId>(name)});
}

IdRange<ast::TypeArgumentId>
Lowering::typeArguments(const Grammar::TypeArgumentsContext *tree) const {
  if (!tree)
    return {};
  shorthand(spanOf(tree), "these are type arguments");
  const IdRange<ast::TypeArgumentId> arguments = program.typeArguments.extend(tree->types.size());
  for (size_t i = 0; i < arguments.size(); ++i) {
    const ast::TypeId argument = type(*tree->types[i]);
    program.typeArguments[arguments[i]] = argument;
  }
  return arguments;
}

} // namespace sintegrity
