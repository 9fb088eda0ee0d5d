#include "sintegrity/values/operators.h"

#include "sintegrity/core/arithmetic.h"
#include "sintegrity/support/text.h"
#include "sintegrity/values/data_text.h"

namespace sintegrity {
namespace {

using ast::Builtin;
using ast::Operation;

Operand known(Value value, Span span) { return {.known = value, .span = span}; }

} // namespace

Operand Operators::overflow(Span span) {
  return in_.fail(code::badExpression, span, "is beyond 64 bits",
                  "keep numbers small, for example with '%'");
}

Operand Operators::truth(const Operand &operand) {
  if (in_.sortOf(operand) == Sorts::boolean)
    return operand;
  return in_.fail(
      operand.isData() ? code::wrongSort : code::badExpression, operand.span,
      fmt::format("is {}, but 'true' or 'false' is needed",
                  operand.isData() ? in_.describe(operand) : operand.known.spell(in_.names)),
      operand.isData() && operand.sort != Sorts::number
          ? "'any' and 'all' make one bool of an array of them"
          : "compare it with something, as in 'n != 0'");
}

Operand Operators::number(const Operand &operand) {
  if (in_.sortOf(operand) == Sorts::number)
    return operand;
  if (operand.isData())
    return in_.fail(
        code::wrongSort, operand.span,
        fmt::format("is {}, but a number is needed", in_.describe(operand)),
        operand.sort == Sorts::boolean
            ? "'b ? 1 : 0' makes a number of a bool, and '!=' is the exclusive or of bools"
            : "pick an element, as in 'a[0]', or use 'sum', 'min' or 'max'");
  if (isNumeral(in_.names[operand.known.name]))
    return overflow(operand.span);
  return in_.fail(
      code::badExpression, operand.span,
      fmt::format("is the name '{}', but a number is needed", in_.names[operand.known.name]),
      "names have no order and no arithmetic: only '==' and '!=' compare them");
}

Operand Operators::array(const Operand &operand) {
  if (operand.isData() && in_.sorts[operand.sort].element)
    return operand;
  return in_.fail(code::wrongSort, operand.span,
                  fmt::format("is {}, but an array is needed", in_.describe(operand)),
                  "an array is written '[1, 2, 3]' or '[0 for i in 1..n]', and a range '0..n'");
}

Operand Operators::storable(const Operand &operand) {
  if (in_.sortOf(operand))
    return operand;
  if (isNumeral(in_.names[operand.known.name]))
    return overflow(operand.span);
  return in_.fail(
      code::wrongSort, operand.span,
      fmt::format("is {}, which cannot be data", in_.describe(operand)),
      "only numbers, bools, arrays and records are data; use a number here, or choose the name "
      "in an 'if' that also sends it");
}

bool Operators::agree(SortId first, const Operand &second, std::string_view role) {
  if (in_.sortOf(storable(second)) != first && !in_.fault)
    in_.fail(code::wrongSort, second.span,
             fmt::format("is {}, but {} is {}", in_.describe(second), role,
                         describeSort(in_.sorts, first)),
             "the two must have one sort");
  return !in_.fault;
}

Operand Operators::emit(Instruction::Op op, const Operand &left, const Operand &right, SortId sort,
                        Span span) {
  const Instruction instruction{
      .op = op, .left = in_.registerOf(left), .right = in_.registerOf(right), .span = span};
  return in_.compute(instruction, sort);
}

Operand Operators::negation(const Operand &operand, Span span) {
  if (!truth(operand).isData())
    return known(in_.boolean(operand.known == in_.boolean(false)), span);
  return in_.compute({.op = Instruction::Not, .left = operand.location, .span = span},
                     Sorts::boolean);
}

Operand Operators::sameRecords(const Operand &left, const Operand &right, Span span) {
  Instruction compare{Instruction::Same,
                      in_.assembler.temporary(Sorts::boolean),
                      left.location,
                      right.location,
                      0,
                      span};
  in_.assembler.emit(compare);
  for (size_t leaf = 1; leaf < in_.sorts[left.sort].leaves.size(); ++leaf) {
    compare.left = compare.left.next();
    compare.right = compare.right.next();
    in_.assembler.emit({.op = Instruction::If, .left = compare.target});
    in_.assembler.emit(compare);
    in_.assembler.emit({Instruction::End});
  }
  return {{}, Sorts::boolean, compare.target, span};
}

Operand Operators::equality(bool wantsSame, const Operand &left, const Operand &right, Span span) {
  if (left.known.name && right.sort == Sorts::tag)
    return equality(wantsSame, right, left, span);
  if (left.sort == Sorts::tag && right.known.name)
    return equality(
        wantsSame, left,
        in_.compute({.op = Instruction::Constant, .constant = right.known.name.index}, Sorts::tag),
        span);
  if (left.isData() || right.isData()) {
    if (!(left.isData() ? agree(left.sort, right, "the other side")
                        : agree(right.sort, left, "the other side")))
      return {};
    if (left.isData() && in_.sorts[left.sort].hasRecords())
      return wantsSame ? sameRecords(left, right, span)
                       : negation(sameRecords(left, right, span), span);
    return emit(wantsSame ? Instruction::Same : Instruction::Different, left, right, Sorts::boolean,
                span);
  }
  const auto isNumber = [&](const Value &value) {
    return !value.name || isNumeral(in_.names[value.name]);
  };
  if (isNumber(left.known) != isNumber(right.known))
    return in_.fail(code::badExpression, span,
                    fmt::format("compares {} with {}: a number and a name",
                                left.known.spell(in_.names), right.known.spell(in_.names)),
                    "'==' and '!=' take two numbers, or two names");
  return known(in_.boolean((left.known == right.known) == wantsSame), span);
}

Operand Operators::arithmetic(Operation::Kind kind, const Operand &left, const Operand &right,
                              Span span) {
  using namespace sintegrity::arithmetic;
  struct Row {
    Operation::Kind kind;
    Instruction::Op op;
    Result (*compute)(int64_t, int64_t);
  };

  static constexpr std::array<Row, 6> rows{
      {{Operation::Multiply, Instruction::Multiply, multiply},
       {Operation::Divide, Instruction::Divide, divide},
       {Operation::Remainder, Instruction::Remainder, sintegrity::arithmetic::remainder},
       {Operation::Add, Instruction::Add, add},
       {Operation::Subtract, Instruction::Subtract, subtract},
       {Operation::Xor, Instruction::Xor, [](int64_t a, int64_t b) { return Result{a ^ b}; }}}};
  const Row row = *std::ranges::find(rows, kind, &Row::kind);
  if ((kind == Operation::Divide || kind == Operation::Remainder) && !right.isData() &&
      right.known.number == 0)
    return in_.fail(code::badExpression, span, "divides by zero",
                    "each copy knows its values, so an 'if' can rule this one out");
  if (left.isData() || right.isData())
    return emit(row.op, left, right, Sorts::number, span);
  const Result result = row.compute(left.known.number, right.known.number);
  return result.inexact ? overflow(span) : known({{}, result.value}, span);
}

Operand Operators::binary(Operation::Kind kind, const Operand &left, const Operand &right,
                          Span span) {
  if (kind == Operation::Same || kind == Operation::Different)
    return equality(kind == Operation::Same, left, right, span);
  number(left);
  number(right);
  if (in_.fault)
    return {};
  const bool isStrict = kind == Operation::Less || kind == Operation::Greater;
  const bool ascends = kind == Operation::Less || kind == Operation::AtMost;
  if (!isStrict && !ascends && kind != Operation::AtLeast)
    return arithmetic(kind, left, right, span);
  const Operand &low = ascends ? left : right;
  const Operand &high = ascends ? right : left;
  if (low.isData() || high.isData())
    return emit(isStrict ? Instruction::Less : Instruction::AtMost, low, high, Sorts::boolean,
                span);
  return known(in_.boolean(isStrict ? low.known.number < high.known.number
                                    : low.known.number <= high.known.number),
               span);
}

std::pair<Operand, Operand> Operators::advance(const Operand &low, const Operand &high, Span span) {
  const Operand one = known({{}, 1}, span);
  const Operand goesOn = binary(Operation::Less, low, high, span);
  in_.assembler.emit({.op = Instruction::If, .left = goesOn.location});
  in_.store(binary(Operation::Add, low, one, span), low.location);
  in_.assembler.emit({Instruction::Else});
  in_.store(one, low.location);
  in_.store(known({}, span), high.location);
  in_.assembler.emit({Instruction::End});
  return {{{}, low.sort, low.location, span}, {{}, high.sort, high.location, span}};
}

Operand Operators::fold(Builtin function, const Operand &array, Span span) {
  const Sort sort = in_.sorts[array.sort];
  if (function == Builtin::Len)
    return known({{}, sort.length}, span);
  const SortId result =
      function == Builtin::Any || function == Builtin::All ? Sorts::boolean : Sorts::number;
  if (sort.element != result && !(function == Builtin::Sum && sort.element == Sorts::boolean))
    return in_.fail(code::wrongSort, array.span,
                    fmt::format("is {}, but '{}' takes {}", in_.describe(array),
                                ast::builtinNames[size_t(function)],
                                result == Sorts::boolean ? "bools" : "numbers"),
                    "make an array of those, as in '[x > 0 for x in xs]'");
  const Instruction::Op op = function == Builtin::Sum ? Instruction::Sum
                             : function == Builtin::Min || function == Builtin::All
                                 ? Instruction::Least
                                 : Instruction::Greatest;
  return in_.compute({.op = op, .left = array.location, .span = span}, result);
}

Operand Operators::builtin(Builtin function, std::span<const Operand> arguments, Span span) {
  if (function != Builtin::Min && function != Builtin::Max && arguments.size() > 1) {
    const Operand all = arrayOf(arguments, span);
    return in_.fault ? all : fold(function, all, span);
  }
  if (arguments.size() == 1)
    return array(arguments[0]).isData() ? fold(function, arguments[0], span) : Operand();
  Operand best = number(arguments[0]);
  for (const Operand &argument : arguments.subspan(1)) {
    const Operand next = number(argument);
    if (best.isData() || next.isData())
      best = emit(function == Builtin::Min ? Instruction::Min : Instruction::Max, best, next,
                  Sorts::number, span);
    else if ((next.known.number < best.known.number) == (function == Builtin::Min))
      best = next;
  }
  return best;
}

Operand Operators::arrayOf(std::span<const Operand> elements, Span span) {
  const SortId sort = in_.sorts.arrayOf(in_.sortOf(storable(elements[0])), elements.size());
  Operand all = in_.compute({.op = Instruction::Clear, .span = span}, sort);
  for (size_t i = 0; i < elements.size() && !in_.fault; ++i)
    all = store(all, known({{}, int64_t(i)}, span), elements[i], span);
  return all;
}

std::optional<Instruction> Operators::access(bool stores, const Operand &array,
                                             const Operand &index, Span span) {
  this->array(array);
  number(index);
  if (in_.fault)
    return std::nullopt;
  const Sort &sort = in_.sorts[array.sort];
  Instruction instruction{.span = span};
  if (index.isData()) {
    instruction.op = stores ? Instruction::Store : Instruction::Load;
    instruction.right = index.location;
    return instruction;
  }
  if (uint64_t(index.known.number) >= sort.length) {
    in_.fail(code::badExpression, index.span,
             fmt::format("index is {}, but the array has {}", index.known.number,
                         counted(sort.length, "element")),
             fmt::format("its indices go from 0 to {}", sort.length - 1));
    return std::nullopt;
  }
  instruction.op = stores ? Instruction::StoreAt : Instruction::LoadAt;
  instruction.constant = index.known.number;
  return instruction;
}

Operand Operators::recordOf(std::span<const Operand> keys, std::span<const Operand> fields,
                            Span span) {
  std::vector<Field> named;
  for (size_t i = 0; i < keys.size(); ++i)
    named.push_back({in_.names[keys[i].known.name], in_.sortOf(storable(fields[i]))});
  if (in_.fault)
    return {};
  const SortId sort = in_.sorts.recordOf(named);
  const Operand record{{}, sort, in_.assembler.temporary(sort), span};
  for (size_t i = 0; i < keys.size(); ++i)
    in_.store(fields[i], field(record, named[i].name, span).location);
  return record;
}

Operand Operators::field(const Operand &record, const std::string &name, Span span) {
  if (const Field *found = record.isData() ? in_.sorts[record.sort].field(name) : nullptr)
    return {{}, found->sort, RegisterId(record.location.index + found->leaf), span};
  const Sort &sort = in_.sorts[record.isData() ? record.sort : Sorts::number];
  std::vector<std::string> names;
  names.reserve(sort.fields.size());
  for (const Field &each : sort.fields)
    names.push_back(quote(each.name));
  return in_.fail(code::wrongSort, span,
                  fmt::format("asks {} for the field '{}'", in_.describe(record), name),
                  !names.empty() ? "it has " + alternatives(quote(name), names, "and")
                  : sort.hasRecords()
                      ? fmt::format("pick an element first, or write '[x.{} for x in ...]'", name)
                      : "only a record has fields, as in '{price: 3, paid: true}'");
}

Operand Operators::load(const Operand &array, const Operand &index, Span span) {
  // What a policy reads is a record where its parts differ in sort, with an index for each name.
  if (array.isData() && !index.isData() && !in_.sorts[array.sort].fields.empty() &&
      in_.sorts[array.sort].fields[0].name.starts_with('['))
    return field(array, "[" + index.known.spell(in_.names) + "]", span);
  std::optional<Instruction> instruction = access(false, array, index, span);
  if (!instruction)
    return {};
  instruction->left = array.location;
  const SortId element = in_.sorts[array.sort].element;
  // Of a constant, only the element need be copied.
  if (std::vector<Instruction> &code = in_.assembler.code;
      array.isFresh && !index.isData() && !code.empty() && code.back().op == Instruction::Literal &&
      code.back().target == array.location) {
    code.back().constant += index.known.number * in_.sorts[element].words;
    code.back().target = in_.assembler.temporary(element);
    return {{}, element, code.back().target, span, true};
  }
  return in_.compute(*instruction, element);
}

Operand Operators::store(Operand array, const Operand &index, const Operand &element, Span span) {
  std::optional<Instruction> instruction = access(true, array, index, span);
  if (!instruction || !agree(in_.sorts[array.sort].element, element, "an element of the array"))
    return {};
  const uint32_t temporaries = in_.assembler.temporaries;
  instruction->target = array.location;
  instruction->left = in_.registerOf(element);
  in_.assembler.emitForLeaves(*instruction, array.sort);
  in_.assembler.temporaries = temporaries;
  array.isFresh = false;
  return array;
}

} // namespace sintegrity
