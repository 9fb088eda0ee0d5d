#include "sintegrity/symbolic/pure_run.h"

#include <bit>
#include <set>

namespace sintegrity::symbolic {
namespace {

/// A loop with this many rounds, or an array with this many words, is worth remembering, for so
/// many different starts.
constexpr int64_t longStretch = 64;
constexpr size_t mostRemembered = 128;
/// Of a loop whose bounds are not known.
constexpr uint32_t mostOpenRounds = 2'048;
constexpr uint32_t firstDoubtedRound = 16;

} // namespace

class PureRunner::Execution {
public:
  Execution(PureRunner &runner, std::span<const Instruction> code,
            std::span<const LinkedInstruction> linked, const Registers &registers,
            const Sorts &sorts, Term guard)
      : terms_(runner.terms_), mayHold_(runner.mayHold_), learnt_(runner.learnt_[linked.data()]),
        code_(code), linked_(linked), registers_(registers), sorts_(sorts), outerGuard_(guard) {}

  /// The way that is furthest behind goes first, so all that will come to a place wait for it
  /// there.
  void run(uint32_t begin, uint32_t end, Frame &frame) {
    Waiting waiting;
    waiting[begin].push_back({Terms::one, std::move(frame)});
    for (;;) {
      auto entry = waiting.extract(waiting.begin());
      uint32_t pc = entry.key();
      Way way = mergeWays(terms_, std::move(entry.mapped()), [&](Way &a, const Way &b, Term isA) {
        absorb(a.frame, b.frame, isA, pc);
      });
      if (pc == end) {
        frame = std::move(way.frame);
        return;
      }
      do
        pc = pc != begin && startsStretch(pc, way.frame) && stretchAt(pc).end <= end
                 ? runRemembered(pc, stretchAt(pc), way.frame)
                 : step(pc, way, waiting);
      while (pc != end && (waiting.empty() || pc < waiting.begin()->first));
      waiting[pc].push_back(std::move(way));
    }
  }

private:
  struct Way {
    Term guard;
    Frame frame;
  };
  using Waiting = std::map<uint32_t, std::vector<Way>>;

  void absorb(Frame &first, const Frame &second, Term isFirst, uint32_t pc) {
    terms_.meter.spend(first.size());
    for (size_t i = 0; i < first.size(); ++i)
      if (!(first[i] == second[i]) && isLive(pc, RegisterId(i), 200))
        first[i] = Content::choice(terms_, isFirst, first[i], second[i]);
  }

  bool reads(uint32_t pc, RegisterId id) const {
    const bool isNext = code_[pc].op == Instruction::Next;
    const Instruction &at = code_[isNext ? linked_[pc].jump - 1 : pc];
    return at.left == id || at.right == id ||
           (at.target == id && at.description().effect != Instruction::Writes);
  }

  /// Whether what a register holds may be read from here on. Past its `patience`, it says so.
  bool isLive(uint32_t from, RegisterId id, size_t patience) {
    const auto [known, isNew] = learnt_.live.try_emplace({from, id}, true);
    if (!isNew)
      return known->second;
    std::set<uint32_t> seen;
    for (std::vector<uint32_t> pending{from}; !pending.empty();) {
      const uint32_t pc = pending.back();
      pending.pop_back();
      terms_.meter.spend(4);
      if (pc == code_.size() ? !registers_[id].isScratch : reads(pc, id) || seen.size() > patience)
        return true;
      if (pc == code_.size() || code_[pc].target == id || !seen.insert(pc).second)
        continue;
      using enum Instruction::Op;
      const Instruction::Op op = code_[pc].op;
      const bool leaves = op == Else || op == Break || op == Return;
      if (leaves || op == If || op == For || op == Next)
        pending.push_back(linked_[pc].jump);
      if (!leaves)
        pending.push_back(pc + 1);
    }
    return known->second = false;
  }

  /// Just after the last element is stored in the array that is cleared here, and after a fold of
  /// it.
  uint32_t endOfArray(uint32_t start) const {
    const RegisterId array = code_[start].target;
    for (uint32_t pc = start + 1; pc < code_.size(); ++pc)
      if (code_[pc].target == array && code_[pc].op != Instruction::StoreAt)
        break;
      else if (code_[pc].target == array &&
               linked_[pc].constant + linked_[pc].words == linked_[start].length)
        return pc + (pc + 1 < code_.size() && code_[pc + 1].left == array ? 2 : 1);
    return 0;
  }

  Stretch &stretchAt(uint32_t start) {
    const auto [entry, isNew] = learnt_.stretches.try_emplace(start);
    Stretch &stretch = entry->second;
    if (!isNew)
      return stretch;
    const uint32_t end =
        code_[start].op == Instruction::For ? linked_[start].jump : endOfArray(start);
    terms_.meter.spend(code_.size() - start);
    std::map<RegisterId, bool> written;
    for (uint32_t pc = start; pc < end; ++pc) {
      const Instruction::Op op = code_[pc].op;
      if (code_[pc].description().effect == Instruction::Steers && op != Instruction::End &&
          (linked_[pc].jump > end || linked_[pc].jump <= start))
        return stretch;
      for (const RegisterId id : {code_[pc].target, code_[pc].left, code_[pc].right})
        if (id)
          written[id] |= id == code_[pc].target;
    }
    stretch.end = end;
    for (const auto &[id, isWritten] : written) {
      if (isLive(start, id, SIZE_MAX))
        stretch.reads.push_back(id);
      if (isWritten)
        stretch.writes.push_back(id);
    }
    return stretch;
  }

  /// Many runs of a program repeat one stretch on the same data. Gives where it ends.
  uint32_t runRemembered(uint32_t start, Stretch &stretch, Frame &frame) {
    const auto pick = [&](const std::vector<RegisterId> &ids) {
      Frame picked;
      for (const RegisterId id : ids)
        picked.push_back(frame[id.index]);
      return picked;
    };
    Frame before = pick(stretch.reads);
    terms_.meter.spend(4 * stretch.results.size());
    const auto known = std::ranges::find(stretch.results, before, &std::pair<Frame, Frame>::first);
    if (known != stretch.results.end()) {
      for (size_t i = 0; i < stretch.writes.size(); ++i)
        frame[stretch.writes[i].index] = known->second[i];
      return stretch.end;
    }
    // The result must hold under any guard.
    const Term guard = std::exchange(outerGuard_, Terms::one);
    run(start, stretch.end, frame);
    outerGuard_ = guard;
    if (stretch.results.size() == mostRemembered)
      stretch.results.erase(stretch.results.begin());
    stretch.results.emplace_back(std::move(before), pick(stretch.writes));
    return stretch.end;
  }

  /// Leaves a copy of the way waiting at `otherwise`, if the condition may fail. Whether it may
  /// hold.
  bool split(Way &way, Term condition, uint32_t otherwise, Waiting &waiting) {
    if (terms_.known(condition))
      return condition != Terms::zero;
    const Term holds = terms_.all({way.guard, condition});
    const Term fails = terms_.all({way.guard, terms_.negate(condition)});
    if (holds == Terms::zero || fails == Terms::zero)
      return holds != Terms::zero;
    terms_.meter.spend(way.frame.size());
    waiting[otherwise].push_back({fails, way.frame});
    way.guard = holds;
    return true;
  }

  bool startsStretch(uint32_t pc, const Frame &frame) {
    const Instruction &at = code_[pc];
    if (at.op == Instruction::Clear)
      return linked_[pc].length >= longStretch && stretchAt(pc).end > 0;
    if (at.op != Instruction::For)
      return false;
    const std::optional<int64_t> first = terms_.known(frame[at.target.index].word());
    const std::optional<int64_t> last = terms_.known(frame[at.left.index].word());
    return first && last && Wide{*last} - *first >= longStretch && stretchAt(pc).end > 0;
  }

  uint32_t startLoop(uint32_t pc, Way &way, Waiting &waiting) {
    const Term first = way.frame[code_[pc].target.index].word();
    const Term last = way.frame[code_[pc].left.index].word();
    openRounds_[pc] = 0;
    return split(way, terms_.negate(terms_.less(last, first)), linked_[pc].jump, waiting)
               ? pc + 1
               : linked_[pc].jump;
  }

  uint32_t nextRound(uint32_t pc, Way &way, Waiting &waiting) {
    const uint32_t start = linked_[pc].jump - 1;
    const Term counter = way.frame[code_[start].target.index].word();
    const Term goesOn = terms_.less(counter, way.frame[code_[start].left.index].word());
    if (!terms_.known(goesOn)) {
      const uint32_t rounds = ++openRounds_[start];
      if (rounds >= firstDoubtedRound && std::has_single_bit(rounds) &&
          !mayHold_(terms_.all({outerGuard_, way.guard, goesOn})))
        return pc + 1;
      if (rounds == mostOpenRounds)
        throw UnboundedLoop();
    }
    if (!split(way, goesOn, pc + 1, waiting))
      return pc + 1;
    way.frame[code_[start].target.index] = Content(terms_.add(counter, Terms::one));
    return start + 1;
  }

  uint32_t step(uint32_t pc, Way &way, Waiting &waiting) {
    terms_.meter.spend(1);
    const Instruction &at = code_[pc];
    switch (at.op) {
    case Instruction::If:
      return split(way, way.frame[at.left.index].word(), linked_[pc].jump, waiting)
                 ? pc + 1
                 : linked_[pc].jump;
    case Instruction::For: return startLoop(pc, way, waiting);
    case Instruction::Next: return nextRound(pc, way, waiting);
    case Instruction::Else:
    case Instruction::Break:
    case Instruction::Return: return linked_[pc].jump;
    default: break;
    }
    if (at.description().effect == Instruction::Updates)
      update(at, linked_[pc], way.frame);
    else if (at.description().effect == Instruction::Writes)
      way.frame[at.target.index] = resultOf(pc, way.frame);
    return pc + 1;
  }

  void update(const Instruction &at, const LinkedInstruction &linked, Frame &frame) {
    Content &array = frame[at.target.index];
    if (at.op == Instruction::Store)
      array.store(terms_, frame[at.right.index].word(), frame[at.left.index], linked.words,
                  linked.length);
    else
      array.storeAt(terms_, linked.constant, frame[at.left.index].words(terms_, linked.words),
                    sorts_[registers_[at.target].sort].words);
  }

  Content literalAt(uint32_t pc) {
    Content &made = learnt_.literals[pc];
    if (made.size() > 0)
      return made;
    const LinkedInstruction &at = linked_[pc];
    TermList words(at.literal ? at.words : at.length, Terms::zero);
    terms_.meter.spend(words.size());
    for (size_t i = 0; at.literal && i < words.size(); ++i)
      words[i] = terms_.constant(at.literal[i]);
    return made = Content(std::move(words));
  }

  Content resultOf(uint32_t pc, const Frame &frame) {
    const Instruction &at = code_[pc];
    const LinkedInstruction &linked = linked_[pc];
    const auto words = [&](RegisterId id) { return frame[id.index].words(terms_, linked.words); };
    switch (at.op) {
    case Instruction::Constant: return Content(terms_.constant(at.constant));
    case Instruction::Literal:
    case Instruction::Clear: return literalAt(pc);
    case Instruction::Copy: return frame[at.left.index];
    case Instruction::Load:
      return frame[at.left.index].load(terms_, frame[at.right.index].word(), linked.words,
                                       linked.length);
    case Instruction::LoadAt:
      return frame[at.left.index].loadAt(terms_, linked.constant, linked.words);
    case Instruction::Same:
    case Instruction::Different: {
      const TermList left = words(at.left);
      const Term same = terms_.equal(left, words(at.right));
      return Content(at.op == Instruction::Same ? same : terms_.negate(same));
    }
    case Instruction::Sum: {
      Linear form;
      for (const Term each : words(at.left))
        form.parts.push_back({each});
      return Content(terms_.sum(form));
    }
    case Instruction::Least: return Content(terms_.extreme(Node::Least, words(at.left)));
    case Instruction::Greatest: return Content(terms_.extreme(Node::Greatest, words(at.left)));
    case Instruction::Not: return Content(terms_.negate(frame[at.left.index].word()));
    default:
      return Content(binary(at.op, frame[at.left.index].word(), frame[at.right.index].word()));
    }
  }

  Term binary(Instruction::Op op, Term a, Term b) {
    switch (op) {
    case Instruction::Add: return terms_.add(a, b);
    case Instruction::Subtract: return terms_.subtract(a, b);
    case Instruction::Multiply: return terms_.multiply(a, b);
    case Instruction::Divide: return terms_.divide(a, b);
    case Instruction::Remainder: return terms_.remainder(a, b);
    case Instruction::Xor: return terms_.exclusiveOr({a, b});
    case Instruction::Less: return terms_.less(a, b);
    case Instruction::AtMost: return terms_.negate(terms_.less(b, a));
    case Instruction::Min: return terms_.extreme(Node::Least, {a, b});
    default: assert(op == Instruction::Max); return terms_.extreme(Node::Greatest, {a, b});
    }
  }

  Terms &terms_;
  const MayHold &mayHold_;
  Learnt &learnt_;
  std::span<const Instruction> code_;
  std::span<const LinkedInstruction> linked_;
  const Registers &registers_;
  const Sorts &sorts_;
  Term outerGuard_;
  /// For each loop, the rounds so far that it was not known to take.
  std::map<uint32_t, uint32_t> openRounds_;
};

void PureRunner::run(std::span<const Instruction> code, std::span<const LinkedInstruction> linked,
                     const Registers &registers, const Sorts &sorts, Frame &frame, Term guard) {
  assert(frame.size() == registers.size() && code.size() == linked.size());
  Execution(*this, code, linked, registers, sorts, guard).run(0, code.size(), frame);
}

} // namespace sintegrity::symbolic
