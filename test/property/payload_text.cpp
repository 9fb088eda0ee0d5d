#include "payload.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <map>
#include <span>

namespace payload {
namespace {

constexpr std::array levels{"#public", "#own[0]", "#own[1]"};

std::string spell(const Expr &expr) {
  std::vector<std::string> parts;
  std::ranges::transform(expr.operands, std::back_inserter(parts), spell);
  if (parts.empty())
    return expr.word;
  if (expr.word == "?")
    return fmt::format("({} ? {} : {})", parts[0], parts[1], parts[2]);
  if (expr.word == "xs")
    return fmt::format("xs[{}]", parts[0]);
  if (expr.word == "table")
    return fmt::format("table[[{}][0]]", parts[0]);
  if (expr.word == "field")
    return fmt::format("[{{other: {}, own: {}}}][0].own", parts[0], parts[1]);
  if (expr.word == "count")
    return fmt::format("sum([n > {} for n in xs])", parts[0]);
  if (parts.size() == 1)
    return fmt::format("{}({})", expr.word == "!" ? "!" : "-", parts[0]);
  if (expr.word == "f" || expr.word == "early" || expr.word == "min" || expr.word == "max")
    return fmt::format("{}({}, {})", expr.word, parts[0], parts[1]);
  return fmt::format("({} {} {})", parts[0], expr.word, parts[1]);
}

/// Under `hasMessageLevels`, a channel may have another type and another confidentiality.
std::pair<std::string, std::string> typeAndLevel(const Channel &channel, const Program &program) {
  static const std::map<std::string, std::pair<std::string, std::string>> levelled{
      {"ha", {"secretIn", "#public"}},
      {"l", {"publicOut", "#top"}},
      {"oa", {"secretOut", "#public"}}};
  return program.hasMessageLevels && levelled.contains(channel.name)
             ? levelled.at(channel.name)
             : std::pair(channel.type, std::string(levels[channel.confidentiality]));
}

std::string channelList(const Program &program, bool declared, bool labelled) {
  std::string text;
  for (const Channel &each : std::span(channels).first(channels.size() - 2)) {
    const auto [type, level] = typeAndLevel(each, program);
    text += each.name + (declared ? " : " + type : "") +
            (labelled ? fmt::format("[{}, {}], ", level, levels[each.integrity]) : ", ");
  }
  return text + (declared ? "m[z in 0..1] : out" : "m") + (labelled ? "[#own[z], #public]" : "");
}

std::string spell(const std::vector<Step> &steps);

std::string spell(const Step &step) {
  std::vector<std::string> values;
  for (const Expr &value : step.values)
    values.push_back(spell(value));
  const std::string block = step.blocks.empty() ? "" : "{ " + spell(step.blocks[0]) + " }";
  switch (step.kind) {
  case Step::Receive:
    return fmt::format("{} = receive {}{}", step.name, step.channel,
                       values.empty() ? "" : " + " + values[0]);
  case Step::Release: return fmt::format("declassify [{}][0] to r", values[0]);
  case Step::Assign: return fmt::format("{} = {}", step.name, values[0]);
  case Step::Store: return fmt::format("xs[{}] += {}", values[0], values[1]);
  case Step::Send: return fmt::format("send {} to {}", values[0], step.channel);
  // As an array's element even a known value is data, so it wraps.
  case Step::Declassify: return fmt::format("{} = declassify [{}][0] to r", step.name, values[0]);
  case Step::Regrade: return "regrade";
  case Step::If:
    return fmt::format("if {} {} else {{ {} }}", values[0], block, spell(step.blocks[1]));
  case Step::For: return fmt::format("for i in 0..{} {}", values[0], block);
  case Step::While: return fmt::format("while {} {}", values[0], block);
  case Step::Loop: return "loop " + block;
  case Step::Break: return "break";
  case Step::Mistype: return fmt::format("if {} {{ {} = true }}", values[0], step.name);
  case Step::Ask:
    if (values.size() == 3)
      return fmt::format(
          "instantiate c = Next(); if {} {{ send {} to c }} else {{ send {} to c }}; "
          "{} = receive c; wait c",
          values[0], values[1], values[2], step.name);
    if (values.size() == 2)
      return fmt::format("instantiate c = Add([{}][0], {}); {} = receive c; wait c", values[1],
                         values[0], step.name);
    return fmt::format(
        "instantiate cs[two] = Next(); send {} to cs[2]; {} = receive cs[2]; wait cs[2]", values[0],
        step.name);
  case Step::Test:
    return fmt::format("instantiate c = Test({}); j = receive c; wait c; {} = [j][0]", values[0],
                       step.name);
  case Step::Lend:
    return fmt::format("instantiate c = Lend<{1}>({0}); {0} = receive c; wait c", step.channel,
                       step.channel == "ha" ? "ofHa" : "in");
  case Step::Call:
    return fmt::format("instantiate x = P{}({}, {})", step.callee, channelList({}, false, false),
                       fmt::join(values, ", "));
  default: return "stop";
  }
}

std::string spell(const std::vector<Step> &steps) {
  std::string text;
  for (const Step &step : steps)
    text += (text.empty() ? "" : ";\n    ") + spell(step);
  return text;
}

} // namespace

std::string print(const Program &program) {
  std::string text = fmt::format(R"(const two = 2
const table = [3, 1, two]
secrecy #top < () #own[z in 0..1] < (#top) #public < (#own) end
stype signature
  data num = 0..3
  enum bit = 0..1
  stype in = num * in
  stype bits = bit * bits
  stype out = int -o out
  stype tell = declassify num * tell
  stype secretIn = num[#own[0]] * secretIn
  stype secretOut = int[#own[0]] -o secretOut
  stype publicOut = int[#public] -o publicOut
  stype ofHa = num{} * ofHa
end
proc signature
  fn f(u, v) {{ s = 1; t = 2; xs = [u, v, 3]; {}; return u }}
  fn early(a, b) {{ for i in 0..1 {{ if a > 1 - i {{ return i == 0 ? 7 : b }} }}; return 5 }}
  proc Next provide (c : int -o int * 1) = n = receive c; send n + 1 to c; close c
  proc Add provide (c : int * 1) using (cell m : bit, n : int) = send n + m to c; close c
  proc Test provide (c : bit * 1[{}, #public]) using (n : int[#own[0]]) at [#public] =
    if n > 1 {{ send 1 to c }} else {{ send 0 to c }}; close c
  proc Lend<T> provide (c : T * 1) using (y : T) = send y to c; close c
  proc Main provide (x : 1[#top]) using ({}) =
    u = receive p; v = receive p; s = receive ha; t = receive hb;
    instantiate x = P0({}, u, v, s, t)
)",
                                 program.hasMessageLevels ? "[#own[0]]" : "",
                                 spell(program.function), levels[program.answers],
                                 channelList(program, true, true), channelList({}, false, false));
  for (size_t i = 0; i < program.procs.size(); ++i) {
    const Proc &proc = program.procs[i];
    text += fmt::format(
        "  proc P{} provide (x : 1{}) using ({}, {} =\n    xs = [s, u, 1]; {}{}\n", i,
        proc.hasFullHeader ? "[#top]" : "", channelList(program, true, proc.hasFullHeader),
        proc.hasFullHeader
            ? "u : int[#public], v : int[#public], s : int[#own[0]], t : int[#own[1]]) "
              "at [#public]"
            : "u : int, v : int, s : int, t : int)",
        proc.keepsCell ? "cell k : bit = 0; " : "", spell(proc.body));
  }
  return text + "end\nexec Main\n";
}

} // namespace payload
