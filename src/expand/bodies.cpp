// Expands one instance after another, and then warns of what no copy uses.
#include "branch_choice.h"
#include "emitter.h"
#include "sintegrity/ast/printer.h"
#include "sintegrity/expand/expand.h"
#include "sintegrity/support/text.h"
#include "walker.h"

namespace sintegrity::expand {
namespace {

/// A body may grow this many times over before it counts towards `limits::copiedSteps`.
constexpr size_t freeGrowth = 16;
/// How many more actions each definition may have in branches that are kept only so that their
/// written steps get errors and hints.
constexpr size_t spareBranches = 4'096;

class BodyExpander {
public:
  explicit BodyExpander(Unit &unit)
      : unit_(unit), ast_(unit.ast), program_(unit.program), instances_(unit) {}

  std::set<ast::ProcId> run() {
    program_.actions.reserve(ast_.steps.size() + ast_.calls.size());
    program_.origins.ofAction.reserve(ast_.steps.size() + ast_.calls.size());
    while (const std::optional<Instance> instance = instances_.next())
      if (!(instance->signature ? expand(*instance) : expandBox(instance->proc)))
        leaveEmpty(instance->proc);
    for (const auto &[id, body] : templates_)
      finish(id, body);
    if (!cutShort_ && !unit_.hasErrors())
      warnOfUnusedTemplates();
    return std::move(failed_);
  }

private:
  bool expand(const Instance &instance) {
    const ast::ProcId id = instance.signature->definition;
    const ast::Proc &definition = ast_.procs[id];
    if (unit_.budget.ranOut() || unit_.diagnostics.full() || pastLimit_.contains(id)) {
      failed_.insert(id);
      cutShort_ = true;
      return false;
    }
    if (definition.isTemplate) {
      const auto [entry, isFirst] = templates_.try_emplace(id, ast_, definition, unit_.budget);
      return expand(instance, entry->second, isFirst);
    }
    Body body(ast_, definition, unit_.budget);
    const bool expanded = expand(instance, body, true);
    finish(id, body);
    return expanded;
  }

  bool expand(const Instance &instance, Body &body, bool isFirst) {
    const ast::ProcId id = instance.signature->definition;
    const size_t free = isFirst ? freeGrowth * body.reached.size() : 0;
    LabelGraph &labels = program_.labelGraph;
    const uint32_t nodes = labels.nodes.size();
    const uint32_t edges = labels.edges.size();
    Graph graph(program_, unit_.facts.types);
    graph.nodes.reserve(isFirst ? body.reached.size() : 0);
    SlotTable state(body.slots + body.members.size());
    Walker walker({unit_, instances_, instance, body, graph, state});
    const bool expanded = walker.walk() && affords(graph, free, instance.proc);
    if (Registers &registers = walker.registers(); registers.size() > 0)
      program_.procs[instance.proc].registers = program_.data.registers.add(std::move(registers));
    std::vector<SlotId> slots;
    for (size_t i = 0; expanded && i < instance.signature->formals.size(); ++i) {
      const Formal &formal = instance.signature->formals[i];
      if (formal.type)
        slots.emplace_back(i);
      for (const Member &member : formal.family)
        slots.push_back(body.members.at({body.proc.locals[i], member.index}));
    }
    const size_t allowance = unit_.wholeTree ? BranchChoice::keepAll
                             : isFirst       ? free + spareBranches
                                             : 0;
    if (!expanded || !emit(program_, graph, instance.proc, slots, allowance)) {
      labels.nodes.truncate(nodes);
      program_.origins.ofLabelNode.truncate(nodes);
      labels.edges.truncate(edges);
    }
    if (!expanded) {
      pastLimit_.insert(id);
      body.failed = body.cutShort = true;
    }
    cutShort_ |= body.cutShort;
    return expanded;
  }

  /// Whether the trees that the rules would judge are within the limits.
  bool affords(const Graph &graph, size_t free, ProcId id) {
    uint64_t size = graph.target(Graph::entry).size;
    uint32_t depth = graph.target(Graph::entry).depth;
    for (const NodeId regrade : graph.parts) {
      const Node &rest = graph.target(graph.nodes[regrade].links[0]);
      size += rest.size;
      depth = std::max(depth, rest.depth);
    }
    const bool tooDeep = depth > limits::nesting;
    if (!tooDeep && size <= free + spare_) {
      spare_ = std::min<uint64_t>(spare_, free + spare_ - size);
      return true;
    }
    const Proc &proc = program_.procs[id];
    if (!proc.faulty)
      unit_.diagnostics
          .report(code::limitExceeded, proc.span,
                  tooDeep ? fmt::format("{} cases on one path", limits::nesting)
                          : fmt::format("{} copied steps", limits::copiedSteps))
          .help(free == 0
                    ? "a process is copied for each list of types and plain values that it is "
                      "given; a cell carries a value without a copy"
                    : "what follows a case is copied into each branch that goes on, unless they "
                      "differ only in the tags that they send; a 'regrade' stops the copying");
    return false;
  }

  /// `case cell { v -> select cell v; close cell }`
  bool expandBox(ProcId id) {
    const Proc &proc = program_.procs[id];
    const TypeGraph &types = *unit_.facts.types;
    const std::span<const Option> options =
        program_.options.slice(types.shape(proc.provided().type).options);
    Graph graph(program_, unit_.facts.types);
    std::vector<NodeId> order;
    const auto add = [&](Action::Kind kind, Name label, const std::vector<Link> &links) {
      Node node{.kind = kind,
                .role = ActionOrigin::Box,
                .shared = true,
                .span = proc.span,
                .channel = SlotId(0),
                .label = label,
                .links = graph.links.append(links)};
      return order.emplace_back(graph.nodes.add(node));
    };
    const NodeId close = add(Action::Close, {}, {});
    std::vector<Link> arms;
    for (const Option &option : options)
      arms.push_back({.to = add(Action::Select, option.name, {{close}}), .label = option});
    const NodeId root = add(Action::Case, {}, arms);
    graph.links[Graph::entry].to = root;
    graph.seal(order, false);
    emit(program_, graph, id, {SlotId(0)}, unit_.wholeTree ? BranchChoice::keepAll : 0);
    return true;
  }

  void leaveEmpty(ProcId id) {
    program_.add({}, program_.origins.actions.add({.span = program_.procs[id].span}));
    program_.procs[id].actions = program_.actions.since(program_.actions.size() - 1);
  }

  bool isImplicitStop(ast::StepId id) const {
    return ast_.steps[id].isImplicit && ast_.steps[id].kind == ast::Step::Stop;
  }

  /// What can be said once all instances of a definition are expanded.
  void finish(ast::ProcId id, const Body &body) {
    const ast::Proc &definition = ast_.procs[id];
    if (body.failed)
      failed_.insert(id);
    if (definition.faulty)
      return;
    for (const ast::StepId each : ast_.stepsOf(definition))
      if (const ast::Step &step = ast_.steps[each];
          step.next && ast_.flow.ends(each) && !isImplicitStop(step.next)) {
        failed_.insert(id);
        unit_.diagnostics.report(code::neverReached, ast_.steps[step.next].span)
            .note(step.span, step.kind == ast::Step::Loop    ? "this loop has no 'break'"
                             : step.kind == ast::Step::Break ? "this leaves the loop"
                             : step.kind == ast::Step::Case  ? "every branch of this case ends"
                             : step.kind == ast::Step::If    ? "every block of this 'if' ends"
                                                             : "the process ends here")
            .help("remove it, or move it before the process ends");
      }
    if (pastLimit_.contains(id) || (definition.isTemplate && cutShort_))
      return;
    for (const auto &[block, used] : body.defaults)
      if (!used)
        unit_.diagnostics
            .report(code::unusedDefault, ast_.tags[ast_.blocks[block].tags[0]].span,
                    ast_.spell(ast_.steps[ast_.blocks[block].owner].channel))
            .help("the other branches name every tag, so this one never runs and is not checked");
    if (!body.cutShort && !failed_.contains(id))
      warnOfUnusedSteps(definition, body);
    else
      warnOfEmptyLoops(definition, body);
  }

  /// An error leaves steps unreached, but a loop with fixed bounds and no rounds may be its cause.
  void warnOfEmptyLoops(const ast::Proc &definition, const Body &body) {
    const IdRange<ast::StepId> steps = ast_.stepsOf(definition);
    for (const ast::StepId id : steps) {
      const ast::Step &step = ast_.steps[id];
      if (step.kind != ast::Step::For || !body.reached[steps.position(id)])
        continue;
      const ast::Loop &loop = ast_.loops[step.loop];
      const std::string low = loop.high.empty() ? "" : ast::spell(ast_, loop.low);
      const std::string high = loop.high.empty() ? "" : ast::spell(ast_, loop.high);
      if (isNumeral(low) && isNumeral(high) &&
          std::pair(high.size(), high) < std::pair(low.size(), low))
        unit_.diagnostics.report(code::unusedStep, step.span)
            .label("this loop has no rounds")
            .help(fmt::format("a range only goes upwards: write '{}..{}'", high, low));
    }
  }

  /// Warns of the first of each run of unreached steps, but not in a `_` that has its own warning.
  void warnOfUnusedSteps(const ast::Proc &definition, const Body &body) {
    const IdRange<ast::StepId> steps = ast_.stepsOf(definition);
    const auto reached = [&](ast::StepId id) { return body.reached[steps.position(id)]; };
    const auto check = [&](ast::StepId id) {
      if (id && ast_.steps[id].kind == ast::Step::Round && !reached(id))
        id = ast_.steps[id].next;
      if (id && !reached(id) && ast_.steps[id].partOf != ast::Step::While && !isImplicitStop(id))
        unit_.diagnostics.report(code::unusedStep, ast_.steps[id].span)
            .help("it never runs, and is not checked; remove it, or mend what leads to it");
    };
    for (const ast::StepId id : steps) {
      if (!reached(id))
        continue;
      check(ast_.steps[id].next);
      for (const ast::Block &block : ast_.blocks.slice(ast_.steps[id].blocks))
        if (!block.isDefault)
          check(block.first());
    }
  }

  void warnOfUnusedTemplates() {
    for (const ast::ProcId id : ast_.procs.ids())
      if (const ast::Proc &definition = ast_.procs[id];
          definition.isTemplate && !templates_.contains(id))
        unit_.diagnostics.report(code::unusedProcess, definition.span, ast_.spell(definition))
            .help("a process with type or value parameters is checked for the arguments of each "
                  "use; call it, or remove it");
  }

  Unit &unit_;
  const ast::Program &ast_;
  Program &program_;
  Instances instances_;
  std::map<ast::ProcId, Body> templates_;
  std::set<ast::ProcId> failed_;
  std::set<ast::ProcId> pastLimit_;
  /// Some copy stopped early, so it may not have asked for all its instances.
  bool cutShort_ = false;
  size_t spare_ = limits::copiedSteps;
};

} // namespace

std::set<ast::ProcId> bodies(Unit &unit) { return BodyExpander(unit).run(); }

} // namespace sintegrity::expand
