// Writes each body from its types, and makes up a callee wherever it needs one.
//
// Two sources of chance keep branches nearly in step: all branches of a case replay one `plan`, and
// only `noise_` differs between them. A program breaks at most one kind of premise, so that each
// premise is often the only thing wrong.
#include "model.h"
#include "sintegrity/support/random.h"

#include <algorithm>
#include <set>

namespace model {
namespace {

using sintegrity::Random;

bool chance(Random &random, size_t percent) { return random.below(100) < percent; }
template <class T> T pick(Random &random, const std::vector<T> &items) {
  return items[random.below(items.size())];
}

Action forwarding(Action call, int provided) {
  call.next.push_back({.kind = Action::Forward, .channel = provided, .other = call.other});
  return call;
}

enum Slip { Header, Sending, Choosing, Labelling, Regrading, Parenting, Assuming, Typing, Slips };

/// A point in a body.
struct State {
  size_t theory;
  std::vector<Binding> open;
  Label running;
  int fuel;
  Random plan;
};

class Generator {
public:
  explicit Generator(uint64_t seed) : noise_(seed), slip_(noise_.below(2 * Slips)) {}

  Program generate() {
    makeLattice();
    makeTypes();
    makeMain();
    for (size_t i = 0; i < program_.procs.size(); ++i) {
      const Proc proc = program_.procs[i];
      Action body = i < busyProcs
                        ? continueFrom({proc.theory, proc.header, proc.start,
                                        int(2 + noise_.below(4)), Random(noise_.below(1U << 30U))})
                        : idleBody(i, proc, ++channels_, variables(proc.theory));
      program_.procs[i].body = std::move(body);
    }
    if (slip_ == Typing) {
      std::vector<size_t> &parts =
          program_.types[1 + noise_.below(program_.types.size() - 1)].parts;
      parts.back() = noise_.below(program_.types.size());
    }
    return std::move(program_);
  }

private:
  /// Later processes only loop, so that the program ends.
  static constexpr size_t busyProcs = 7;

  /// A process made for a call, by what that call looked like to its caller.
  struct Made {
    size_t callerTheory;
    std::vector<Binding> header;
    Label start;
    size_t proc;
    std::vector<Term> terms;
  };

  bool slips(Slip slip, Random &random) const { return chance(random, 35) && slip_ == slip; }
  bool below(size_t theory, Term a, Term b) const {
    return proves(program_, program_.theories[theory], a, b);
  }
  bool below(size_t theory, Label a, Label b) const {
    return below(theory, a.c, b.c) && below(theory, a.e, b.e);
  }

  std::vector<Term> variables(size_t theory) const {
    std::vector<Term> all;
    for (size_t i = 0; i < program_.theories[theory].variables; ++i)
      all.push_back(variable(i));
    return all;
  }

  std::vector<Term> atoms(size_t theory) const {
    std::vector<Term> all = variables(theory);
    for (size_t i = 0; i < program_.levels.size(); ++i)
      all.push_back(level(i));
    return all;
  }

  Term termBelow(size_t theory, Term bound, Random &random) const {
    std::vector<Term> fitting{bound};
    for (const Term atom : atoms(theory))
      if (below(theory, atom, bound))
        fitting.insert(fitting.end(), atom == level(program_.levels.size() - 1) ? 3 : 1, atom);
    const Term first = pick(random, fitting);
    return chance(random, 10) ? first | pick(random, fitting) : first;
  }

  Label labelBelow(size_t theory, Label bound, Random &random) const {
    const Term c = termBelow(theory, bound.c, random);
    const Term e = termBelow(theory, c, random);
    return below(theory, e, bound.e) ? Label{c, e} : bound;
  }

  void makeLattice() {
    std::set<unsigned, std::greater<>> sets{1U + unsigned(noise_.below(7))};
    for (size_t n = noise_.below(4); n > 0; --n) {
      const unsigned added = 1 + noise_.below(7);
      for (const unsigned old : std::vector(sets.begin(), sets.end()))
        sets.insert({added, added | old});
    }
    if (chance(noise_, 90))
      sets.insert(0);
    program_.levels.assign(sets.begin(), sets.end());
  }

  /// Each type has a twin that is equal under another name.
  void makeTypes() {
    const size_t count = 3 + noise_.below(4);
    program_.types.resize(2 * count);
    for (size_t i = 1; i < count; ++i) {
      Type &type = program_.types[i];
      type.kind = pick<Type::Kind>(noise_, {Type::Plus, Type::Plus, Type::With, Type::With,
                                            Type::Plus, Type::With, Type::Tensor, Type::Lolli});
      const size_t usual = chance(noise_, 60) ? i : noise_.below(count);
      const bool isChoice = type.kind <= Type::With;
      for (size_t n = isChoice ? pick<size_t>(noise_, {1, 2, 2, 2, 2, 3}) : 2; n > 0; --n)
        type.parts.push_back(chance(noise_, isChoice || n == 1 ? 80 : 10) ? usual
                                                                          : noise_.below(count));
      program_.types[count + i] = type;
    }
    for (Type &type : program_.types)
      for (size_t &part : type.parts)
        part += chance(noise_, 30) ? count : 0;
    program_.types.erase(program_.types.begin() + ptrdiff_t(count));
    for (Type &type : program_.types)
      for (size_t &part : type.parts)
        part = part == count ? 0 : part - (part > count ? 1 : 0);
  }

  /// A theory that `terms` satisfy in the theory `outer`: most of what is true of them.
  size_t abstraction(size_t outer, const std::vector<Term> &terms, size_t percentKept) {
    program_.theories.push_back({terms.size(), {}});
    const size_t theory = program_.theories.size() - 1;
    const std::vector<Term> all = atoms(theory);
    const bool assumes = slips(Assuming, noise_);
    for (const Term lower : all)
      for (const Term first : all) {
        const Term upper = first | (chance(noise_, 100 - percentKept) ? pick(noise_, all) : 0);
        if ((lower | upper) >= variable(0) && !below(theory, lower, upper) &&
            (below(outer, substitute(lower, terms), substitute(upper, terms)) ||
             (assumes && chance(noise_, 10))))
          program_.theories[theory].relations.emplace_back(lower, upper);
      }
    return theory;
  }

  void makeMain() {
    program_.theories.emplace_back();
    for (size_t n = noise_.below(3); n > 0; --n)
      program_.execTerms.push_back(pick(noise_, atoms(0)));
    Proc main{abstraction(0, program_.execTerms, 70)};
    const Label top{level(0), level(0)};
    const Label provided = chance(noise_, 75) ? top : labelBelow(main.theory, top, noise_);
    main.header.push_back({++channels_, noise_.below(program_.types.size()), provided});
    for (size_t n = 1 + noise_.below(4); n > 0; --n)
      main.header.push_back({++channels_, noise_.below(program_.types.size()),
                             labelBelow(main.theory, slip_ == Header ? top : provided, noise_)});
    if (slip_ == Header && chance(noise_, 50))
      std::swap(main.header.back().label.c, main.header.back().label.e);
    const Term bottom = level(program_.levels.size() - 1);
    main.start =
        below(main.theory, Label{bottom, bottom}, provided) ? Label{bottom, bottom} : provided;
    made_.push_back({main.theory, main.header, main.start, 0, variables(main.theory)});
    program_.procs.push_back(main);
  }

  /// Often the callee shares the caller's theory. Else each of its labels becomes a variable.
  Made makeProc(size_t theory, const std::vector<Binding> &header, Label start) {
    Proc proc{theory, header, start};
    std::vector<Term> terms = variables(theory);
    if (program_.procs.size() < busyProcs && chance(noise_, 25)) {
      terms.clear();
      const auto abstract = [&](Label &label) {
        for (Term *term : {&label.c, &label.e}) {
          if (std::find(terms.begin(), terms.end(), *term) == terms.end())
            terms.push_back(*term);
          *term = variable(std::find(terms.begin(), terms.end(), *term) - terms.begin());
        }
      };
      abstract(proc.start);
      for (Binding &binding : proc.header)
        abstract(binding.label);
      proc.theory = abstraction(theory, terms, 100);
      made_.push_back(
          {proc.theory, proc.header, proc.start, program_.procs.size(), variables(proc.theory)});
    }
    program_.procs.push_back(proc);
    return made_.emplace_back(Made{theory, header, start, program_.procs.size() - 1, terms});
  }

  /// A call of a process with this header, which is new unless one fits.
  Action call(State &state, std::vector<Binding> header) {
    Action action{.kind = Action::Spawn, .other = ++channels_};
    for (size_t i = 1; i < header.size(); ++i) {
      action.arguments.push_back(header[i].channel);
      if (slips(Labelling, state.plan))
        header[i].label = labelBelow(state.theory, header[0].label, state.plan);
    }
    const Term f = state.running.e;
    Label start = pick<Label>(state.plan, {{f, f}, {f, f}, {f, f}, state.running, header[0].label});
    if (slips(Regrading, state.plan))
      start = labelBelow(state.theory, {f, f}, state.plan);
    if (!below(state.theory, start, header[0].label))
      start = header[0].label;
    const auto fits = [&](const Made &made) {
      return made.callerTheory == state.theory && made.start == start &&
             std::equal(header.begin(), header.end(), made.header.begin(), made.header.end(),
                        [&](const Binding &a, const Binding &b) {
                          return a.label == b.label && equalTypes(program_, a.type, b.type);
                        });
    };
    const auto found = std::find_if(made_.begin(), made_.end(), fits);
    const Made made =
        found != made_.end() && chance(noise_, 98) ? *found : makeProc(state.theory, header, start);
    action.callee = made.proc;
    action.terms = made.terms;
    return action;
  }

  Action finish(State state) {
    std::vector<Binding> &open = state.open;
    if (open.size() == 1 && program_.types[open[0].type].kind == Type::One && chance(noise_, 95))
      return {.kind = Action::Close, .channel = open[0].channel};
    if (open.size() == 2 && equalTypes(program_, open[0].type, open[1].type) &&
        (open[0].label == open[1].label || slip_ == Labelling))
      return {.kind = Action::Forward, .channel = open[0].channel, .other = open[1].channel};
    if (open.size() > 2 && chance(noise_, 4))
      std::swap(open[1], open.back());
    return forwarding(call(state, open), open[0].channel);
  }

  /// Starts a child that provides `child`, and gives it some of the channels that it may have.
  Action spawn(State &state, Binding child, int kept) {
    std::vector<Binding> header{child};
    for (size_t i = state.open.size(); i-- > 1;)
      if (chance(state.plan, 40) && state.open[i].channel != kept &&
          below(state.theory, state.open[i].label, child.label)) {
        header.push_back(state.open[i]);
        state.open.erase(state.open.begin() + ptrdiff_t(i));
      }
    Action action = call(state, header);
    state.open.push_back({action.other, child.type, child.label});
    return action;
  }

  bool mayAct(State &state, size_t index) {
    const Binding &binding = state.open[index];
    const Action::Kind kind = due(program_.types[binding.type], index == 0);
    if (kind != Action::Select && kind != Action::Send)
      return kind != Action::Close;
    const bool secure = below(state.theory, state.running, binding.label);
    const bool keepsProtocol = kind == Action::Send || isUniform(program_, binding.type) ||
                               below(state.theory, binding.label.c, binding.label.e);
    return (secure || slip_ == Sending) && (keepsProtocol || slip_ == Choosing);
  }

  Action send(State state, size_t index) {
    const Binding carrier = state.open[index];
    const Type &type = program_.types[carrier.type];
    state.open[index].type = type.parts[1];
    const auto fits = [&](const Binding &other) {
      return other.channel != carrier.channel && equalTypes(program_, other.type, type.parts[0]) &&
             (other.label == carrier.label || slip_ == Labelling);
    };
    const auto sending = [&](ptrdiff_t position) {
      const int sent = state.open[position].channel;
      state.open.erase(state.open.begin() + position);
      return Action{.kind = Action::Send,
                    .channel = carrier.channel,
                    .other = sent,
                    .next = {continueFrom(state)}};
    };
    std::vector<ptrdiff_t> candidates;
    for (ptrdiff_t i = 1; i < std::ssize(state.open); ++i)
      if (fits(state.open[i]))
        candidates.push_back(i);
    if (!candidates.empty())
      return sending(pick(noise_, candidates));
    Action action = spawn(state, {++channels_, type.parts[0], carrier.label}, carrier.channel);
    action.next.push_back(sending(std::ssize(state.open) - 1));
    return action;
  }

  Action act(State state, size_t index) {
    const Binding binding = state.open[index];
    const Type &type = program_.types[binding.type];
    Action action{.kind = due(type, index == 0), .channel = binding.channel};
    if (action.kind == Action::Send)
      return send(state, index);
    if (action.kind != Action::Select)
      state.running = {state.running.c | binding.label.c, state.running.e | binding.label.e};
    if (action.kind == Action::Case) {
      for (const size_t part : type.parts) {
        state.open[index].type = part;
        action.next.push_back(branch(state));
      }
      return action;
    }
    if (action.kind == Action::Wait) {
      state.open.erase(state.open.begin() + ptrdiff_t(index));
    } else if (action.kind == Action::Select) {
      state.open[index].type = type.parts[action.tag = noise_.below(type.parts.size())];
    } else {
      state.open[index].type = type.parts[1];
      state.open.push_back({action.other = ++channels_, type.parts[0], binding.label});
    }
    action.next.push_back(continueFrom(state));
    return action;
  }

  /// Now and then a branch does one thing more, or follows a plan of its own.
  Action branch(State state) {
    if (const size_t index = noise_.below(state.open.size());
        state.fuel >= 0 && chance(noise_, 15) && mayAct(state, index)) {
      state.fuel -= due(program_.types[state.open[index].type], index == 0) == Action::Case ? 1 : 0;
      return act(state, index);
    }
    if (chance(noise_, 4))
      state.plan = Random(noise_.below(1U << 30U));
    return continueFrom(state);
  }

  Action continueFrom(State state) {
    if (state.fuel-- <= 0)
      return finish(state);
    if (chance(state.plan, 12)) {
      const Label bound = slip_ == Parenting ? Label{level(0), level(0)} : state.open[0].label;
      const Binding child{++channels_, state.plan.below(program_.types.size()),
                          labelBelow(state.theory, bound, state.plan)};
      if (below(state.theory, state.running.e, child.label.e)) {
        Action action = spawn(state, child, 0);
        action.next.push_back(continueFrom(state));
        return action;
      }
    }
    std::vector<size_t> able;
    for (size_t i = 0; i < state.open.size(); ++i)
      if (mayAct(state, i))
        able.push_back(i);
    if (able.empty())
      return finish(state);
    const size_t index = pick(state.plan, able);
    return act(state, index);
  }

  Program program_;
  Random noise_;
  size_t slip_;
  std::vector<Made> made_;
  int channels_ = 0;
};

} // namespace

Action idleBody(size_t index, const Proc &proc, int fresh, std::vector<Term> terms) {
  Action call{.kind = Action::Spawn, .other = fresh, .callee = index, .terms = std::move(terms)};
  for (size_t i = 1; i < proc.header.size(); ++i)
    call.arguments.push_back(proc.header[i].channel);
  return forwarding(call, proc.header[0].channel);
}

Program generate(uint64_t seed) {
  return seed % 10 == 0 ? corner(seed) : Generator(seed).generate();
}

} // namespace model
