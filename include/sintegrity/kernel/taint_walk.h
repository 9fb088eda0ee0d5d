// Follows what flows where through pure code: through operands, and through the conditions, bounds
// and `break`s that decide whether an instruction runs.
#pragma once

#include "sintegrity/core/code.h"

#include <map>
#include <unordered_map>
#include <utility>

namespace sintegrity {

/// A `Domain` says what a taint is. Its default `Taint` is the least, and it has:
///   entry(register)             the taint with which a register starts
///   join(a, b), grows(a, b)     the join; and whether `b`, which is above `a`, is more than `a`
///   through(taint, instruction) the taint after a write or a test
///   spend(work)
/// The code must be well-formed. The walk keeps its own stack, since `? :` nests without limit.
template <class Domain> class TaintWalk {
public:
  using Taint = typename Domain::Taint;

  TaintWalk(std::span<const Instruction> code, const Registers &registers, Domain &domain)
      : code_(code), registers_(registers), domain_(domain), open_(1) {}

  /// Calls `before` with each position, again in each pass over a loop, and with the end.
  template <class Observer> void run(const Observer &before) {
    for (pc_ = 0; before(pc_), pc_ < code_.size(); ++pc_)
      step(code_[pc_]);
  }
  Taint taintOf(RegisterId id) {
    const auto found = taints_.find(id.index);
    return found == taints_.end() ? domain_.entry(id) : found->second;
  }
  /// Its keys are the registers that some way has written.
  const std::map<RegisterId, Taint> &written() const { return open_.front().before; }

private:
  /// An `if`, a block, or one round of a loop, which also lies in a block.
  struct Bracket {
    Instruction::Op op = Instruction::End;
    uint32_t start = 0;
    bool isReached = true;
    Taint outerGuard{};
    /// The guards of the `break`s that leave it for an outer bracket.
    Taint escapes{};
    /// What each register that it has written held at its start.
    std::map<RegisterId, Taint> before{};
    /// The ways that have come to its end, with the join of what they wrote, and how many did.
    uint32_t ways = 0;
    std::map<RegisterId, std::pair<Taint, uint32_t>> arrived{};
  };

  void step(const Instruction &at) {
    switch (at.op) {
    case Instruction::If: return test(at, taintOf(at.left));
    case Instruction::Else:
      arrive(open_.size() - 1);
      open_.back().op = Instruction::Else;
      return restore();
    case Instruction::Block:
    case Instruction::Function: return enter(at.op);
    case Instruction::End: close(); return;
    case Instruction::For: enter(Instruction::Block); return startRound(at);
    case Instruction::Next: return endRound();
    case Instruction::Break: return leave(Instruction::Block);
    case Instruction::Return: return leave(Instruction::Function);
    default: break;
    }
    Taint taint = at.description().effect == Instruction::Updates ? taintOf(at.target) : Taint();
    for (const RegisterId operand : {at.left, at.right})
      if (operand)
        taint = domain_.join(taint, taintOf(operand));
    write(at.target, domain_.through(domain_.join(taint, guard_), at));
  }

  void write(RegisterId id, Taint taint) {
    open_.back().before.try_emplace(id, taintOf(id));
    taints_[id.index] = taint;
  }

  void enter(Instruction::Op op) { open_.push_back({op, pc_, isReached_, guard_}); }

  void test(const Instruction &at, Taint condition) {
    enter(at.op);
    guard_ = domain_.join(guard_, domain_.through(condition, at));
  }

  void startRound(const Instruction &loop) {
    test(loop, domain_.join(taintOf(loop.target), taintOf(loop.left)));
    write(loop.target, guard_);
  }

  /// Goes round again until a round starts as the one before it did.
  void endRound() {
    const uint32_t start = open_.back().start;
    const Taint guard = open_.back().outerGuard;
    if (!close() && !domain_.grows(guard, guard_)) {
      close();
      return;
    }
    domain_.spend(pc_ - start);
    startRound(code_[pc_ = start]);
  }

  void leave(Instruction::Op bracket) {
    size_t target = open_.size() - 1;
    for (; open_[target].op != bracket; --target)
      open_[target].escapes = domain_.join(open_[target].escapes, guard_);
    arrive(target);
    isReached_ = false;
  }

  /// The current way comes to the end of a bracket.
  void arrive(size_t depth) {
    if (!isReached_)
      return;
    Bracket &bracket = open_[depth];
    ++bracket.ways;
    std::map<RegisterId, Taint> changed;
    for (const Bracket &inner : std::span(open_).subspan(depth))
      changed.insert(inner.before.begin(), inner.before.end());
    domain_.spend(open_.size() - depth + changed.size());
    for (const auto &entry : changed) {
      auto &[taint, ways] = bracket.arrived[entry.first];
      taint = domain_.join(taint, taintOf(entry.first));
      ++ways;
    }
  }

  void restore() {
    for (const auto &[id, taint] : std::exchange(open_.back().before, {}))
      taints_[id.index] = taint;
    isReached_ = open_.back().isReached;
  }

  /// Joins the ways through the innermost bracket. Whether a register's taint has grown.
  bool close() {
    arrive(open_.size() - 1);
    restore();
    Bracket bracket = std::move(open_.back());
    open_.pop_back();
    const bool maySkip = bracket.op == Instruction::If || bracket.op == Instruction::For;
    bracket.ways += maySkip && bracket.isReached ? 1 : 0;
    isReached_ = bracket.ways > 0;
    guard_ = domain_.join(bracket.outerGuard, bracket.escapes);
    bool grew = false;
    for (const auto &[id, arrival] : bracket.arrived) {
      if (isDeadTemporary(id))
        continue;
      const Taint old = taintOf(id);
      const Taint now =
          arrival.second < bracket.ways ? domain_.join(old, arrival.first) : arrival.first;
      grew = grew || domain_.grows(old, now);
      write(id, now);
    }
    return grew;
  }

  /// Each `? :` of a chain has its own temporary. To carry all of them outwards would be quadratic.
  bool isDeadTemporary(RegisterId id) {
    constexpr size_t shallow = 16;
    if (open_.size() < shallow || !registers_[id].isScratch)
      return false;
    if (lastUse_.empty())
      for (uint32_t pc = 0; pc < code_.size(); ++pc) {
        for (const RegisterId used : {code_[pc].target, code_[pc].left, code_[pc].right})
          lastUse_[used.index] = pc;
        firstLoop_ = code_[pc].op == Instruction::For ? std::min(firstLoop_, pc) : firstLoop_;
      }
    return lastUse_[id.index] < pc_ && pc_ < firstLoop_;
  }

  std::span<const Instruction> code_;
  const Registers &registers_;
  Domain &domain_;
  uint32_t pc_ = 0;
  bool isReached_ = true;
  /// What decides whether the current instruction runs.
  Taint guard_{};
  std::unordered_map<uint32_t, Taint> taints_;
  std::vector<Bracket> open_;
  std::unordered_map<uint32_t, uint32_t> lastUse_;
  uint32_t firstLoop_ = UINT32_MAX;
};

} // namespace sintegrity
