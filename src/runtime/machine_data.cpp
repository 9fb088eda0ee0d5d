// The steps that compute with data. None can fail, since to fail would leak.
#include "sintegrity/runtime/machine.h"
#include "sintegrity/support/text.h"

namespace sintegrity {
namespace {

/// How many instructions one step runs. An instruction on an array counts for each of its words.
constexpr int64_t fuelPerStep = 64;

} // namespace

void Machine::compute(Process &process, const Action &action) {
  const Program &program = code_.program;
  const std::vector<Instruction> &code = program.codeAt(process.at);
  int64_t fuel = fuelPerStep;
  process.pc = execute(code, process.pc, process.frame.data(), fuel, &environment_.wraps);
  state_.steps += std::max<int64_t>(-fuel, 0) / fuelPerStep;
  if (process.pc < code.size())
    return;
  process.pc = 0;
  for (const Datum &datum :
       program.data.datums.slice(history_ ? program.dataOf(action).defines : IdRange<DatumId>()))
    if (datum.variable && datum.name)
      step_.outcome += fmt::format(
          "{}{} = {}", step_.outcome.empty() ? "" : ", ", program.spell(datum),
          clip(program.data.sorts.spell(
                   datum.sort, std::span(process.frame)
                                   .subspan(datum.address,
                                            std::min(program.data.sorts[datum.sort].words, 64U))),
               60));
  moveTo(process, program.after(process.at));
}

void Machine::branch(Process &process, const Action &action) {
  const Program &program = code_.program;
  const bool holds =
      process.frame[program.data.datums[program.operandsOf(action)[0].id].address] != 0;
  if (history_)
    step_.outcome = holds ? "true" : "false";
  step_.after = process.running = code_.evaluate(code_.unit.facts.flow->after(process.at.action),
                                                 process.proc, process.instance);
  moveTo(process, code_.branch(process.at, program.names.find(holds ? "true" : "false")));
}

/// The words of an operand, each wrapped round the range of a type.
std::vector<int64_t> Machine::fitted(const Process &process, const Ref<DatumId> &operand,
                                     const DataType &type, Wrap::Kind kind) {
  const auto first = process.frame.begin() + code_.program.data.datums[operand.id].address;
  std::vector<int64_t> words(first, first + code_.program.data.sorts[type.sort].words);
  state_.steps += words.size() / fuelPerStep;
  for (int64_t &word : words)
    if (!type.contains(word)) {
      word = type.wrap(word);
      environment_.wraps.insert({operand.span.begin, operand.span.end, kind});
    }
  return words;
}

Message Machine::dataMessage(const Process &process, const Action &action) {
  const TypeId at = code_.unit.facts.typing->type[process.at.action];
  const DataType &type = *code_.types.dataOn(at);
  Ref<DatumId> operand = code_.program.operandsOf(action)[0];
  // The action may stand for a step of another branch, which has its shape.
  const ast::Step &step = code_.program.ast.steps[code_.program.stepAt(process.at)];
  const bool boxes = code_.program.movesCell(action);
  if (!boxes)
    operand.span = code_.program.ast.spanOf(step.value);
  std::vector<int64_t> words =
      fitted(process, operand, type, boxes && !step.call ? Wrap::Cell : Wrap::Range);
  if (code_.types.shape(at).isChoice())
    return {.kind = Message::Label, .label = code_.labelFor(type, words[0])};
  return messageOf(type.sort, std::move(words));
}

void Machine::keepData(Process &process, DatumId datum, const Message &message) {
  std::ranges::copy(message.payload->words,
                    process.frame.begin() + code_.program.data.datums[datum].address);
  state_.steps += message.payload->words.size() / fuelPerStep;
}

/// The registers with which a callee starts.
std::vector<int64_t> Machine::frameFor(const Process &caller, const Action &call) {
  const Program &program = code_.program;
  const Proc &callee = program.callee(call);
  std::vector<int64_t> frame(program.data.layouts[callee.layout].words);
  state_.steps += frame.size() / fuelPerStep;
  for (size_t i = 0; i < callee.data.size(); ++i)
    std::ranges::copy(
        fitted(caller, program.operandsOf(call)[i], program.data.types[callee.data[i].type]),
        frame.begin() + program.data.datums[callee.data[i].datum].address);
  return frame;
}

/// A data parameter of `--exec` comes on a channel of its own, which then closes.
bool Machine::takeArgument(Process &process) {
  const std::vector<DataParameter> &parameters = code_.program.procs[process.proc].data;
  const DataParameter &parameter = parameters[parameters.size() - state_.arguments.size()];
  const EndId end = state_.arguments.front();
  const PortId port = state_.ends[state_.ends[end].peer].port;
  step_.message = takeInput(port);
  state_.ends[end].awaited = !step_.message;
  if (!step_.message)
    return false;
  keepData(process, parameter.datum, *step_.message);
  step_.outcome = code_.program.spell(parameter);
  cross(port, {.sentAt = step_.number}, true, !environment_.offer(port, state_.ports[port]));
  close(end);
  state_.arguments.erase(state_.arguments.begin());
  return true;
}

} // namespace sintegrity
