#include "model.h"
#include "sintegrity/support/random.h"
#include "sintegrity/support/text.h"

#include <fmt/core.h>
#include <map>
#include <numeric>

namespace model {
namespace {

using sintegrity::joined;

class Printer {
public:
  Printer(const Program &program, uint64_t style)
      : program_(program), styled_(style != 0), random_(style) {}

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
    const Proc &proc = program_.procs[index];
    theory_ = proc.theory;
    bound_ = 0;
    std::vector<std::string> bindings;
    for (const Binding &binding : proc.header)
      bindings.push_back(bind(binding.channel) + " : " + type(binding.type) + label(binding.label));
    return fmt::format("  proc {}[{}] provide ({}) using ({}) at {} =\n    {}\n", name("P", index),
                       name("T", proc.theory), bindings[0],
                       joined({bindings.begin() + 1, bindings.end()}, ", "), label(proc.start),
                       body(proc.body));
  }

  std::string spawn(const Action &action) {
    bool identity = program_.procs[action.callee].theory == theory_;
    for (size_t i = 0; i < action.terms.size(); ++i)
      identity &= action.terms[i] == variable(i);
    const std::string call = fmt::format(
        "{}[{}]({})", name("P", action.callee),
        identity ? either("", terms(action.terms)) : terms(action.terms),
        joined(action.arguments, ", ", [&](int channel) { return channels_[channel]; }));
    const Action &next = action.next[0];
    if (next.kind == Action::Forward && next.other == action.other &&
        !(styled_ && random_.below(2)))
      return fmt::format("instantiate {} = {}", channels_[next.channel], call);
    const std::string first =
        fmt::format("{} {} = {}; ", either("instantiate", "spawn"), bind(action.other), call);
    return first + body(next);
  }

  std::string body(const Action &action) {
    const std::string channel = channels_[action.channel];
    std::string first;
    switch (action.kind) {
    case Action::Spawn: return spawn(action);
    case Action::Close: return "close " + channel;
    case Action::Forward: return fmt::format("forward {} to {}", channels_[action.other], channel);
    case Action::Case:
      return fmt::format(
          "case {} {{\n      {} }}", channel,
          joined(order(action.next.size()), "\n    | ", [&, bound = bound_](size_t i) {
            bound_ = bound;
            return name("l", i) + " -> " + body(action.next[i]);
          }));
    case Action::Select: first = fmt::format("select {} {}", channel, name("l", action.tag)); break;
    case Action::Send:
      first = fmt::format("send {} to {}", channels_[action.other], channel);
      break;
    case Action::Receive:
      first = fmt::format("{} = receive {}", bind(action.other), channel);
      break;
    case Action::Wait: first = "wait " + channel; break;
    }
    return styled_ && random_.below(8) == 0 ? fmt::format("{}; ({})", first, body(action.next[0]))
                                            : first + "; " + body(action.next[0]);
  }

  const Program &program_;
  bool styled_;
  sintegrity::Random random_;
  std::map<int, std::string> channels_;
  size_t theory_ = 0;
  size_t bound_ = 0;
};

} // namespace

std::string print(const Program &program, uint64_t style) {
  return Printer(program, style).print();
}

} // namespace model
