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

ast::TypeId arrayType(const Lowering &lowering, const Grammar::ArrayTypeContext &tree) {
  ast::Program &program = lowering.program;
  lowering.shorthand(spanOf(&tree), "this is a data type");
  const ast::TypeArgumentId element = program.typeArguments.add(lowering.dataType(*tree.element));
  return program.types.add({.kind = ast::Type::Array,
                            .span = spanOf(&tree),
                            .arguments = {element.index, element.index + 1},
                            .high = lowering.formula(*tree.length)});
}

ast::TypeId recordType(const Lowering &lowering, const Grammar::RecordTypeContext &tree) {
  const IdRange<ast::OptionId> fields = lowering.program.options.extend(tree.fields.size());
  for (size_t i = 0; i < fields.size(); ++i) {
    const ast::TypeId type = lowering.dataType(*tree.types[i]);
    lowering.program.options[fields[i]] = {lowering.word(tree.fields[i]), type};
  }
  return lowering.program.types.add(
      {.kind = ast::Type::Record, .span = spanOf(&tree), .options = fields});
}

ast::TypeId simpleType(const Lowering &lowering, const Grammar::SimpleContext &tree) {
  if (tree.inner)
    return lowering.type(*tree.inner);
  if (tree.array)
    return arrayType(lowering, *tree.array);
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
  auto level = tree.levels.rbegin();
  auto release = tree.releases.rbegin();
  for (size_t i = tree.operands.size(); i-- > 0;) {
    const ast::TypeId operand = simpleType(*this, *tree.operands[i]);
    next = !next ? operand
                 : infix(tree.signs[i]->getType() == Grammar::TENSOR ? ast::Type::Tensor
                                                                     : ast::Type::Lolli,
                         operand, next, spanOf(tree.operands[i]).begin);
    if (level != tree.levels.rend() && i < tree.signs.size() &&
        spanOf(*level).begin >= spanOf(tree.operands[i]).end) {
      shorthand(spanOf(*level), "this message has a level");
      const TermId own = term(*(*level++)->value);
      program.types[next].level = own;
    }
    const uint32_t from = i == 0 ? 0 : spanOf(tree.signs[i - 1]).end;
    for (; release != tree.releases.rend() && spanOf(*release).begin >= from; ++release) {
      shorthand(spanOf(*release), "this declassifies");
      next = infix(ast::Type::Declassify,
                   (*release)->array ? arrayType(*this, *(*release)->array)
                                     : namedType((*release)->payload),
                   next, spanOf(*release).begin);
    }
  }
  return next;
}

ast::Expr Lowering::formula(const Grammar::ExprContext &tree) const {
  return program.formulas.emplace_back(expr(tree));
}

ast::TypeId Lowering::range(const Grammar::ExprContext &low,
                            const Grammar::ExprContext &high) const {
  return program.types.add({.kind = ast::Type::Range,
                            .span = {spanOf(&low).begin, spanOf(&high).end},
                            .low = formula(low),
                            .high = formula(high)});
}

ast::TypeId Lowering::dataType(const Grammar::DataTypeContext &tree) const {
  if (tree.array || tree.record)
    return tree.array ? arrayType(*this, *tree.array) : recordType(*this, *tree.record);
  if (tree.high)
    return range(*tree.low, *tree.high);
  if (const Grammar::NameContext *name = tree.low->operands[0]->id;
      name && spanOf(name) == spanOf(&tree))
    return namedType(name);
  diagnostics.report(code::syntaxError, spanOf(&tree), "a data type", source.quoted(spanOf(&tree)))
      .help("a data type is a range '0..9', a name, an array '[TYPE; 4]' or a record '{a: TYPE}'");
  return range(*tree.low, *tree.low);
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
