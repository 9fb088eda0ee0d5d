#include "sintegrity/runtime/operations.h"

#include "sintegrity/values/data_text.h"

namespace sintegrity {

/// Gives each place that a run can reach an operation, and then fills that in.
class Operations::Resolver {
public:
  Resolver(const Unit &unit, Operations &made)
      : unit_(unit), program_(unit.program), made_(made), exact_(program_.actions.size()),
        owners_(program_.actions.size()) {}

  void run() {
    for (const Proc &proc : program_.procs)
      numberSlots(proc);
    for (const Registers &registers : program_.data.registers)
      made_.layouts_.emplace_back(registers, program_.data.sorts);
    made_.code_ = std::make_shared<decltype(made_.code_)::element_type>();
    operationAt({program_.mainProc().actions[0], {}});
    for (OperationId id(0); made_.all_.ids().contains(id); id = id.next()) {
      // Resolving adds operations, which moves them all.
      const Operation resolved = resolve(made_.all_[id].source);
      made_.all_[id] = resolved;
    }
  }

private:
  void numberSlots(const Proc &proc) {
    for (uint32_t i = 0; i < proc.parameters.size(); ++i)
      made_.slots_[proc.parameters[i].channel] = i;
    std::vector<uint32_t> slotsAfter;
    for (const ActionId id : proc.actions) {
      const Action &action = program_.actions[id];
      uint32_t count = action.previous ? slotsAfter[proc.actions.position(action.previous)]
                                       : proc.parameters.size();
      if (action.binds())
        made_.slots_[action.bound] = count++;
      slotsAfter.push_back(count);
      owners_[id] = &proc;
    }
  }

  OperationId operationAt(Cursor at) {
    while (program_.actions[at.action].kind == Action::Jump)
      at = program_.after(program_.after(at));
    OperationId &id = at.node ? merged_[pairKey(at.action, at.node)] : exact_[at.action];
    return id ? id : id = made_.all_.add({.source = at});
  }

  uint32_t slotOf(ChannelId channel) const { return channel ? made_.slot(channel) : 0; }

  uint32_t addressOf(const Proc &proc, RegisterId id) const {
    return made_.layoutOf(proc).addresses[id];
  }
  uint32_t wordsOf(RegisterId id) const {
    return program_.data.sorts[program_.registersOf(*proc_)[id].sort].words;
  }

  std::span<const LinkedInstruction> linked(Cursor at) {
    const auto [entry, isNew] =
        made_.code_->try_emplace(pairKey(program_.codeIdAt(at), proc_->registers));
    if (isNew)
      entry->second = link(program_.codeAt(at), program_.registersOf(*proc_),
                           made_.layoutOf(*proc_), program_.data);
    return entry->second;
  }

  void addMove(const Ref<RegisterId> &operand, const DataType *type, uint32_t to, Span span,
               Wrap::Kind kind = Wrap::Range) {
    made_.moves_.add({addressOf(*proc_, operand.id),
                      to,
                      wordsOf(operand.id),
                      type,
                      {span.begin, span.end, kind}});
  }

  void sendData(const Action &action, Operation &operation) {
    const TypeId type = unit_.facts.typing->type[operation.source.action];
    const Ref<RegisterId> &value = program_.operandsOf(action)[0];
    operation.level = unit_.facts.types->shape(type).level;
    operation.onChoice = unit_.facts.types->shape(type).isChoice();
    // A warning points at this branch's own step, though the action may be another's.
    const ast::StepId id = program_.stepAt(operation.source);
    const ast::Step &step = id ? unit_.ast.steps[id] : ast::Step();
    const bool boxes = program_.movesCell(action);
    addMove(value, unit_.facts.types->dataOn(type), 0,
            boxes || step.value.empty() ? value.span : unit_.ast.spanOf(step.value),
            boxes && !step.call ? Wrap::Cell : Wrap::Range);
  }

  void call(const Action &action, Operation &operation) {
    const Proc &callee = program_.callee(action);
    operation.isTailCall = program_.actions[operation.source.action.next()].kind == Action::Forward;
    operation.callee = operationAt({callee.actions[0], {}});
    const uint32_t first = made_.argumentSlots_.size();
    for (const Ref<ChannelId> &argument : program_.argumentsOf(action))
      made_.argumentSlots_.add(slotOf(argument.id));
    operation.argumentSlots = made_.argumentSlots_.since(first);
    for (size_t i = 0; i < callee.data.size() && action.kind == Action::Spawn; ++i) {
      const Ref<RegisterId> &value = program_.operandsOf(action)[i];
      addMove(value, &program_.data.types[callee.data[i].type],
              addressOf(callee, callee.data[i].location), value.span);
    }
  }

  void fork(const Action &action, Operation &operation) {
    std::vector<Arm> arms = program_.armsAt(operation.source);
    if (action.tests())
      addMove(program_.operandsOf(action)[0], nullptr, 0, {});
    if (action.kind == Action::If) {
      for (const Arm &arm : arms)
        (program_.names[arm.label] == "true" ? operation.next : operation.otherwise) =
            operationAt(arm.next);
      return;
    }
    std::ranges::sort(arms, {}, &Arm::label);
    const uint32_t first = made_.destinations_.size();
    for (const Arm &arm : arms)
      made_.destinations_.add({arm.label, operationAt(arm.next)});
    operation.destinations = made_.destinations_.since(first);
  }

  Operation resolve(Cursor at) {
    const Action &action = program_.actions[at.action];
    proc_ = owners_[at.action];
    Operation operation{.kind = action.kind,
                        .followsMerge = action.previous &&
                                        program_.actions[action.previous].kind == Action::Merge,
                        .slot = slotOf(action.channel),
                        .givenSlot = slotOf(action.given),
                        .boundSlot = slotOf(action.bound),
                        .source = at};
    const uint32_t firstMove = made_.moves_.size();
    if (action.calls()) {
      call(action, operation);
    } else if (action.forks()) {
      fork(action, operation);
    } else if (action.kind == Action::Compute) {
      operation.code = linked(at);
    } else if (action.kind == Action::Input) {
      const RegisterId result = program_.dataOf(action).result.id;
      made_.moves_.add({.to = addressOf(*proc_, result), .words = wordsOf(result)});
    } else if (action.selects() && program_.operandsOf(action).empty()) {
      operation.tag = program_.labelAt(at);
    } else if (action.selects()) {
      sendData(action, operation);
    }
    if (action.kind == Action::Release)
      operation.result = addressOf(*proc_, program_.dataOf(action).result.id);
    operation.moves = made_.moves_.since(firstMove);
    if (action.continues() && !operation.isTailCall)
      operation.next = operationAt(program_.after(at));
    return operation;
  }

  const Unit &unit_;
  const Program &program_;
  Operations &made_;
  Table<ActionId, OperationId> exact_;
  Table<ActionId, const Proc *> owners_;
  /// The process of the action that is being resolved.
  const Proc *proc_ = nullptr;
  std::unordered_map<uint64_t, OperationId> merged_;
};

Operations::Operations(const Unit &unit)
    : program_(unit.program), slots_(program_.channels.size()) {
  Resolver(unit, *this).run();
}

OperationId Operations::branch(const Operation &fork, Name label) const {
  const std::span<const Destination> all = destinationsOf(fork);
  const auto found = std::ranges::lower_bound(all, label, {}, &Destination::label);
  const bool has = found != all.end() && found->label == label;
  assert((has || fork.kind == Action::Switch) && "a case has each label of its type");
  return has ? found->next : all.front().next;
}

std::vector<OperationId> Operations::successorsOf(const Operation &operation) const {
  std::vector<OperationId> all;
  for (const OperationId next : {operation.next, operation.otherwise})
    if (next)
      all.push_back(next);
  for (const Destination &arm : destinationsOf(operation))
    all.push_back(arm.next);
  return all;
}

Name Operations::labelFor(const DataType &type, int64_t word) const {
  return program_.names.find(spellData(program_.data.sorts, type.sort, std::span(&word, 1)));
}

} // namespace sintegrity
