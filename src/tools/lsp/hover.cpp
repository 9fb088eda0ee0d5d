// Shows what the text does not: a channel's type at each point, and the running level.
#include "requests.h"
#include "sintegrity/analysis/context.h"
#include "sintegrity/ide/occurrences.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"

namespace sintegrity::lsp {
namespace {

std::string codeBlock(std::string_view text) { return fmt::format("```sint\n{}\n```\n", text); }

/// The actions before which to describe a channel: the next ones, if this is where it is bound.
std::vector<ActionId> pointsOf(const Unit &unit, const Proc &proc, const Occurrence &occurrence) {
  const Program &program = unit.program;
  const Source &source = unit.source;
  const bool binds = occurrence.span == occurrence.definition;
  if (!proc.enclosing && occurrence.span.begin < proc.start.span.end)
    return {proc.actions[0]};
  std::vector<ActionId> points;
  for (const ActionId id : proc.actions) {
    const Action &action = program.actions[id];
    if (action.tail && action.kind == Action::Forward)
      continue;
    if (action.span.touches(occurrence.span.begin) && action.span.touches(occurrence.span.end))
      points.push_back(binds ? id.next() : id);
    else if (action.kind == Action::Hole && points.empty() &&
             source.lineOf(action.span.begin) == source.lineOf(occurrence.span.begin))
      points.push_back(id);
  }
  return points;
}

/// Empty if the channel is not open there.
std::string describeAt(const Unit &unit, const Proc &proc, ActionId point, Name name) {
  const Program &program = unit.program;
  const Facts &facts = unit.facts;
  if (!facts.typing || facts.typing->verdict[point] == Typing::Unreached)
    return "";
  Context context = contextAt(program, facts, proc, point);
  const auto open = std::find_if(context.begin(), context.end(), [&](const auto &entry) {
    return program.channels[entry.first].name == name;
  });
  if (open == context.end())
    return "";
  const auto [channel, type] = *open;
  context.erase(open);
  std::string text = codeBlock(spellBinding(program, facts, channel, type));
  if (const TypeDefId definition = program.types[type].definition.id)
    text += fmt::format("where `{} = {}`\n", spell(program, type),
                        spell(program, program.typeDefs[definition].body, 200));
  if (facts.flow && facts.flow->before[point])
    text += fmt::format("\nRunning level: `{}`\n",
                        facts.logic->securities.spell(facts.flow->before[point]));
  if (!context.empty())
    text += "\nOther open channels:\n" + codeBlock(joined(context, "\n", [&](const auto &entry) {
              return spellBinding(program, facts, entry.first, entry.second);
            }));
  return text;
}

/// A step of a short program may have several copies. Each that differs is shown.
std::string describeChannel(const Unit &unit, const Occurrence &occurrence) {
  constexpr size_t mostShown = 4;
  constexpr size_t mostTried = 200;
  const Program &program = unit.program;
  const ProcId written(procAt(program, occurrence.span.begin) - &*program.procs.begin());
  std::vector<std::string> texts;
  size_t tried = 0;
  for (const ProcId id : program.versionsOf(written))
    for (const ActionId point : pointsOf(unit, program.procs[id], occurrence))
      if (texts.size() < mostShown && tried++ < mostTried)
        if (std::string text = describeAt(unit, program.procs[id], point, occurrence.name);
            !text.empty() && std::find(texts.begin(), texts.end(), text) == texts.end())
          texts.push_back(std::move(text));
  if (!texts.empty())
    return joined(texts, "\nOr, in another use or after another branch:\n");
  const auto bound = std::ranges::find(program.channels, occurrence.definition, &Channel::span);
  return codeBlock(
             spellBinding(program, unit.facts, ChannelId(bound - program.channels.begin()), {})) +
         "An error before this point hides its type.\n";
}

std::string describe(const Unit &unit, const Occurrence &occurrence) {
  const Program &program = unit.program;
  const auto written = [&](Span span) { return codeBlock(clip(unit.source.text(span), 2'000)); };
  const uint32_t id = occurrence.symbol.id;
  switch (occurrence.symbol.kind) {
  case Symbol::Channel: return describeChannel(unit, occurrence);
  case Symbol::Level: return written(program.levels[LevelId(id)].extent);
  case Symbol::Theory: return written(program.theories[TheoryId(id)].extent);
  case Symbol::Type: return written(program.typeDefs[TypeDefId(id)].extent);
  case Symbol::Process: {
    const Proc &proc = program.procs[ProcId(id)];
    return written({proc.extent.begin, proc.hasHeader() ? proc.start.span.end : proc.span.end});
  }
  default: return "";
  }
}

/// Says nothing where the running level stays.
std::string hintFor(const Unit &unit, const Proc &proc, ActionId id) {
  const Action &action = unit.program.actions[id];
  const Flow &flow = *unit.facts.flow;
  Logic &logic = *unit.facts.logic;
  const Grade before = flow.before[id];
  if (!before || !flow.after[id])
    return "";
  if (flow.after[id] != before)
    return "at " + logic.securities.spell(flow.after[id]);
  if (action.kind != Action::Spawn || !flow.label[action.other.id])
    return "";
  const Grade start =
      logic.securities.under(unit.program.calls[action.call], unit.program.callee(action).start);
  return logic.in(proc.theory.id)->below(before.confidentiality, start.confidentiality)
             ? ""
             : "regrades to " + logic.securities.spell(start);
}

} // namespace

Json hover(const Document &document, const Json &params) {
  const uint32_t offset = document.offset(params.at("position"));
  for (const Unit *unit : {&document.mended(), &document.unit()}) {
    const std::vector<Occurrence> all = occurrencesIn(*unit);
    const Occurrence *at = occurrenceAt(all, offset);
    if (const std::string text = at ? describe(*unit, *at) : ""; !text.empty())
      return {{"contents", {{"kind", "markdown"}, {"value", text}}},
              {"range", document.range(at->span)}};
  }
  return {};
}

Json inlayHints(const Document &document, const Json &params) {
  const Unit &unit = document.mended();
  const Span asked = document.span(params.at("range"));
  Json hints = Json::array();
  std::set<std::pair<uint32_t, std::string>> shown;
  for (const Proc &proc : unit.program.procs)
    for (const ActionId id : proc.actions)
      if (const uint32_t end = unit.program.actions[id].span.end;
          unit.facts.flow && asked.touches(end))
        if (const std::string hint = hintFor(unit, proc, id);
            !hint.empty() && shown.emplace(end, hint).second)
          hints.push_back(
              {{"position", document.position(end)}, {"label", hint}, {"paddingLeft", true}});
  return hints;
}

} // namespace sintegrity::lsp
