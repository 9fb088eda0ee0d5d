// Writes the operations that `exec` can reach, with a definition for each instance of a process.
#include "body_levels.h"
#include "coq_text.h"
#include "sintegrity/certify/certificate.h"
#include "sintegrity/support/text.h"

namespace sintegrity {
namespace certify {
namespace {

/// What all the definitions of one program share.
class ProgramWriter {
public:
  explicit ProgramWriter(const Executable &code) : code(code), summaries(code.program) {}

  /// The number of a definition, which will be written.
  size_t numberOf(Instance instance, OperationId entry) {
    const auto [known, isNew] = numbers_.try_emplace(instance, reached.size());
    if (isNew)
      reached.emplace_back(instance, entry);
    return known->second;
  }

  std::string level(LevelId id) {
    if (levels_.insert(id).second)
      out.add(fmt::format("Definition level_{} := {}. (* {} *)\n", id.index,
                          levelInCoq(code.lattice, id),
                          commentText(code.program.spell(code.program.levels[id]))));
    return fmt::format("level_{}", id.index);
  }

  std::string label(Levels levels) {
    const std::string confidentiality = level(levels.confidentiality);
    return out.define("label",
                      fmt::format("label {} {}", confidentiality, level(levels.integrity)));
  }

  std::string pureCode(const Operation &compute) {
    const auto [known, isNew] = pure_.try_emplace(compute.code.data());
    if (isNew)
      known->second = codeInCoq(code.program.codeAt(compute.source), compute.code, out);
    return known->second;
  }

  const Executable &code;
  Summaries summaries;
  CoqText out;
  std::vector<std::pair<Instance, OperationId>> reached;

private:
  std::map<Instance, size_t> numbers_;
  std::set<LevelId> levels_;
  std::map<const LinkedInstruction *, std::string> pure_;
};

class DefinitionWriter {
public:
  DefinitionWriter(ProgramWriter &whole, Instance instance, OperationId entry)
      : whole_(whole), out_(whole.out), code_(whole.code), program_(code_.program),
        instance_(instance), body_(code_, whole.summaries, instance, entry) {}

  std::string write() {
    findOwners();
    for (size_t i = body_.order.size(); i-- > 0;)
      prepend(body_.order[i]);
    const Proc &proc = program_.procs[instance_.proc];
    const size_t used = proc.used().size();
    const std::vector<std::string> parts{whole_.label(body_.labels[used]),
                                         labels(std::span(body_.labels).first(used)),
                                         labels(std::span(body_.labels).subspan(used + 1)),
                                         parameters(proc),
                                         whole_.label(labelIn(code_, instance_, proc.start)),
                                         finish(body_.order.front()),
                                         merges()};
    return "definition " + joined(parts, " ");
  }

private:
  /// What is left of a body from some operation on. Its steps are in reverse.
  struct Rest {
    std::vector<std::string> steps;
    std::string ending;
  };

  /// Numbers the merges from 1, and gives each operation the number of the last one before it.
  void findOwners() {
    for (size_t i = 0; i < body_.merges.size(); ++i)
      owners_[body_.merges[i].start] = mergeNumbers_[body_.merges[i].start] = i + 1;
    for (const OperationId id : body_.order)
      for (const OperationId next : code_.operations.successorsOf(code_.operations[id]))
        owners_.try_emplace(next, owners_[id]);
  }

  Rest restAt(OperationId from, OperationId next) {
    if (const auto merge = mergeNumbers_.find(next); merge != mergeNumbers_.end())
      return {{}, fmt::format("jump {}", merge->second - owners_[from] - 1)};
    return std::move(rests_.extract(next).mapped());
  }

  std::string term(Rest rest) {
    std::ranges::reverse(rest.steps);
    const std::string ending = out_.argument(rest.ending);
    return rest.steps.empty()
               ? ending
               : out_.argument(fmt::format("steps {} {}", out_.list(rest.steps), ending));
  }

  std::string finish(OperationId start) { return term(std::move(rests_.extract(start).mapped())); }

  void prepend(OperationId id) {
    const Operation &operation = code_.operations[id];
    const Action &action = program_.actions[operation.source.action];
    Rest rest;
    if (operation.isTailCall)
      rest.ending = ending(program_.actions[operation.source.action.next()]);
    else if (action.continues())
      rest = restAt(id, operation.next);
    else
      rest.ending = action.forks() ? fork(id, action) : ending(action);
    if (action.continues())
      rest.steps.push_back(step(operation, action));
    rests_[id] = std::move(rest);
  }

  uint32_t variable(ChannelId channel) const { return body_.variables.at(channel); }
  uint32_t operand(const Action &action) const {
    return numberOf(program_.operandsOf(action)[0].id);
  }

  std::string ending(const Action &action) const {
    if (action.kind == Action::Forward)
      return fmt::format("forward {} {}", variable(action.given), variable(action.channel));
    return action.kind == Action::Close ? fmt::format("close {}", variable(action.channel))
                                        : "stop";
  }

  std::string fork(OperationId id, const Action &action) {
    const Operation &operation = code_.operations[id];
    if (action.kind == Action::If) {
      const std::string yes = term(restAt(id, operation.next));
      return fmt::format("test {} {} {}", operand(action), yes,
                         term(restAt(id, operation.otherwise)));
    }
    const std::span<const Destination> all = code_.operations.destinationsOf(operation);
    std::vector<std::string> arms;
    for (const Destination &arm : all.subspan(1))
      arms.push_back(
          fmt::format("({}, {})", tagValue(program_.names, arm.label), term(restAt(id, arm.next))));
    const std::string listed = out_.list(arms);
    return fmt::format("{} {} {} {}", action.description().name,
                       action.tests() ? operand(action) : variable(action.channel), listed,
                       term(restAt(id, all.front().next)));
  }

  std::string sent(const Operation &operation, const Action &action) {
    if (operation.tag)
      return fmt::format("(tag {})", number(tagValue(program_.names, operation.tag)));
    const DataType &type = *code_.operations.movesOf(operation)[0].type;
    if (operation.onChoice && type.sort == Sorts::boolean)
      return fmt::format("(bool_tag {})", operand(action));
    return fmt::format("(data {} {})", ranges(type), operand(action));
  }

  std::string ranges(const DataType &type) {
    return out_.define("range", rangesOf(type, program_.data.sorts));
  }

  std::string spawn(const Operation &operation, const Action &action) {
    std::vector<std::string> channels;
    for (const Ref<ChannelId> &argument : program_.argumentsOf(action))
      channels.push_back(std::to_string(variable(argument.id)));
    std::vector<std::string> data;
    for (const Ref<RegisterId> &argument : program_.operandsOf(action))
      data.push_back(std::to_string(numberOf(argument.id)));
    const std::string given = out_.list(channels);
    return fmt::format("spawn {} {} {} {}", variable(action.bound),
                       whole_.numberOf(body_.calleeOf(action), operation.callee), given,
                       out_.list(data));
  }

  std::string step(const Operation &operation, const Action &action) {
    if (action.calls())
      return spawn(operation, action);
    if (action.kind == Action::Compute)
      return "compute " + whole_.pureCode(operation);
    const uint32_t channel = variable(action.channel);
    const uint32_t result = numberOf(program_.dataOf(action).result.id);
    const auto level = [&] { return whole_.level(body_.messageLevel(operation.source.action)); };
    switch (action.kind) {
    case Action::Select: {
      const std::string value = sent(operation, action);
      return fmt::format("output {} {} {}", channel, level(), value);
    }
    case Action::Release:
      return fmt::format("release {} {} {}", result, channel, sent(operation, action));
    case Action::Input: return fmt::format("input {} {} {}", result, channel, level());
    case Action::Send: return fmt::format("send {} {}", variable(action.given), channel);
    case Action::Receive: return fmt::format("receive {} {}", variable(action.bound), channel);
    default: assert(action.kind == Action::Wait); return fmt::format("wait {}", channel);
    }
  }

  std::string labels(std::span<const Levels> all) {
    std::vector<std::string> names;
    for (const Levels label : all)
      names.push_back(whole_.label(label));
    return out_.list(names);
  }

  std::string parameters(const Proc &proc) {
    std::vector<std::string> all;
    for (const DataParameter &each : proc.data) {
      const std::string level = whole_.level(labelIn(code_, instance_, each.label).confidentiality);
      all.push_back(fmt::format("parameter {} {} {}", numberOf(each.location), level,
                                each.type ? ranges(program_.data.types[each.type]) : "[]"));
    }
    return out_.list(all);
  }

  std::string merges() {
    std::vector<std::string> all;
    for (const auto &[start, state] : body_.merges) {
      std::vector<std::string> held;
      for (const auto &[id, level] : state.held)
        held.push_back(fmt::format("({}, {})", numberOf(id), whole_.level(level)));
      const std::vector<std::string> parts{
          whole_.label(state.running), held.empty() ? "[]" : out_.define("held", out_.list(held)),
          finish(start)};
      all.push_back("merge " + joined(parts, " "));
    }
    return out_.list(all);
  }

  ProgramWriter &whole_;
  CoqText &out_;
  const Executable &code_;
  const Program &program_;
  Instance instance_;
  BodyLevels body_;
  std::map<OperationId, size_t> mergeNumbers_;
  std::map<OperationId, size_t> owners_;
  std::map<OperationId, Rest> rests_;
};

} // namespace
} // namespace certify

std::string coreInCoq(const Executable &code) {
  const Program &program = code.program;
  certify::ProgramWriter whole(code);
  whole.out.add("Import Core.\nLocal Open Scope Z_scope.\n\n");
  whole.numberOf({program.calls[program.main].callee.id, code.instantiate(program.main, {})},
                 OperationId(0));
  std::vector<std::string> names;
  while (names.size() < whole.reached.size()) {
    const auto [instance, entry] = whole.reached[names.size()];
    const std::string term = certify::DefinitionWriter(whole, instance, entry).write();
    names.push_back(fmt::format("process_{}", names.size()));
    whole.out.add(fmt::format("Definition {} := (* {} *)\n  {}.\n\n", names.back(),
                              certify::commentText(program.spell(program.procs[instance.proc])),
                              term));
  }
  const std::string others = whole.out.list({names.begin() + 1, names.end()});
  std::vector<std::string> releases;
  for (size_t i = 0; i < program.mainProc().used().size(); ++i)
    if (code.types.shape(program.mainProc().used()[i].type).releases)
      releases.push_back(std::to_string(i));
  const std::string numbers = whole.out.list(releases);
  whole.out.add(fmt::format("Definition the_program : program := (process_0, {}).\n"
                            "Definition the_releases := releasing the_program {}.\n",
                            others, numbers));
  return whole.out.text();
}

std::string levelInCoq(const Lattice &lattice, LevelId level) {
  // The levels above one have smaller ids.
  std::vector<unsigned> digits(level.index / 4 + 1);
  for (uint32_t above = 0; above <= level.index; ++above)
    digits[above / 4] |= unsigned(lattice.below(level, LevelId(above))) << above % 4;
  return fmt::format("0x{:x}%N", fmt::join(digits.rbegin(), digits.rend(), ""));
}

std::string valueInCoq(const Program &program, const Message &message) {
  return message.payload ? fmt::format("[{}]", fmt::join(message.payload->words, "; "))
                         : fmt::format("[{}]", certify::tagValue(program.names, message.label));
}

} // namespace sintegrity
