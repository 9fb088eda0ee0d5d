#include "flat_process.h"

#include <utility>

namespace sintegrity::reveals {

std::optional<FlatProcess> FlatProcess::of(const InputSpace &space) {
  const Executable &code = *space.code;
  const Configuration start = initialConfiguration(code, 0);
  FlatProcess flat;
  flat.code_ = &code;
  for (const OperationId id : code.operations.ids()) {
    const Operation &each = code.operations[id];
    if (each.kind == Action::Send || each.kind == Action::Receive || each.kind == Action::Forward ||
        (each.callee && !each.isTailCall))
      return std::nullopt;
  }
  for (const Proc &proc : code.program.procs)
    flat.frame_.resize(std::max<size_t>(flat.frame_.size(), code.operations.layoutOf(proc).words));
  for (const Port &port : start.ports)
    flat.watched_.emplace_back(space, port);
  flat.ports_.resize(start.ports.size());
  flat.passed_.resize(start.ports.size());
  flat.isReached_.extend(code.operations.ids().size());
  return start.arguments.empty() ? std::optional(std::move(flat)) : std::nullopt;
}

void FlatProcess::gather(const Operation &operation) {
  moved_.clear();
  for (const DataMove &move : code_->operations.movesOf(operation))
    for (uint32_t i = 0; i < move.words; ++i) {
      const int64_t word = frame_[move.from + i];
      const DataType &type = move.type->at(i);
      moved_.push_back(type.contains(word) ? word : type.wrap(word));
    }
}

void FlatProcess::send(const Operation &operation, ViewRecorder &recorder) {
  const Operations &operations = code_->operations;
  gather(operation);
  const Name tag = operation.onChoice
                       ? operations.labelFor(*operations.movesOf(operation)[0].type, moved_[0])
                       : operation.tag;
  recorder.see(watched_[ports_[operation.slot]], tag ? Message::Label : Message::Data, tag, moved_,
               operation.level);
  if (operation.kind == Action::Release && tag)
    frame_[operation.result] = tag.index;
  else if (operation.kind == Action::Release)
    std::ranges::copy(moved_, frame_.begin() + operation.result);
}

void FlatProcess::call(const Operation &operation) {
  for (uint32_t slot = 0; const uint32_t argument : code_->operations.argumentsOf(operation))
    passed_[++slot] = ports_[argument];
  ports_.swap(passed_);
  if (operation.moves.empty())
    return;
  gather(operation);
  for (const int64_t *word = moved_.data();
       const DataMove &move : code_->operations.movesOf(operation))
    std::copy_n(std::exchange(word, word + move.words), move.words, frame_.begin() + move.to);
}

/// False if the environment has no more to say.
bool FlatProcess::receive(const Operation &operation, const Draw &draw, Name &label) {
  WatchedPort &watch = watched_[ports_[operation.slot]];
  if (watch.releases)
    return true;
  const Sequence &sequence = draw[watch.input];
  if (watch.read == sequence.items.size())
    return false;
  const Sequence::Item &item = sequence.items[watch.read++];
  label = item.label;
  const int64_t *words = sequence.words.data() + item.offset;
  for (const DataMove &move : code_->operations.movesOf(operation))
    for (uint32_t i = 0; i < move.words; ++i)
      frame_[move.to + i] = words[i];
  return true;
}

std::optional<Digest> FlatProcess::run(const Draw &draw) {
  constexpr int64_t costOfCall = 256;
  ViewRecorder recorder;
  for (uint32_t port = 0; port < watched_.size(); ++port) {
    watched_[port].read = watched_[port].written = 0;
    ports_[port] = port;
  }
  const Operations &operations = code_->operations;
  OperationId id(0);
  for (int64_t fuel = 1'000 * costOfCall; fuel > 0;) {
    const Operation &at = operations[id];
    OperationId next = at.next;
    Name label;
    switch (at.kind) {
    case Action::Compute: execute(at.code, 0, frame_.data(), fuel, nullptr); break;
    case Action::If:
      next = frame_[operations.movesOf(at)[0].from] != 0 ? next : at.otherwise;
      break;
    case Action::Switch:
      next = operations.branch(at, Name(frame_[operations.movesOf(at)[0].from]));
      break;
    case Action::Close:
      recorder.see(watched_[ports_[at.slot]], Message::Close, {}, {}, {});
      return recorder.view;
    case Action::Stop: return recorder.view;
    case Action::Select:
    case Action::Release:
      send(at, recorder);
      isReached_[id] = 1;
      break;
    case Action::Spawn:
    case Action::Regrade:
      fuel -= costOfCall;
      call(at);
      next = at.callee;
      break;
    default:
      if (!receive(at, draw, label))
        return recorder.view;
      next = at.kind == Action::Case ? operations.branch(at, label) : next;
    }
    id = next;
  }
  return std::nullopt;
}

void FlatProcess::markReleases(std::set<ast::StepId> &steps) const {
  for (const OperationId id : isReached_.ids())
    if (isReached_[id] != 0 && code_->operations[id].kind == Action::Release)
      steps.insert(code_->program.stepAt(code_->operations[id].source));
}

} // namespace sintegrity::reveals
