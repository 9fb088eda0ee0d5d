#include "coq_text.h"

#include "sintegrity/support/budget.h"
#include "sintegrity/support/limits.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"

#include <fmt/format.h>

namespace sintegrity::certify {
namespace {

constexpr size_t longestInlineTerm = 400;
constexpr size_t longestInlineList = 64;

std::string instructionInCoq(const Instruction &each, const LinkedInstruction &linked,
                             CoqText &out) {
  std::string registers;
  for (const RegisterId id : {each.target, each.left, each.right})
    registers += id ? fmt::format(" {}", numberOf(id)) : "";
  switch (each.op) {
  case Instruction::Constant: return fmt::format("Op.const{} {}", registers, number(each.constant));
  case Instruction::Literal: {
    std::vector<std::string> words;
    words.reserve(linked.words);
    for (const int64_t word : std::span(linked.literal, linked.words))
      words.push_back(std::to_string(word));
    return fmt::format("Op.literal{} {}", registers, out.list(words));
  }
  case Instruction::Clear: return fmt::format("Op.clear{} {}", registers, linked.length);
  case Instruction::LoadAt:
    return fmt::format("Op.load_at {} {}{}", linked.words, linked.constant, registers);
  case Instruction::StoreAt: return fmt::format("Op.store_at {}{}", linked.constant, registers);
  case Instruction::Load:
  case Instruction::Store:
    return fmt::format("Op.{} {} {}{}", each.description().name, linked.words, linked.length,
                       registers);
  case Instruction::Break: return "Op.break";
  case Instruction::Return: return "Op.leave_function";
  default: return fmt::format("Op.{}{}", each.description().name, registers);
  }
}

/// What comes before the list of the instructions in a bracket.
std::string openingOf(const Instruction &each) {
  if (each.op == Instruction::For)
    return fmt::format("Op.count_up {} {}", numberOf(each.target), numberOf(each.left));
  return each.op == Instruction::If ? fmt::format("Op.test {}", numberOf(each.left))
                                    : fmt::format("Op.{}", each.description().name);
}

} // namespace

void CoqText::add(std::string_view lines) {
  text_ += lines;
  if (text_.size() > limits::certifiedBytes)
    throw PastLimit{
        fmt::format("{} MB for the core in a certificate", limits::certifiedBytes >> 20U)};
}

std::string CoqText::define(std::string_view prefix, const std::string &term) {
  const auto [entry, isNew] = names_.try_emplace(term, fmt::format("{}_{}", prefix, names_.size()));
  if (isNew)
    add(fmt::format("Definition {} := {}.\n", entry->second, term));
  return entry->second;
}

std::string CoqText::argument(const std::string &term) {
  return term.size() > longestInlineTerm ? define("part", term) : "(" + term + ")";
}

std::string CoqText::list(const std::vector<std::string> &items) {
  if (items.size() <= longestInlineList) {
    const std::string text = "[" + joined(items, "; ") + "]";
    return text.size() > longestInlineTerm ? define("part", text) : text;
  }
  std::vector<std::string> pieces;
  for (auto first = items.begin(); first != items.end();) {
    const auto last = first + std::min<ptrdiff_t>(longestInlineList, items.end() - first);
    pieces.push_back(list({first, last}));
    first = last;
  }
  return argument("concat " + list(pieces));
}

std::string number(int64_t value) {
  return value < 0 ? fmt::format("({})", value) : std::to_string(value);
}

int64_t tagValue(const Names &names, Name tag) {
  const Value value = Value::of(tag, names);
  if (!value.name)
    return value.number;
  return names[tag] == "false" ? -1 : names[tag] == "true" ? -2 : -3 - int64_t{tag.index};
}

std::string commentText(std::string_view text) {
  std::string safe;
  for (const char byte : printable(text)) {
    // Coq reads strings and nested comments inside a comment.
    if (!safe.empty() &&
        ((safe.back() == '(' && byte == '*') || (safe.back() == '*' && byte == ')')))
      safe += ' ';
    safe += byte == '"' ? '\'' : byte;
  }
  return safe;
}

std::string rangesOf(const DataType &type, const Sorts &sorts) {
  const std::span<const DataType> leaves = type.leaves.empty() ? std::span(&type, 1) : type.leaves;
  return "[" +
         joined(leaves, "; ",
                [&](const DataType &leaf) {
                  return fmt::format("({}, {}, {})", sorts[leaf.sort].words, leaf.low, leaf.high);
                }) +
         "]";
}

std::string codeInCoq(std::span<const Instruction> code, std::span<const LinkedInstruction> linked,
                      CoqText &out) {
  struct Bracket {
    Instruction::Op op = Instruction::End;
    std::string opening{};
    std::vector<std::string> items{};
  };
  std::vector<Bracket> open(1);
  for (size_t pc = 0; pc < code.size(); ++pc) {
    const Instruction &each = code[pc];
    if (each.op == Instruction::Else) {
      open.back() = {each.op, open.back().opening + " " + out.list(open.back().items)};
    } else if (each.opens()) {
      open.push_back({each.op, openingOf(each)});
    } else if (each.closes()) {
      const Bracket closed = std::move(open.back());
      open.pop_back();
      open.back().items.push_back(fmt::format("{} {}{}", closed.opening, out.list(closed.items),
                                              closed.op == Instruction::If ? " []" : ""));
    } else {
      open.back().items.push_back(instructionInCoq(each, linked[pc], out));
    }
  }
  assert(open.size() == 1);
  return out.list(open.back().items);
}

} // namespace sintegrity::certify
