#include "sintegrity/core/execution.h"

#include "sintegrity/core/arithmetic.h"

#include <algorithm>
#include <utility>

namespace sintegrity {

FrameLayout::FrameLayout(const Registers &registers, const Sorts &sorts) {
  for (const Register &each : registers)
    addresses.add(std::exchange(words, words + sorts[each.sort].words));
}

namespace {

void addJumps(std::span<LinkedInstruction> code) {
  struct Open {
    uint32_t start;
    std::vector<uint32_t> breaks;
  };
  std::vector<Open> open;
  for (uint32_t pc = 0; pc < code.size(); ++pc) {
    const Instruction::Op op = code[pc].op;
    if (op == Instruction::Break || op == Instruction::Return)
      std::find_if(open.rbegin(), open.rend(), [&](const Open &each) {
        const Instruction::Op opener = code[each.start].op;
        return op == Instruction::Return
                   ? opener == Instruction::Function
                   : opener == Instruction::Block || opener == Instruction::For;
      })->breaks.push_back(pc);
    if (Instruction{op}.closes()) {
      if (op == Instruction::Next) {
        code[pc].target = code[open.back().start].target;
        code[pc].left = code[open.back().start].left;
      }
      code[open.back().start].jump = pc + 1;
      code[pc].jump = open.back().start + 1;
      for (const uint32_t each : open.back().breaks)
        code[each].jump = pc + 1;
      open.pop_back();
    }
    if (Instruction{op}.opens())
      open.push_back({pc, {}});
  }
  assert(open.empty());
}

[[gnu::noinline]] void warn(std::set<Wrap> *wraps, const LinkedInstruction &at, Wrap::Kind kind) {
  if (wraps)
    wraps->insert({at.span.begin, at.span.end, kind});
}

int64_t checked(arithmetic::Result result, const LinkedInstruction &at, int64_t right,
                std::set<Wrap> *wraps) {
  if (result.inexact) [[unlikely]]
    warn(wraps, at, right == 0 ? Wrap::DivisionByZero : Wrap::Overflow);
  return result.value;
}

/// The position, in words, of the element at an index.
int64_t offsetOf(int64_t index, const LinkedInstruction &at, std::set<Wrap> *wraps) {
  if (uint64_t(index) >= at.length) [[unlikely]] {
    warn(wraps, at, Wrap::Index);
    index = arithmetic::remainder(index, at.length).value;
  }
  return index * at.words;
}

int64_t sum(const int64_t *words, const LinkedInstruction &at, std::set<Wrap> *wraps) {
  int64_t total = 0;
  for (uint32_t i = 0; i < at.words; ++i)
    total = checked(arithmetic::add(total, words[i]), at, 1, wraps);
  return total;
}

void copy(const int64_t *from, uint32_t words, int64_t *to) {
  if (words == 1)
    *to = *from;
  else if (from != to)
    std::copy_n(from, words, to);
}

bool same(const int64_t *a, const int64_t *b, uint32_t words) {
  return words == 1 ? *a == *b : std::equal(a, a + words, b);
}

} // namespace

std::vector<LinkedInstruction> link(std::span<const Instruction> code, const Registers &registers,
                                    const FrameLayout &layout, const Data &data) {
  using enum Instruction::Op;
  const Sorts &sorts = data.sorts;
  const auto address = [&](RegisterId id) { return id ? layout.addresses[id] : 0; };
  const auto sortOf = [&](RegisterId id) -> const Sort & { return sorts[registers[id].sort]; };
  std::vector<LinkedInstruction> linked;
  linked.reserve(code.size());
  for (const Instruction &each : code) {
    LinkedInstruction made{each.op, address(each.target), address(each.left), address(each.right)};
    made.constant = each.constant;
    made.span = each.span;
    if (each.op == Load || each.op == LoadAt || each.description().effect == Instruction::Updates) {
      const bool loads = each.op == Load || each.op == LoadAt;
      const SortId array = registers[loads ? each.left : each.target].sort;
      made.words = sortOf(loads ? each.target : each.left).words;
      made.length = sorts[array].length;
      made.constant = sorts[array].hasRecords() ? sorts.offsetOf(array, each.constant)
                                                : each.constant * made.words;
    } else if (each.op == Literal) {
      made.words = sortOf(each.target).words;
      made.literal = data.literals.data() + each.constant;
    } else if (each.op == Clear) {
      made.length = sortOf(each.target).words;
    } else if (each.left && !(each.op == Copy && each.left == each.target)) {
      made.words = sortOf(each.left).words;
    }
    linked.push_back(made);
  }
  addJumps(linked);
  return linked;
}

uint32_t execute(std::span<const LinkedInstruction> code, uint32_t pc, int64_t *frame,
                 int64_t &fuel, std::set<Wrap> *wraps) {
  using enum Instruction::Op;
  using namespace arithmetic;
  int64_t left = fuel;
  while (pc < code.size() && left > 0) {
    const LinkedInstruction &at = code[pc++];
    left -= at.words;
    int64_t *const to = frame + at.target;
    const int64_t *const a = frame + at.left;
    const int64_t *const b = frame + at.right;
    switch (at.op) {
    case Constant: *to = at.constant; break;
    case Literal: copy(at.literal, at.words, to); break;
    case Copy: copy(a, at.words, to); break;
    case Not: *to = *a ^ 1; break;
    case Add: *to = checked(add(*a, *b), at, *b, wraps); break;
    case Subtract: *to = checked(subtract(*a, *b), at, *b, wraps); break;
    case Multiply: *to = checked(multiply(*a, *b), at, *b, wraps); break;
    case Divide: *to = checked(divide(*a, *b), at, *b, wraps); break;
    case Remainder: *to = checked(arithmetic::remainder(*a, *b), at, *b, wraps); break;
    case Xor: *to = *a ^ *b; break;
    case Same: *to = int64_t(same(a, b, at.words)); break;
    case Different: *to = int64_t(!same(a, b, at.words)); break;
    case Less: *to = int64_t(*a < *b); break;
    case AtMost: *to = int64_t(*a <= *b); break;
    case Min: *to = std::min(*a, *b); break;
    case Max: *to = std::max(*a, *b); break;
    case Sum: *to = sum(a, at, wraps); break;
    case Least: *to = *std::min_element(a, a + at.words); break;
    case Greatest: *to = *std::max_element(a, a + at.words); break;
    case Load: copy(a + offsetOf(*b, at, wraps), at.words, to); break;
    case LoadAt: copy(a + at.constant, at.words, to); break;
    case Store: copy(a, at.words, to + offsetOf(*b, at, wraps)); break;
    case StoreAt: copy(a, at.words, to + at.constant); break;
    case Clear: std::fill_n(to, at.length, 0); break;
    case If: pc = *a != 0 ? pc : at.jump; break;
    case For: pc = *to <= *a ? pc : at.jump; break;
    case Next:
      if (*to < *a) {
        ++*to;
        pc = at.jump;
      }
      break;
    case Else:
    case Break:
    case Return: pc = at.jump; break;
    case Block:
    case Function:
    case End: break;
    }
  }
  fuel = left;
  return pc;
}

} // namespace sintegrity
