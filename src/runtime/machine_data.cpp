// The steps that compute with data. None can fail, since to fail would leak.
#include "sintegrity/runtime/machine.h"
#include "sintegrity/support/text.h"
#include "sintegrity/values/data_text.h"

namespace sintegrity {
namespace {

/// How many instructions one step runs. An instruction on an array counts for each of its words.
constexpr int64_t fuelPerStep = 64;

} // namespace

void Machine::compute(Process &process, const Operation &operation) {
  const Program &program = code_.program;
  const auto code = operation.code;
  int64_t fuel = fuelPerStep;
  process.pc = execute(code, process.pc, process.frame.data(), fuel, &environment_.wraps);
  state_.steps += std::max<int64_t>(-fuel, 0) / fuelPerStep;
  if (process.pc < code.size())
    return;
  process.pc = 0;
  const Dependencies &data = code_.unit.facts.data;
  for (const Datum &datum :
       data.datums.slice(history_ ? data.definedBy(operation.source.action) : IdRange<DatumId>()))
    if (const std::span<const int64_t> words = code_.wordsOf(process, datum.location);
        datum.name && !ast::isHidden(program.spell(datum)))
      step_.outcome +=
          fmt::format("{}{} = {}", step_.outcome.empty() ? "" : ", ", program.spell(datum),
                      clip(spellData(program.data.sorts, datum.sort,
                                     words.first(program.data.sorts[datum.sort].hasRecords()
                                                     ? words.size()
                                                     : std::min<size_t>(words.size(), 64))),
                           60));
  moveTo(process, operation.next);
}

void Machine::branch(Process &process, const Operation &operation) {
  const int64_t word = process.frame[code_.operations.movesOf(operation)[0].from];
  const bool isIf = operation.kind == Action::If;
  if (history_)
    step_.outcome = isIf ? word != 0 ? "true" : "false" : code_.program.names[Name(word)];
  step_.after = process.running = code_.evaluate(
      code_.unit.facts.flow->after(operation.source.action), process.proc, process.instance);
  moveTo(process, !isIf       ? code_.operations.branch(operation, Name(word))
                  : word != 0 ? operation.next
                              : operation.otherwise);
}

/// Copies data out of the frame, with each word wrapped round the range of its type.
void Machine::fit(const Process &process, const DataMove &move, int64_t *to) {
  state_.steps += move.words / fuelPerStep;
  for (uint32_t i = 0; i < move.words; ++i) {
    const int64_t word = process.frame[move.from + i];
    to[i] = move.type->at(i).wrap(word);
    if (to[i] != word)
      environment_.wraps.insert(move.warning);
  }
}

Message Machine::dataMessage(const Process &process, const Operation &operation) {
  const DataMove &move = code_.operations.movesOf(operation)[0];
  std::vector<int64_t> words(move.words);
  fit(process, move, words.data());
  if (operation.onChoice)
    return {.kind = Message::Label, .label = code_.operations.labelFor(*move.type, words[0])};
  return messageOf(move.type->sort, std::move(words));
}

void Machine::keepData(Process &process, uint32_t address, const Message &message) {
  assert(address + message.payload->words.size() <= process.frame.size());
  std::ranges::copy(message.payload->words, process.frame.begin() + address);
  state_.steps += message.payload->words.size() / fuelPerStep;
}

/// The registers with which a callee starts.
std::vector<int64_t> Machine::frameFor(const Process &caller, const Operation &call) {
  const Program &program = code_.program;
  const Proc &callee = program.callee(program.actions[call.source.action]);
  std::vector<int64_t> frame(code_.operations.layoutOf(callee).words);
  state_.steps += frame.size() / fuelPerStep;
  for (const DataMove &move : code_.operations.movesOf(call))
    fit(caller, move, frame.data() + move.to);
  return frame;
}

/// A data parameter of `--exec` comes on a channel of its own, which then closes.
bool Machine::takeArgument(Process &process) {
  const std::vector<DataParameter> &parameters = code_.program.procs[process.proc].data;
  const DataParameter &parameter = parameters[parameters.size() - state_.arguments.size()];
  const EndId end = state_.arguments.front();
  if (!(step_.message = network_.take(end)))
    return false;
  keepData(
      process,
      code_.operations.layoutOf(code_.program.procs[process.proc]).addresses[parameter.location],
      *step_.message);
  step_.outcome = code_.program.spell(parameter);
  network_.closeArgument(end);
  state_.arguments.erase(state_.arguments.begin());
  return true;
}

} // namespace sintegrity
