#include "protocol.h"

#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity::ide {

Protocol::Protocol(const Unit &unit, const Proc &proc, ActionId hole,
                   std::vector<std::string> words)
    : program_(unit.program), facts_(unit.facts), provided_(proc.provided().channel),
      context_(contextAt(program_, facts_, proc, hole)), words_(std::move(words)) {
  findValues(unit.ast.procs[program_.originOf(proc).definition], program_.spanOf(hole).begin);
}

void Protocol::findValues(const ast::Proc &definition, uint32_t offset) {
  const ast::Program &ast = program_.ast;
  const auto consider = [&](const Word &name, bool isCell, bool isAssigned) {
    if (isCell)
      context_.erase(named(ast.spell(name)));
    const bool isData = std::ranges::count(facts_.data.datums, name.name, &Word::name) > 0;
    if (isCell || isData || isAssigned || facts_.values->contains(name.span.begin))
      values_.push_back({Suggestion::Value, ast.spell(name),
                         isCell   ? "a cell"
                         : isData ? "data"
                                  : "a value"});
  };
  for (const ast::Binding &binding : ast.header(definition))
    consider(binding, binding.isCell, false);
  for (const ast::Step &step : ast.steps.slice(ast.stepsOf(definition)))
    if (step.binds() && step.span.begin < offset)
      consider(step.bound, bool(step.cellType),
               step.kind == ast::Step::Assign && !step.isImplicit && step.span.end < offset);
}

Suggestion Protocol::suggest(ChannelId channel) const {
  return {Suggestion::Channel, program_.spell(channel),
          spellBinding(program_, facts_, channel, context_.at(channel))};
}

ChannelId Protocol::named(const std::string &word) const {
  for (const auto &[channel, type] : context_)
    if (program_.channels[channel].name == program_.names.find(word))
      return channel;
  return {};
}

std::string Protocol::freshName(std::string name) const {
  while (named(name) || std::ranges::count(values_, name, &Suggestion::label) > 0)
    name += '\'';
  return name;
}

/// The values that may be sent on a channel, as far as their sorts tell.
Suggestions Protocol::valuesFor(ChannelId channel) const {
  const DataType *wanted = facts_.types->dataOn(context_.at(channel));
  Suggestions fitting = values_;
  std::erase_if(fitting, [&](const Suggestion &value) {
    std::set<SortId> sorts;
    for (const Datum &datum : facts_.data.datums)
      if (datum.name == program_.names.find(value.label))
        sorts.insert(datum.sort);
    return !sorts.empty() && !(wanted && sorts.contains(wanted->sort));
  });
  return fitting;
}

Suggestions Protocol::steps() const {
  Suggestions steps;
  const auto offer = [&](const std::string &text, ChannelId channel) {
    steps.push_back({Suggestion::Step, text, suggest(channel).detail});
  };
  for (const auto &[channel, type] : context_) {
    const std::string &name = program_.spell(channel);
    if (shape(channel).releases) {
      for (const Suggestion &value : valuesFor(channel))
        offer(fmt::format("{} = declassify {} to {}", freshName("shown"), value.label, name),
              channel);
      continue;
    }
    switch (due(channel)) {
    case Action::Input: offer(freshName("v") + " = receive " + name, channel); break;
    case Action::Select:
    case Action::Release:
      if (!shape(channel).data)
        offer("select " + name, channel);
      for (const Suggestion &value :
           shape(channel).enumeration || shape(channel).data ? valuesFor(channel) : Suggestions())
        offer(fmt::format("send {} to {}", value.label, name), channel);
      break;
    case Action::Case:
      if (shape(channel).enumeration)
        offer(freshName("v") + " = receive " + name, channel);
      offer("case " + name, channel);
      break;
    case Action::Receive: offer(freshName("y") + " = receive " + name, channel); break;
    case Action::Wait: offer("wait " + name, channel); break;
    case Action::Send:
      for (const auto &[other, otherType] : context_)
        if (other != channel && other != provided_ &&
            facts_.types->equal(otherType, shape(channel).payload))
          offer(fmt::format("send {} to {}", program_.spell(other), name), channel);
      break;
    default:
      if (context_.size() == 1)
        offer("close " + name, channel);
    }
    if (context_.size() == 2 && channel != provided_ &&
        facts_.types->equal(type, context_.at(provided_)))
      offer(fmt::format("forward {} to {}", name, program_.spell(provided_)), channel);
  }
  return steps;
}

/// As the next argument of `instantiate y = Callee[...](a, b,`.
bool Protocol::fitsCall(ChannelId channel) const {
  const auto opening = std::find(words_.rbegin(), words_.rend(), "(").base();
  if (channel == provided_ ||
      std::find(opening, words_.end(), program_.spell(channel)) != words_.end())
    return false;
  const size_t position = std::count(opening, words_.end(), ",");
  for (const ProcId id : program_.expansions.declared)
    if (id && program_.procs[id].name == program_.names.find(words_[3]) &&
        position + 1 < program_.procs[id].parameters.size())
      return facts_.types->equal(context_.at(channel), program_.procs[id].used()[position].type);
  return true;
}

bool Protocol::fits(ChannelId channel) const {
  static constexpr std::array<std::pair<std::string_view, Action::Kind>, 6> leads{
      {{"select", Action::Select},
       {"case", Action::Case},
       {"receive", Action::Receive},
       {"wait", Action::Wait},
       {"close", Action::Close},
       {"to", Action::Send}}};
  if (words_[0] == "forward")
    return (channel == provided_) == (words_.back() == "to");
  if (words_.back() == "receive" && (due(channel) == Action::Case || due(channel) == Action::Input))
    return true;
  if (words_.back() == "to" && !named(words_[1]))
    return due(channel) == Action::Select || due(channel) == Action::Release;
  for (const auto &[word, kind] : leads)
    if (words_.back() == word)
      return due(channel) == kind;
  if (words_[0] == "send")
    return words_.size() == 1 && channel != provided_;
  return (words_[0] == "instantiate" || words_[0] == "spawn") && words_.size() > 4 &&
         fitsCall(channel);
}

Suggestions Protocol::channels() const {
  Suggestions channels;
  for (const auto &[channel, type] : context_)
    if (fits(channel))
      channels.push_back(suggest(channel));
  return channels;
}

/// In a case, those that have no branch yet.
Suggestions Protocol::labels() const {
  const ChannelId channel = named(words_[1]);
  Suggestions labels;
  if (!channel || due(channel) != (words_[0] == "case" ? Action::Case : Action::Select))
    return labels;
  std::set<std::string_view> handled;
  for (size_t i = 3, depth = 0; i < words_.size(); ++i) {
    if (depth == 0 && (i == 3 || words_[i - 1] == "|"))
      handled.insert(words_[i]);
    depth += int(words_[i] == "{") - int(words_[i] == "}");
  }
  for (const OptionId id : shape(channel).options)
    if (const Option &option = program_.options[id]; !handled.contains(program_.spell(option)))
      labels.push_back(
          {Suggestion::Label, program_.spell(option), "then " + spell(program_, option.next)});
  return labels;
}

Suggestions Protocol::allBranches(bool braces) const {
  Suggestion all{Suggestion::Step, "", "all branches", {}, braces};
  for (const Suggestion &label : labels())
    all.branches.push_back(label.label);
  all.label = "{ " + joined(all.branches, " | ") + " }";
  return all.branches.empty() ? Suggestions() : Suggestions{all};
}

bool Protocol::mayCall(ast::ProcId callee) const {
  const ProcId id = program_.expansions.declared[callee];
  return named(words_[1]) != provided_ || !id || !program_.procs[id].hasHeader() ||
         facts_.types->equal(program_.procs[id].provided().type, context_.at(provided_));
}

} // namespace sintegrity::ide
