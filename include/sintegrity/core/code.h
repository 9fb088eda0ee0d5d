// Pure steps on data, compiled to flat instructions over the registers of a process.
#pragma once

#include "sintegrity/core/sort.h"

#include <algorithm>
#include <array>

namespace sintegrity {

using RegisterId = Id<struct Register>;

/// A variable at one sort, or a temporary.
struct Register {
  SortId sort;
  /// None for a temporary, and for what a loop or an action holds.
  Name name;
  /// It holds nothing from one run of pure steps to the next.
  bool isScratch = false;
};

/// The registers of one instance of a process.
using Registers = Table<RegisterId, Register>;

struct Instruction {
  enum Op : uint8_t {
    Constant,
    /// Fills the target with the literals from `constant` on.
    Literal,
    Copy,
    Not,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Xor,
    Same,
    Different,
    Less,
    AtMost,
    Min,
    Max,
    /// Of all words of `left`.
    Sum,
    Least,
    Greatest,
    /// `target = left[right]`, or `left[constant]`. Of a packed record, that picks a leaf.
    Load,
    LoadAt,
    /// `target[right] = left`, or `target[constant] = left`.
    Store,
    StoreAt,
    /// Sets each word of the array `target` to 0, before its elements are stored.
    Clear,
    /// If, Else and End bracket the two ways on `left`; Block and End what a Break leaves.
    If,
    Else,
    Block,
    End,
    /// For and Next bracket a loop in which `target` counts up to `left`.
    For,
    Next,
    Break,
    /// Function and End bracket what a Return leaves.
    Function,
    Return
  };
  enum Effect : uint8_t { Writes, Updates, Steers };
  struct Description {
    Op op;
    std::string_view name;
    Effect effect;
    /// Whether it has a target, and how many of `left` and `right`.
    bool hasTarget;
    uint8_t operands;
  };
  // clang-format off
  static constexpr std::array<Description, 33> ops{{
    {Constant, "const", Writes, true, 0},  {Literal, "literal", Writes, true, 0},
    {Copy, "copy", Writes, true, 1},
    {Not, "not", Writes, true, 1},         {Add, "add", Writes, true, 2},
    {Subtract, "sub", Writes, true, 2},    {Multiply, "mul", Writes, true, 2},
    {Divide, "div", Writes, true, 2},      {Remainder, "rem", Writes, true, 2},
    {Xor, "xor", Writes, true, 2},         {Same, "eq", Writes, true, 2},
    {Different, "ne", Writes, true, 2},    {Less, "lt", Writes, true, 2},
    {AtMost, "le", Writes, true, 2},       {Min, "min", Writes, true, 2},
    {Max, "max", Writes, true, 2},         {Sum, "sum", Writes, true, 1},
    {Least, "least", Writes, true, 1},     {Greatest, "greatest", Writes, true, 1},
    {Load, "load", Writes, true, 2},       {LoadAt, "load", Writes, true, 1},
    {Store, "store", Updates, true, 2},    {StoreAt, "store", Updates, true, 1},
    {Clear, "clear", Writes, true, 0},     {If, "if", Steers, false, 1},
    {Else, "else", Steers, false, 0},      {Block, "block", Steers, false, 0},
    {End, "end", Steers, false, 0},        {For, "for", Steers, true, 1},
    {Next, "next", Steers, false, 0},      {Break, "break", Steers, false, 0},
    {Function, "function", Steers, false, 0}, {Return, "return", Steers, false, 0},
  }};
  // clang-format on

  Op op = Clear;
  RegisterId target;
  RegisterId left;
  RegisterId right;
  int64_t constant = 0;
  /// For messages: the operation, or the condition of a written `if` or `for`; and the written
  /// assignment that it completes, if any.
  Span span;
  Span assignment;

  const Description &description() const { return ops[op]; }
  bool opens() const {
    return op == If || op == Else || op == Block || op == For || op == Function;
  }
  bool closes() const { return op == Else || op == End || op == Next; }
};

static_assert(std::ranges::all_of(Instruction::ops, [](const Instruction::Description &each) {
  return &Instruction::ops[each.op] == &each;
}));

} // namespace sintegrity
