#include "code_printer.h"

namespace sintegrity {

std::string CodePrinter::nameOf(RegisterId id) {
  std::string &name = variables_[id];
  const Name written = registers_[id].name;
  return name.empty() ? name = names_.take(written ? program_.names[written] : "t") : name;
}

/// `[3][0]` is 3 as data, where `3` would be known.
std::string CodePrinter::constant(SortId sort, int64_t word) {
  const Sorts &sorts = program_.data.sorts;
  std::string text = word == INT64_MIN
                         ? fmt::format("{} - 1", word + 1)
                         : sorts.spell(sorts[sort].holdsBools ? Sorts::boolean : Sorts::number,
                                       std::span(&word, 1));
  if (!sorts[sort].element)
    return "[" + text + "][0]";
  std::vector<uint32_t> lengths;
  for (; sorts[sort].element; sort = sorts[sort].element)
    lengths.push_back(sorts[sort].length);
  for (auto length = lengths.rbegin(); length != lengths.rend(); ++length)
    text = fmt::format("[{} for i in 1..{}]", text, *length);
  return text;
}

std::string CodePrinter::value(const Instruction &at) {
  using enum Instruction::Op;
  const SortId sort = registers_[at.target].sort;
  if (at.op == Constant || at.op == Clear)
    return constant(sort, at.constant);
  static const std::map<Instruction::Op, std::string_view> forms{
      {Copy, "{}"},           {Not, "!{}"},
      {Add, "{} + {}"},       {Subtract, "{} - {}"},
      {Multiply, "{} * {}"},  {Divide, "{} / {}"},
      {Remainder, "{} % {}"}, {Xor, "{} ^ {}"},
      {Same, "{} == {}"},     {Different, "{} != {}"},
      {Less, "{} < {}"},      {AtMost, "{} <= {}"},
      {Min, "min({}, {})"},   {Max, "max({}, {})"},
      {Sum, "sum({})"},       {Least, "min({})"},
      {Greatest, "max({})"},  {Load, "{}[{}]"},
      {LoadAt, "{}[{}]"}};
  const bool foldsBools = sort == Sorts::boolean && (at.op == Least || at.op == Greatest);
  const std::string left = nameOf(at.left);

  return fmt::format(fmt::runtime(!foldsBools      ? forms.at(at.op)
                                  : at.op == Least ? "all({})"
                                                   : "any({})"),
                     left, at.right ? nameOf(at.right) : std::to_string(at.constant));
}

std::vector<CodePrinter::Line> CodePrinter::print(std::span<const Instruction> code) {
  using enum Instruction::Op;
  std::vector<Line> lines;
  size_t depth = 0;
  for (const Instruction &at : code) {
    switch (at.op) {
    case If: lines.push_back({depth++, "if " + nameOf(at.left) + " {"}); break;
    case Else: lines.push_back({depth - 1, "} else {"}); break;
    case Block: lines.push_back({depth++, "for " + names_.take("once") + " in 1..1 {"}); break;
    case For: {
      const std::string counter = nameOf(at.target);
      const std::string round = names_.take("round");
      lines.push_back(
          {depth++, fmt::format("for {} in {}..{} {{", round, counter, nameOf(at.left))});
      lines.push_back({depth, fmt::format("{} = {};", counter, round)});
      break;
    }
    case Next:
    case End: lines.push_back({--depth, "};"}); break;
    // Under a condition that always holds, so that no step after it is called unreachable.
    case Break: lines.push_back({depth, "if true { break };"}); break;
    default:
      const std::string right =
          at.description().effect == Instruction::Writes ? value(at) : nameOf(at.left);
      const std::string index = at.op == Store     ? "[" + nameOf(at.right) + "]"
                                : at.op == StoreAt ? fmt::format("[{}]", at.constant)
                                                   : "";
      lines.push_back({depth, fmt::format("{}{} = {};", nameOf(at.target), index, right)});
    }
  }
  return lines;
}

} // namespace sintegrity
