#include "code_printer.h"
#include "sintegrity/support/text.h"
#include "sintegrity/values/data_text.h"

#include <set>

namespace sintegrity {

namespace {

/// The registers that the bracket at the start of some code writes before it reads them.
std::set<RegisterId> writtenFirstIn(std::span<const Instruction> code) {
  std::set<RegisterId> read;
  std::set<RegisterId> written;
  for (int depth = 0; const Instruction &at : code) {
    read.insert({at.left, at.right});
    if (at.target && !read.contains(at.target) && at.description().effect == Instruction::Writes)
      written.insert(at.target);
    if (depth += int(at.opens()) - int(at.closes()); depth == 0)
      break;
  }
  return written;
}

} // namespace

std::string CodePrinter::nameOf(RegisterId id) {
  std::string &name = variables_[id];
  const Name written = registers_[id].name;
  return name.empty() ? name = names_.take(written ? program_.names[written] : "t") : name;
}

/// `[3][0]` is 3 as data, where `3` would be known.
std::string CodePrinter::constant(SortId sort, int64_t word) {
  const Sorts &sorts = program_.data.sorts;
  if (sorts[sort].hasRecords() && sorts[sort].element)
    return fmt::format("[{} for i in 1..{}]", constant(sorts[sort].element, word),
                       sorts[sort].length);
  if (sorts[sort].hasRecords())
    return "{" +
           joined(sorts[sort].fields, ", ",
                  [&](const Field &each) { return each.name + ": " + constant(each.sort, word); }) +
           "}";
  std::string text = spellData(sorts, sorts[sort].holdsBools ? Sorts::boolean : Sorts::number,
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

/// The step that packs or unpacks one leaf of a record.
std::string CodePrinter::leaf(const Instruction &at) {
  const Sorts &sorts = program_.data.sorts;
  const bool loads = at.op == Instruction::LoadAt;
  std::string packed = nameOf(loads ? at.left : at.target);
  std::string plain = nameOf(loads ? at.target : at.left);
  std::vector<std::string> rounds;
  auto leaf = uint32_t(at.constant);
  for (SortId sort = registers_[loads ? at.left : at.target].sort; sorts[sort].hasRecords();) {
    if (sorts[sort].element) {
      const std::string index = names_.take("i");
      rounds.push_back(fmt::format("for {} in 0..{}", index, sorts[sort].length - 1));
      packed += "[" + index + "]";
      plain += loads ? "" : "[" + index + "]";
      sort = sorts[sort].element;
    } else {
      const Field &field = std::ranges::upper_bound(sorts[sort].fields, leaf, {}, &Field::leaf)[-1];
      packed += "." + field.name;
      leaf -= field.leaf;
      sort = field.sort;
    }
  }
  std::string text = loads ? packed : packed + " = " + plain;
  for (auto round = rounds.rbegin(); round != rounds.rend(); ++round)
    text = loads ? fmt::format("[{} {}]", text, *round) : fmt::format("{} {{ {} }}", *round, text);
  return (loads ? plain + " = " : "") + text + ";";
}

std::string CodePrinter::value(const Instruction &at) {
  using enum Instruction::Op;
  const SortId sort = registers_[at.target].sort;
  if (at.op == Constant || at.op == Clear)
    return constant(sort, at.constant);
  if (at.op == Literal) {
    const std::string text = spellData(program_.data.sorts, sort,
                                       std::span(program_.data.literals).subspan(at.constant));
    return program_.data.sorts[sort].element ? text : "[" + text + "][0]";
  }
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
  // A process has no `return`, so that sets a flag, and leaves one loop after another.
  std::vector<std::string> flags;
  std::vector<std::pair<Instruction::Op, size_t>> open;
  size_t returns = 0;
  for (const Instruction &at : code) {
    if (at.opens() && at.op != Else)
      open.emplace_back(at.op, returns);
    if ((at.op == LoadAt || at.op == StoreAt) &&
        program_.data.sorts[registers_[at.op == LoadAt ? at.left : at.target].sort].hasRecords()) {
      lines.push_back({depth, leaf(at)});
      continue;
    }
    switch (at.op) {
    case Return:
      ++returns;
      lines.push_back({depth, flags.back() + " = true; if true { break };"});
      break;
    case Function:
      lines.push_back({depth, flags.emplace_back(names_.take("returned")) + " = [false][0];"});
      for (const RegisterId id : writtenFirstIn(code.subspan(&at - code.data())))
        lines.push_back(
            {depth, fmt::format("{} = {};", nameOf(id), constant(registers_[id].sort, 0))});
      [[fallthrough]];
    case Block: lines.push_back({depth++, "for " + names_.take("once") + " in 1..1 {"}); break;
    case If: lines.push_back({depth++, "if " + nameOf(at.left) + " {"}); break;
    case Else: lines.push_back({depth - 1, "} else {"}); break;
    case For: {
      const std::string counter = nameOf(at.target);
      const std::string round = names_.take("round");
      lines.push_back(
          {depth++, fmt::format("for {} in {}..{} {{", round, counter, nameOf(at.left))});
      lines.push_back({depth, fmt::format("{} = {};", counter, round)});
      break;
    }
    case Next:
    case End:
      lines.push_back({--depth, "};"});
      if (open.back().first == Function) {
        flags.pop_back();
        returns = open.back().second;
      } else if (open.back().first != If && returns > open.back().second) {
        lines.push_back({depth, "if " + flags.back() + " { break };"});
      }
      open.pop_back();
      break;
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
