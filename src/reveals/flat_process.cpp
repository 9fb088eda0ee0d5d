#include "flat_process.h"

#include <numeric>
#include <utility>

namespace sintegrity::reveals {

class FlatProcess::Compiler {
public:
  Compiler(const Executable &code, FlatProcess &flat)
      : code_(code), program_(code.program), flat_(flat) {}

  bool run(const Process &main) {
    constexpr size_t mostOperations = 200'000;
    std::vector<uint32_t> ports(main.slots.size());
    std::iota(ports.begin(), ports.end(), 0);
    for (operationAt(main.at, ports); flat_.operations_.size() < places_.size();) {
      const Place place = places_[flat_.operations_.size()];
      if (places_.size() > mostOperations || !compile(place, flat_.operations_.emplace_back()))
        return false;
    }
    return true;
  }

private:
  /// An action, and the port in each slot.
  struct Place {
    Cursor at;
    std::vector<uint32_t> ports;
  };

  uint32_t operationAt(Cursor at, const std::vector<uint32_t> &ports) {
    while (program_.actions[at.action].kind == Action::Jump)
      at = program_.after(program_.after(at));
    const auto [entry, fresh] = ids_.try_emplace({at.action, at.node, ports}, places_.size());
    if (fresh)
      places_.push_back({at, ports});
    return entry->second;
  }

  Move moveOf(const Ref<DatumId> &operand, const DataType &type, uint32_t to) const {
    return {program_.data.datums[operand.id].address, to, program_.data.sorts[type.sort].words,
            &type};
  }

  void call(const Place &place, const Action &action, Operation &operation) {
    const Proc &callee = program_.callee(action);
    std::vector<uint32_t> ports{place.ports[0]};
    for (const Ref<ChannelId> &argument : program_.argumentsOf(action))
      ports.push_back(place.ports[code_.slot(argument.id)]);
    for (size_t i = 0; i < callee.data.size() && !program_.isRegrade(action); ++i)
      operation.moves.push_back(moveOf(program_.operandsOf(action)[i],
                                       program_.data.types[callee.data[i].type],
                                       program_.data.datums[callee.data[i].datum].address));
    flat_.frame_.resize(
        std::max<size_t>(flat_.frame_.size(), program_.data.layouts[callee.layout].words));
    operation.next = operationAt({callee.actions[0], {}}, ports);
  }

  bool compile(const Place &place, Operation &operation) {
    const Action &action = program_.actions[place.at.action];
    const auto branch = [&](Name label) {
      return operationAt(code_.branch(place.at, label), place.ports);
    };
    const TypeId type = code_.unit.facts.typing->type[place.at.action];
    operation.kind = action.kind;
    operation.port = action.channel ? place.ports[code_.slot(action.channel)] : 0;
    switch (action.kind) {
    case Action::Stop:
    case Action::Close: return true;
    case Action::Spawn:
    case Action::Regrade:
      if (code_.isTailCall(place.at.action))
        call(place, action, operation);
      return code_.isTailCall(place.at.action);
    case Action::If:
      operation.address = program_.data.datums[program_.operandsOf(action)[0].id].address;
      operation.next = branch(program_.names.find("true"));
      operation.otherwise = branch(program_.names.find("false"));
      return true;
    case Action::Case:
      for (const OptionId option : code_.types.shape(type).options)
        operation.branches[program_.options[option].name] = branch(program_.options[option].name);
      return true;
    case Action::Compute: operation.code = program_.codeAt(place.at); break;
    case Action::Input: {
      const Datum &datum = program_.data.datums[program_.dataOf(action).defines[0]];
      operation.address = datum.address;
      operation.words = program_.data.sorts[datum.sort].words;
      break;
    }
    case Action::Select:
    case Action::Release:
      operation.step = program_.stepAt(place.at);
      operation.onChoice = code_.types.shape(type).isChoice();
      if (program_.operandsOf(action).empty())
        operation.label = program_.labelAt(place.at);
      else
        operation.moves.push_back(
            moveOf(program_.operandsOf(action)[0], *code_.types.dataOn(type), 0));
      break;
    case Action::Wait: break;
    default: return false;
    }
    operation.next = operationAt(program_.after(place.at), place.ports);
    return true;
  }

  const Executable &code_;
  const Program &program_;
  FlatProcess &flat_;
  std::vector<Place> places_;
  std::map<std::tuple<ActionId, LabelNodeId, std::vector<uint32_t>>, uint32_t> ids_;
};

std::optional<FlatProcess> FlatProcess::compile(const InputSpace &space) {
  const Configuration start = initialConfiguration(*space.code, 0);
  const Process &main = start.processes[ProcessId(0)];
  FlatProcess flat;
  flat.code_ = space.code;
  flat.frame_ = main.frame;
  for (const Port &port : start.ports)
    flat.windows_.emplace_back(space, port);
  if (!start.arguments.empty() || !Compiler(*space.code, flat).run(main))
    return std::nullopt;
  return flat;
}

void FlatProcess::gather(const Operation &operation) {
  moved_.clear();
  for (const Move &move : operation.moves)
    for (const int64_t word : std::span(frame_).subspan(move.from, move.words))
      moved_.push_back(move.type->contains(word) ? word : move.type->wrap(word));
}

/// False if the environment has no more to say.
bool FlatProcess::receive(const Operation &operation, const Draw &draw, Name &label) {
  Eye::Window &window = windows_[operation.port];
  const int64_t *words = moved_.data();
  label = sent_;
  if (!window.releases) {
    const Sequence &sequence = draw[window.input];
    if (window.read == sequence.items.size())
      return false;
    const Sequence::Item &item = sequence.items[window.read++];
    label = item.label;
    words = sequence.words.data() + item.offset;
  }
  for (uint32_t i = 0; i < operation.words; ++i)
    frame_[operation.address + i] = words[i];
  return true;
}

std::optional<Digest> FlatProcess::run(const Draw &draw) {
  constexpr int64_t costOfCall = 256;
  Eye eye;
  for (Eye::Window &window : windows_)
    window.read = window.written = 0;
  Operation *at = operations_.data();
  for (int64_t fuel = 1'000 * costOfCall; fuel > 0;) {
    uint32_t next = at->next;
    Name label;
    switch (at->kind) {
    case Action::Compute: execute(at->code, 0, frame_.data(), fuel, nullptr); break;
    case Action::If: next = frame_[at->address] != 0 ? next : at->otherwise; break;
    case Action::Close: eye.see(windows_[at->port], Message::Close, {}, {}); return eye.view;
    case Action::Stop: return eye.view;
    case Action::Select:
    case Action::Release:
      gather(*at);
      sent_ =
          at->onChoice && !at->label ? code_->labelFor(*at->moves[0].type, moved_[0]) : at->label;
      eye.see(windows_[at->port], at->onChoice ? Message::Label : Message::Data, sent_, moved_);
      at->isReached = true;
      break;
    case Action::Spawn:
    case Action::Regrade:
      fuel -= costOfCall;
      if (at->moves.empty())
        break;
      gather(*at);
      for (const int64_t *word = moved_.data(); const Move &move : at->moves)
        std::copy_n(std::exchange(word, word + move.words), move.words, frame_.begin() + move.to);
      break;
    default:
      if (!receive(*at, draw, label))
        return eye.view;
      next = at->kind == Action::Case ? at->branches.at(label) : next;
    }
    at = &operations_[next];
  }
  return std::nullopt;
}

void FlatProcess::markReleases(std::set<ast::StepId> &steps) const {
  for (const Operation &operation : operations_)
    if (operation.isReached && windows_[operation.port].releases)
      steps.insert(operation.step);
}

} // namespace sintegrity::reveals
