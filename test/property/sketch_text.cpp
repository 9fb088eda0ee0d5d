#include "sintegrity/support/text.h"
#include "sketch.h"

#include <fmt/format.h>

namespace sketch {
namespace {

int precedenceOf(const Expr &expr) {
  static const std::map<std::string, int> table{{"||", 1}, {"&&", 2}, {"+", 4}, {"-", 4},
                                                {"*", 5},  {"/", 5},  {"%", 5}};
  return expr.operands.size() < 2 ? 6 : table.contains(expr.word) ? table.at(expr.word) : 3;
}

/// With no more parentheses than it needs.
std::string textOf(const Expr &expr, int around = 0) {
  const int own = precedenceOf(expr);
  if (expr.operands.size() < 2)
    return expr.word + (expr.operands.empty() ? "" : textOf(expr.operands[0], own));
  const std::string text = fmt::format("{} {} {}", textOf(expr.operands[0], own), expr.word,
                                       textOf(expr.operands[1], own + 1));
  return own < around ? "(" + text + ")" : text;
}

std::string textOf(const std::vector<Step> &steps);

/// Labels with equal steps share a branch, and the last is `_`.
std::string branchesOf(const Step &fork) {
  std::string text;
  for (size_t label = 0; label + 1 < fork.blocks.size(); ++label) {
    const std::string steps = textOf(fork.blocks[label]);
    if (steps != textOf(fork.blocks.back()))
      text += fmt::format("{} -> {} | ", label, steps);
  }
  return text + "_ -> " + textOf(fork.blocks.back());
}

std::string textOf(const Step &step) {
  const auto value = [&](size_t i) { return textOf(step.values[i]); };
  const auto block = [&](size_t i) { return "{ " + textOf(step.blocks[i]) + " }"; };
  switch (step.kind) {
  case Step::Receive: return step.name + " = receive " + step.channel;
  case Step::Assign: return step.name + " = " + value(0);
  case Step::Send: return "send " + value(0) + " to " + step.channel;
  case Step::Select: return "select " + step.channel + " " + value(0);
  case Step::Regrade: return "regrade";
  case Step::Case: return "case " + step.channel + " { " + branchesOf(step) + " }";
  case Step::If:
    return "if " + value(0) + " " + block(0) + (step.blocks.size() > 1 ? " else " + block(1) : "");
  case Step::For:
    return fmt::format("for {} in {} {}", step.name,
                       step.type.empty() ? value(0) + ".." + value(1) : step.type, block(0));
  case Step::Ask:
    return fmt::format("instantiate w = Next({}); instantiate m = Mirror<digit * 1>(); send w to "
                       "m;\n    w = receive m; wait m; {} = receive w; wait w",
                       value(0), step.name);
  case Step::Lend:
    return fmt::format("instantiate m = Mirror<{1}>(); send {0} to m; {0} = receive m; wait m",
                       step.channel, step.channel == "s" ? "sink<digit>" : "stream<digit>");
  default:
    return fmt::format("instantiate o = P{}<{}>(h, p, l, s, t, {}, {})", step.callee, step.type,
                       value(0), value(1));
  }
}

std::string textOf(const std::vector<Step> &steps) {
  return sintegrity::joined(steps, ";\n    ", [](const Step &step) { return textOf(step); });
}

} // namespace

std::string print(const Program &program) {
  std::string text = fmt::format(R"(secrecy #k0 < () #k1 < (#k0) end
stype signature
  enum digit = 0..{}
  stype stream<E> = E * stream<E>
  stype sink<E> = E -o sink<E>
)",
                                 program.size - 1);
  for (const auto &[name, members] : enums)
    text += fmt::format("  enum {} = {}\n", name, sintegrity::joined(members, " | "));
  text += "end\nproc signature\n";
  for (size_t i = 0; i < program.procs.size(); ++i) {
    const auto isCell = [&](char name) {
      return program.procs[i].cells.find(name) != std::string::npos;
    };
    text += fmt::format(R"(  proc P{}<E> provide (o : stream<digit>)
      using (h : stream<digit>, p : stream<digit>, l : sink<digit>, s : sink<digit>, t : sink<tone>,
        {}a : digit, {}b : digit) =
    {} = 0; {} = n1;
    {}
)",
                        i, isCell('a') ? "cell " : "", isCell('b') ? "cell " : "",
                        isCell('c') ? "cell c : digit" : "c", isCell('k') ? "cell k : tone" : "k",
                        textOf(program.procs[i].body));
  }
  return text + fmt::format(R"(  proc Relay<E> provide (o : stream<E>) using (i : stream<E>) =
    v = receive i; send v to o; instantiate o = Relay<E>(i)
  proc Next provide (w : digit * 1) using (cell n : digit) = send (n + 1) % {} to w; close w
  proc Mirror<A> provide (m : A -o A * 1) = y = receive m; send y to m; close m
  proc Main provide (o : stream<digit>[#k0{}])
      using (h : stream<digit>[#k0, #k1], p : stream<digit>[#k1], l : sink<digit>[#k1],
        s : sink<digit>[#k0], t : sink<tone>[#k1]) =
    {}instantiate o = P0<enot>(h, p, l, s, t, 0, 1)
end
exec Main
)",
                            program.size, program.paced ? ", #k1" : "",
                            program.relayed ? "instantiate h = Relay<digit>(h); " : "");
}

} // namespace sketch
