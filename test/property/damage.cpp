#include "damage.h"

namespace sintegrity {
namespace {

/// Each function makes one change in one process, and gives whether it found something to change.
class Vandal {
public:
  Vandal(Core &core, Random &random) : core_(core), random_(random), proc_(anyProc()) {}

  bool operand() {
    const Action *own =
        anyAction([&](const Action &each) { return !core_.operandsOf(each).empty(); });
    if (!own)
      return false;
    RegisterId &id = core_.data.operands[any(core_.dataOf(*own).operands)].id;
    return change(id, anyRegister(id));
  }

  bool result() {
    const Action *own = anyAction([](const Action &each) { return each.kind == Action::Input; });
    RegisterId *id = own ? &core_.data.actions[own->data].result.id : nullptr;
    return id && *id && change(*id, anyRegister(*id));
  }

  bool instructionRegister() {
    Instruction *at = anyInstruction();
    RegisterId *id =
        at ? std::array{&at->target, &at->left, &at->right}[random_.below(3)] : nullptr;
    return id && *id && change(*id, anyRegister(*id));
  }

  bool operation() {
    Instruction *at = anyInstruction();
    return at && (oneIn(2) ? change(at->op, Instruction::Op(random_.below(Instruction::ops.size())))
                           : change(at->constant, random_.between(-1, 4)));
  }

  bool droppedInstruction() {
    std::vector<Instruction> *code = anyCode();
    if (code)
      code->erase(code->begin() + ptrdiff_t(random_.below(code->size())));
    return code != nullptr;
  }

  bool swappedInstructions() {
    std::vector<Instruction> *code = anyCode();
    const size_t first = code ? random_.below(code->size()) : 0;
    if (!code || first + 1 == code->size())
      return false;
    std::swap((*code)[first], (*code)[first + 1]);
    return true;
  }

  /// The body of a loop sets its counter back.
  bool counter() {
    std::vector<Instruction> *code = anyCode();
    if (!code)
      return false;
    const auto loop = std::ranges::find(*code, Instruction::For, &Instruction::op);
    return loop != code->end() && code->insert(loop + 1, {.op = Instruction::Constant,
                                                          .target = loop->target}) != code->end();
  }

  /// Two registers change places in one process, and not in its callers.
  bool swappedRegisters() {
    if (proc_.data.empty())
      return false;
    const RegisterId a = proc_.data[random_.below(proc_.data.size())].location;
    const RegisterId b = anyRegister(a);
    const auto swap = [&](RegisterId &id) { id = id == a ? b : id == b ? a : id; };
    for (DataParameter &parameter : proc_.data)
      swap(parameter.location);
    for (const ActionId id : proc_.actions) {
      DataAction data = core_.dataOf(core_.actions[id]);
      const uint32_t first = core_.data.operands.size();
      for (const auto operand : data.operands)
        swap(core_.data.operands[core_.data.operands.add(core_.data.operands[operand])].id);
      data.operands = core_.data.operands.since(first);
      swap(data.result.id);
      if (data.code)
        for (Instruction &at :
             core_.data.code[data.code = core_.data.code.add(core_.data.code[data.code])])
          for (RegisterId *each : {&at.target, &at.left, &at.right})
            swap(*each);
      core_.actions[id].data = core_.data.actions.add(data);
    }
    return a != b;
  }

  bool channel() {
    Action &own = core_.actions[any(proc_.actions)];
    ChannelId &id =
        own.call && !core_.argumentsOf(own).empty() && !oneIn(4)
            ? core_.arguments[any(core_.calls[own.call].arguments)].id
            : *std::array{&own.channel, &own.channel, &own.given, &own.bound}[random_.below(4)];
    return id && change(id, any(proc_.channels));
  }

  /// A channel takes the id of the one that had its name before.
  bool sharedBinding() {
    const ChannelId from = any(proc_.channels);
    const ChannelId to = std::exchange(core_.channels[from].shadowed, {});
    for (const ActionId id : to ? proc_.actions : IdRange<ActionId>()) {
      Action &own = core_.actions[id];
      for (ChannelId *each : {&own.channel, &own.given, &own.bound})
        *each = *each == from ? to : *each;
    }
    for (Ref<ChannelId> &argument : core_.arguments)
      argument.id = to && argument.id == from ? to : argument.id;
    return bool(to);
  }

  bool droppedAction() {
    Action *own = anyAction(
        [](const Action &each) { return each.continues() && each.kind != Action::Merge; });
    if (own)
      *own = {.kind = Action::Compute,
              .previous = own->previous,
              .data = core_.data.actions.add({.code = core_.data.code.add({})})};
    return own != nullptr;
  }

  bool swappedActions() {
    Action *own = anyAction([](const Action &each) { return each.continues(); });
    if (!own || own == &core_.actions[ActionId(proc_.actions.last - 1)])
      return false;
    std::swap(own[0], own[1]);
    std::swap(own[0].previous, own[1].previous);
    return true;
  }

  bool kind() {
    return change(core_.actions[any(proc_.actions)].kind,
                  Action::Kind(random_.below(Action::kinds.size())));
  }

  bool jump() {
    const Action *own = anyAction(
        [](const Action &each) { return each.kind == Action::Jump || each.kind == Action::Merge; });
    DataAction *data = own ? &core_.data.actions[own->data] : nullptr;
    return data && change(own->kind == Action::Jump ? data->toMerge : data->fromIf,
                          uint32_t(1 + random_.below(8)));
  }

  bool mergedBranch() {
    LabelGraph &graph = core_.labelGraph;
    if (graph.edges.size() == 0)
      return false;
    LabelNode &node = graph.nodes[any(graph.nodes.ids())];
    if (node.code)
      return change(node.code, any(core_.data.code.ids()));
    if (node.label)
      return change(node.label, core_.options[any(core_.options.ids())].name) ||
             change(node.label, proc_.name);
    return !node.edges.empty() && change(graph.edges[any(node.edges)].next, any(graph.nodes.ids()));
  }

  /// One of the merged branches reads another register than the judged one does.
  bool mergedCode() {
    std::vector<LabelNode *> nodes;
    for (LabelNode &node : core_.labelGraph.nodes)
      if (node.code && !core_.data.code[node.code].empty())
        nodes.push_back(&node);
    if (nodes.empty())
      return false;
    CodeId &code = nodes[random_.below(nodes.size())]->code;
    code = core_.data.code.add(core_.data.code[code]);
    Instruction &at = core_.data.code[code][random_.below(core_.data.code[code].size())];
    return at.left && core_.registersOf(proc_).ids().contains(at.left) &&
           change(at.left, anyRegister(at.left));
  }

  bool callee() {
    const Action *own = anyAction([](const Action &each) { return bool(each.call); });
    return own && change(core_.calls[own->call].callee.id,
                         oneIn(4) ? ProcId(1U << 30U) : any(core_.procs.ids()));
  }

  bool label() {
    const size_t slot = random_.below(proc_.slots());
    if (&proc_ == &core_.mainProc() && slot != proc_.startSlot())
      return false;
    const Proc &other = anyProc();
    return change(oneIn(2) ? proc_.label(slot).confidentiality : proc_.label(slot).integrity,
                  other.label(random_.below(other.slots())).integrity);
  }

  /// The channel of the first input declassifies, and then goes on with its inputs.
  bool release() {
    Proc &main = core_.procs[core_.calls[core_.main].callee.id];
    Action &first = core_.actions[main.actions[0]];
    TypeId &type = std::ranges::find(main.parameters, first.channel, &Parameter::channel)->type;
    const OptionId only = core_.options.add({{main.name}, type});
    type = core_.types.add(
        {.kind = Type::With, .releases = true, .options = core_.options.since(only.index)});
    first.kind = Action::Release;
    first.tag = main.name;
    return true;
  }

private:
  bool oneIn(size_t odds) { return random_.below(odds) == 0; }
  template <class Key> Key any(IdRange<Key> ids) { return ids[random_.below(ids.size())]; }
  template <class Value> static bool change(Value &place, Value value) {
    return std::exchange(place, value) != value;
  }

  /// Longer bodies are likelier.
  Proc &anyProc() {
    while (true)
      for (const ActionId id = any(core_.actions.ids()); Proc & proc : core_.procs)
        if (!proc.generic && proc.actions.contains(id))
          return proc;
  }

  template <class Test> Action *anyAction(const Test &fits) {
    std::vector<Action *> all;
    for (const ActionId id : proc_.actions)
      if (fits(core_.actions[id]))
        all.push_back(&core_.actions[id]);
    return all.empty() ? nullptr : all[random_.below(all.size())];
  }

  std::vector<Instruction> *anyCode() {
    const Action *own = anyAction([&](const Action &each) {
      return core_.dataOf(each).code && !core_.data.code[core_.dataOf(each).code].empty();
    });
    return own ? &core_.data.code[core_.dataOf(*own).code] : nullptr;
  }

  Instruction *anyInstruction() {
    std::vector<Instruction> *code = anyCode();
    return code ? &(*code)[random_.below(code->size())] : nullptr;
  }

  /// Mostly a variable of the same sort, which the kernel is likelier to let through.
  RegisterId anyRegister(RegisterId like) {
    const Registers &all = core_.registersOf(proc_);
    RegisterId id = any(all.ids());
    for (size_t tries = oneIn(6) ? 0 : 8;
         tries > 0 && (all[id].sort != all[like].sort || all[id].isScratch); --tries)
      id = any(all.ids());
    return id;
  }

  Core &core_;
  Random &random_;
  Proc &proc_;
};

constexpr std::array<std::pair<std::string_view, bool (Vandal::*)()>, 19> changes{
    {{"operand", &Vandal::operand},
     {"result", &Vandal::result},
     {"register", &Vandal::instructionRegister},
     {"operation", &Vandal::operation},
     {"dropped instruction", &Vandal::droppedInstruction},
     {"swapped instructions", &Vandal::swappedInstructions},
     {"counter", &Vandal::counter},
     {"swapped registers", &Vandal::swappedRegisters},
     {"channel", &Vandal::channel},
     {"shared binding", &Vandal::sharedBinding},
     {"dropped action", &Vandal::droppedAction},
     {"swapped actions", &Vandal::swappedActions},
     {"kind", &Vandal::kind},
     {"jump", &Vandal::jump},
     {"merged branch", &Vandal::mergedBranch},
     {"merged code", &Vandal::mergedCode},
     {"callee", &Vandal::callee},
     {"label", &Vandal::label},
     {"release", &Vandal::release}}};

} // namespace

Damage::Damage(Core &core, uint64_t seed) : core_(core), original_(core) {
  Random random(seed);
  const auto &[name, make] = changes[random.below(changes.size())];
  if ((Vandal(core, random).*make)())
    description = name;
}

Damage::~Damage() {
  core_.types = std::move(original_.types);
  core_.options = std::move(original_.options);
  core_.channels = std::move(original_.channels);
  core_.actions = std::move(original_.actions);
  core_.calls = std::move(original_.calls);
  core_.arguments = std::move(original_.arguments);
  core_.procs = std::move(original_.procs);
  core_.data = std::move(original_.data);
  core_.labelGraph = std::move(original_.labelGraph);
}

} // namespace sintegrity
