#include "sintegrity/values/constants.h"

#include "sintegrity/core/execution.h"
#include "sintegrity/support/text.h"
#include "sintegrity/values/data_text.h"
#include "sintegrity/values/pure_steps.h"

namespace sintegrity {

void Constants::report(const Fault &fault) {
  if (!fault.code)
    return;
  Diagnostic &error = diagnostics_.report(*fault.code, fault.span, "");
  error.message = fault.message;
  error.notes = fault.notes;
  error.help(fault.help);
}

template <class Result, class Work>
const Result *Constants::force(Lazy<Result> &lazy, const Definition &definition,
                               std::string_view kind, const Work &work) {
  if (lazy.isOpen) {
    diagnostics_
        .report(code::circularDefinition, definition.span, kind, ast_.spell(definition), "needs")
        .help("a constant may use later ones, but no chain of them may come back to it");
  } else if (!lazy.isDone && !definition.faulty) {
    lazy.isOpen = true;
    lazy = {false, true, work()};
  }
  return lazy.result ? &*lazy.result : nullptr;
}

const Literal *Constants::constant(ast::ConstantId id) {
  const ast::Constant &definition = ast_.constants[id];
  return force(constants_[id], definition, "constant",
               [&] { return evaluate(definition.value, {}); });
}

const Enumeration *Constants::membersOf(ast::TypeId type) {
  const ast::Type &named = ast_.types[type];
  if (ast_.namesEnum(type))
    return enumeration(named.definition.id);
  if (named.definition.id || named.parameter)
    diagnostics_
        .report(code::notAnEnum, named.span, ast_.spell(named.definition),
                ast_.namesData(type) ? "a data type"
                : named.parameter    ? "a type parameter"
                                     : "a protocol",
                "'in'")
        .help("name an enum, or write the bounds, as in 'i in 0..9'");
  return nullptr;
}

const Enumeration *Constants::enumeration(ast::TypeDefId id) {
  const ast::TypeDef &definition = ast_.typeDefs[id];
  return force(enums_[id], definition, "enum", [&] { return makeEnumeration(definition); });
}

std::optional<Enumeration> Constants::makeEnumeration(const ast::TypeDef &definition) {
  Enumeration made{definition};
  for (const ast::Tag &member : ast_.tags.slice(definition.members))
    made.listed.push_back(member.name);
  std::ranges::sort(made.sorted = made.listed);
  if (definition.kind == ast::TypeDef::Listed)
    return made;
  const ast::Type &range = ast_.types[definition.body];
  const std::optional<Value> low = known(range.low, {}, "a bound");
  const std::optional<Value> high = known(range.high, {}, "a bound");
  // Digits beyond 64 bits give an enum that is too large for `unfold`.
  if (low && high && high->name && isNumeral(ast_.names[high->name])) {
    made.high = INT64_MAX;
    return made;
  }
  if (!low || !high || !number(range.low, {}, "a bound") || !number(range.high, {}, "a bound"))
    return std::nullopt;
  made.low = low->number;
  made.high = high->number;
  if (made.low > made.high)
    diagnostics_.report(code::emptyEnum, range.span, ast_.spell(definition))
        .help("a range goes upwards, and includes both ends")
        .guess(range.low.size() + range.high.size() == 2
                   ? std::vector{fmt::format("{}..{}", made.high, made.low)}
                   : std::vector<std::string>());
  else if (made.low < 0)
    diagnostics_.report(code::badDataType, range.span, "an enum has no negative member")
        .help("declare it with 'data', or start it at 0");
  return 0 <= made.low && made.low <= made.high ? std::optional(made) : std::nullopt;
}

Operand Constants::read(const Ref<ast::LocalId> &name) {
  return compilations_.back()->fail(code::badExpression, name.span,
                                    "is not known, so no type can depend on it",
                                    "use a constant, or the variable of a 'for' with known bounds");
}

std::optional<Literal> Constants::evaluate(ast::Expr expr, const Indices &indices) {
  if (const ast::Operation &only = ast_.operations[expr[0]];
      expr.size() == 1 && only.kind == ast::Operation::Number)
    return Literal{Value::of(only.word.name, ast_.names)};
  Compilation compilation(ast_, ast_.names, data_.sorts, budget_);
  compilation.host = this;
  for (const auto &[local, value] : indices)
    compilation.frame().scope[local] = {{value}, Content::Bound};
  compilations_.push_back(&compilation);
  std::optional<Literal> result;
  try {
    if (compilations_.size() > limits::constantNesting)
      throw PastLimit{
          fmt::format("{} constants that each need a later one", limits::constantNesting),
          "define each constant before those that use it"};
    if (const Operand value = PureSteps(compilation).evaluator.evaluate(expr); compilation.fault)
      report(*compilation.fault);
    else
      result = value.isData() ? run(compilation, value) : Literal{value.known};
  } catch (const PastLimit &past) {
    diagnostics_.report(code::limitExceeded, ast_.spanOf(expr), past.limit)
        .help(past.help.empty() ? "this is evaluated as the program is checked; compute less here"
                                : past.help);
  }
  compilations_.pop_back();
  return result;
}

Literal Constants::run(Compilation &compilation, const Operand &value) {
  const Assembler &assembler = compilation.assembler;
  const FrameLayout layout(assembler.registers, data_.sorts);
  const std::vector<LinkedInstruction> code =
      link(assembler.code, assembler.registers, layout, data_);
  std::vector<int64_t> frame(layout.words);
  constexpr int64_t portion = 1'024;
  budget_.spend(frame.size());
  for (uint32_t pc = 0; pc < code.size();) {
    int64_t fuel = portion;
    pc = execute(code, pc, frame.data(), fuel, nullptr);
    budget_.spend(portion - fuel);
  }
  // The leaves lie in a row, as they do in a packed message.
  const auto first = frame.begin() + layout.addresses[value.location];
  if (value.sort == Sorts::number || value.sort == Sorts::boolean)
    return {value.sort == Sorts::number ? Value{{}, *first} : compilation.boolean(*first != 0)};
  const Literal literal{{}, value.sort, uint32_t(data_.literals.size())};
  budget_.spend(uint64_t{4} * data_.sorts[value.sort].words);
  data_.literals.insert(data_.literals.end(), first, first + data_.sorts[value.sort].words);
  return literal;
}

std::optional<Value> Constants::known(ast::Expr expr, const Indices &indices,
                                      std::string_view what) {
  const std::optional<Literal> literal = evaluate(expr, indices);
  if (literal && literal->sort)
    diagnostics_
        .report(code::wrongSort, ast_.spanOf(expr),
                fmt::format("this is {}, but {} must be known",
                            describeSort(data_.sorts, literal->sort), what))
        .help("give it a number");
  return literal && !literal->sort ? std::optional(literal->known) : std::nullopt;
}

std::optional<int64_t> Constants::number(ast::Expr expr, const Indices &indices,
                                         std::string_view what) {
  const std::optional<Value> value = known(expr, indices, what);
  if (value && value->name && isNumeral(ast_.names[value->name]))
    diagnostics_.report(code::badDataType, ast_.spanOf(expr), "this is beyond 64 bits")
        .help("'int' has all 64-bit numbers; for more, use an array");
  else if (value && value->name)
    diagnostics_
        .report(
            code::badExpression, ast_.spanOf(expr),
            fmt::format("this is the name '{}', but {} is a number", ast_.names[value->name], what))
        .help("give it a number");
  return value && !value->name ? std::optional(value->number) : std::nullopt;
}

std::optional<std::pair<int64_t, int64_t>> Constants::bounds(const ast::Type &type,
                                                             const Indices &indices) {
  const bool isArray = type.kind == ast::Type::Array;
  const std::optional<int64_t> low = isArray ? 1 : number(type.low, indices, "a bound");
  const std::optional<int64_t> high =
      low ? number(type.high, indices, isArray ? "a length" : "a bound") : low;
  if (!low || !high)
    return std::nullopt;
  if (*low <= *high)
    return std::pair(*low, *high);
  diagnostics_
      .report(code::badDataType, isArray ? ast_.spanOf(type.high) : type.span,
              isArray ? "this array has no element" : "this range is empty")
      .help(isArray ? "an array has at least one element"
                    : "a range goes upwards, and includes both ends");
  return std::nullopt;
}

std::vector<Value> Constants::members(const ast::Over &over, const Indices &indices,
                                      bool mayBeEmpty) {
  const ast::Loop &loop = ast_.loops[over.loop];
  Enumeration range;
  const Enumeration *all = loop.members ? membersOf(loop.members) : nullptr;
  if (!loop.array.empty()) {
    diagnostics_.report(code::wrongSort, ast_.spanOf(loop.array), "this is no enum, and no range")
        .help("name an enum, or write the bounds, as in 'i in 0..9'");
  } else if (!loop.members) {
    const std::optional<int64_t> low = number(loop.low, indices, "a bound");
    const std::optional<int64_t> high = number(loop.high, indices, "a bound");
    if (low && high && *low <= *high) {
      std::tie(range.low, range.high, all) = std::tuple(*low, *high, &range);
    } else if (low && high && !mayBeEmpty) {
      diagnostics_
          .report(code::badDataType, {ast_.spanOf(loop.low).begin, ast_.spanOf(loop.high).end},
                  "this family has no member")
          .help("a range goes upwards, and includes both ends");
    }
  }
  std::vector<Value> values;
  if (all && uint64_t(all->high) - uint64_t(all->low) >= limits::familyMembers)
    diagnostics_
        .report(code::limitExceeded, over.variable.span,
                fmt::format("{} members in a family", limits::familyMembers))
        .help("each member is a level or a channel of its own; for so many, send an index as data");
  else
    for (size_t i = 0; all && i < all->size(); ++i)
      values.push_back((*all)[i]);
  return values;
}

LevelId Constants::level(const Word &family, Value index, Span span) {
  const Name name = memberName(family.name, index);
  if (const auto found = ast_.levelNamed.find(name); found != ast_.levelNamed.end())
    return found->second;
  diagnostics_.report(code::unknownLevel, span, ast_.names[name])
      .help(fmt::format("a family of levels has just the members that the lattice declares, as in "
                        "'{}[i in 0..9] < (...)'",
                        ast_.spell(family)));
  return {};
}

} // namespace sintegrity
