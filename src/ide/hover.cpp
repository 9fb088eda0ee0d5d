// Shows what the text does not: a channel's type at each point, the running level, what a value may
// be, and the labels that were inferred.
#include "data_facts.h"
#include "inferred.h"
#include "occurrences.h"
#include "sintegrity/analysis/context.h"
#include "sintegrity/ide/services.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"
#include "sintegrity/syntax/parse.h"

#include <algorithm>

namespace sintegrity::ide {
namespace {

using Paragraphs = std::vector<Paragraph>;

Paragraph block(std::string_view code, std::string prose = "") {
  return {std::move(prose), clip(code, 2'000), true};
}

/// The step in whose own text a span lies, or none.
ast::StepId stepAround(const ast::Program &ast, const ast::Proc &proc, Span span) {
  for (const ast::StepId id : ast.stepsOf(proc))
    if (ast.steps[id].span.contains(span))
      return id;
  return {};
}

/// The actions before which to describe a channel: the next ones, if this is where it is bound.
std::vector<ActionId> pointsOf(const Program &program, const Proc &proc, ast::StepId step,
                               bool binds) {
  if (!step)
    return program.originOf(proc).kind == ProcOrigin::Definition && !proc.actions.empty()
               ? std::vector{proc.actions[0]}
               : std::vector<ActionId>();
  const auto standIn = program.origins.representatives.find(step);
  std::vector<ActionId> points;
  for (const ActionId id : proc.actions) {
    const Action &action = program.actions[id];
    if (program.movesCell(action) || action.isSilent() ||
        (action.tail && action.kind == Action::Forward))
      continue;
    if (program.originOf(action).step == step ||
        (standIn != program.origins.representatives.end() &&
         program.origins.ofAction[program.actions.idOf(action)] ==
             program.origins.ofAction[standIn->second]))
      points.push_back(binds && action.binds() ? id.next() : id);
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
  if (const TypeDefId definition = program.types[type].definition)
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
  const ast::ProcId written = unit.ast.procAt(occurrence.span.begin);
  const ast::StepId step = stepAround(unit.ast, unit.ast.procs[written], occurrence.span);
  std::vector<Paragraphs> texts;
  size_t tried = 0;
  for (const ProcId id : program.versionsOf(written))
    for (const ActionId point :
         pointsOf(program, program.procs[id], step, occurrence.span == occurrence.definition))
      if (texts.size() < mostShown && tried++ < mostTried)
        if (Paragraphs text = describeAt(unit, program.procs[id], point, occurrence.name);
            !text.empty() && std::find(texts.begin(), texts.end(), text) == texts.end())
          texts.push_back(std::move(text));
  Paragraphs all;
  for (Paragraphs &text : texts) {
    text.front().prose = all.empty() ? "" : "Or, in another use or after another branch:";
    all.insert(all.end(), text.begin(), text.end());
  }
  return all;
}

/// `0..3, 7`
std::string spellValues(const std::set<Value> &values, const Names &names) {
  std::vector<std::string> runs;
  for (auto first = values.begin(); first != values.end();) {
    auto last = first;
    while (!last->name && std::next(last) != values.end() && !std::next(last)->name &&
           std::next(last)->number - 1 == last->number)
      ++last;
    runs.push_back(first->spell(names) + (last == first ? "" : ".." + last->spell(names)));
    first = ++last;
  }
  return joined(runs, " | ") + (values.size() > limits::shownValues ? " | ..." : "");
}

/// `cell n : digit`, if the process declares a cell of this name.
std::string cellDeclaration(const ast::Program &ast, const ast::Proc &proc, Name name) {
  ast::TypeId members;
  for (const ast::Binding &binding : ast.header(proc))
    if (binding.isCell && binding.name == name)
      members = binding.type;
  for (const ast::Step &step : ast.steps.slice(ast.stepsOf(proc)))
    if (!members && step.binds() && step.bound.name == name)
      members = step.cellType;
  return members ? fmt::format("cell {} : {}", ast.names[name], ast::spell(ast, members)) : "";
}

Paragraphs describeLocal(const Unit &unit, const Occurrence &occurrence) {
  const Program &program = unit.program;
  const std::string &name = program.spell(occurrence);
  const ast::Proc &proc = *unit.ast.routineAt(occurrence.span.begin);
  const std::string cell = cellDeclaration(unit.ast, proc, occurrence.name);
  Paragraphs text;
  if (const auto values = unit.facts.values->find(occurrence.span.begin);
      values != unit.facts.values->end())
    text = {block(cell.empty() ? name : cell),
            {values->second.size() == 1 ? "Here it is" : "Here it may be",
             clip(spellValues(values->second, program.names), 600)}};
  const std::set<std::string> data = std::move(dataByOffset(unit)[occurrence.span.begin]);
  if (!data.empty())
    text.push_back(
        block(joined(data, "\n", [&](const std::string &each) { return name + " : " + each; }),
              data.size() > 1 ? "Data, which differs between uses or rounds:" : "Data:"));
  if (!data.empty() || proc.isFunction)
    return text.empty() ? Paragraphs{block(name), {"No call reaches this point."}} : text;
  if (!cell.empty())
    return text.empty() ? Paragraphs{block(cell), {"Here it is boxed, and may hold any member."}}
                        : text;
  // Under a type parameter, a name may be a value in one copy and a channel in another.
  std::ranges::copy(describeChannel(unit, occurrence), std::back_inserter(text));
  if (!text.empty())
    return text;
  const auto bound = std::ranges::find(program.channels, occurrence.definition, &Channel::span);
  return {block(bound == program.channels.end()
                    ? name + " : ?"
                    : spellBinding(program, unit.facts, ChannelId(bound - program.channels.begin()),
                                   {})),
          {unit.accepted() ? "Nothing reaches this point, so it has no type."
                           : "An error before this point hides its type."}};
}

std::string callersOf(const Unit &unit, ast::ProcId callee, const InferredHeader &header) {
  std::vector<std::string> callers;
  std::set<uint32_t> seen;
  for (const auto &[caller, span] : header.sites)
    if (seen.insert(span.begin).second)
      callers.push_back(fmt::format(
          "{} (line {})",
          caller == callee ? "itself"
                           : quote(caller ? unit.ast.spell(unit.ast.procs[caller]) : "exec"),
          unit.source.lineOf(span.begin)));
  return callers.empty() ? "Inferred, with no caller:"
                         : fmt::format("Inferred, as called by {}:", prose(callers, "and"));
}

Paragraphs describeProcess(const Unit &unit, ast::ProcId id) {
  constexpr size_t mostShown = 16;
  const ast::Proc &proc = unit.ast.procs[id];
  const std::string_view upToBody =
      unit.source.text({0, proc.hasHeader() ? proc.start.span.end : proc.span.end});
  const std::vector<InferredHeader> headers = std::move(inferredHeaders(unit)[id]);
  Paragraphs text;
  for (const InferredHeader &header : std::span(headers).first(std::min(headers.size(), mostShown)))
    text.push_back(block(edited(upToBody, header.edits()).substr(proc.extent.begin),
                         callersOf(unit, id, header)));
  if (headers.size() > mostShown)
    text.push_back(
        {fmt::format("And {}.", counted(headers.size() - mostShown, "other labelling"))});
  return text.empty() ? Paragraphs{block(upToBody.substr(proc.extent.begin))} : text;
}

Paragraphs describe(const Unit &unit, const Occurrence &occurrence) {
  const ast::Program &program = unit.ast;
  const auto written = [&](Span span) { return Paragraphs{block(unit.source.text(span))}; };
  const uint32_t id = occurrence.symbol.id;
  switch (occurrence.symbol.kind) {
  case Symbol::Local:
    return program.routineAt(occurrence.span.begin)
               ? describeLocal(unit, occurrence)
               : Paragraphs{{"The inputs on this channel of the interface."}};
  case Symbol::Index:
    return {block(program.spell(occurrence)), {"It stands for each member in turn."}};
  case Symbol::Constant: return written(program.constants[ast::ConstantId(id)].extent);
  case Symbol::Level: return written(program.levels[LevelId(id)].extent);
  case Symbol::Theory: return written(program.theories[TheoryId(id)].extent);
  case Symbol::Type: return written(program.typeDefs[ast::TypeDefId(id)].extent);
  case Symbol::Function: return written(program.functions[ast::FunctionId(id)].extent);
  case Symbol::Process: return describeProcess(unit, ast::ProcId(id));
  case Symbol::TypeParameter:
    return {block(program.spell(occurrence)),
            {"A type parameter: each use gives it an enum, a data type or a protocol."}};
  default: return {};
  }
}

/// In an action that the parser could not read, a channel is known by its spelling.
Hover inUnfinishedAction(const Unit &unit, uint32_t offset) {
  const Program &program = unit.program;
  const ast::ProcId definition = unit.ast.procAt(offset);
  if (!definition || !unit.ast.procs[definition].faulty)
    return {};
  for (const Span token : tokenize(unit.source.text()).tokens)
    for (const ProcId proc :
         token.touches(offset) ? program.versionsOf(definition) : std::vector<ProcId>())
      for (const ActionId id : program.procs[proc].actions)
        if (unit.source.lineOf(program.spanOf(id).begin) == unit.source.lineOf(offset))
          if (Paragraphs text = describeAt(unit, program.procs[proc], id,
                                           program.names.find(unit.source.text(token)));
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
  const ast::ProcId proc = at->symbol.kind == Symbol::Process ? ast::ProcId(at->symbol.id)
                           : at->symbol.kind == Symbol::Local && unit.ast.routineAt(offset) &&
                                   !unit.ast.routineAt(offset)->isFunction
                               ? unit.ast.procAt(offset)
                               : ast::ProcId();
  if (unit.bestEffort && proc && !inferredHeaders(unit)[proc].empty())
    result.paragraphs.push_back({"Not all labels fit: these set the reported conflict aside."});
  return result;
}

} // namespace sintegrity::ide
