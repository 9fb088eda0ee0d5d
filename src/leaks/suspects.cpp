#include "suspects.h"

#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity {
namespace {

Table<ast::ProcId, std::set<ast::ProcId>> callersOf(const ast::Program &ast) {
  Table<ast::ProcId, std::set<ast::ProcId>> callers(ast.procs.size());
  for (const ast::ProcId id : ast.procs.ids())
    for (const ast::Step &step : ast.steps.slice(ast.stepsOf(ast.procs[id])))
      if (step.call)
        callers[ast.calls[step.call].callee.id].insert(id);
  return callers;
}

Table<PortId, Port> interfaceOf(const Executable &code, const Invocation &use) {
  const Program &program = code.program;
  Table<PortId, Port> ports;
  for (const Parameter &parameter : program.procs[use.proc].parameters)
    ports.add({.name = program.spell(parameter.channel),
               .initialType = parameter.type,
               .label = use.labels[ports.size()],
               .programProvides = ports.size() == 0});
  for (const DataParameter &parameter : program.procs[use.proc].data)
    if (parameter.label)
      ports.add(
          {.label = {levelOf(code, parameter.label.confidentiality, use), {}}, .isArgument = true});
  return ports;
}

class SuspectFinder {
public:
  SuspectFinder(const Executable &code, LevelId observer)
      : code_(code), program_(code.program), ast_(program_.ast), observer_(observer),
        minimal_(code.lattice.minimalLevels()), rejected_(ast_.procs.size()),
        wanted_(ast_.procs.size()) {}

  Suspects find(const std::vector<Span> &errors) {
    for (const Span error : errors)
      if (const ast::ProcId id = ast_.procAt(error.begin))
        want(id, id);
    const auto callers = callersOf(ast_);
    for (size_t i = 0; i < order_.size(); ++i)
      for (const ast::ProcId caller : callers[order_[i]])
        want(caller, rejected_[order_[i]]);

    std::multimap<ast::ProcId, ProcId> instances;
    for (const ProcId id : program_.procs.ids())
      if (const ProcOrigin &origin = program_.originOf(id);
          origin.kind == ProcOrigin::Definition && !origin.generic)
        instances.emplace(origin.definition, id);
    Invocations uses(code_, wanted_);
    uses.addExec();
    for (const ast::ProcId id : order_)
      for (auto [instance, end] = instances.equal_range(id); instance != end; ++instance)
        uses.addEachChoice(instance->second);
    if (!uses.complete())
      suspects_.leftOut.emplace_back("some choices of levels and arguments, as there are too many");
    addAll(uses.all());
    return std::move(suspects_);
  }

private:
  void want(ast::ProcId id, ast::ProcId cause) {
    if (wanted_[id])
      return;
    wanted_[id] = true;
    rejected_[id] = cause;
    order_.push_back(id);
  }

  void addAll(const std::vector<Invocation> &uses) {
    std::multimap<ast::ProcId, const Invocation *> usesOf;
    for (const Invocation &use : uses)
      if (const ProcOrigin &origin = program_.originOf(use.proc);
          origin.kind == ProcOrigin::Definition)
        usesOf.emplace(origin.definition, &use);
    observersOf(code_, initialConfiguration(code_, 0).ports, observer_,
                seen_[program_.calls[program_.expansions.exec].callee.id]);
    for (const ast::ProcId id : order_) {
      if (!usesOf.contains(id) && rejected_[id] == id)
        suspects_.leftOut.push_back(fmt::format(
            "'{}', as no levels were found that satisfy its theory", ast_.spell(ast_.procs[id])));
      for (auto [use, end] = usesOf.equal_range(id); use != end; ++use)
        for (const LevelId lowest : minimal_)
          if (!add(*use->second, lowest, rejected_[id]))
            break;
    }
  }

  /// A label that nothing forces must cause no leak. So a channel that only speaks is hidden, and
  /// any other starts at a `lowest` level. False if none needs that.
  bool add(const Invocation &use, LevelId lowest, ast::ProcId rejected) {
    Suspect suspect{use, {}, {}, rejected};
    const Table<PortId, Port> ports = interfaceOf(code_, use);
    for (const PortId id : ports.ids()) {
      if (ports[id].label || ports[id].isArgument)
        continue;
      const bool listens = trafficOf(code_, ports[id]).inputs;
      suspect.use.labels[id.index] =
          listens ? Levels{lowest, lowest} : Levels{Lattice::top(), Lattice::top()};
      if (listens)
        suspect.unforced.insert(ports[id].name);
    }
    const bool usesLowest =
        !suspect.unforced.empty() ||
        std::ranges::any_of(program_.procs[use.proc].data,
                            [](const DataParameter &each) { return !each.label; });
    suspect.floor = usesLowest ? lowest : LevelId();
    suspect.observers = observersOf(code_, interfaceOf(code_, suspect.use), observer_,
                                    seen_[use.proc], suspect.floor);
    if (!suspect.observers.empty())
      suspects_.list.push_back(std::move(suspect));
    return usesLowest;
  }

  const Executable &code_;
  const Program &program_;
  const ast::Program &ast_;
  LevelId observer_;
  std::vector<LevelId> minimal_;
  std::vector<ast::ProcId> order_;
  Table<ast::ProcId, ast::ProcId> rejected_;
  Table<ast::ProcId, bool> wanted_;
  std::map<ProcId, std::set<Sight>> seen_;
  Suspects suspects_;
};

} // namespace

std::string Suspect::entry(const Executable &code) const {
  const Program &program = code.program;
  const Proc &proc = program.procs[use.proc];
  const ProcOrigin &origin = program.originOf(proc);
  const std::string types = joined(program.instantiationOf(origin).types, ", ",
                                   [](const auto &each) { return each.second; });
  std::string text =
      fmt::format("{}{}[{}]", program.spell(proc), types.empty() ? "" : "<" + types + ">",
                  joined(use.levels, ", ",
                         [&](LevelId level) { return program.spell(program.levels[level]); }));
  for (size_t i = 0; i < proc.parameters.size(); ++i)
    if (!proc.parameters[i].label)
      text += " " + program.spell(proc.parameters[i].channel) + code.spell(use.labels[i]);
  for (const DataParameter &parameter : proc.data)
    if (!parameter.label)
      text += " " + program.spell(parameter) + code.spell(Levels{floor, floor});
  for (const auto &[name, value] : program.instantiationOf(origin).values)
    text += fmt::format(" {}={}", program.names[name], value.spell(program.names));
  return text;
}

void Suspect::raise(const Executable &code, const Witness &witness, LevelId only) {
  const Configuration &state = witness.runs[0].configuration;
  Levels &label = use.labels[rootPort(state, witness.channel).index];
  for (size_t side = 0; side < 2; ++side)
    for (const auto &[channel, words] : witness.runs[side].script.inputs) {
      const Inputs &others = witness.runs[1 - side].script.inputs;
      if (others.contains(channel) && others.at(channel) == words)
        continue;
      const LevelId secret = state.ports[rootPort(state, channel)].label.confidentiality;
      code.lattice.joinInto(label.confidentiality, secret);
      if (witness.view == View::Paced)
        code.lattice.joinInto(label.integrity, secret);
    }
  std::set<Sight> seen;
  observers = observersOf(code, interfaceOf(code, use), only, seen, floor);
}

Suspects findSuspects(const Executable &code, const std::vector<Span> &errors, LevelId observer) {
  return SuspectFinder(code, observer).find(errors);
}

} // namespace sintegrity
