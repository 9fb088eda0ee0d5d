#include "sintegrity/errors/release_advice.h"

#include "sintegrity/analysis/context.h"
#include "sintegrity/ast/printer.h"
#include "suspects.h"

#include <algorithm>
#include <set>

namespace sintegrity {
namespace {

/// The variable in which an earlier step of its block has released the value that a step sends, or
/// none. Nothing between the two may bind that variable, or one that the value reads.
Name releasedCopy(const ast::Program &ast, ast::StepId id) {
  const ast::Step &send = ast.steps[id];
  const std::string value = ast::spell(ast, send.value);
  std::set<Name> bound;
  for (uint32_t i = id.index; i-- > ast.blocks[send.block].steps.first;) {
    const ast::Step &step = ast.steps[ast::StepId(i)];
    if (step.kind == ast::Step::Receive && step.partOf == ast::Step::Declassify &&
        step.block == send.block && step.indices.empty() && !bound.contains(step.bound.name) &&
        ast::spell(ast, ast.steps[ast::StepId(i - 2)].value) == value) {
      bound.insert(step.bound.name);
      const bool isStale =
          std::ranges::any_of(ast.operations.slice(send.value), [&](const ast::Operation &each) {
            return bound.contains(each.word.name);
          });
      return isStale ? Name() : step.bound.name;
    }
    if (step.binds())
      bound.insert(step.bound.name);
  }
  return {};
}

class ReleaseAdvisor {
public:
  ReleaseAdvisor(const Unit &unit, ProcId proc, ActionId send, Security from, Security to)
      : unit_(unit), program_(unit.program), types_(*unit.facts.types),
        securities_(unit.facts.logic->securities), lattice_(unit.facts.logic->lattice), proc_(proc),
        send_(send), step_(program_.originOf(send).step), from_(from), to_(to) {}

  std::string advise() const {
    const ast::Step &step = unit_.ast.steps[step_];
    if (step.releases())
      return "a channel releases only what its first level may know; to release this too, raise "
             "that level to " +
             spellJoin();
    if (step.value.empty())
      return publish("VALUE");
    // Code that is cut short would not parse.
    constexpr size_t longest = 60;
    const std::string_view written = unit_.source.text(unit_.ast.spanOf(step.value));
    const std::string value =
        written.size() > longest || written.find_first_of("\r\n") != std::string_view::npos
            ? "VALUE"
            : std::string(written);
    if (const Name copy = releasedCopy(unit_.ast, step_))
      return fmt::format("to declassify makes a copy, and leaves '{}' secret; send the copy, '{}'",
                         value, program_.names[copy]);
    const std::string suspect = nameSuspect(unit_, proc_, send_, levelOf(from_), levelOf(to_));
    return (suspect.empty() ? "" : suspect + "; or, ") + publish(value);
  }

private:
  /// None for a term with a variable.
  LevelId levelOf(Security term) const {
    return term && term.index < program_.levels.size() ? LevelId(term.index) : LevelId();
  }
  bool mayBeBelow(Security lower, Security upper) const {
    return !levelOf(lower) || !levelOf(upper) || lattice_.below(levelOf(lower), levelOf(upper));
  }
  std::string spellJoin() const {
    return levelOf(from_) && levelOf(to_)
               ? securities_.spell(Securities::of(lattice_.join(levelOf(from_), levelOf(to_))))
               : securities_.spell(to_) + " |_| " + securities_.spell(from_);
  }
  bool mayRelease(TypeId type) const { return types_.classOf(type) && types_.shape(type).releases; }

  /// The channels of the interface whose labels allow this release.
  std::set<std::string> grants() const {
    std::set<std::string> names;
    for (const Parameter &parameter : program_.mainProc().parameters)
      if (const Grade label = securities_.of(parameter.label);
          mayRelease(parameter.type) && mayBeBelow(from_, label.confidentiality) &&
          mayBeBelow(label.integrity, to_))
        names.insert(program_.spell(parameter.channel));
    return names;
  }

  bool takesTheSort(TypeId release) const {
    const DataType *taken = types_.dataOn(release);
    const DatumId value = unit_.facts.data.operandsOf(send_).front();
    return taken && taken->sort == unit_.facts.data.datums[value].sort;
  }

  std::string publish(const std::string &value) const {
    std::string lead = "to publish it on purpose, declassify it";
    if (!program_.main || !program_.calls[program_.main].callee.id)
      return lead;
    const std::set<std::string> granted = grants();
    // Another process may know the channel by another name.
    const bool isMain =
        program_.originOf(proc_).definition == program_.originOf(program_.mainProc()).definition;
    std::string spent;
    for (const auto &[channel, type] :
         contextAt(program_, unit_.facts, program_.procs[proc_], send_)) {
      const std::string &name = program_.spell(channel);
      if (!mayRelease(type) && granted.contains(name))
        spent = name;
      else if (mayRelease(type) && takesTheSort(type) &&
               (isMain ? granted.contains(name) : !granted.empty()))
        return fmt::format("{}: write 'shown = declassify {} to {}', and send 'shown'", lead, value,
                           name);
    }
    if (!spent.empty())
      return fmt::format("{}; '{}' has no release left here, so add one to its type", lead, spent);
    const Type &shape = types_.shape(unit_.facts.typing->type[send_]);
    const std::string channel = program_.names.unused(program_.names.find("r") ? "release" : "r");
    return fmt::format(
        "{}: add '{} : declassify {} * 1[{}, {}]' to the header of '{}', {}write 'shown = "
        "declassify {} to {}', and send 'shown'",
        lead, channel,
        shape.data          ? program_.spell(program_.data.types[shape.data])
        : shape.enumeration ? program_.spell(program_.enums[shape.enumeration])
                            : "int",
        spellJoin(), securities_.spell(to_), program_.spell(program_.mainProc()),
        isMain ? "" : "pass it here, ", value, channel);
  }

  const Unit &unit_;
  const Program &program_;
  const TypeGraph &types_;
  const Securities &securities_;
  const Lattice &lattice_;
  ProcId proc_;
  ActionId send_;
  ast::StepId step_;
  Security from_;
  Security to_;
};

} // namespace

std::string adviseOnRelease(const Unit &unit, ProcId proc, ActionId send, Security from,
                            Security to) {
  return ReleaseAdvisor(unit, proc, send, from, to).advise();
}

} // namespace sintegrity
