#include "model.h"

#include <algorithm>
#include <map>
#include <set>

namespace model {
namespace {

bool sameUnfolding(const Program &program, size_t a, size_t b,
                   std::set<std::pair<size_t, size_t>> &assumed) {
  const Type &left = program.types[a];
  const Type &right = program.types[b];
  return !assumed.emplace(a, b).second ||
         (left.kind == right.kind &&
          std::equal(left.parts.begin(), left.parts.end(), right.parts.begin(), right.parts.end(),
                     [&](size_t x, size_t y) { return sameUnfolding(program, x, y, assumed); }));
}

Label substitute(Label label, const std::vector<Term> &terms) {
  return {model::substitute(label.c, terms), model::substitute(label.e, terms)};
}

class Checker {
public:
  Checker(const Program &program, const Proc &proc, std::set<std::string> &rejecting)
      : program_(program), proc_(proc), rejecting_(rejecting), provided_(proc.header[0]) {}

  void check() {
    require("signature",
            below(proc_.start, provided_.label) && below(proc_.start.e, proc_.start.c));
    Context context;
    for (const Binding &binding : proc_.header) {
      require("signature",
              below(binding.label, provided_.label) && below(binding.label.e, binding.label.c));
      context[binding.channel] = binding.type;
      labels_[binding.channel] = binding.label;
    }
    body(proc_.body, context, proc_.start);
  }

private:
  using Context = std::map<int, size_t>;
  struct Renaming {
    std::set<std::pair<int, int>> paired;
    std::set<int> dropped;
  };

  bool require(const char *pass, bool holds) {
    if (!holds)
      rejecting_.insert(pass);
    return holds;
  }
  bool below(Term a, Term b) const {
    return proves(program_, program_.theories[proc_.theory], a, b);
  }
  bool below(Label a, Label b) const { return below(a.c, b.c) && below(a.e, b.e); }
  template <class T> bool equal(T a, T b) const { return below(a, b) && below(b, a); }

  bool give(Context &context, int channel, size_t type, Label label) {
    if (!require("session", channel != provided_.channel && context.contains(channel) &&
                                equalTypes(program_, context[channel], type)))
      return false;
    require("ifc", equal(labels_[channel], label));
    return context.erase(channel) == 1;
  }

  void spawn(const Action &action, Context context, Label running) {
    const Proc &callee = program_.procs[action.callee];
    for (size_t i = 0; i < action.arguments.size(); ++i)
      if (!give(context, action.arguments[i], callee.header[i + 1].type,
                substitute(callee.header[i + 1].label, action.terms)))
        return;
    for (const auto &[lower, upper] : program_.theories[callee.theory].relations)
      require("ifc", below(model::substitute(lower, action.terms),
                           model::substitute(upper, action.terms)));
    labels_[action.other] = substitute(callee.header[0].label, action.terms);
    require("ifc", below(labels_[action.other], provided_.label));
    require("ifc", below(Label{running.e, running.e}, substitute(callee.start, action.terms)));
    context[action.other] = callee.header[0].type;
    body(action.next[0], context, running);
  }

  void caseOf(const Action &action, Context context, const Type &type, Label running) {
    if (!require("session", action.next.size() == type.parts.size()))
      return;
    for (size_t tag = 0; tag < type.parts.size(); ++tag) {
      context[action.channel] = type.parts[tag];
      body(action.next[tag], context, running);
    }
    for (size_t i = 0; i < action.next.size() && !rejecting_.contains("session"); ++i)
      for (size_t j = 0; j < i; ++j)
        require("sync", related(action.next[i], action.next[j], running.c, running.e, {}));
  }

  void body(const Action &action, Context context, Label running) {
    if (action.kind == Action::Spawn)
      return spawn(action, context, running);
    if (!require("session", context.contains(action.channel)))
      return;
    const size_t id = context[action.channel];
    const Type &type = program_.types[id];
    const Label label = labels_[action.channel];
    const Label raised{running.c | label.c, running.e | label.e};
    if (action.kind == Action::Forward) {
      require("session", give(context, action.other, id, label) && context.size() == 1);
      return;
    }
    if (!require("session", action.kind == due(type, action.channel == provided_.channel)))
      return;
    if (action.kind == Action::Select || action.kind == Action::Send)
      require("ifc", below(running, label));
    switch (action.kind) {
    case Action::Case: return caseOf(action, context, type, raised);
    case Action::Select:
      if (!require("session", action.tag < type.parts.size()))
        return;
      require("ifc", equal(label.c, label.e) || isUniform(program_, id));
      context[action.channel] = type.parts[action.tag];
      return body(action.next[0], context, running);
    case Action::Send:
      context[action.channel] = type.parts[1];
      if (give(context, action.other, type.parts[0], label))
        body(action.next[0], context, running);
      return;
    case Action::Receive:
      context[action.channel] = type.parts[1];
      context[action.other] = type.parts[0];
      labels_[action.other] = label;
      return body(action.next[0], context, raised);
    case Action::Wait: context.erase(action.channel); return body(action.next[0], context, raised);
    default: require("session", context.size() == 1);
    }
  }

  bool droppable(const Action &action, Term d) {
    if (action.kind == Action::Select || action.kind == Action::Send)
      return below(d, labels_[action.channel].e);
    return action.kind == Action::Spawn &&
           below(d, substitute(program_.procs[action.callee].start, action.terms).e) &&
           std::all_of(action.arguments.begin(), action.arguments.end(),
                       [&](int y) { return below(d, labels_[y].e); });
  }

  bool related(const Action &p, const Action &q, Term d, Term f, Renaming renaming) {
    if (below(d, f))
      return true;
    if (droppable(p, d) || droppable(q, d)) {
      const bool left = droppable(p, d);
      if ((left ? p : q).kind == Action::Spawn)
        renaming.dropped.insert((left ? p : q).other);
      return related(left ? p.next[0] : p, left ? q : q.next[0], d, f, renaming);
    }
    const auto match = [&](int a, int b) {
      return a == b || renaming.paired.contains({a, b}) ||
             (renaming.dropped.contains(a) && renaming.dropped.contains(b) &&
              equal(labels_[a], labels_[b]));
    };
    if (p.kind != q.kind || (p.kind != Action::Spawn && !match(p.channel, q.channel)) ||
        ((p.kind == Action::Send || p.kind == Action::Forward) && !match(p.other, q.other)))
      return false;
    if (p.kind == Action::Spawn &&
        !(p.callee == q.callee &&
          std::equal(p.terms.begin(), p.terms.end(), q.terms.begin(),
                     [&](Term a, Term b) { return equal(a, b); }) &&
          std::equal(p.arguments.begin(), p.arguments.end(), q.arguments.begin(), match)))
      return false;
    if (p.kind == Action::Spawn || p.kind == Action::Receive)
      renaming.paired.emplace(p.other, q.other);
    if (p.kind == Action::Case || p.kind == Action::Receive || p.kind == Action::Wait)
      f |= labels_[p.channel].e;
    for (const Action &left : p.next)
      for (const Action &right : q.next)
        if (!related(left, right, d, f, renaming))
          return false;
    return true;
  }

  const Program &program_;
  const Proc &proc_;
  std::set<std::string> &rejecting_;
  const Binding &provided_;
  std::map<int, Label> labels_;
};

} // namespace

bool proves(const Program &program, const Theory &theory, Term lower, Term upper) {
  const std::vector<unsigned> &levels = program.levels;
  Term set = upper;
  for (Term before = 0; before != set;) {
    before = set;
    for (size_t a = 0; a < levels.size(); ++a)
      for (size_t b = 0; b < levels.size() && (set & level(a)); ++b)
        for (size_t x = 0; x < levels.size() && (set & level(b)); ++x)
          if ((levels[x] & ~levels[a]) == 0 || levels[x] == (levels[a] | levels[b]))
            set |= level(x);
    for (const auto &[left, right] : theory.relations)
      if ((right & ~set) == 0)
        set |= left;
  }
  return (lower & ~set) == 0;
}

bool equalTypes(const Program &program, size_t a, size_t b) {
  std::set<std::pair<size_t, size_t>> assumed;
  return a == b || sameUnfolding(program, a, b, assumed);
}

bool isUniform(const Program &program, size_t choice) {
  const std::vector<size_t> &parts = program.types[choice].parts;
  return std::all_of(parts.begin(), parts.end(),
                     [&](size_t part) { return equalTypes(program, part, parts[0]); });
}

Action::Kind due(const Type &type, bool provider) {
  switch (type.kind) {
  case Type::Plus: return provider ? Action::Select : Action::Case;
  case Type::With: return provider ? Action::Case : Action::Select;
  case Type::Tensor: return provider ? Action::Send : Action::Receive;
  case Type::Lolli: return provider ? Action::Receive : Action::Send;
  default: return provider ? Action::Close : Action::Wait;
  }
}

Term substitute(Term term, const std::vector<Term> &terms) {
  Term result = term & (variable(0) - 1);
  for (size_t i = 0; i < terms.size(); ++i)
    if (term & variable(i))
      result |= terms[i];
  return result;
}

std::string verdict(const Program &program) {
  std::set<std::string> rejecting;
  for (const auto &[lower, upper] : program.theories[program.procs[0].theory].relations)
    if (!proves(program, {}, substitute(lower, program.execTerms),
                substitute(upper, program.execTerms)))
      rejecting.insert("signature");
  for (const Proc &proc : program.procs)
    Checker(program, proc, rejecting).check();
  for (const char *pass : {"signature", "session", "ifc", "sync"})
    if (rejecting.contains(pass))
      return pass;
  return "accepted";
}

} // namespace model
