#include "sintegrity/views/derivation.h"

#include "sintegrity/analysis/context.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/kernel/data_flow.h"
#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// `⟨c, e⟩`
std::string paperNotation(const Securities &securities, Grade grade) {
  return fmt::format("⟨{}, {}⟩", securities.spell(grade.confidentiality),
                     securities.spell(grade.integrity));
}

bool allHold(const std::vector<Premise> &premises) {
  return std::all_of(premises.begin(), premises.end(), [](const Premise &p) { return p.holds; });
}

template <class Key, class Value> Value recorded(const std::map<Key, Value> &table, Key key) {
  const auto found = table.find(key);
  return found == table.end() ? Value() : found->second;
}

class Deriver {
public:
  Deriver(const Unit &unit, ProcId id, Derivation &derivation)
      : unit_(unit), program_(unit.program), facts_(unit.facts), id_(id), proc_(program_.procs[id]),
        derivation_(derivation) {
    for (const Diagnostic &each : unit.diagnostics.sorted())
      if (each.pass == Pass::Infer && each.severity == Severity::Error)
        conflicts_.push_back(each);
  }

  void derive() {
    const size_t root = derivation_.size();
    derivation_.push_back(
        {"Σ₃",
         fmt::format("⊩ {}{} is a sound definition under {}", program_.spell(proc_), version(),
                     program_.spell(program_.theories[proc_.theory.id])),
         worded(recorded(facts_.proofs->ofHeader, id_)),
         {},
         0});
    if (allHold(derivation_[root].premises))
      for (merges_.push_back({proc_.actions[0], root, 0}); !merges_.empty(); merges_.pop_front())
        body(merges_.front().first, merges_.front().parent, merges_.front().depth);
    if (lacksLabels() && std::all_of(derivation_.begin() + ptrdiff_t(root), derivation_.end(),
                                     [](const Inference &each) { return allHold(each.premises); }))
      derivation_[root].premises.push_back({"inference finds labels for it", false});
  }

private:
  std::string version() const {
    const ProcOrigin &origin = program_.originOf(proc_);
    std::string text;
    if (const std::string arguments = spellArguments(program_, origin); !arguments.empty())
      text = ", with " + arguments;
    if (origin.kind == ProcOrigin::Part)
      text += fmt::format(", after the regrade on line {}", unit_.source.lineOf(proc_.span.begin));
    return text.empty() ? "" : text + ",";
  }

  size_t add(size_t parent, Inference inference) {
    derivation_[parent].children.push_back(derivation_.size());
    derivation_.push_back(std::move(inference));
    return derivation_.size() - 1;
  }

  std::string grade(Grade value) const {
    return value ? paperNotation(facts_.logic->securities, value) : "";
  }

  std::string wordsFor(const CheckedPremise &premise) const {
    const auto side = [&](Grade value) {
      return value ? grade(value) : facts_.logic->securities.spell(value.confidentiality);
    };
    switch (premise.kind) {
    case CheckedPremise::PublicLabel: return "c = e";
    case CheckedPremise::UniformChoice: return "c ≠ e, and all continuation types are equal";
    case CheckedPremise::Identity: return "γ is the identity";
    default:
      return side(premise.left) + (premise.kind == CheckedPremise::Below ? " ⊑ " : " = ") +
             side(premise.right);
    }
  }

  std::vector<Premise> worded(const std::vector<CheckedPremise> &checked) const {
    std::vector<Premise> premises;
    premises.reserve(checked.size());
    for (const CheckedPremise &each : checked)
      premises.push_back({wordsFor(each), each.holds});
    return premises;
  }

  std::string term(ActionId id) const {
    const Action &action = program_.actions[id];
    if (action.tail && action.kind == Action::Forward)
      return fmt::format("forward {0}′ to {0}", program_.spell(program_.writtenChannel(action)));
    if (action.kind == Action::Jump || action.kind == Action::Merge)
      return "…";
    std::string text = spell(program_, action);
    if (action.tail && program_.originOf(action).role == ActionOrigin::Written)
      text.insert(text.find(" ="), "′");
    return text + (action.continues() ? "; …" : action.forks() ? " {…}" : "");
  }

  /// Ψ; Δ ⊢ P @⟨d,f⟩ :: x : A⟨c,e⟩
  std::string judgment(ActionId id) const {
    const Action &action = program_.actions[id];
    std::vector<std::string> bindings;
    for (const auto &[channel, type] : contextAt(program_, facts_, proc_, id))
      bindings.push_back(fmt::format(
          "{}{} : {}{}", program_.spell(channel), action.tail && channel == action.given ? "′" : "",
          spell(program_, type), facts_.flow ? grade(facts_.flow->label[channel]) : ""));
    const std::string provided = bindings.front();
    bindings.erase(bindings.begin());
    const std::string running = facts_.flow ? grade(facts_.flow->before[id]) : "";
    return fmt::format("{}; {} ⊢ {}{}{} :: {}", program_.spell(program_.theories[proc_.theory.id]),
                       bindings.empty() ? "·" : joined(bindings, ", "), term(id),
                       running.empty() ? "" : " @", running, provided);
  }

  std::string ruleName(const Action &action, const std::vector<CheckedPremise> &premises) const {
    const bool right = action.channel == proc_.provided().channel;
    std::string variant;
    for (const CheckedPremise &premise : premises) {
      if (premise.kind == CheckedPremise::PublicLabel)
        variant = "₁";
      else if (premise.kind == CheckedPremise::UniformChoice)
        variant = "₂";
    }
    switch (action.kind) {
    case Action::Input: return "Data-Rcv";
    case Action::Compute: return "Data-Pure";
    case Action::If:
    case Action::Switch: return "Data-If";
    case Action::Merge: return "Data-Merge";
    case Action::Stop: return "Stop";
    case Action::Release: return "Release";
    case Action::Select:
      if (!program_.operandsOf(action).empty())
        return "Data-Send";
      return (right ? "⊕R" : "&L") + variant;
    case Action::Case: return right ? "&R" : "⊕L";
    case Action::Send: return right ? "⊗R" : "⊸L";
    case Action::Receive: return right ? "⊸R" : "⊗L";
    case Action::Close: return "1R";
    case Action::Wait: return "1L";
    case Action::Forward: return "Fwd";
    default: return "Spawn";
    }
  }

  std::string sessionError(const Action &action) const {
    for (const Diagnostic &error : unit_.diagnostics.sorted())
      if (error.pass == Pass::Session && program_.spanOf(action).touches(error.span.begin))
        return error.message;
    return "the channels fit their types";
  }

  /// Whether inference has failed, and left this process as it was written.
  bool lacksLabels() const {
    return !(facts_.flow && facts_.flow->known[id_]) && !conflicts_.empty();
  }

  void addConflict(const Action &action, std::vector<Premise> &premises) const {
    const auto conflict = std::ranges::find_if(conflicts_, [&](const Diagnostic &each) {
      return program_.spanOf(action).touches(each.span.begin);
    });
    if (!lacksLabels() || conflict == conflicts_.end() || action.kind == Action::Compute)
      return;
    const bool sendsData = action.kind == Action::Select && !program_.operandsOf(action).empty();
    premises.push_back(
        {fmt::format(
             "{}, since {}",
             sendsData ? fmt::format(
                             "d ⊔ L({}) is below the level of the message",
                             clip(unit_.source.text(program_.operandsOf(action).front().span), 40))
                       : "some labels fit this step",
             conflict->message),
         false});
  }

  /// `L(x) = #a`, for the data that an action binds or tests.
  void addLevels(ActionId id, std::vector<Premise> &premises) const {
    if (!facts_.flow || !facts_.flow->known[id_])
      return;
    const auto add = [&](DatumId datum) {
      const Name name = facts_.data.datums[datum].name;
      premises.push_back({fmt::format("L({}) = {}", name ? program_.names[name] : "value",
                                      facts_.logic->securities.spell(facts_.flow->levels[datum])),
                          true});
    };
    for (const DatumId datum : facts_.data.definedBy(id))
      add(datum);
    for (const DatumId operand : facts_.data.operandsOf(id))
      add(operand);
  }

  Inference inference(ActionId id, size_t depth) const {
    const Action &action = program_.actions[id];
    std::vector<Premise> premises;
    const TypeId type = facts_.typing->type[id];
    if (type && !action.calls() && action.kind != Action::Forward &&
        program_.types[type].kind == Type::Named) {
      const TypeDef &definition = program_.typeDefs[program_.types[type].definition];
      premises.push_back({fmt::format("{} = {}, by TVar{}", program_.spell(definition),
                                      spell(program_, definition.body),
                                      action.channel == proc_.provided().channel ? "R" : "L"),
                          true});
    }
    if (facts_.typing->verdict[id] == Typing::Fails)
      premises.push_back({sessionError(action), false});
    else if (action.receives() && facts_.flow && facts_.flow->after(id))
      premises.push_back({fmt::format("{} = {} ⊔ {}", grade(facts_.flow->after(id)),
                                      grade(heardOn(action, facts_.flow->label[action.channel])),
                                      grade(facts_.flow->before[id])),
                          true});
    addLevels(id, premises);
    addConflict(action, premises);
    for (const Branch &branch : program_.branches.slice(action.branches))
      if (branch.labels > 1)
        premises.push_back(
            {fmt::format(
                 "the branch {} stands for {}, which differ only in the tags that they select",
                 program_.spell(branch), branch.labels),
             true});
    const std::vector<CheckedPremise> checked = recorded(facts_.proofs->ofAction, id);
    for (const Premise &premise : worded(checked))
      premises.push_back(premise);
    return {ruleName(action, checked), judgment(id), premises, {}, depth};
  }

  void comparison(const Comparison &comparison, Security secret, size_t parent, size_t depth) {
    const Securities &securities = facts_.logic->securities;
    for (const SyncStep &step : comparison.steps) {
      Inference inference{std::string(step.rule),
                          fmt::format("{} ∼{} {}", term(step.left), grade({secret, step.integrity}),
                                      term(step.right)),
                          {},
                          {},
                          depth};
      if (&step == &comparison.steps.front())
        inference.premises.push_back(
            {fmt::format("the branches {} and {}",
                         program_.spell(program_.branches[comparison.left]),
                         program_.spell(program_.branches[comparison.right])),
             true});
      if (step.trusted)
        inference.premises.push_back(
            {securities.spell(secret) + " ⊑ " + securities.spell(step.trusted), true});
      if (step.rule.empty()) {
        inference.rule = "∼";
        inference.premises.push_back({"some rule relates these", false});
      }
      parent = add(parent, std::move(inference));
    }
  }

  void body(ActionId id, size_t parent, size_t depth) {
    for (;; id = id.next()) {
      if (program_.actions[id].kind == Action::Hole)
        return;
      if (program_.actions[id].kind == Action::Jump) {
        const ActionId merge = program_.next(id);
        if (const Pending &fork = ifs_.at(program_.forkOf(merge));
            program_.actions[merge].previous == id)
          merges_.push_back({merge, fork.parent, fork.depth});
        return;
      }
      parent = add(parent, inference(id, depth));
      if (!allHold(derivation_[parent].premises))
        return;
      if (!program_.actions[id].continues())
        break;
    }
    ifs_[id] = {id, parent, depth};
    for (const Comparison &pair : recorded(facts_.proofs->ofCase, id))
      comparison(pair, facts_.flow->after(id).confidentiality, parent, depth + 1);
    for (const BranchId branch : program_.actions[id].branches)
      body(program_.branches[branch].actions[0], parent, depth + 1);
  }

  const Unit &unit_;
  const Program &program_;
  const Facts &facts_;
  ProcId id_;
  const Proc &proc_;
  Derivation &derivation_;
  /// The errors of `infer`.
  std::vector<Diagnostic> conflicts_;
  /// What follows an `if` on data is derived once, under that `if`.
  struct Pending {
    ActionId first;
    size_t parent;
    size_t depth;
  };
  std::deque<Pending> merges_;
  std::map<ActionId, Pending> ifs_;
};

} // namespace

Derivation derive(const Unit &unit, ast::ProcId definition) {
  Derivation derivation;
  const ast::Proc &proc = unit.ast.procs[definition];
  if (!proc.faulty && unit.facts.typing && unit.facts.proofs && proc.theory.id)
    for (const ProcId id : unit.program.versionsOf(definition))
      if (unit.facts.typing->verdict[unit.program.procs[id].actions[0]] != Typing::Unreached)
        Deriver(unit, id, derivation).derive();
  return derivation;
}

} // namespace sintegrity
