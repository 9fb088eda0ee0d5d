// Shows what the text does not: a channel's type at each point, the running level, and the labels
// that were inferred.
#include "labellings.h"
#include "occurrences.h"
#include "sintegrity/analysis/context.h"
#include "sintegrity/ide/services.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/passes/fix_gate.h"
#include "sintegrity/support/text.h"
#include "sintegrity/syntax/parse.h"

#include <algorithm>

namespace sintegrity::ide {
namespace {

using Paragraphs = std::vector<Paragraph>;

Paragraph block(std::string_view code, std::string prose = "") {
  return {std::move(prose), clip(code, 2'000), true};
}

/// The actions before which to describe a channel: the next ones, if this is where it is bound.
std::vector<ActionId> pointsOf(const Unit &unit, const Proc &proc, const Occurrence &occurrence) {
  const Program &program = unit.program;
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
  }
  return points;
}

/// Empty if the channel is not open there.
Paragraphs describeAt(const Unit &unit, const Proc &proc, ActionId point, Name name) {
  const Program &program = unit.program;
  const Facts &facts = unit.facts;
  if (!facts.typing || facts.typing->verdict[point] == Typing::Unreached)
    return {};
  Context context = contextAt(program, facts, proc, point);
  const auto open = std::find_if(context.begin(), context.end(), [&](const auto &entry) {
    return program.channels[entry.first].name == name;
  });
  if (open == context.end())
    return {};
  const auto [channel, type] = *open;
  context.erase(open);
  Paragraphs text{block(spellBinding(program, facts, channel, type))};
  if (const TypeDefId definition = program.types[type].definition.id)
    text.push_back({"where", spell(program, type) + " = " +
                                 spell(program, program.typeDefs[definition].body, 200)});
  if (facts.flow && facts.flow->before[point])
    text.push_back({"Running level:", facts.logic->securities.spell(facts.flow->before[point])});
  if (!context.empty())
    text.push_back(block(joined(context, "\n",
                                [&](const auto &entry) {
                                  return spellBinding(program, facts, entry.first, entry.second);
                                }),
                         "Other open channels:"));
  return text;
}

/// A step of a short program may have several copies. Each that differs is shown.
Paragraphs describeChannel(const Unit &unit, const Occurrence &occurrence) {
  constexpr size_t mostShown = 4;
  constexpr size_t mostTried = 200;
  const Program &program = unit.program;
  const ProcId written(procAt(program, occurrence.span.begin) - &*program.procs.begin());
  std::vector<Paragraphs> texts;
  size_t tried = 0;
  for (const ProcId id : program.versionsOf(written))
    for (const ActionId point : pointsOf(unit, program.procs[id], occurrence))
      if (texts.size() < mostShown && tried++ < mostTried)
        if (Paragraphs text = describeAt(unit, program.procs[id], point, occurrence.name);
            !text.empty() && std::find(texts.begin(), texts.end(), text) == texts.end())
          texts.push_back(std::move(text));
  Paragraphs all;
  for (Paragraphs &text : texts) {
    text.front().prose = all.empty() ? "" : "Or, in another use or after another branch:";
    all.insert(all.end(), text.begin(), text.end());
  }
  if (!all.empty())
    return all;
  const auto bound = std::ranges::find(program.channels, occurrence.definition, &Channel::span);
  return {block(spellBinding(program, unit.facts, ChannelId(bound - program.channels.begin()), {})),
          {"An error before this point hides its type."}};
}

std::string callersOf(const Unit &unit, ProcId callee, const Labelling &labelling) {
  std::vector<std::string> callers;
  std::set<uint32_t> seen;
  for (const auto &[caller, span] : labelling.sites)
    if (seen.insert(span.begin).second)
      callers.push_back(
          fmt::format("{} (line {})",
                      caller == callee
                          ? "itself"
                          : quote(caller ? unit.program.spell(unit.program.procs[caller]) : "exec"),
                      unit.source.lineOf(span.begin)));
  return callers.empty() ? "Inferred, with no caller:"
                         : fmt::format("Inferred, as called by {}:", prose(callers, "and"));
}

Paragraphs describeProcess(const Unit &unit, ProcId id) {
  constexpr size_t mostShown = 16;
  const Proc &proc = unit.program.procs[id];
  const std::string_view upToBody =
      unit.source.text({0, proc.hasHeader() ? proc.start.span.end : proc.span.end});
  const std::vector<Labelling> labellings = std::move(labellingsIn(unit)[id]);
  Paragraphs text;
  for (const Labelling &labelling :
       std::span(labellings).first(std::min(labellings.size(), mostShown)))
    text.push_back(
        block(edited(upToBody, fillIn(unit.program, proc, labelling)).substr(proc.extent.begin),
              callersOf(unit, id, labelling)));
  if (labellings.size() > mostShown)
    text.push_back(
        {fmt::format("And {}.", counted(labellings.size() - mostShown, "other labelling"))});
  return text.empty() ? Paragraphs{block(upToBody.substr(proc.extent.begin))} : text;
}

Paragraphs describe(const Unit &unit, const Occurrence &occurrence) {
  const Program &program = unit.program;
  const auto written = [&](Span span) { return Paragraphs{block(unit.source.text(span))}; };
  const uint32_t id = occurrence.symbol.id;
  switch (occurrence.symbol.kind) {
  case Symbol::Channel: return describeChannel(unit, occurrence);
  case Symbol::Level: return written(program.levels[LevelId(id)].extent);
  case Symbol::Theory: return written(program.theories[TheoryId(id)].extent);
  case Symbol::Type: return written(program.typeDefs[TypeDefId(id)].extent);
  case Symbol::Process: return describeProcess(unit, ProcId(id));
  default: return {};
  }
}

/// In an action that the parser could not read, a channel is known by its spelling.
Hover inUnfinishedAction(const Unit &unit, uint32_t offset) {
  const Proc *proc = procAt(unit.program, offset);
  if (!proc || !proc->faulty)
    return {};
  for (const Span token : tokenize(unit.source.text()).tokens)
    if (token.touches(offset))
      for (const ActionId id : proc->actions)
        if (const Action &action = unit.program.actions[id];
            unit.source.lineOf(action.span.begin) == unit.source.lineOf(offset))
          if (Paragraphs text =
                  describeAt(unit, *proc, id, unit.program.names.find(unit.source.text(token)));
              !text.empty())
            return {token, std::move(text)};
  return {};
}

} // namespace

Hover hover(const Document &document, uint32_t offset) {
  const Unit &unit = document.labelled();
  const std::vector<Occurrence> all = occurrencesIn(unit);
  const Occurrence *at = occurrenceAt(all, offset);
  if (!at)
    return inUnfinishedAction(document.unit(), offset);
  Hover result{at->span, describe(unit, *at)};
  const Proc *proc = at->symbol.kind == Symbol::Process ? &unit.program.procs[ProcId(at->symbol.id)]
                     : at->symbol.kind == Symbol::Channel ? procAt(unit.program, offset)
                                                          : nullptr;
  if (unit.sketch && proc && proc->generic)
    result.paragraphs.push_back({"Not all labels fit: these set the reported conflict aside."});
  return result;
}

} // namespace sintegrity::ide
