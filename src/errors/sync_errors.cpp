#include "sintegrity/errors/sync_errors.h"

#include "sintegrity/errors/advice.h"
#include "sintegrity/errors/data_errors.h"
#include "sintegrity/errors/divergence.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"

namespace sintegrity {
namespace {

/// Of two mismatched actions, the one that ranks first makes for the more useful advice.
int rank(const Action &action) {
  if (action.sends())
    return 0;
  return action.receives() ? 1 : action.calls() ? 2 : 3;
}

/// The labels of a process, where they are known.
struct Labels {
  const Flow &flow;
  Securities &securities;
  Entailment &theory;
};

class MismatchExplainer {
public:
  MismatchExplainer(Unit &unit, ProcId proc, const Mismatch &mismatch, const Labels *labels)
      : unit_(unit), program_(unit.program), proc_(proc), labels_(labels), mismatch_(mismatch),
        left_(program_.actions[pastBoxing(program_, mismatch.left)]),
        right_(program_.actions[pastBoxing(program_, mismatch.right)]) {}

  /// Where labels are not known: why an action can have no higher integrity.
  void setCause(ActionId dropped, std::string cause) {
    dropped_ = dropped;
    cause_ = std::move(cause);
  }

  /// `secret` reads as "depends on `secret`". `caption` is for a case that is written.
  Diagnostic &explain(const std::string &secret, const std::string &caption) {
    const std::optional<KeptValues> kept = keptValuesAt(program_, mismatch_);
    Diagnostic &error = kept ? reportKept(*kept, secret) : reportBranches(secret, caption);
    if (error.code)
      unit_.facts.failures.push_back({&error, proc_, mismatch_.caseAction, mismatch_});
    return error;
  }

private:
  Diagnostic &reportKept(const KeptValues &kept, const std::string &secret) {
    std::vector<std::string> names;
    for (const NamedValue &each : kept.values[0])
      names.push_back(quote(program_.names[each.name]));
    const bool one = names.size() == 1;
    return unit_.diagnostics
        .report(code::unsynchronizedBranches, kept.span,
                fmt::format("{} {} on {}, and {} kept past this {}", prose(names, "and"),
                            one ? "depends" : "depend", secret, one ? "is" : "are",
                            kept.pastCall ? "call" : "'regrade'"))
        .label(fmt::format("with {}, what follows is another process than with {}",
                           spell(kept.values[0], program_.names),
                           spell(kept.values[1], program_.names)))
        .help(fmt::format("each value of a plain {} makes a process of its own; keep it as data, "
                          "or in a cell",
                          kept.pastCall ? "parameter" : "name"));
  }

  Diagnostic &reportBranches(const std::string &secret, const std::string &caption) {
    const Divergence divergence = divergenceAt(program_, mismatch_);
    const ast::Step &step = program_.ast.steps[divergence.step];
    fork_ = divergence.branch                                              ? "case"
            : step.partOf == ast::Step::While                              ? "'while'"
            : step.kind == ast::Step::If                                   ? "'if'"
            : step.kind == ast::Step::For || step.kind == ast::Step::Round ? "'for'"
                                                                           : "";
    const std::string subject =
        fork_.empty()
            ? "the copies of what follows this step"
            : fmt::format("the {} of this {}",
                          fork_ == "'for'" || fork_ == "'while'" ? "rounds" : "branches", fork_);
    const bool alike = describe(left_) == describe(right_);
    Diagnostic &error =
        unit_.diagnostics
            .report(code::unsynchronizedBranches, step.span, subject + " are not synchronized")
            .label(divergence.branch ? caption : "depends on " + secret)
            .note(program_.spanOf(left_),
                  fmt::format("{}, the process {} here", divergence.when[0], describe(left_)))
            .note(program_.spanOf(right_),
                  fmt::format("{}, it {} {}", divergence.when[1], describe(right_),
                              alike ? contrast() : "instead"))
            .help(advise());
    if (const std::optional<Note> skipped = skippedIf(program_, mismatch_, divergence.step))
      error.note(skipped->span, skipped->message);
    return error;
  }

  /// Whether the action is a `regrade` that another step stands for.
  bool isPartOfRelease(const Action &action) const {
    return program_.isRegrade(action) &&
           program_.writtenStep(action).partOf == ast::Step::Declassify;
  }
  bool isPartOfLoop(const Action &action) const {
    return program_.isRegrade(action) && program_.writtenStep(action).startsRound();
  }

  std::string describe(const Action &action) const {
    if (program_.isRegrade(action))
      return isPartOfLoop(action)      ? "starts a round"
             : isPartOfRelease(action) ? "declassifies"
                                       : "regrades";
    if (program_.originOf(action).role == ActionOrigin::Stop)
      return "stops";
    if (action.calls())
      return fmt::format("calls '{}'", program_.spell(program_.callee(action)));
    if (action.kind == Action::Forward && action.tail)
      return fmt::format("hands '{}' over to '{}'", program_.spell(action.channel),
                         program_.spell(program_.callee(program_.actions[action.previous])));
    const std::string &channel = program_.spell(action.channel);
    if (program_.movesCell(action))
      return fmt::format("unboxes the cell '{}'", channel);
    switch (action.kind) {
    case Action::Select:
    case Action::Release: return fmt::format("sends on '{}'", channel);
    case Action::Send:
      return fmt::format("sends '{}' on '{}'", program_.spell(action.given), channel);
    case Action::Wait: return fmt::format("waits for '{}'", channel);
    case Action::Close: return fmt::format("closes '{}'", channel);
    case Action::Forward: return fmt::format("forwards '{}'", program_.spell(action.given));
    default: return fmt::format("receives on '{}'", channel);
    }
  }

  bool swapsArguments() const {
    if (!left_.call || !right_.call || program_.isRegrade(left_))
      return false;
    const auto &a = program_.argumentsOf(left_);
    const auto &b = program_.argumentsOf(right_);
    return !std::ranges::equal(a, b, {}, &Word::name, &Word::name) &&
           std::ranges::is_permutation(a, b, {}, &Word::name, &Word::name);
  }

  /// Whether one side boxes a cell that the other has not unboxed.
  bool boxesDiffer() const {
    const auto boxes = [&](ActionId id) {
      const ast::StepId step =
          program_.originOf(program_.actions[id = pastBoxing(program_, id)]).step;
      size_t count = 0;
      while ((id = program_.actions[id].previous) && program_.originOf(id).step == step)
        count += program_.originOf(id).role == ActionOrigin::Box ? 1 : 0;
      return count;
    };
    return boxes(mismatch_.left) != boxes(mismatch_.right);
  }

  /// Whether both call one process, and pass different variables for some data parameter.
  bool passesOtherData() const {
    return left_.call && right_.call && !program_.isRegrade(left_) &&
           program_.original(program_.calls[left_.call].callee.id) ==
               program_.original(program_.calls[right_.call].callee.id) &&
           !std::ranges::equal(program_.operandsOf(left_), program_.operandsOf(right_), {},
                               &Word::name, &Word::name);
  }

  /// How two actions differ that read alike.
  std::string contrast() const {
    if (program_.isRegrade(left_) && program_.spanOf(left_) != program_.spanOf(right_))
      return isPartOfLoop(left_)      ? "too, but of another loop"
             : isPartOfRelease(left_) ? "too, but by another 'declassify'"
                                      : "too, but by another 'regrade'";
    if (passesOtherData())
      return "too, but with other data";
    if (boxesDiffer())
      return "too, but with other cells in hand";
    if (program_.isRegrade(left_))
      return "too, but what follows is another process";
    if (swapsArguments())
      return "too, but with the channels in another order";
    if (left_.calls() && spell(program_, left_) != spell(program_, right_))
      return "too, but with other terms or channels";
    return left_.calls() ? "too, but with other labels, or a name here stands for another channel"
                         : "too, but a name here stands for another channel";
  }

  /// The written process that runs next: for a `regrade`, the one that its rest ends by calling.
  ast::ProcId successor(const Action &call) const {
    if (!program_.isRegrade(call))
      return program_.originOf(program_.callee(call)).definition;
    const Action &last =
        program_.actions[pathFrom(program_, program_.callee(call).actions[0]).back()];
    if (!last.tail || last.kind != Action::Forward || program_.isRegrade(last))
      return {};
    return successor(program_.actions[last.previous]);
  }

  std::string adviseOnCalls(const Action &call, const Action &other) const {
    if (other.call && successor(call) && successor(other) && successor(call) != successor(other) &&
        call.tail && other.tail)
      return std::string(advice::secretState);
    if (other.call && program_.spanOf(call) == program_.spanOf(other) && boxesDiffer())
      return "a cell in hand is boxed here, and a boxed one is not; name each cell before the "
             "secret decides, as in 'n = n'";
    if (program_.isRegrade(call) && program_.spanOf(call) == program_.spanOf(other))
      return "the branches must meet at a 'regrade' with the same channels, at equal types";
    for (const Action *each : {&call, &other})
      if (each->call && !each->tail && !program_.isRegrade(*each))
        return callAdvice(*each);
    if (program_.isRegrade(call) != program_.isRegrade(other) && other.call &&
        program_.originOf(program_.isRegrade(call) ? other : call).role == ActionOrigin::Written)
      return "one branch ends in a call and the other regrades, so they never meet; how often the "
             "call is made would show the secret, so make it in every case, a public number of "
             "times, and let the secret pick only the values";
    if (program_.isRegrade(call) || program_.isRegrade(other))
      return fmt::format(
          "each {} in the text starts a process of its own; write one, after the {}, where the "
          "branches meet",
          isPartOfLoop(call) || isPartOfLoop(other)         ? "loop"
          : isPartOfRelease(call) || isPartOfRelease(other) ? "'declassify'"
                                                            : "'regrade'",
          fork_.empty() ? "secret" : fork_);
    if (swapsArguments() && successor(call) == successor(other))
      return "both branches must pass the channels in the same order";
    return callAdvice(call);
  }

  std::string adviseOnSurplus(const Action &action) const {
    const std::string &name = program_.spell(action.channel);
    if (program_.movesCell(action))
      return fmt::format("to unbox '{0}' is a receive, and only one branch does it here; name it "
                         "before the {1}, as in '{0} = {0}'",
                         name, fork_.empty() ? "secret" : fork_);
    if (action.receives())
      return fmt::format("if '{}' stays silent, only one branch stalls, so both must receive on it "
                         "at the same point",
                         name);
    return fmt::format(
        "'{}' {}, so both branches must send on it at the same point", name,
        labels_ ? "has integrity " + labels_->securities.spell(integrityOf(action.channel))
                : "cannot have an integrity as high as the secret" + causeFor(action));
  }

  std::string advise() const {
    if (fork_ == "'while'" || program_.writtenStep(mismatch_.caseAction).kind == ast::Step::Round)
      return std::string(adviseOnCondition(program_, mismatch_.caseAction));
    if (passesOtherData())
      return "which variable is passed depends on the secret, so the parameter must be as secret; "
             "or pass the same variable in both";
    if (const ActionId surplus = surplusAt(program_, mismatch_))
      return adviseOnSurplus(program_.actions[surplus]);
    const bool swaps = rank(right_) < rank(left_);
    const Action &action = swaps ? right_ : left_;
    const Action &other = swaps ? left_ : right_;
    if (action.kind == Action::Send && other.kind == Action::Send &&
        program_.writtenChannel(action).name == program_.writtenChannel(other).name)
      return fmt::format(
          "which channel travels can be seen, so both branches must send the same channel on '{}'",
          program_.spell(action.channel));
    if (action.kind == Action::Forward && other.kind == Action::Forward)
      return "which channel takes over can be seen, so both branches must forward the same channel";
    if (rank(action) < 2 && describe(action) == describe(other))
      return fmt::format("both branches must use the same channel here; bind '{}' before they part",
                         program_.spell(action.channel));
    if (rank(action) < 2)
      return program_.movesCell(action) ? adviseOnSurplus(action)
                                        : "the order of these steps can be seen, so both branches "
                                          "must take them in the same order";
    if (action.calls())
      return adviseOnCalls(action, other);
    return "when a process ends can be seen, so both branches must end in the same way";
  }

  std::string causeFor(const Action &action) const {
    return dropped_ && &program_.actions[dropped_] == &action && !cause_.empty()
               ? " (" + cause_ + ")"
               : "";
  }

  Security integrityOf(ChannelId channel) const { return labels_->flow.label[channel].integrity; }

  std::string whyKept(const Action &action) const {
    if (!labels_)
      return "cannot keep to an integrity as high as the secret" + causeFor(action);
    const Call &call = program_.calls[action.call];
    Securities &securities = labels_->securities;
    const Security secret = labels_->flow.after(mismatch_.caseAction).confidentiality;
    const Security start = securities.under(call, program_.callee(action).start.integrity);
    std::string reason = "starts at integrity " + securities.spell(start);
    if (labels_->theory.below(secret, start))
      for (const Ref<ChannelId> &argument : program_.argumentsOf(call))
        if (!labels_->theory.below(secret, integrityOf(argument.id)))
          reason = fmt::format("is given '{}', of integrity {}", program_.spell(argument),
                               securities.spell(integrityOf(argument.id)));
    return reason;
  }

  std::string callAdvice(const Action &action) const {
    return fmt::format("'{}' {}, so both branches must call it at the same point, with the same "
                       "terms and channels",
                       program_.spell(program_.calls[action.call].callee), whyKept(action));
  }

  Unit &unit_;
  const Program &program_;
  ProcId proc_;
  const Labels *labels_;
  const Mismatch &mismatch_;
  /// The mismatched actions, or those for which they box a cell.
  const Action &left_;
  const Action &right_;
  ActionId dropped_;
  std::string cause_;
  /// What the user wrote to make the branches: `case`, `'if'`, `'for'`, or nothing.
  std::string fork_;
};

} // namespace

void reportMismatch(Unit &unit, ProcId proc, const Mismatch &mismatch) {
  const Labels labels{*unit.facts.flow, unit.facts.logic->securities,
                      *unit.facts.logic->in(unit.program.procs[proc].theory.id)};
  const Grade running = labels.flow.after(mismatch.caseAction);
  const Action &fork = unit.program.actions[mismatch.caseAction];
  const Grade heard = fork.channel ? labels.flow.label[fork.channel] : running;
  const std::string secret =
      "a secret at level " + labels.securities.spell(running.confidentiality);
  Diagnostic &error =
      MismatchExplainer(unit, proc, mismatch, &labels)
          .explain(secret,
                   fmt::format("{} {}, and may later regrade to {}",
                               labels.theory.equal(heard.confidentiality, running.confidentiality)
                                   ? "learns"
                                   : "already holds",
                               secret, labels.securities.spell(running.integrity)));
  for (const DatumId condition : unit.facts.data.operandsOf(mismatch.caseAction))
    if (error.code && !labels.theory.below(labels.flow.levels[condition], running.integrity))
      unit.facts.failures.back().taints =
          noteSecretData(error, unit, proc, condition, running.integrity);
}

Diagnostic &reportMismatch(Unit &unit, ProcId proc, const Mismatch &mismatch,
                           const std::string &secret, ActionId dropped, const std::string &cause) {
  MismatchExplainer explainer(unit, proc, mismatch, nullptr);
  explainer.setCause(dropped, cause);
  const std::string phrase = secret.empty() ? "a secret" : "a secret at level " + secret;
  return explainer.explain(phrase,
                           fmt::format("depends on {}, and may later regrade below it", phrase));
}

} // namespace sintegrity
