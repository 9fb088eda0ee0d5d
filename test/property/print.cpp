#include "model.h"
#include "sintegrity/support/random.h"
#include "sintegrity/support/text.h"

#include <algorithm>
#include <fmt/format.h>
#include <map>
#include <numeric>

namespace model {
namespace {

using sintegrity::joined;

class Printer {
public:
  Printer(const Program &program, uint64_t style, Shortening shortening)
      : program_(program), styled_(style != 0), random_(style), shortening_(shortening),
        eraser_(shortening.seed) {
    for (size_t i = 0; i < program.procs.size(); ++i)
      plain_.push_back(erases() && erases() && (i > 0 || program.execTerms.empty()));
  }

  std::string print() {
    std::string text = "secrecy\n";
    for (size_t i = 0; i < program_.levels.size(); ++i) {
      std::vector<std::string> above;
      for (const size_t j : order(i))
        if ((program_.levels[i] & ~program_.levels[j]) == 0)
          above.push_back(term(level(j)));
      text += fmt::format("  {} < ({})\n", term(level(i)), joined(above, ", "));
    }
    text += "end\n";
    for (const size_t i : order(program_.theories.size()))
      text += theory(i);
    text += either("stype", "session type") + " signature\n";
    for (const size_t i : order(program_.types.size()))
      text += fmt::format("  {} {} = {}\n", either("stype", "type"), name("t", i), definition(i));
    text += "end\nproc signature\n";
    for (const size_t i : order(program_.procs.size()))
      text += proc(i);
    return text + fmt::format("end\n{} {}[{}]\n", either("exec", "execute"), name("P", 0),
                              terms(program_.execTerms));
  }

private:
  using Steps = std::vector<std::string>;

  bool erases() { return eraser_.below(100) < shortening_.erased; }
  std::string either(const std::string &plain, const std::string &other) {
    return styled_ && random_.below(2) ? other : plain;
  }
  std::string name(std::string_view kind, size_t index) const {
    return styled_ ? fmt::format("é{}'", 999 - index) : fmt::format("{}{}", kind, index);
  }

  std::vector<size_t> order(size_t count) {
    std::vector<size_t> indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    for (size_t i = count; styled_ && i > 1; --i)
      std::swap(indices[i - 1], indices[random_.below(i)]);
    return indices;
  }

  std::string term(Term value) {
    std::vector<std::string> atoms;
    for (size_t bit = 0; bit < 32; ++bit)
      if (value >> bit & 1U)
        atoms.push_back(bit < mostLevels ? "#" + name("k", bit) : name("v", bit - mostLevels));
    return joined(order(atoms.size()), either(" |_| ", " ⊔ "), [&](size_t i) { return atoms[i]; });
  }

  std::string terms(const std::vector<Term> &values) {
    return joined(values, ", ", [&](Term value) { return term(value); });
  }
  std::string label(Label value) {
    return "[" + (value.c == value.e ? term(value.c) : terms({value.c, value.e})) + "]";
  }

  std::string theory(size_t index) {
    const Theory &theory = program_.theories[index];
    std::vector<Term> variables;
    for (size_t i = 0; i < theory.variables; ++i)
      variables.push_back(variable(i));
    const std::string relations = joined(order(theory.relations.size()), "; ", [&](size_t i) {
      return term(theory.relations[i].first) + " <= " + term(theory.relations[i].second);
    });
    return fmt::format("theory {}[{}] {} end\n", name("T", index), terms(variables), relations);
  }

  std::string type(size_t index) {
    return styled_ && random_.below(4) == 0 ? "(" + definition(index) + ")" : name("t", index);
  }

  std::string definition(size_t index) {
    const Type &shape = program_.types[index];
    if (shape.kind == Type::One)
      return either("1", "unit");
    if (shape.kind >= Type::Tensor)
      return type(shape.parts[0]) + (shape.kind == Type::Tensor ? " * " : " -o ") +
             type(shape.parts[1]);
    return (shape.kind == Type::Plus ? "+{" : "&{") + either("", "| ") +
           joined(order(shape.parts.size()), " | ",
                  [&](size_t i) { return name("l", i) + " -> " + type(shape.parts[i]); }) +
           "}";
  }

  /// A styled program reuses a name in each branch, and maybe for another purpose.
  std::string bind(int channel) {
    return channels_[channel] = name("c", styled_ ? bound_++ : channel);
  }

  std::string proc(size_t index) {
    const Proc &proc = program_.procs[proc_ = index];
    const auto annotation = [&](Label value) {
      return plain_[index] || erases() ? "" : label(value);
    };
    bound_ = 0;
    std::vector<std::string> bindings;
    for (const Binding &binding : proc.header)
      bindings.push_back(bind(binding.channel) + " : " + type(binding.type) +
                         (index == 0 ? label(binding.label) : annotation(binding.label)));
    const std::string used = joined({bindings.begin() + 1, bindings.end()}, ", ");
    const std::string start = annotation(proc.start);
    return fmt::format("  proc {}{} provide ({}){}{} =\n    {}\n", name("P", index),
                       plain_[index] ? "" : "[" + name("T", proc.theory) + "]", bindings[0],
                       used.empty() && erases() ? "" : " using (" + used + ")",
                       start.empty() ? "" : " at " + start, joined(body(proc.body), "; "));
  }

  std::string instance(const Action &action) {
    std::string callee = name("P", action.callee);
    if (plain_[proc_] || plain_[action.callee] || erases())
      return callee;
    bool identity = program_.procs[action.callee].theory == program_.procs[proc_].theory;
    for (size_t i = 0; i < action.terms.size(); ++i)
      identity &= action.terms[i] == variable(i);
    return fmt::format("{}[{}]", callee,
                       identity ? either("", terms(action.terms)) : terms(action.terms));
  }

  Steps then(const std::string &first, const Action &next) {
    Steps steps = body(next);
    if (eraser_.below(100) < shortening_.regrades)
      steps.insert(steps.begin(), "regrade");
    if (styled_ && random_.below(8) == 0)
      steps = {"(" + joined(steps, "; ") + ")"};
    steps.insert(steps.begin(), first);
    return steps;
  }

  Steps spawn(const Action &action) {
    const std::string call = fmt::format(
        "{}({})", instance(action),
        joined(action.arguments, ", ", [&](int channel) { return channels_[channel]; }));
    const Action &next = action.next[0];
    if (next.kind == Action::Forward && next.other == action.other &&
        !(styled_ && random_.below(2)))
      return {fmt::format("instantiate {} = {}", channels_[next.channel], call)};
    return then(fmt::format("{} {} = {}", either("instantiate", "spawn"), bind(action.other), call),
                next);
  }

  /// Takes off the steps with which all branches end.
  Steps sharedEnd(std::vector<Steps> &branches) {
    Steps rest;
    const auto endsAlike = [&](const Steps &steps) {
      return !steps.empty() && steps.back() == branches[0].back();
    };
    while (shortening_.seed != 0 && std::all_of(branches.begin(), branches.end(), endsAlike)) {
      rest.insert(rest.begin(), branches[0].back());
      for (Steps &steps : branches)
        steps.pop_back();
    }
    if (!rest.empty() && eraser_.below(100) < 3 * shortening_.regrades)
      rest.insert(rest.begin(), "regrade");
    return rest;
  }

  Steps caseOf(const Action &action) {
    const std::vector<size_t> tags = order(action.next.size());
    std::vector<Steps> branches;
    for (const size_t bound = bound_; const size_t tag : tags) {
      bound_ = bound;
      branches.push_back(body(action.next[tag]));
    }
    Steps steps = sharedEnd(branches);
    std::vector<std::string> texts;
    std::string labels;
    for (size_t i = 0; i < tags.size(); ++i) {
      labels += name("l", tags[i]);
      if (shortening_.seed != 0 && i + 1 < tags.size() && branches[i] == branches[i + 1]) {
        labels += " | ";
        continue;
      }
      texts.push_back((i + 1 == tags.size() && erases() ? "_" : labels) + " -> " +
                      joined(branches[i], "; "));
      labels.clear();
    }
    steps.insert(steps.begin(), fmt::format("case {} {{\n      {} }}", channels_[action.channel],
                                            joined(texts, "\n    | ")));
    return steps;
  }

  Steps body(const Action &action) {
    const std::string channel = channels_[action.channel];
    switch (action.kind) {
    case Action::Spawn: return spawn(action);
    case Action::Close: return {"close " + channel};
    case Action::Forward:
      return {fmt::format("forward {} to {}", channels_[action.other], channel)};
    case Action::Case: return caseOf(action);
    case Action::Select:
      return then(fmt::format("select {} {}", channel, name("l", action.tag)), action.next[0]);
    case Action::Send:
      return then(fmt::format("send {} to {}", channels_[action.other], channel), action.next[0]);
    case Action::Receive:
      return then(fmt::format("{} = receive {}", bind(action.other), channel), action.next[0]);
    default: return then("wait " + channel, action.next[0]);
    }
  }

  const Program &program_;
  bool styled_;
  sintegrity::Random random_;
  std::map<int, std::string> channels_;
  Shortening shortening_;
  sintegrity::Random eraser_;
  /// The processes that name no theory, and so have no labels but the interface's.
  std::vector<bool> plain_;
  size_t proc_ = 0;
  size_t bound_ = 0;
};

} // namespace

std::string print(const Program &program, uint64_t style, Shortening shortening) {
  return Printer(program, style, shortening).print();
}

} // namespace model
