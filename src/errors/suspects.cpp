#include "suspects.h"

#include "sintegrity/analysis/context.h"

#include <algorithm>

namespace sintegrity {
namespace {

class SuspectFinder {
public:
  SuspectFinder(const Unit &unit, ProcId proc, ActionId send, LevelId from, LevelId to)
      : unit_(unit), ast_(unit.ast), program_(unit.program), proc_(program_.procs[proc]),
        send_(send), step_(program_.originOf(send).step), from_(from), to_(to),
        steps_(ast_.stepsOf(ast_.procs[program_.originOf(proc_).definition])) {
    for (const ast::StepId id : steps_) {
      if (id == step_)
        break;
      if (ast_.steps[id].binds() && ast_.steps[id].kind != ast::Step::Spawn)
        follow(ast_.steps[id]);
    }
  }

  std::string find() const {
    for (const auto finder : {&SuspectFinder::mixedArray, &SuspectFinder::unreadVariable,
                              &SuspectFinder::otherChannel, &SuspectFinder::secretOperand})
      if (std::string found = (this->*finder)(); !found.empty())
        return found;
    return "";
  }

private:
  /// What has gone into a variable.
  struct Contents {
    bool hasPublic = false;
    bool hasSecret = false;
    bool isMixedArray = false;
    /// Where it was last bound.
    uint32_t offset = 0;
  };

  bool isBelow(LevelId lower, LevelId upper) const {
    return lower && upper && unit_.facts.logic->lattice.below(lower, upper);
  }

  /// None unless the header gives it as a level.
  LevelId confidentialityOf(Name channel) const {
    for (const Parameter &parameter : proc_.parameters)
      if (program_.channels[parameter.channel].name == channel)
        if (const Security term = unit_.facts.logic->securities.of(parameter.label).confidentiality;
            term && term.index < program_.levels.size())
          return LevelId(term.index);
    return {};
  }

  Contents contentsOf(ast::Expr value) const {
    Contents all;
    for (const ast::Operation &each : ast_.operations.slice(value))
      if (const auto known = variables_.find(each.word.name);
          each.kind == ast::Operation::Name && known != variables_.end()) {
        all.hasPublic |= known->second.hasPublic;
        all.hasSecret |= known->second.hasSecret;
        all.offset = std::max(all.offset, known->second.offset);
      }
    return all;
  }

  void follow(const ast::Step &step) {
    Contents made = contentsOf(step.value);
    if (step.kind == ast::Step::Receive) {
      made.hasPublic = step.partOf == ast::Step::Declassify ||
                       isBelow(confidentialityOf(step.channel.name), to_);
      made.hasSecret = !made.hasPublic;
    }
    Contents &variable = variables_[step.bound.name];
    if (step.updates()) {
      made.hasPublic |= variable.hasPublic;
      made.hasSecret |= variable.hasSecret;
    }
    const bool buildsArray =
        !step.indices.empty() ||
        (!step.value.empty() &&
         ast_.operations.slice(step.value).back().kind == ast::Operation::Array);
    made.isMixedArray = buildsArray && made.hasPublic && made.hasSecret;
    made.offset = step.span.begin;
    variable = made;
  }

  auto sent() const { return ast_.operations.slice(ast_.steps[step_].value); }
  SortId sortSent() const {
    return unit_.facts.data.datums[unit_.facts.data.operandsOf(send_).front()].sort;
  }

  std::string mixedArray() const {
    if (std::ranges::count(sent(), ast::Operation::Index, &ast::Operation::kind) > 0)
      for (const ast::Operation &each : sent())
        if (const auto known = variables_.find(each.word.name);
            known != variables_.end() && known->second.isMixedArray)
          return fmt::format("an array has one level, so all of '{}' is secret; keep the public "
                             "part in a variable of its own, or in a field of a record",
                             program_.names[each.word.name]);
    return "";
  }

  std::string unreadVariable() const {
    std::set<Name> ruledOut;
    const Span body = ast_.procs[program_.originOf(proc_).definition].extent;
    for (const ast::Operation &each : ast_.operations)
      if (body.contains(each.word.span))
        ruledOut.insert(each.word.name);
    for (const ast::Step &step : ast_.steps.slice(steps_))
      ruledOut.insert({step.channel.name, step.isImplicit ? step.bound.name : Name()});
    // What is assigned and never read has no datum, and so no sort.
    for (const Datum &datum : unit_.facts.data.datums)
      if (datum.sort != sortSent())
        ruledOut.insert(datum.name);
    for (const auto &[name, contents] : variables_)
      if (contents.hasPublic && !contents.hasSecret && !ruledOut.contains(name) &&
          contents.offset > contentsOf(ast_.steps[step_].value).offset)
        return fmt::format("is this the wrong variable? '{}' looks public, and is never used",
                           program_.names[name]);
    return "";
  }

  bool sendsNext(ChannelId channel, const Type &shape) const {
    return providerSends(shape) == (channel == proc_.provided().channel);
  }

  std::string otherChannel() const {
    const TypeGraph &types = *unit_.facts.types;
    for (const auto &[channel, type] : contextAt(program_, unit_.facts, proc_, send_)) {
      const Name name = program_.channels[channel].name;
      const DataType *taken = types.classOf(type) ? types.dataOn(type) : nullptr;
      if (taken && taken->sort == sortSent() && !types.shape(type).releases &&
          sendsNext(channel, types.shape(type)) && channel != program_.actions[send_].channel &&
          isBelow(from_, confidentialityOf(name)))
        return fmt::format("is this the wrong channel? '{}' takes such data here, and may know it",
                           program_.names[name]);
    }
    return "";
  }

  std::string secretOperand() const {
    std::set<Name> secrets;
    bool hasPublic = false;
    for (const ast::Operation &each : sent())
      if (const auto known = variables_.find(each.word.name);
          each.kind == ast::Operation::Name && known != variables_.end()) {
        if (known->second.hasSecret)
          secrets.insert(each.word.name);
        else
          hasPublic = true;
      }
    const bool isWritten =
        secrets.size() == 1 &&
        unit_.source.text(ast_.spanOf(ast_.steps[step_].value))
                .find(program_.names[*secrets.begin()]) != std::string_view::npos;
    return isWritten && hasPublic
               ? fmt::format("does '{}' belong in this value? The rest looks public",
                             program_.names[*secrets.begin()])
               : "";
  }

  const Unit &unit_;
  const ast::Program &ast_;
  const Program &program_;
  const Proc &proc_;
  ActionId send_;
  ast::StepId step_;
  LevelId from_;
  LevelId to_;
  IdRange<ast::StepId> steps_;
  /// As they are just before the send, if every earlier step runs.
  std::map<Name, Contents> variables_;
};

} // namespace

std::string nameSuspect(const Unit &unit, ProcId proc, ActionId send, LevelId from, LevelId to) {
  return from && to ? SuspectFinder(unit, proc, send, from, to).find() : "";
}

} // namespace sintegrity
