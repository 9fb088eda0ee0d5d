#include "sintegrity/runtime/run.h"

#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"

namespace sintegrity {
namespace {

/// A step that boxes or unboxes a cell, or a step of its box.
std::string describeCell(const Executable &code, const Step &step, const Action &action) {
  const std::string value = step.message ? code.spell(*step.message) : "";
  if (step.cell)
    return action.kind == Action::Close
               ? "close"
               : fmt::format("{} {}", action.kind == Action::Case ? "holds" : "gives", value);
  const std::string &cell = code.program.spell(action.call ? action.bound : action.channel);
  switch (action.kind) {
  case Action::Spawn: return "box " + cell;
  case Action::Select:
  case Action::Release: return fmt::format("box {} with {}", cell, value);
  case Action::Case: return fmt::format("unbox {} gets {}", cell, value);
  default: return "wait " + cell;
  }
}

std::string describeAction(const Executable &code, const Step &step, const Action &action) {
  const Program &program = code.program;
  if (program.movesCell(action))
    return describeCell(code, step, action);
  if (action.kind == Action::Compute)
    return step.outcome.empty() ? "computes" : "computes " + step.outcome;
  const ast::Step &written = program.ast.steps[program.stepAt(step.at)];
  std::string text = ast::spell(program.ast, written);
  if (action.kind == Action::If)
    text += " finds " + step.outcome;
  else if (action.kind == Action::Switch)
    text += " gets " + step.outcome;
  else if (action.kind == Action::Case || action.kind == Action::Input)
    text += fmt::format(" gets {}", code.spell(*step.message));
  else if (action.selects() && written.kind == ast::Step::Send)
    text +=
        fmt::format(" {} {}", written.releases() ? "releases" : "sends", code.spell(*step.message));
  else if (program.isRegrade(action) && written.kind == ast::Step::Regrade &&
           written.partOf != ast::Step::None)
    text += ": regrade";
  return text;
}

std::string describe(const Executable &code, const Step &step) {
  if (!step.at.action && !step.outcome.empty())
    return fmt::format("the parameter '{}' gets {}", step.outcome, code.spell(*step.message));
  if (!step.at.action)
    return "two joined interface channels relay " + code.spell(*step.message);
  const Program &program = code.program;
  const Action &action = program.actions[step.at.action];
  std::string text = fmt::format(
      "{}@{} {}: {}",
      step.cell ? "cell " + program.names[step.cell] : program.spell(program.procs[step.proc]),
      step.serial, code.spell(step.before), describeAction(code, step, action));
  if (step.regrades(code.lattice))
    return text + (code.program.isRegrade(action) ? " to " : ", regrades to ") +
           code.spell(step.after);
  return step.after == step.before ? text : text + ", now at " + code.spell(step.after);
}

} // namespace

std::string_view nameOf(Status status) {
  constexpr std::array names = {"finished", "stopped", "waiting", "out-of-steps"};
  return names[static_cast<size_t>(status)];
}

bool Run::portsTooDeep() const {
  return (configuration.ports.end() - 1)->depth >= limits::portDepth;
}

Status Run::advanceTo(uint64_t steps, History *history) {
  Machine machine(*code, configuration, script, history);
  while (configuration.steps < steps && script.error.empty() && !portsTooDeep() &&
         !script.isFull() && machine.step()) {
  }
  if (configuration.finished())
    return Status::Finished;
  if (machine.canStep())
    return Status::OutOfSteps;
  // No task has a step; trying each marks the ports at which it starves.
  machine.step();
  bool stopped = configuration.processes.live() > 0;
  for (const ProcessId id : configuration.processes.ids())
    stopped = stopped &&
              (!configuration.processes[id].proc || hasStopped(*code, configuration.processes[id]));
  return stopped ? Status::Stopped : Status::Waiting;
}

void Run::supply(PortId port, std::string word) {
  script.inputs[configuration.ports[port].name].push_back(std::move(word));
  Machine(*code, configuration, script).wake(port);
}

std::vector<Words> observe(const Run &run, std::vector<Said> Transcript::*direction,
                           LevelId observer) {
  std::vector<Words> channels;
  for (const PortId id : run.configuration.ports.ids()) {
    const Port &port = run.configuration.ports[id];
    const View view = viewOf(run.code->lattice, port.label, observer);
    const std::vector<Said> &messages = run.script.transcript(id).*direction;
    if (view == View::Hidden || messages.empty())
      continue;
    channels.push_back({port.name, {}});
    for (const Said &message : messages)
      channels.back().words.push_back(
          message.seen(viewOf(run.code->lattice, view, message.level, observer)));
  }
  return channels;
}

std::string renderCrossing(const Run &run, const Crossing &crossing, LevelId observer) {
  const Port &port = run.configuration.ports[crossing.port];
  const View view = viewOf(run.code->lattice, port.label, observer);
  if (view == View::Hidden || crossing.automatic)
    return "";
  return fmt::format(
      "{} on {}: {}\n",
      crossing.inward          ? "input"
      : crossing.said.released ? "released"
                               : "output",
      port.name,
      crossing.said.seen(viewOf(run.code->lattice, view, crossing.said.level, observer)));
}

std::string renderTrace(const Run &run, const History &history, LevelId observer) {
  std::string text;
  auto crossing = history.crossings.begin();
  for (const Step &step : history.steps) {
    if (!observer)
      text += fmt::format("{:5}  {}\n", step.number, describe(*run.code, step));
    for (; crossing != history.crossings.end() && crossing->step == step.number; ++crossing)
      if (!crossing->automatic)
        text += (observer ? "" : "         ") + renderCrossing(run, *crossing, observer);
  }
  return text;
}

std::string renderWraps(const Run &run) {
  constexpr std::array<std::string_view, 5> whats{
      "overflowed, and wrapped at 64 bits", "divided by zero: 'n / 0' is 0, and 'n % 0' is 'n'",
      "had an index outside the array, which wrapped round it",
      "was outside the range of its type, and wrapped round it",
      "boxed a cell whose number was outside its enum, and wrapped round it"};
  const Source &source = run.code->unit.source;
  std::string text;
  for (size_t shown = 0; const Wrap &wrap : run.script.wraps) {
    if (shown++ == limits::runWarnings)
      return text + fmt::format("warning: data wrapped in {} more\n",
                                counted(run.script.wraps.size() - limits::runWarnings, "place"));
    const auto [line, column] = source.position(wrap.begin);
    text += printable(fmt::format("{}:{}:{}: warning: {} {}", source.name(), line, column,
                                  source.quoted({wrap.begin, wrap.end}), whats[wrap.kind])) +
            "\n";
  }
  return text;
}

} // namespace sintegrity
